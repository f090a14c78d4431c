"""Tells a column of the user's own from a mistyped one of ours."""

from collections.abc import Iterable

from .tables import snake_case, split_unit

_ABBREVIATIONS = {"maximum": "max", "minimum": "min", "dia": "diameter", "diam": "diameter", "temp": "temperature"}
_ORDINARY_WORDS = {"lead", "road", "owner", "tower", "lower", "mower", "port", "cart", "plant", "party", "prime",
                   "place", "game", "same", "pass", "map", "find", "stop", "tip", "bolt", "bolts", "state",
                   "states", "status", "stack", "source", "patch", "length", "rating", "quality", "family_name",
                   "parts_list", "spare", "start", "past", "block", "driver", "driven", "date", "tag"}  # fmt: skip


def _edits(a: str, b: str) -> int:
    """Letters to add, drop, change or swap with a neighbour, to turn one word into the other."""
    rows = [list(range(len(b) + 1))]
    for i, x in enumerate(a, 1):
        row = [i]
        for j, y in enumerate(b, 1):
            best = min(row[-1] + 1, rows[-1][j] + 1, rows[-1][j - 1] + (x != y))
            swapped = i > 1 and j > 1 and x == b[j - 2] and y == a[i - 2]
            row.append(min(best, rows[-2][j - 2] + 1) if swapped else best)
        rows.append(row)
    return rows[-1][-1]


def near_miss(heading: str, names: Iterable[str]) -> str | None:
    """The name that a heading was probably meant to be: a slip of the keys, or its words in another order."""
    written = snake_case(split_unit(heading)[0])
    if not written or written in _ORDINARY_WORDS:
        return None
    words = sorted(_ABBREVIATIONS.get(word, word) for word in written.split("_") if word != "distance")
    near = []
    for name in names:
        if words == sorted(name.split("_")):
            return name
        allowed = 1 if len(name) < 8 else 2
        if abs(len(name) - len(written)) <= allowed and (edits := _edits(written, name)) <= allowed:
            near.append((edits, name))
    return min(near)[1] if near else None
