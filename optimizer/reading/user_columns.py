"""Tells a column of the user's own from a mistyped one of ours."""

import re
from collections.abc import Iterable

from .tables import snake_case, split_unit

_ABBREVIATIONS = {"maximum": "max", "minimum": "min", "dia": "diameter", "diam": "diameter", "temp": "temperature",
                  "start": "starting", "pwr": "power", "sf": "factor", "accel": "acceleration"}  # fmt: skip
_UNIT_ENDING = r"(?:_in)?_(?:mm|cm|m|in|inch|kw|hp|w|rpm|nm|n|kg|lb|m_s|pct|deg|c|f)$"
_QUALIFIERS = {"belt", "motor", "rated", "pitch", "diameter", "ambient", "operating", "running", "daily", "speed"}
# With a word added, these are more often the user's own: "Belt speed", "Belt pitch", "Motor mass".
_EVERYDAY = ("speed", "pitch", "mass", "force", "belts")
_UNSAID = {"pulley", "belt", "min", "safety"}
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


def _written(heading: str) -> str:
    return re.sub(_UNIT_ENDING, "", snake_case(split_unit(heading)[0]))


def _words(name: str) -> set[str]:
    return {_ABBREVIATIONS.get(word, word) for word in name.split("_")} - {"distance"}


def near_miss(heading: str, names: Iterable[str]) -> str | None:
    """The name that a heading was probably meant to be: a slip of the keys, or its words in another order."""
    written = _written(heading)
    if not written or written in _ORDINARY_WORDS:
        return None
    near = []
    for name in names:
        if _words(written) == _words(name) and name != written:
            return name
        allowed = 1 if len(name) < 8 else 2
        if abs(len(name) - len(written)) <= allowed and 0 < (edits := _edits(written, name)) <= allowed:
            near.append((edits, name))
    return min(near)[1] if near else None


def shorter_name(heading: str, names: Iterable[str]) -> str | None:
    """The name that a heading says in fewer words, as 'Max dia' and 'Safety factor' do."""
    words = _words(_written(heading))
    return next((name for name in names if _words(name) - _UNSAID <= words <= _words(name) and len(words) > 1), None)


def longer_name(heading: str, names: Iterable[str]) -> str | None:
    """The name that a heading says in more words, as 'Motor power' and 'Max belt width' do."""
    words = _words(_written(heading))
    for name in names:
        added = words - _words(name)
        if _words(name) <= words and added <= _QUALIFIERS and not (added and name in _EVERYDAY):
            return name
    return None
