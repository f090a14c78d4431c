"""beltopt: an open, maker-neutral optimiser for timing-belt drives.

The names in `__all__` are the public interface; docs/python.md describes them. Every other module is
internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api import batch, centre_table, check, design, plant, upgrade, vary
    from .drive import Drive, StagedDrive
    from .errors import InputError
    from .report import save
    from .results import BatchResult, DriveResult, PlantResult, UpgradeResult, VaryResult
    from .tasks.centre_table import CentreTable

__all__ = [
    "BatchResult",
    "CentreTable",
    "Drive",
    "DriveResult",
    "InputError",
    "PlantResult",
    "StagedDrive",
    "UpgradeResult",
    "VaryResult",
    "batch",
    "centre_table",
    "check",
    "design",
    "plant",
    "save",
    "upgrade",
    "vary",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Imports on first use, so that the command line can set up the interpreter before numpy loads."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = {"save": ".report", "Drive": ".drive", "StagedDrive": ".drive"}.get(name, ".api")
        globals()[name] = getattr(import_module(home, __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
