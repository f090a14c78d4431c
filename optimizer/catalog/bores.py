"""Which shafts a stock pulley takes, with a taper bush or bored to suit."""

import math
from typing import Any, NamedTuple

from .family import Family


class Hub(NamedTuple):
    max_bore_mm: float
    """As far as the pilot-bored pulley may be opened."""
    bush: dict[str, Any] | None

    @property
    def largest_shaft_mm(self) -> float:
        return max(self.max_bore_mm, self.bush["max_bore_mm"] if self.bush else 0.0)

    def bush_for(self, shaft_mm: float | None) -> dict[str, Any] | None:
        bush = self.bush
        return bush if bush and (not shaft_mm or bush["min_bore_mm"] <= shaft_mm <= bush["max_bore_mm"]) else None


def _hubs(family: Family) -> dict[float, dict[int, Hub]]:
    def make() -> dict[float, dict[int, Hub]]:
        bushes = {row["bush"]: row for row in family.table("bushes").rows} if family.has("bushes") else {}
        hubs: dict[float, dict[int, Hub]] = {}
        for row in sorted(family.table("bores").rows, key=lambda row: row["width_mm"]):
            hub = Hub(row["max_bore_mm"], bushes.get(row.get("bush")))
            hubs.setdefault(row["width_mm"], {})[row["teeth"]] = hub
        return hubs

    return family.kept("hubs", make) if family.has("bores") else {}


def stock_width_mm(family: Family, belt_width_mm: float) -> float:
    """The narrowest stock pulley that takes the belt, or the belt's own width where none is listed."""
    return next((width for width in _hubs(family) if width >= belt_width_mm), belt_width_mm)


def hub(family: Family, teeth: int, pulley_width_mm: float) -> Hub | None:
    return _hubs(family).get(stock_width_mm(family, pulley_width_mm), {}).get(teeth)


def largest_shaft_mm(family: Family, teeth: int, pulley_width_mm: float) -> float:
    found = hub(family, teeth, pulley_width_mm)
    return found.largest_shaft_mm if found else math.nan
