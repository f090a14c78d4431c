"""Shapes on a page, which the SVG and the PDF both draw. The origin is at the top left, and y runs down."""

from typing import NamedTuple, TypeAlias

Point: TypeAlias = tuple[float, float]

WIDTH = 720
INK, QUIET, RULE, BLUE, ORANGE, GREEN, PALE = (
    "#1c2430",
    "#5a6675",
    "#d5dae1",
    "#1459b8",
    "#b4530a",
    "#187a45",
    "#eef1f5",
)


class Pen(NamedTuple):
    stroke: str | None = INK
    width: float = 1.0
    fill: str | None = None
    dashes: tuple[float, ...] = ()


class Line(NamedTuple):
    points: tuple[Point, ...]
    pen: Pen
    """With a fill, the line closes on itself."""


class Circle(NamedTuple):
    centre: Point
    radius: float
    pen: Pen
    pick: int | None = None
    """The drive that choosing it shows."""
    title: str = ""


class Arc(NamedTuple):
    centre: Point
    radius: float
    start_deg: float
    sweep_deg: float
    """Anticlockwise as it is seen."""
    pen: Pen


class Label(NamedTuple):
    at: Point
    text: str
    anchor: str = "middle"
    colour: str = INK
    size: float = 13
    bold: bool = False


Shape: TypeAlias = Line | Circle | Arc | Label


class Picture(NamedTuple):
    height: float
    shapes: list[Shape]
    description: str
    width: float = WIDTH
