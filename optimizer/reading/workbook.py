"""An xlsx workbook's sheets as rows of cells."""

import io
import warnings
import zipfile
from typing import Any

import openpyxl

from ..errors import InputError
from .tables import MAX_COLUMNS, MAX_ROWS, Cell
from .text import Source

MAX_UNPACKED_BYTES = 200_000_000

_Sheet = tuple[str, list[tuple[int, list[Cell]]]]


def read_sheets(source: Source) -> list[_Sheet]:
    """The visible sheets. A formula gives its saved value, or its own text where none was saved."""
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            if sum(item.file_size for item in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on styles that it does not keep.
            sheets = _read(source, values=False)
            if any(_is_formula(cell) for _, rows in sheets for _, cells in rows for cell in cells):
                _fill_formulas(sheets, _read(source, values=True))
    except InputError as error:
        raise error.at(source.name) from None
    except Exception:  # A damaged workbook fails in the zip, XML or openpyxl layer, each in its own way.
        raise InputError("is not a readable xlsx workbook.", where=source.name) from None
    return sheets or [("", [])]


def _is_formula(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.startswith("=")


def _fill_formulas(sheets: list[_Sheet], saved: list[_Sheet]) -> None:
    for (_, rows), (_, saved_rows) in zip(sheets, saved, strict=True):
        values = dict(saved_rows)
        for number, cells in rows:
            for i, value in enumerate(values.get(number, [])):
                if i < len(cells) and _is_formula(cells[i]) and value != "":
                    cells[i] = "" if value == " " else value


def _read(source: Source, values: bool) -> list[_Sheet]:
    book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=values)
    sheets = []
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # type: ignore[attr-defined]  # Some programs save a wrong size.
        rows = []
        for number, row in enumerate(sheet.iter_rows(), 1):
            cells = [_cell(cell) for cell in row]
            while cells and cells[-1] == "":
                cells.pop()
            if cells:
                rows.append((number, cells))
            if len(rows) > MAX_ROWS or len(cells) > MAX_COLUMNS:
                raise InputError(f"has more than the limit of {MAX_ROWS:,} rows or {MAX_COLUMNS:,} columns.")
        sheets.append((sheet.title, rows))
    return sheets


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        # A formula whose saved value is empty text, told apart from one with no saved value.
        return " " if cell.data_type == "str" else ""
    if isinstance(value, bool):
        return value
    if isinstance(value, int | float):
        return f"{value * 100:.12g}%" if "%" in (cell.number_format or "") else float(value)
    return "=array formula" if cell.data_type == "f" and not isinstance(value, str) else str(value).strip()
