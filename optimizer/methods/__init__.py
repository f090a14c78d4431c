"""Methods: one module per handbook procedure. A family names its method, with hyphens for underscores.

A method rates a drive that a layout has placed. It knows nothing of search, files or display.

The search for several stages relies on one property of every method: at the same torque, a drive
that passes also passes at a lower speed (to within `Family.torque_gain`).
"""

import importlib
import pkgutil
from collections.abc import Iterator
from functools import cache
from typing import Any, Protocol, cast

from ..catalog.family import Family
from ..errors import InputError, listed, quoted
from ..scenario import Scenario
from ..worksheet import Check, Sheet


class Method(Protocol):
    KINDS: tuple[str, ...]
    TABLES: tuple[str, ...]
    """The tables that a family must have."""
    PARAMETERS: dict[str, bool]
    """The parameters that a family may have, and whether each is required."""
    KEYS: tuple[str, ...]
    """The scenario keys that this method reads and some others do not."""
    SPEED_UP_RANGE: tuple[float, float, str] | None
    """The least and greatest speed-up factor that suit the method's arithmetic, and that arithmetic in words.

    Some methods add the factor and some multiply by it. An addition of 0 taken as a multiplier would pass any load.
    """
    RATED: bool
    """False where the method only bounds a rating, so that its drives are never offered."""

    def figures_needed(self, kind: str) -> tuple[tuple[str, str], ...]:
        """The (table, column) pairs that must be filled."""

    def prepare(self, scenario: Scenario, family: Family) -> Any:
        """What holds for every candidate, such as the service factor. May raise CannotServeError."""

    def rate(self, drive: Any, terms: Any, sheet: Sheet) -> Iterator[Check]:
        """The quantities and checks that decide whether a drive is valid, for numbers or arrays."""

    def describe(self, drive: Any, terms: Any, sheet: Sheet) -> None:
        """The rest of one rated drive's worksheet: tensions, shaft loads, warnings and advice."""


@cache
def method_named(name: str) -> Method:
    if name not in _names():
        raise InputError(f"{quoted(name)} is not a known method. There are {listed(_names())}.")
    return cast(Method, importlib.import_module(f".{name.replace('-', '_')}", __name__))


def method_for(family: Family, kind: str) -> Method:
    """The family's own method; with no load to rate, the one that has geometry alone."""
    own = method_named(family.settings.method)
    return own if kind in own.KINDS else method_named("reliance")


@cache
def keys_unread_by(name: str) -> frozenset[str]:
    """The scenario keys that other methods read, and this one does not."""
    every = {key for other in _names() for key in method_named(other).KEYS}
    return frozenset(every - set(method_named(name).KEYS))


def _names() -> list[str]:
    return [module.name.replace("_", "-") for module in pkgutil.iter_modules(__path__) if module.name[0] != "_"]
