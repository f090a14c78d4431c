"""Finding a table's rows from a name in plain words: 'centrifugal fans' finds 'centrifugal fan'."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import TypeVar

from ..errors import InputError, listed, quoted

T = TypeVar("T")

_FILLERS = {"a", "an", "the", "on", "for", "of", "and", "with", "machine", "machinery", "equipment"}
_SPELLINGS = {"pu": "polyurethane", "aluminum": "aluminium", "dryer": "drier", "dobbie": "dobby"}


@lru_cache(maxsize=4096)
def _words(name: str) -> frozenset[str]:
    joined = re.sub(r"semi[- ]", "semi", name.lower())
    singular = (re.sub(r"(?<=ss)es$|(?<!s)s$", "", word) for word in re.findall(r"[^\W_]+", joined))
    return frozenset(_SPELLINGS.get(word, word) for word in singular) - _FILLERS


def look_up(name: str, table: Mapping[str, T], key: str) -> T | None:
    """The value of the rows that hold every word of `name`. Where they disagree, asks which."""
    words = _words(name)
    matches = [row for row in table if words and words <= _words(row)]
    matches = [row for row in matches if _words(row) == words] or matches
    if len({table[row] for row in matches}) > 1:
        choices = listed((f"{row} ({table[row]:g})" for row in matches), "or")
        raise InputError(f"{quoted(name)} matches several entries. Which is it: {choices}?", key)
    return table[matches[0]] if matches else None
