"""A drive list: one scenario a row, beside any columns of the user's own."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from .errors import InputError, listed, quoted
from .keys import KEYS, RIVALS, read_whole
from .reading.numerals import DecimalMark
from .reading.tables import Cell, Column, Row, Table, cell_text, read_table, snake_case, split_unit
from .reading.text import Source
from .reading.user_columns import near_miss
from .scenario import Scenario, checked_value, key_named, make_scenario
from .shipped import file_or_example

ListSource: TypeAlias = "str | os.PathLike[str] | Source | Iterable[Mapping[str, Any]]"

_SYNONYMS = {"qty": "quantity", "family": "families", "centre_distance": "centre", "hours_per_day": "hours"}
_NAMES = (*KEYS, "quantity")
_NO_UNIT = ("", "-", "–")
_OVERLAPS = {"centre_min": ("centre",), "centre_max": ("centre",), "service_factor": ("load_category", "machine", "load"),
             "families": ("pitch",), "objective": ("pitch",), "speed": ("driver_speed",),
             "driven_speed": ("belt", "pulleys"), "ratio": ("belt", "pulleys")}  # fmt: skip
"""Besides its rivals, the cells that keep a flag from filling a row."""


class ListRow(NamedTuple):
    number: int
    cells: tuple[Cell, ...]
    fault: str = ""


@dataclass(frozen=True)
class ListForm:
    """How to read a row: small, so that it can travel to a worker with the rows."""

    name: str
    columns: tuple[Column, ...]
    mark: DecimalMark
    flags: dict[str, Any]

    def values(self, row: ListRow) -> dict[str, Any]:
        return {c.name: cell for c, cell in zip(self.columns, row.cells, strict=True) if c.name and cell != ""}

    def row_name(self, row: ListRow) -> str:
        return cell_text(self.values(row).get("name", f"row {row.number}"))

    def place(self, row: ListRow) -> str:
        return f"{self.name}, row {row.number}"

    def read(self, row: ListRow) -> tuple[Scenario, int]:
        """The row's scenario and quantity. A flag fills an empty cell where the row can use it."""
        if row.fault:
            raise InputError(row.fault)
        values = self.values(row)
        try:
            quantity = read_whole(values.pop("quantity", 1), mark=self.mark)
            if not 1 <= quantity <= 100_000:
                raise InputError(f"must be from 1 to 100000, not {quantity}.")
        except InputError as error:
            raise error.at(None, "quantity") from None
        units = {c.name: c.unit for c in self.columns if c.unit and c.name in values}
        if self.flags:
            kind = str(values.get("kind") or self.flags.get("kind") or ("motion" if "pitch" in values else "power"))
            values |= {
                key: value
                for key, value in self.flags.items()
                if kind.lower() in KEYS[key].kinds
                and not values.keys() & {key, *RIVALS.get(key, ()), *_OVERLAPS.get(key, ())}
            }
        return make_scenario(values, self.mark, units), quantity


class DriveList(NamedTuple):
    form: ListForm
    rows: list[ListRow]
    notes: list[str]

    @property
    def headings(self) -> tuple[str, ...]:
        """As written, made distinct where the user's own repeat or are empty."""
        names: list[str] = []
        for i, column in enumerate(self.form.columns, 1):
            name = column.heading or f"column {i}"
            names.append(f"{name} ({i})" if name in names else name)
        return tuple(names)


def _recognise(heading: str) -> Column:
    written, unit = split_unit(heading)
    for text, bare_unit in ((heading, ""), (written, unit)):
        name = snake_case(text)
        if (name := _SYNONYMS.get(name, name)) in _NAMES:
            return Column(heading, name, bare_unit if name in KEYS and KEYS[name].quantity.factors else "")
    # A unit as the last words, as in power_hp or "Speed m/s".
    name = snake_case(heading)
    for key in sorted((key for key in KEYS if name.startswith(f"{key}_")), key=len, reverse=True):
        tail = name[len(key) + 1 :]
        if unit := next((u for u in (tail, tail.replace("_", "/")) if _is_unit(key, u)), ""):
            return Column(heading, key, unit)
    return Column(heading, None)


def _is_unit(key: str, unit: str) -> bool:
    try:
        KEYS[key].quantity.convert(1.0, unit)
    except InputError:
        return False
    return True


def read_drive_list(source: ListSource, flags: Mapping[str, Any], encoding: str | None = None) -> DriveList:
    if isinstance(source, str | os.PathLike):
        source = Source.read(file_or_example(os.fspath(source)), encoding)
    wanted = "columns named as scenario keys, such as power and driver_speed"
    table = read_table(source, _recognise, wanted) if isinstance(source, Source) else _from_records(source)
    own = [column.heading for column in table.columns if column.heading and not column.name]
    for heading in own:
        if meant := near_miss(heading, _NAMES):
            raise InputError(f"{quoted(heading)} is not a known key. Did you mean {meant}?", where=table.name)
    notes = list(table.notes)
    if own:
        notes.append(f"{table.name}: kept as your own columns, and not used: {listed(map(quoted, own))}.")
    _take_units_row(table)
    for column in table.columns:
        if column.name and column.unit and not _is_unit(column.name, column.unit):
            try:
                KEYS[column.name].quantity.convert(1.0, column.unit)
            except InputError as error:
                raise error.at(table.name, column.heading) from None
    for row in [row for row in table.rows if _is_remark(row, row is table.rows[-1])]:
        notes.append(f"{table.place(row)} is a total or a remark, and was left out.")
        table.rows.remove(row)
    if not table.rows:
        raise InputError("has no rows under its header.", where=table.name)
    mark = table.decimal_mark(lambda name: name == "quantity" or KEYS[name].numeric)
    form = ListForm(table.name, tuple(table.columns), mark, _read_flags(flags))
    return DriveList(form, [ListRow(row.number, tuple(row.cells), row.fault) for row in table.rows], notes)


def _read_flags(flags: Mapping[str, Any]) -> dict[str, Any]:
    """Flags are read on their own, since the file's decimal mark says nothing of them."""
    read = {}
    for name, value in flags.items():
        key = key_named(name)
        if value is not None:
            read[key.name] = checked_value(key.name, value)
    return read


def _is_remark(row: Row, last: bool) -> bool:
    filled = [cell for cell in row.cells if cell != ""]
    first = cell_text(filled[0]).lower() if filled else ""
    return (last and first.rstrip(":") in ("total", "totals", "sum")) or (len(filled) == 1 and first.startswith("# "))


def _take_units_row(table: Table) -> None:
    """A first row with words but no digits under every numeric heading gives the columns' units."""
    if not table.rows:
        return
    cells = [cell_text(cell).strip("[]() ") for cell in table.rows[0].cells]
    numeric = {i: c.name for i, c in enumerate(table.columns) if c.name in KEYS and KEYS[c.name].numeric}
    units = {i: cells[i] for i in numeric if cells[i] not in _NO_UNIT}
    named = (i := table.index("name")) is not None and cells[i].lower() not in (*_NO_UNIT, "unit", "units")
    if (
        any(cells[i] for i in numeric)
        and not named
        and not any(re.match(r"[-+.\d]+(?!/min|\d)", u) for u in units.values())
    ):
        for i, unit in units.items():
            table.columns[i] = table.columns[i]._replace(unit=unit)
        del table.rows[0]


def _from_records(records: Any) -> Table:
    """Rows given from Python: mappings, or a pandas DataFrame."""
    rows = records.to_dict("records") if hasattr(records, "to_dict") else list(records)
    if not all(isinstance(row, Mapping) for row in rows):
        raise InputError("must be a file, a DataFrame, or mappings of keys to values.", where="rows")
    headings = list(dict.fromkeys(heading for row in rows for heading in row))

    def cell(value: Any) -> Any:
        if value is None or str(value) == "<NA>" or (isinstance(value, float) and value != value):
            return ""
        if isinstance(value, list | tuple):
            return ", ".join(map(str, value))
        return (
            value.strip() if isinstance(value, str) else value if isinstance(value, bool | float | int) else str(value)
        )

    body = [Row(i, [cell(row.get(heading)) for heading in headings]) for i, row in enumerate(rows, 1)]
    return Table("rows", [_recognise(str(heading)) for heading in headings], body, [], "probably .")
