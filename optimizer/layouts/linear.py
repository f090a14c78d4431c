"""A linear axis: an open-end belt round two pulleys, with both ends clamped to the carriage."""

from collections.abc import Iterator

import numpy as np

from .. import geometry
from ..catalog.family import Family
from ..elementwise import Ints, Real, whole_above
from ..errors import InputError
from ..scenario import Scenario
from ..worksheet import Sheet
from . import cut_belt, two_pulley
from .cut_belt import checks, pairs, screen
from .outline import Outline
from .placed import CutDrive, Duty, Rows

__all__ = ["checks", "describe", "exact", "pairs", "place", "rows", "screen"]


def _cut_teeth(family: Family, driver: Real, driven: Real, centre_mm: float) -> Real:
    """The whole loop, rounded up: the clamps take up what is over."""
    return whole_above(geometry.belt_length_mm(family.pitch_mm, driver, driven, centre_mm) / family.pitch_mm)


def rows(scenario: Scenario, family: Family, driver: Ints, driven: Ints) -> Iterator[Rows]:
    centre = cut_belt.nominal_centre_mm(scenario)
    pair = cut_belt.apart(family, driver, driven, centre)
    if len(pair):
        z1, z2 = driver[pair], driven[pair]
        yield Rows(z1, z2, _cut_teeth(family, z1, z2, centre), np.full(len(pair), centre), pair)


def exact(
    scenario: Scenario, family: Family, driver: int, driven: int, belt_teeth: int | None
) -> tuple[int | None, float]:
    cut_belt.screen_motion(scenario)
    if belt_teeth and not (scenario.centre_mm or any(scenario.centre_limits_mm)):
        return two_pulley.exact(scenario, family, driver, driven, belt_teeth)
    centre = cut_belt.nominal_centre_mm(scenario)
    cut_belt.require_apart(family, driver, driven, centre)
    needed = _cut_teeth(family, driver, driven, centre)
    if belt_teeth and belt_teeth < needed:
        raise InputError(f"is too short: this axis needs {family.length_mm(needed):g} mm ({needed} teeth).", "belt")
    return needed, centre


def place(scenario: Scenario, family: Family, rows: Rows, width_mm: Real, duty: Duty) -> CutDrive:
    return cut_belt.place(scenario, family, rows, width_mm, cut_belt.loop(family, rows), scenario.idler)


def describe(drive: CutDrive, sheet: Sheet) -> Outline:
    return cut_belt.describe_loop(drive, sheet, "carriage")
