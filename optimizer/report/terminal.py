"""A document as text for the terminal."""

import io
from collections.abc import Iterator

from rich import box
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from .document import Block, Bullets, Card, Cell, Document, Grid, Heading, Paragraph, cell, printable

PLAIN_WIDTH = 110
"""For a file or a pipe."""
_STYLES = {"": "", "good": "green", "bad": "bold red", "warn": "yellow", "quiet": "dim", "strong": "bold"}
_LONG = 150
"""Past so many rows a grid is padded by hand: rich takes a millisecond for each."""
_UNDERLINED = box.Box("    \n    \n ── \n    \n    \n    \n    \n    \n")


def as_text(document: Document, width: int = PLAIN_WIDTH, colour: bool = False) -> str:
    out = io.StringIO()
    console = Console(file=out, width=width, force_terminal=colour, color_system="standard" if colour else None)
    console.print(Text(printable(": ".join(filter(None, document[:2]))), "bold underline"))
    tight = False
    for block in document.blocks:
        if not tight and not (isinstance(block, Paragraph) and block.tone == "quiet" and "Assumed" not in block.text):
            out.write("\n")
        tight = isinstance(block, Heading)
        for piece in _pieces(block, width):
            if isinstance(piece, str):
                out.write(piece)
            else:
                console.print(piece)
    return "".join(f"{line.rstrip()}\n" for line in out.getvalue().splitlines())


def _pieces(block: Block, width: int) -> Iterator[RenderableType]:
    match block:
        case Heading(text, level):
            yield Text(printable(text), "bold cyan" if level == 2 else "bold")
        case Paragraph(text, tone):
            yield Text(printable(text), _STYLES[tone])
        case Bullets(items, tone, _) if len(items) > _LONG:
            yield "".join(f"  - {printable(item)}\n" for item in items)
        case Bullets(items, tone, _):
            yield _table(Grid((), [["-", Cell(item, tone)] for item in items], "lw"), gap=1)
        case Card(_, facts, remark):
            yield Text("Tensioning", "bold")
            yield _table(Grid((), [[label, Cell(value, "strong")] for label, value in facts], "wr"))
            if remark:
                yield Padding(Text(remark, "dim"), (0, 0, 0, 2))
        case Grid():
            yield from _grid(block, width)


def _lines(value: str | Cell) -> list[str]:
    return [printable(line) for line in cell(value).text.split("\n")]


def _grid(grid: Grid, width: int) -> Iterator[RenderableType]:
    if not grid.frozen and len(grid.rows) <= _LONG:
        yield _table(grid)
        return
    rows = [grid.headings, *grid.rows]
    widths = [2 + max(_width(row[i]) for row in rows) for i in range(len(grid.align))]
    for n, columns in enumerate(grid.blocks(widths, width)):
        part = grid.columns(columns)
        if grid.frozen:
            part = part._replace(rows=[row for row in part.rows if any(row[grid.frozen :])])
        yield "\n" * bool(n)
        small = len(grid.rows) * len(grid.align) <= 8 * _LONG
        yield _table(part) if small else _padded(part, [widths[i] - 2 for i in columns])


def _width(value: str | Cell) -> int:
    text = value if isinstance(value, str) else value.text
    return len(text) if text.isascii() and "\n" not in text else max(map(cell_len, _lines(text)))


def _table(grid: Grid, gap: int = 2) -> RenderableType:
    headed = bool(grid.headings)
    lines = _UNDERLINED if headed else None
    table = Table(box=lines, show_header=headed, show_edge=False, pad_edge=False, padding=(0, 0, 0, gap - headed))
    for i, align in enumerate(grid.align):
        heading = Text("\n".join(_lines(grid.headings[i])) if headed else "")
        table.add_column(heading, justify="right" if align == "r" else "left", no_wrap=align != "w", overflow="fold")
    for row in grid.rows:
        table.add_row(*(Text("\n".join(_lines(value)), _STYLES[cell(value).tone]) for value in row))
    return Padding(table, (0, 0, 0, 2), expand=False)


def _padded(grid: Grid, widths: list[int]) -> str:
    def line(texts: list[str]) -> str:
        pads = (" " * (width - _width(text)) for text, width in zip(texts, widths, strict=True))
        cells = (pad + t if side == "r" else t + pad for t, pad, side in zip(texts, pads, grid.align, strict=True))
        return "  " + "  ".join(cells) + "\n"

    def lines(row: list[list[str]], at_bottom: bool) -> Iterator[str]:
        height = max(map(len, row))
        filled = [[""] * (height - len(c)) + c if at_bottom else c + [""] * (height - len(c)) for c in row]
        return (line(list(texts)) for texts in zip(*filled, strict=True))

    rule = "  " + "─" * (sum(widths) + 2 * len(widths) - 2) + "\n"
    body = (text for row in grid.rows for text in lines(list(map(_lines, row)), False))
    return "".join([*lines(list(map(_lines, grid.headings)), True), rule, *body])
