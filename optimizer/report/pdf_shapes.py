"""Pictures and bars on a PDF page."""

from typing import Any

from reportlab.platypus import Flowable

from .picture import BLUE, INK, Arc, Circle, Label, Line, Pen, Picture

REGULAR, BOLD = "SourceSans", "SourceSans-Semibold"


class Drawn(Flowable):
    def __init__(self, picture: Picture, room: float) -> None:
        super().__init__()
        self.picture, self.zoom = picture, room / picture.width
        self.width, self.height = room, picture.height * self.zoom

    def draw(self) -> None:
        canvas: Any = self.canv
        canvas.translate(0, self.height)
        canvas.scale(self.zoom, self.zoom)
        for shape in self.picture.shapes:
            match shape:
                case Label((x, y), text, anchor, colour, size, bold):
                    canvas.setFont(BOLD if bold else REGULAR, size)
                    canvas.setFillColor(colour)
                    ways = {
                        "start": canvas.drawString,
                        "middle": canvas.drawCentredString,
                        "end": canvas.drawRightString,
                    }
                    ways[anchor](x, -y, text)
                case Circle((x, y), radius, pen):
                    canvas.circle(x, -y, radius, **_take(canvas, pen))
                case Arc((x, y), radius, start, sweep, pen):
                    _take(canvas, pen)
                    canvas.arc(x - radius, -y - radius, x + radius, -y + radius, start, sweep or 1e-6)
                case Line(points, pen):
                    path = canvas.beginPath()
                    for i, (x, y) in enumerate(points):
                        (path.lineTo if i else path.moveTo)(x, -y)
                    if pen.fill:
                        path.close()
                    canvas.drawPath(path, **_take(canvas, pen))


def _take(canvas: Any, pen: Pen) -> dict[str, int]:
    canvas.setStrokeColor(pen.stroke or INK)
    canvas.setFillColor(pen.fill or INK)
    canvas.setLineWidth(pen.width)
    canvas.setDash(list(pen.dashes))
    return {"stroke": int(bool(pen.stroke)), "fill": int(bool(pen.fill))}


class Bar(Flowable):
    """How much of a limit is used."""

    LENGTH = 44

    def __init__(self, share: float, text: str, colour: str | None, size: float) -> None:
        super().__init__()
        self.share, self.text, self.colour, self.size = share, text, colour, size
        self.width, self.height = self.LENGTH + 26, 1.28 * size

    def draw(self) -> None:
        canvas: Any = self.canv
        for share, colour in ((1.0, "#e1e5eb"), (min(1.0, self.share), self.colour or BLUE)):
            canvas.setFillColor(colour)
            canvas.rect(0, 2.5, self.LENGTH * share, 5, stroke=0, fill=1)
        canvas.setFont(REGULAR, self.size)
        canvas.setFillColor(self.colour or INK)
        canvas.drawRightString(self.width, 2.4, self.text)
