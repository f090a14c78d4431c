"""Finds typos in a catalogue's tables from the way that physics says they must run."""

import statistics
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from ..errors import InputError
from ..geometry import pitch_diameter_mm
from .family import Family
from .rating import rating_cells
from .tables import BAND_TABLES, WIDTH_FIGURES, DataTable, band_end

Faults = Iterator[InputError]

_FACTOR_RANGES = {
    "length_factors": (0.2, 3.0, +1),
    "mesh_factors": (0.05, 1.0, +1),
    "speed_up_factors": (0.0, 2.0, -1),
    "ratio_factors": (0.0, 2.0, +1),
    "pretension": (0.1, 2.0, +1),
    "alignment": (0.01, 2.0, -1),
}
"""Each banded table's plausible range, and whether its figure rises or falls down the rows."""

_ROUNDED_TORQUE_RISE = 1.15
"""Ratings of two digits make the torque seem to rise with speed by up to about this much."""


def table_faults(name: str, table: DataTable, family: Family) -> list[InputError]:
    if name in BAND_TABLES:
        return list(_bands(name, table))
    return list(_RULES[name](table, family)) if name in _RULES else []


def _runs(table: DataTable, column: str, way: int, strictly: bool = False, rows: Iterable[int] | None = None) -> Faults:
    """A column must rise (+1) or fall (-1) down these rows."""
    filled = [i for i in (range(len(table.rows)) if rows is None else rows) if column in table.rows[i]]
    for before, after in pairwise(filled):
        a, b = table.rows[before][column], table.rows[after][column]
        if (b - a) * way < 0 or (strictly and a == b):
            cause = f"{b:g} follows {a:g} (row {table.numbers[before]}), but this column must "
            yield table.fault(after, column, cause + ("rise." if way > 0 else "fall."))


def _lengths(table: DataTable, family: Family) -> Faults:
    pitch = family.pitch_mm
    for i, row in enumerate(table.rows):
        length = row["length_mm"]
        teeth = row.get("teeth", round(length / pitch))
        if abs(length - teeth * pitch) > 0.051 or teeth < 3:
            cause = f"{length:g} mm is {length / pitch:.5g} teeth of {pitch:g} mm, not {teeth}."
            yield table.fault(i, "length_mm", cause)
    yield from _runs(table, "length_mm", +1, strictly=True)


def _widths(table: DataTable, family: Family) -> Faults:
    yield from _runs(table, "width_mm", +1, strictly=True)
    for column in WIDTH_FIGURES:
        yield from _runs(table, column, +1, strictly=column == "width_factor")
        per_mm = {i: row[column] / row["width_mm"] for i, row in enumerate(table.rows) if column in row}
        for i, figure in per_mm.items():
            if not 0.5 < figure / statistics.median(per_mm.values()) < 1.5:
                yield table.fault(i, column, f"{table.rows[i][column]:g} is out of proportion to the width.")
    for i, row in enumerate(table.rows):
        if row.get("allowable_load_n", 0) >= row.get("breaking_load_n", float("inf")):
            yield table.fault(i, "allowable_load_n", "is not below the breaking load.")
        if row.get("joined_allowable_load_n", 0) > row.get("allowable_load_n", float("inf")):
            yield table.fault(i, "joined_allowable_load_n", "is more than the open-end belt's.")


def _pulleys(table: DataTable, family: Family) -> Faults:
    yield from _runs(table, "teeth", +1, strictly=True)
    true = [pitch_diameter_mm(family.pitch_mm, row["teeth"]) for row in table.rows]
    gaps = [d - row.get("outside_diameter_mm", d) for d, row in zip(true, table.rows, strict=True)]
    usual = family.limits.outside_diameter_offset_mm or statistics.median(gaps)
    for i, row in enumerate(table.rows):
        if not 3 <= row["teeth"] <= 2000:
            yield table.fault(i, "teeth", "a pulley has from 3 to 2000 teeth.")
        if abs(row.get("pitch_diameter_mm", true[i]) - true[i]) > 0.06:
            yield table.fault(i, "pitch_diameter_mm", f"{row['teeth']} teeth give {true[i]:.2f} mm.")
        if "outside_diameter_mm" in table.columns and (gaps[i] <= 0 or abs(gaps[i] - usual) > 0.3):
            yield table.fault(i, "outside_diameter_mm", f"should be about {true[i] - usual:.2f} mm.")


def _tooth_force(table: DataTable, family: Family) -> Faults:
    yield from _runs(table, "speed_rpm", +1, strictly=True)
    yield from _runs(table, "force_n_cm", -1)
    for i, (before, after) in enumerate(pairwise(row["force_n_cm"] for row in table.rows), 1):
        if after < 0.5 * before:
            yield table.fault(i, "force_n_cm", f"falls from {before:g} to {after:g} in one row.")


def _rating(table: DataTable, family: Family) -> Faults:
    cells = rating_cells(table)
    speeds, teeth = (sorted({key[axis] for key in cells}) for axis in (0, 1))
    if not cells or speeds[0] <= 0 or not 3 <= teeth[0] <= teeth[-1] <= 2000:
        yield table.fault(0, None, "ratings need speeds above 0 and pulleys of 3 to 2000 teeth.")
        return
    if "teeth" not in table.columns:
        yield from _runs(table, "speed_rpm", +1, strictly=True)
    for (speed, z), (power, i) in cells.items():
        what = f"{power:g} kW for {z} teeth at {speed:g} rpm"
        at, column = speeds.index(speed), teeth.index(z)
        smaller = cells.get((speed, teeth[column - 1])) if column else None
        if smaller and power < smaller[0]:
            yield table.fault(i, None, f"{what} is less than {smaller[0]:g} kW for {teeth[column - 1]} teeth.")
        if at == 0:
            continue
        slower = cells.get((speeds[at - 1], z))
        faster = cells.get((speeds[at + 1], z)) if at + 1 < len(speeds) else None
        if slower is None:
            yield table.fault(i, None, f"{what} follows a blank. Blanks belong at the high speeds only.")
            continue
        before = f"{slower[0]:g} kW at {speeds[at - 1]:g} rpm (row {table.numbers[slower[1]]})"
        if power / speed > _ROUNDED_TORQUE_RISE * slower[0] / speeds[at - 1]:
            yield table.fault(i, None, f"{what} is more torque than {before}.")
        elif power < slower[0] and (power < 0.7 * slower[0] or (faster and faster[0] > power)):
            yield table.fault(i, None, f"{what} dips below {before}.")


def _bands(name: str, table: DataTable) -> Faults:
    least, most, way = _FACTOR_RANGES[name]
    column = "angle_deg" if name == "alignment" else "factor"
    lower = [c for c in table.columns if "_from" in c or "_above" in c]
    if lower and any("_up_to" in c or "_below" in c for c in table.columns):
        yield InputError("give each band's lower end or its upper end, not both.", where=table.path)
        return
    for i, row in enumerate(table.rows):
        if not least <= row[column] <= most:
            yield table.fault(i, column, f"{row[column]:g} is outside {least:g} to {most:g}.")
        if len(row) > 2 or (len(row) < 2 and (lower or i < len(table.rows) - 1)):
            yield table.fault(i, None, "needs one end for its band.")
    yield from _band_order(table, list(range(len(table.rows))))
    yield from _runs(table, column, way)


def _band_order(table: DataTable, rows: list[int]) -> Faults:
    for before, after in pairwise(rows):
        (_, a), (column, b) = band_end(table.rows[before]), band_end(table.rows[after])
        if b <= a:
            yield table.fault(after, column, f"this band must lie above that of row {table.numbers[before]}.")


def _service_factors(table: DataTable, family: Family) -> Faults:
    keys = [key for key in ("load_category", "motor_class", "load") if key in table.columns]
    groups: dict[tuple[object, ...], list[int]] = {}
    for i, row in enumerate(table.rows):
        if not 1 <= row["factor"] <= 5:
            yield table.fault(i, "factor", f"{row['factor']:g} is outside 1 to 5.")
        if empty := next((key for key in keys if key not in row), None):
            yield table.fault(i, empty, "is empty.")
            return
        groups.setdefault(tuple(row[key] for key in keys), []).append(i)
    for rows in groups.values():
        yield from _band_order(table, rows)
        yield from _runs(table, "factor", +1, rows=rows)
    grades = {"steady": 0, "light": 1, "medium": 2, "heavy": 3}
    for key in keys:
        alike: dict[tuple[object, ...], list[int]] = {}
        for i, row in enumerate(table.rows):
            alike.setdefault((band_end(row), *(row[k] for k in keys if k != key)), []).append(i)
        for rows in alike.values():
            harsher = sorted((grades.get(table.rows[i][key], table.rows[i][key]), i) for i in rows)
            yield from _runs(table, "factor", +1, rows=[i for _, i in harsher])


def _motor_classes(table: DataTable, family: Family) -> Faults:
    if [row["motor_class"] for row in table.rows] != ["A", "B", "C"]:
        yield table.fault(0, "motor_class", "the rows must be A, B and C.")
    yield from _runs(table, "overload_up_to_pct", +1, strictly=True)
    yield from _runs(table, "tension_factor", +1)


def _machines(table: DataTable, family: Family) -> Faults:
    for i, row in enumerate(table.rows):
        if len(row) != 2 or not 1 <= row.get("load_category", row.get("factor")) <= 5:
            yield table.fault(i, None, "needs one load_category or factor, from 1 to 5.")


def _bores(table: DataTable, family: Family) -> Faults:
    bushes = {row["bush"] for row in family.table("bushes").rows} if family.has("bushes") else set()
    for i, row in enumerate(table.rows):
        if row["max_bore_mm"] >= pitch_diameter_mm(family.pitch_mm, row["teeth"]):
            yield table.fault(i, "max_bore_mm", "is larger than the pulley.")
        if "bush" in row and row["bush"] not in bushes:
            yield table.fault(i, "bush", f"{row['bush']} is not in the bushes table.")


def _bushes(table: DataTable, family: Family) -> Faults:
    for i, row in enumerate(table.rows):
        if not row["min_bore_mm"] <= row["full_keyway_bore_mm"] <= row["max_bore_mm"]:
            yield table.fault(i, "full_keyway_bore_mm", "must lie between the least and the greatest bore.")


_RULES: dict[str, Callable[[DataTable, Family], Faults]] = {
    "lengths": _lengths,
    "widths": _widths,
    "pulleys": _pulleys,
    "tooth_force": _tooth_force,
    "rating": _rating,
    "service_factors": _service_factors,
    "motor_classes": _motor_classes,
    "machines": _machines,
    "bores": _bores,
    "bushes": _bushes,
}
