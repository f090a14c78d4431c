"""beltopt: an open, maker-neutral optimiser for timing-belt drives.

The names in `__all__` are the public interface; docs/python.md describes them. Every other module is
internal and may change.
"""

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
