"""The one reader for drive lists, price lists and catalogue tables, as CSV or xlsx."""

import csv
import io
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple, TypeAlias

from ..errors import InputError, quoted
from .numerals import DecimalMark, decimal_mark, plain
from .text import Source

MAX_ROWS = 200_000
MAX_COLUMNS = 1_000
_HEADER_SEARCH_ROWS = 30

Cell: TypeAlias = str | float | bool
"""Text as typed, or a workbook's own number or truth value. An empty cell is ""."""


class Column(NamedTuple):
    heading: str
    name: str | None
    """What the caller calls this column, or None for one of the user's own."""
    unit: str = ""


class Row(NamedTuple):
    number: int
    cells: list[Cell]
    fault: str = ""


@dataclass
class Table:
    name: str
    columns: list[Column]
    rows: list[Row]
    notes: list[str]
    default_mark: DecimalMark

    def place(self, row: Row) -> str:
        return f"{self.name}, row {row.number}"

    def index(self, name: str) -> int | None:
        return next((i for i, column in enumerate(self.columns) if column.name == name), None)

    def decimal_mark(self, numeric: Callable[[str], bool]) -> DecimalMark:
        """The decimal mark that the cells of the numeric columns show."""
        places = [i for i, column in enumerate(self.columns) if column.name and numeric(column.name)]
        cells = (row.cells[i] for row in self.rows for i in places)
        return decimal_mark((cell for cell in cells if isinstance(cell, str)), self.default_mark)


def snake_case(heading: str) -> str:
    """'Center Min' and 'centreMin' both give 'centre_min'."""
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", plain(heading)).lower()
    return re.sub(r"[\W_]+", "_", words).strip("_").replace("center", "centre")


def split_unit(heading: str) -> tuple[str, str]:
    """'Power (hp)' gives 'Power' and 'hp'."""
    match = re.fullmatch(r"(.+?)\s*(?:[(\[](.*)[)\]]|(?:,| in | / )\s*(\S+))", heading.strip()[:200], re.S)
    return (match[1], (match[2] or match[3] or "").strip()) if match else (heading, "")


def read_table(source: Source, recognise: Callable[[str], Column], wanted: str) -> Table:
    """Reads a table whose header is the early row with the most headings that `recognise` knows."""
    notes: list[str] = []
    mark: DecimalMark = "probably ."
    if source.data.startswith(b"PK\x03\x04"):
        from .workbook import read_sheets

        sheets = [(title, _filled(rows, source.name)) for title, rows in read_sheets(source)]
        tables = [sheet for sheet in sheets if _best_header(sheet[1], recognise)[0]] or sheets
        title, rows = max(tables, key=lambda sheet: min(2, _best_header(sheet[1], recognise)[0]))
        if len(tables) > 1:
            notes.append(f"{source.name}: only the sheet {quoted(title)} was read.")
    else:
        rows, delimiter = _csv_rows(source, recognise, notes)
        mark = "probably ." if delimiter == "," else "unknown"
    if not rows:
        raise InputError("is empty.", where=source.name)
    found, at = _best_header(rows, recognise)
    if not found:
        raise InputError(f"has no header row. It needs {wanted}.", where=source.name)
    columns = [recognise(cell_text(cell)) for cell in rows[at].cells]
    while not columns[-1].heading:
        columns.pop()
    names = [column.name for column in columns if column.name]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError("two columns have this name.", twice, f"{source.name}, row {rows[at].number}")
    return Table(source.name, columns, [_fitted(row, len(columns)) for row in rows[at + 1 :]], notes, mark)


def cell_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _best_header(rows: list[Row], recognise: Callable[[str], Column]) -> tuple[int, int]:
    def known(row: Row) -> int:
        names = [recognise(cell_text(cell)).name for cell in row.cells if cell != ""]
        # A grid's headings are numbers, as its data are: a header has a word among them.
        return sum(map(bool, names)) if any(name and not name.isdigit() for name in names) else 0

    counts = [known(row) for row in rows[:_HEADER_SEARCH_ROWS]] or [0]
    return max(counts), counts.index(max(counts))


def _fitted(row: Row, width: int) -> Row:
    if len(row.cells) == width:
        return row
    fault = ""
    if any(cell != "" for cell in row.cells[width:]):
        fault = "has more cells than the header. Is there a decimal comma, or a comma in unquoted text?"
    return Row(row.number, [*row.cells[:width], *[""] * (width - len(row.cells))], fault)


def _filled(rows: Iterable[tuple[int, list[Cell]]], name: str) -> list[Row]:
    filled = []
    for number, cells in rows:
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"has more than the limit of {MAX_COLUMNS:,} columns.", where=name)
        if cells.count("") < len(cells):
            filled.append(Row(number, cells))
        if len(filled) > MAX_ROWS:
            raise InputError(f"has more than the limit of {MAX_ROWS:,} rows.", where=name)
    return filled


def _csv_rows(source: Source, recognise: Callable[[str], Column], notes: list[str]) -> tuple[list[Row], str]:
    text = source.text(notes)

    def parsed(delimiter: str, trial: bool) -> Iterable[tuple[int, list[Cell]]]:
        part = text[:20_000] if trial else text
        reader = csv.reader(io.StringIO(part), delimiter=delimiter, skipinitialspace=True)
        number = 0
        try:
            for number, cells in enumerate(islice(reader, 200 if trial else None), 1):
                if not trial and any("\n" in c and c.count(delimiter) >= len(cells) for c in cells):
                    raise csv.Error("a quote is opened and never closed")
                yield number, [cell.strip() for cell in cells]
        except csv.Error as error:
            if not trial:
                raise InputError(f"is not valid CSV: {error}.", where=f"{source.name}, row {number}") from None

    def headings(delimiter: str) -> int:
        return _best_header(_filled(parsed(delimiter, True), source.name), recognise)[0]

    present = [delimiter for delimiter in ",;\t|" if delimiter in text[:20_000]] or [","]
    delimiter = max(present, key=headings) if len(present) > 1 else present[0]
    return _filled(parsed(delimiter, False), source.name), delimiter
