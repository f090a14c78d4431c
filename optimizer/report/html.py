"""A document as one self-contained HTML file, with inline SVG."""

import datetime
import math
from functools import cache
from importlib.metadata import PackageNotFoundError, version

from jinja2 import Environment, PackageLoader, StrictUndefined

from .document import Document, cell, printable_lines
from .picture import Arc

DISCLAIMER = "Check the figures against the maker's current data before you order."


def made_by() -> str:
    try:
        name = f"beltopt {version('beltopt')}"
    except PackageNotFoundError:
        name = "beltopt"
    return f"{name}, {datetime.date.today().isoformat()}"


def _arc_path(arc: Arc) -> str:
    (x, y), r = arc.centre, arc.radius
    ends = (math.radians(angle) for angle in (arc.start_deg, arc.start_deg + arc.sweep_deg))
    start, end = (f"{x + r * math.cos(angle):.2f} {y - r * math.sin(angle):.2f}" for angle in ends)
    return f"M {start} A {r:.2f} {r:.2f} 0 {int(arc.sweep_deg > 180)} 0 {end}"


def _clean(value: object) -> object:
    return printable_lines(value) if type(value) is str else value


@cache
def environment() -> Environment:
    env = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
        finalize=_clean,
    )
    env.globals.update(cell=cell, arc_path=_arc_path, kind=lambda value: type(value).__name__)
    return env


def as_html(document: Document) -> str:
    return environment().get_template("report.html").render(document=document, made_by=made_by(), disclaimer=DISCLAIMER)
