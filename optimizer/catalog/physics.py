"""Finds typos in a catalogue's tables from the way that physics says they must run."""

import math
import statistics
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from ..errors import InputError
from .family import Family
from .rating import rating_cells
from .tables import BAND_TABLES, WIDTH_FIGURES, DataTable, band_end

Faults = Iterator[InputError]
Cells = dict[tuple[float, int], tuple[float, int]]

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

_PER_SECTION = {
    "mass_kg_m": (1e-4, 3e-3),
    "allowable_load_n": (0.2, 100.0),
    "joined_allowable_load_n": (0.1, 50.0),
    "breaking_load_n": (1.0, 400.0),
    "spring_rate_n": (100.0, 25_000.0),
}
"""What any belt has per mm of width and mm of pitch, with room to spare. It catches a table in the wrong unit."""

_MOST_PULL_PER_SECTION = 150.0
"""N per mm of width and mm of pitch. PLATINUM 14M reaches 45."""

_MOST_TOOTH_FORCE_PER_PITCH = 25.0
"""N/cm per mm of pitch. The strongest shipped belt has about half of this."""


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


def _within(table: DataTable, column: str, least: float, most: float) -> Faults:
    for i, row in enumerate(table.rows):
        if not least <= row.get(column, least) <= most:
            yield table.fault(i, column, f"{row[column]:g} is outside {least:g} to {most:g}.")


def _once(table: DataTable, column: str) -> Faults:
    first: dict[str, int] = {}
    for i, row in enumerate(table.rows):
        if (before := first.setdefault(row[column].lower(), i)) != i:
            yield table.fault(i, column, f"{row[column]} is in row {table.numbers[before]} too.")


def _leap(table: DataTable, column: str | None, entries: dict[float, int], first_too: bool = False) -> Faults:
    """An end of a rising series that lies far from the rest. A slipped decimal there breaks no order."""
    values = sorted(value for value in entries if 0 < value < math.inf)
    for end, near, far in (values[:-4:-1], values[:3])[: 1 + first_too] if len(values) > 2 else ():
        if abs(math.log(end / near)) > max(math.log(4), abs(math.log(near / far)) + math.log(2)):
            yield table.fault(entries[end], column, f"{end:g} lies far from {near:g}. Has a decimal slipped?")


def _column_leap(table: DataTable, column: str) -> Faults:
    return _leap(table, column, {row[column]: i for i, row in enumerate(table.rows)})


def _lengths(table: DataTable, family: Family) -> Faults:
    pitch = family.pitch_mm
    for i, row in enumerate(table.rows):
        length = row["length_mm"]
        teeth = row.get("teeth", round(length / pitch))
        if abs(length - teeth * pitch) > 0.051 or teeth < 3:
            meant = teeth if "teeth" in row else "a whole number"
            cause = f"{length:g} mm is {length / pitch:.5g} teeth of {pitch:g} mm, not {meant}."
            yield table.fault(i, "length_mm", cause)
    yield from _runs(table, "length_mm", +1, strictly=True)
    if "teeth" not in table.rows[-1]:
        yield from _column_leap(table, "length_mm")


def _widths(table: DataTable, family: Family) -> Faults:
    yield from _runs(table, "width_mm", +1, strictly=True)
    for column in WIDTH_FIGURES:
        yield from _runs(table, column, +1, strictly=column == "width_factor")
        per_mm = {i: row[column] / row["width_mm"] for i, row in enumerate(table.rows) if column in row}
        for i, figure in per_mm.items():
            if not 0.5 < figure / statistics.median(per_mm.values()) < 1.5:
                yield table.fault(i, column, f"{table.rows[i][column]:g} is out of proportion to the width.")
    for column, (least, most) in _PER_SECTION.items():
        for i, row in enumerate(table.rows):
            if column in row and not least <= row[column] / (row["width_mm"] * family.pitch_mm) <= most:
                yield table.fault(
                    i, column, f"{row[column]:g} cannot be right for a belt of this size. Check the unit."
                )
    yield from _width_factor_line(table)
    yield from _within(table, "break_elongation_pct", 0.5, 20)
    for i, row in enumerate(table.rows):
        if row.get("roll_tolerance_m", 0) > row.get("roll_length_m", math.inf) / 2:
            yield table.fault(i, "roll_tolerance_m", "is more than half the roll's length.")
        if row.get("allowable_load_n", 0) >= row.get("breaking_load_n", float("inf")):
            yield table.fault(i, "allowable_load_n", "is not below the breaking load.")
        if row.get("joined_allowable_load_n", 0) > row.get("allowable_load_n", float("inf")):
            yield table.fault(i, "joined_allowable_load_n", "is more than the open-end belt's.")


def _width_factor_line(table: DataTable) -> Faults:
    """Makers' width factors follow a straight line or a power of the width. A search would seek out a high one."""
    points = {i: (row["width_mm"], row["width_factor"]) for i, row in enumerate(table.rows) if "width_factor" in row}
    if len({width for width, _ in points.values()}) < len(points):
        return

    def misfits(rows: list[int]) -> dict[int, float]:
        found = {}
        for at, i in enumerate(rows if len(rows) > 2 else ()):
            start = min(max(at - 1, 0), len(rows) - 3)
            (w1, f1), (w2, f2) = (points[j] for j in rows[start : start + 3] if j != i)
            width, factor = points[i]
            line = f1 + (f2 - f1) * (width - w1) / (w2 - w1)
            by_power = math.log(factor / f1) - math.log(f2 / f1) * math.log(width / w1) / math.log(w2 / w1)
            by_line = math.log(factor / line) if line > 0 else math.inf
            found[i] = min(abs(by_line), abs(by_power)) if by_line * by_power > 0 else 0.0
        return found

    own = misfits(list(points))
    if max(own.values(), default=0) > 0.08:
        # A wrong figure puts its neighbours out too: blame the one without which the rest agree.
        suspects = [i for i in own if own[i] > 0.02]
        odd = min(suspects, key=lambda i: (max(misfits([j for j in own if j != i]).values(), default=0), -own[i]))
        yield table.fault(odd, "width_factor", f"{points[odd][1]:g} is out of line with the other widths.")


def _pulleys(table: DataTable, family: Family) -> Faults:
    yield from _runs(table, "teeth", +1, strictly=True)
    yield from _column_leap(table, "teeth")
    if odd := list(_within(table, "teeth", 3, 2000)):
        yield from odd
        return
    true = [family.diameter_mm(row["teeth"]) for row in table.rows]
    for i, row in enumerate(table.rows):
        if abs(row.get("pitch_diameter_mm", true[i]) - true[i]) > 0.06:
            yield table.fault(i, "pitch_diameter_mm", f"{row['teeth']} teeth give {true[i]:.2f} mm.")
    gaps = {i: true[i] - row["outside_diameter_mm"] for i, row in enumerate(table.rows) if "outside_diameter_mm" in row}
    offset = family.limits.outside_diameter_offset_mm
    if "outside_diameter_mm" in table.columns and not offset:
        yield from table.empty_cells("outside_diameter_mm")
    # A sprocket's teeth stand outside its pitch circle, by no fixed amount.
    for i, gap in () if family.settings.chain else gaps.items():
        usual = offset or statistics.median(gaps.values())
        if abs(gap - usual) > 0.3:
            yield table.fault(i, "outside_diameter_mm", f"should be about {true[i] - usual:.2f} mm.")
        elif not 0 < gap <= family.pitch_mm / 2:
            yield table.fault(
                i, "outside_diameter_mm", f"must be a little less than the pitch diameter, {true[i]:.2f} mm."
            )


def _tooth_force(table: DataTable, family: Family) -> Faults:
    yield from _runs(table, "speed_rpm", +1, strictly=True)
    yield from _column_leap(table, "speed_rpm")
    yield from _runs(table, "force_n_cm", -1)
    forces = [row["force_n_cm"] for row in table.rows]
    for i, (before, after) in enumerate(pairwise(forces), 1):
        if after < 0.5 * before:
            yield table.fault(i, "force_n_cm", f"falls from {before:g} to {after:g} in one row.")
    if (most := max(forces)) > _MOST_TOOTH_FORCE_PER_PITCH * family.pitch_mm:
        cause = f"{most:g} N/cm is more than any tooth of this pitch carries. Check the unit."
        yield table.fault(forces.index(most), "force_n_cm", cause)


def _rating(table: DataTable, family: Family) -> Faults:
    cells = rating_cells(table)
    if not cells:
        cause = "has no ratings. Fill in the maker's power in kW, for each speed and each small pulley's teeth."
        yield InputError(cause, where=table.path)
        return
    speeds, teeth = _axes(cells)
    if speeds[0] <= 0 or not 3 <= teeth[0] <= teeth[-1] <= 2000:
        yield InputError("ratings need speeds above 0 and pulleys of 3 to 2000 teeth.", where=table.path)
        return
    if "teeth" not in table.columns:
        yield from _runs(table, "speed_rpm", +1, strictly=True)
    yield from _rating_blanks(table, speeds, teeth)
    yield from _leap(table, "speed_rpm", {speed: i for (speed, _), (_, i) in cells.items()})
    yield from _leap(table, "teeth", {z: i for (_, z), (_, i) in cells.items()}, first_too=True)
    # One wrong cell breaks several rules, for its neighbours too. The first test alone points at it.
    yield from (
        list(_rating_outliers(table, cells)) or list(_rating_order(table, cells)) or _rating_size(table, cells, family)
    )


def _axes(cells: Cells) -> tuple[list[float], list[int]]:
    return sorted({speed for speed, _ in cells}), sorted({teeth for _, teeth in cells})


def _rating_blanks(table: DataTable, speeds: list[float], teeth: list[int]) -> Faults:
    """A row or column that was never filled in would be read across, as if it were not there."""
    for i, row in enumerate(table.rows):
        if row["speed_rpm"] not in speeds:
            yield table.fault(i, None, f"{row['speed_rpm']:g} rpm has no ratings. Fill them in, or delete the row.")
    for column in table.columns:
        if column.isdecimal() and int(column) not in teeth:
            yield InputError("has no ratings. Fill them in, or delete the column.", f"{column} teeth", table.path)


def _rating_outliers(table: DataTable, cells: Cells) -> Faults:
    """Each square of four cells predicts one from the other three. A smooth table errs both ways; a typo, one way."""
    speeds, teeth = _axes(cells)
    near_speeds = {speed: speeds[max(at - 1, 0) : at] + speeds[at + 1 : at + 2] for at, speed in enumerate(speeds)}
    near_teeth = {z: teeth[max(at - 1, 0) : at] + teeth[at + 1 : at + 2] for at, z in enumerate(teeth)}
    odd: dict[tuple[float, int], tuple[int, float]] = {}
    for (speed, z), (power, _) in cells.items():
        errors, predictions = [], []
        for other in ((s, t) for s in near_speeds[speed] for t in near_teeth[z]):
            square = [cells[key][0] for key in ((other[0], z), (speed, other[1]), other) if key in cells]
            if len(square) == 3:
                predictions.append(square[0] * square[1] / square[2])
                error = math.log(power / predictions[-1])
                if abs(error) <= 0.08 or abs(error) <= 0.08 + _rounding([power, *square]):
                    break
                errors.append(error)
        else:
            # A corner has one square, which cannot tell a typo from a bend unless it is far out.
            if len(errors) > 1 and (min(errors) > 0 or max(errors) < 0):
                odd[speed, z] = len(errors), statistics.median(predictions)
            elif len(errors) == 1 and not -0.7 < errors[0] < 0.2:
                odd[speed, z] = 1, predictions[0]
    for (speed, z), (squares, expected) in odd.items():
        around = ((s, t) for s in (speed, *near_speeds[speed]) for t in (z, *near_teeth[z]))
        if all(odd[key][0] <= squares for key in around if key in odd):
            power, i = cells[speed, z]
            cause = (
                f"{power:g} kW for {z} teeth at {speed:g} rpm is out of line: its neighbours suggest {expected:.3g}."
            )
            yield table.fault(i, None, cause)


def _rounding(figures: list[float]) -> float:
    """How far a product of these printed figures may be off by their rounding alone."""
    decimals = max(len(f"{figure:.9f}".rstrip("0").partition(".")[2]) for figure in figures)
    return sum(0.5 * 10.0**-decimals / figure for figure in figures)


def _rating_order(table: DataTable, cells: Cells) -> Faults:
    speeds, teeth = _axes(cells)
    rows, columns = ({value: at for at, value in enumerate(axis)} for axis in (speeds, teeth))
    for (speed, z), (power, i) in cells.items():
        what = f"{power:g} kW for {z} teeth at {speed:g} rpm"
        at, column = rows[speed], columns[z]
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
        step = speed / speeds[at - 1]
        if power / slower[0] > step * max(_ROUNDED_TORQUE_RISE, 1 + _rounding([power, slower[0]])):
            yield table.fault(i, None, f"{what} is more torque than {before}.")
        elif power < slower[0] and (power < 0.7 * slower[0] or (faster and faster[0] > power)):
            yield table.fault(i, None, f"{what} dips below {before}.")
        elif at == 1 and faster and power / slower[0] < step**0.4:
            yield table.fault(i, None, f"{what} is far less torque than {before}.")


def _rating_size(table: DataTable, cells: Cells, family: Family) -> Faults:
    """A table in W, not kW, is as smooth as a right one."""
    widths = [row for row in family.table("widths").rows if "width_factor" in row] if family.has("widths") else []
    if not widths:
        return
    per_mm = statistics.median(row["width_factor"] / row["width_mm"] for row in widths)
    pull_n, i = max((6e7 * power / (z * family.pitch_mm * speed), i) for (speed, z), (power, i) in cells.items())
    if pull_n * per_mm > _MOST_PULL_PER_SECTION * family.pitch_mm:
        cause = f"is a pull of {pull_n * per_mm:.0f} N per mm of width, more than any such belt carries. "
        yield table.fault(i, None, cause + "Are the ratings in kW, and the width factors relative to their width?")


def _bands(name: str, table: DataTable) -> Faults:
    least, most, way = _FACTOR_RANGES[name]
    column = "angle_deg" if name == "alignment" else "factor"
    lower = [c for c in table.columns if "_from" in c or "_above" in c]
    if lower and any("_up_to" in c or "_below" in c for c in table.columns):
        yield InputError("give each band's lower end or its upper end, not both.", where=table.path)
        return
    yield from _within(table, column, least, most)
    for i, row in enumerate(table.rows):
        if len(row) > 2 or (len(row) < 2 and (lower or i < len(table.rows) - 1)):
            yield table.fault(i, None, "needs one end for its band.")
    yield from _band_order(table, list(range(len(table.rows))))
    yield from _runs(table, column, way)
    if lower:
        yield from _leap(table, None, {band_end(row)[1]: i for i, row in enumerate(table.rows)}, first_too=True)
    if name == "length_factors":
        for i, (before, after) in enumerate(pairwise(row[column] for row in table.rows), 1):
            if after > 1.35 * before:
                yield table.fault(i, column, f"rises from {before:g} to {after:g} in one row.")


def _band_order(table: DataTable, rows: list[int]) -> Faults:
    for before, after in pairwise(rows):
        (_, a), (column, b) = band_end(table.rows[before]), band_end(table.rows[after])
        if b <= a:
            yield table.fault(after, column, f"this band must lie above that of row {table.numbers[before]}.")


def _service_factors(table: DataTable, family: Family) -> Faults:
    keys = [key for key in ("load_category", "motor_class", "load") if key in table.columns]
    groups: dict[tuple[object, ...], list[int]] = {}
    for column, most in (("factor", 5), ("load_category", 5), ("hours_below", 24), ("hours_up_to", 24)):
        yield from _within(table, column, 1, most)
    for i, row in enumerate(table.rows):
        if "hours_below" in row and "hours_up_to" in row:
            yield table.fault(i, None, "give hours_below or hours_up_to, not both.")
        if empty := next((key for key in keys if key not in row), None):
            yield table.fault(i, empty, "is empty.")
            return
        groups.setdefault(tuple(row[key] for key in keys), []).append(i)
    for rows in groups.values():
        yield from _band_order(table, rows)
        yield from _runs(table, "factor", +1, rows=rows)
    banded = {rows[0]: tuple(band_end(table.rows[i]) for i in rows) for rows in groups.values() if len(rows) > 1}
    usual = statistics.mode(banded.values()) if banded else ()
    for rows in groups.values():
        ends = [band_end(table.rows[i]) for i in rows]
        if odd := [i for i, end in zip(rows, ends, strict=True) if end[0] and usual and end not in usual]:
            yield table.fault(odd[0], band_end(table.rows[odd[0]])[0], "differs from the other rows' bands of hours.")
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
    yield from _within(table, "overload_up_to_pct", 100, 1000)
    yield from _within(table, "tension_factor", 1, 3)


def _machines(table: DataTable, family: Family) -> Faults:
    yield from _once(table, "machine")
    for i, row in enumerate(table.rows):
        if len(row) != 2 or not 1 <= row.get("load_category", row.get("factor", 0)) <= 5:
            yield table.fault(i, None, "needs one load_category or factor, from 1 to 5.")


def _bores(table: DataTable, family: Family) -> Faults:
    bushes = {row["bush"]: row["max_bore_mm"] for row in family.table("bushes").rows} if family.has("bushes") else {}
    yield from _runs(table, "width_mm", +1)
    yield from _column_leap(table, "width_mm")
    for width in dict.fromkeys(row["width_mm"] for row in table.rows):
        rows = [i for i, row in enumerate(table.rows) if row["width_mm"] == width]
        yield from _runs(table, "teeth", +1, strictly=True, rows=rows)
        for before, after in pairwise(rows):
            a, b = table.rows[before]["max_bore_mm"], table.rows[after]["max_bore_mm"]
            if not 0.25 < b / a < 4:
                yield table.fault(after, "max_bore_mm", f"{b:g} lies far from {a:g} (row {table.numbers[before]}).")
    for i, row in enumerate(table.rows):
        if row["teeth"] < 3 or not (family.makes_pulley(row["teeth"]) and family.stocked(row["teeth"])):
            yield table.fault(i, "teeth", f"{family.id} has no stocked pulley of {row['teeth']} teeth.")
            continue
        diameter = family.diameter_mm(row["teeth"])
        if row["max_bore_mm"] >= diameter:
            yield table.fault(i, "max_bore_mm", "is larger than the pulley.")
        if "bush" in row and row["bush"] not in bushes:
            yield table.fault(i, "bush", f"{row['bush']} is not in the bushes table.")
        elif "bush" in row and bushes[row["bush"]] >= diameter:
            yield table.fault(i, "bush", f"{row['bush']} is larger than the pulley.")


def _bushes(table: DataTable, family: Family) -> Faults:
    yield from _once(table, "bush")
    for i, row in enumerate(table.rows):
        least, keyed, most = row["min_bore_mm"], row["full_keyway_bore_mm"], row["max_bore_mm"]
        if not least <= keyed <= most:
            yield table.fault(i, "full_keyway_bore_mm", "must lie between the least and the greatest bore.")
        elif most > 1.5 * keyed:
            yield table.fault(i, "max_bore_mm", f"{most:g} lies far from the {keyed:g} that takes a full keyway.")
        if odd := [bore for bore in row.get("stock_bores", ()) if not least <= bore <= most]:
            yield table.fault(i, "stock_bores", f"{odd[0]:g} is outside {least:g} to {most:g}.")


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
