"""What a scenario key is: how its value is read, and what flags, forms and reports say of it."""

import math
import numbers
import re
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from .errors import InputError, listed, quoted
from .reading.numerals import DecimalMark, Formatted, plain, split_number, unreadable
from .reading.units import LENGTH, NUMBER, Quantity

ENDLESS = ("power", "motion")
CUT = ("linear", "omega", "conveyor")
LOADED = ("power", *CUT)
ALL = KINDS = (*LOADED, "motion")

RIVALS = {
    "power": ("torque",),
    "torque": ("power",),
    "driven_speed": ("ratio",),
    "ratio": ("driven_speed",),
    "centre": ("centre_min", "centre_max"),
    "machine": ("load_category", "service_factor"),
    "load_category": ("machine", "service_factor"),
    "hours": ("service_factor",),
    "load": ("service_factor",),
    "stages": ("max_stages",),
    "max_stages": ("stages",),
}
"""The keys that a flag displaces from a file, because they say the same thing another way."""

_SMALLEST, _LARGEST = 1e-9, 1e9
# With the words that spreadsheets in other languages save for TRUE and FALSE.
_YES = "true yes y 1 x on ✓ ja wahr waar oui vrai si sí sì vero verdadero"
_NO = "false no n 0 off nein falsch nee onwaar non faux falso"
_TRUTH = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_RUNS_UP_TO = {"power": 500, "driver_speed": 30_000, "driven_speed": 30_000, "mass": 10_000, "force": 50_000}
_RUNS_UP_TO |= dict.fromkeys(("centre", "centre_min", "centre_max", "travel"), 20_000)
"""The keys whose everyday values reach thousands in some unit, so that 1.450 may well be 1450."""


@dataclass(frozen=True)
class Key:
    type: str
    name: str
    group: str
    label: str
    kinds: tuple[str, ...]
    default: Any
    quantity: Quantity
    choices: tuple[str, ...]

    @property
    def numeric(self) -> bool:
        return self.type in ("number", "whole", "ratio", "friction")

    def shown(self, value: Any) -> str:
        """A value with its unit."""
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, tuple | list):
            return ("/" if self.type == "pair" else ", ").join(map(self.shown, value))
        if isinstance(value, str):
            return value
        return f"{value:.8g} {self.quantity.unit}".strip()

    def read(self, value: Any, mark: DecimalMark = "probably .", bare_unit: str = "") -> Any:
        """A typed or saved value as beltopt holds it."""
        match self.type:
            case "number":
                return self._number(value, mark, bare_unit)
            case "whole":
                return read_whole(value, self.quantity, mark)
            case "choice":
                return self._choice(value)
            case "flag":
                return _truth(value)
            case "ratio":
                return _ratio(value, mark)
            case "friction":
                return _friction(value, mark)
            case "pair":
                return read_pulley_pair(value)
            case "numbers":
                return read_quantities(value, self.quantity, bare_unit)
            case "texts":
                items = value if isinstance(value, list | tuple) else [value]
                return tuple(word for item in items for word in re.findall(r"[^,;\s]+", plain(_text(item)).lower()))
        return _text(value)

    def _number(self, value: Any, mark: DecimalMark, bare_unit: str) -> float:
        if isinstance(value, str):
            if self.name.endswith("tolerance"):
                value = re.sub(r"^\s*(?:±|\+/?-)\s*", "", value)
            may_be_grouped = mark == "probably ." and re.match(r"\s*[1-9]\d?\.\d{3}(?![\d.,])", value)
            if may_be_grouped and 0 < self.quantity.read(value, ",", bare_unit) <= _RUNS_UP_TO.get(self.name, 0):
                mark = "unknown"
        return read_quantity(value, self.quantity, mark, bare_unit)

    def _choice(self, value: Any) -> str:
        word = re.sub(r"[\s_]+", "-", plain(str(value)).lower().removeprefix("class").strip(" -_"))
        for choice in self.choices:
            if choice.lower() == word:
                return choice
        raise InputError(f"{quoted(value)} is not {listed(self.choices, 'or')}.")


KEYS: dict[str, Key] = {}
"""Every key by name, in the order of the scenario's fields, which declare them."""


def declare(
    type: str,
    name: str,
    group: str,
    label: str,
    kinds: tuple[str, ...],
    default: Any = None,
    quantity: Quantity = NUMBER,
    choices: tuple[str, ...] = (),
    **bounds: Any,
) -> Any:
    KEYS[name] = Key(type, name, group, label, kinds, default, quantity, choices)
    return Field(default, alias=name, **bounds)


def number(
    name: str,
    group: str,
    label: str,
    kinds: tuple[str, ...],
    quantity: Quantity = NUMBER,
    default: float | None = None,
    **bounds: Any,
) -> Any:
    """A quantity, above zero unless `ge` says otherwise."""
    floor: dict[str, Any] = {} if "ge" in bounds else {"gt": 0}
    return declare("number", name, group, label, kinds, default, quantity, **floor, **bounds)


def whole(
    name: str,
    group: str,
    label: str,
    kinds: tuple[str, ...],
    default: int | None = None,
    quantity: Quantity = NUMBER,
    **bounds: Any,
) -> Any:
    bounds.setdefault("ge", 1)
    return declare("whole", name, group, label, kinds, default, quantity, **bounds)


def choice(
    name: str,
    group: str,
    label: str,
    kinds: tuple[str, ...],
    choices: tuple[str, ...],
    default: str | None = None,
) -> Any:
    return declare("choice", name, group, label, kinds, default, choices=choices)


def flag(name: str, group: str, label: str, kinds: tuple[str, ...]) -> Any:
    return declare("flag", name, group, label, kinds, False)


def text(name: str, group: str, label: str, kinds: tuple[str, ...]) -> Any:
    return declare("text", name, group, label, kinds)


def read_quantity(
    value: Any, quantity: Quantity = NUMBER, mark: DecimalMark = "probably .", bare_unit: str = ""
) -> float:
    if isinstance(value, str):
        result = quantity.read(value, mark, bare_unit)
    elif isinstance(value, numbers.Real) and not isinstance(value, bool):
        if isinstance(value, Formatted) and quantity.factors:
            bare_unit = value.unit
        amount: Any = value  # Python's whole numbers can be too large for a float.
        result = quantity.convert(float(max(min(amount, 1e300), -1e300)), bare_unit)
    else:
        raise unreadable(value, "a number")
    if math.isnan(result):
        raise InputError("NaN is not a number.")
    if result and not _SMALLEST <= abs(result) <= _LARGEST:
        raise InputError(f"{quoted(value)} is too {'large' if abs(result) > 1 else 'small'}.")
    return result


def read_whole(value: Any, quantity: Quantity = NUMBER, mark: DecimalMark = "probably .") -> int:
    result = read_quantity(value, quantity, mark)
    if not result.is_integer():
        raise InputError(f"{quoted(value)} is not a whole number.")
    return int(result)


def read_quantities(value: Any, quantity: Quantity, bare_unit: str = "") -> tuple[float, ...]:
    """Positive numbers from a sequence, or from text with commas or semicolons between them."""
    if isinstance(value, str):
        text = value
        between = ";" if ";" in text else r",|\s+(?=\d)(?!\d+/)"
        value = [item.strip() for item in re.split(between, text) if item.strip()]
        if len(value) > 1:
            units = [split_number(item, ".")[1] for item in value]
            if not any(units[:-1]):
                bare_unit = units[-1] or bare_unit  # As in "10, 12 in".
            in_mm = quantity is LENGTH and bare_unit in ("", "mm")
            if in_mm and ";" not in text and any(re.fullmatch(r"\d(?:\s*mm)?|0\d+", item) for item in value):
                raise InputError(f"{quoted(text)} could be one number or several. Write 1600, 152.4 or 1600; 152,4.")
    items = list(value) if hasattr(value, "__iter__") else [value]
    result = tuple(read_quantity(item, quantity, bare_unit=bare_unit) for item in items)
    if any(item <= 0 for item in result):
        raise InputError(f"must be more than 0, not {min(result):g}.")
    return result


def read_pulley_pair(value: Any) -> tuple[int, int]:
    """'28/56', '28t/56t' or '28:56'. One number stands for two equal pulleys."""
    written = "/".join(map(_text, value)) if isinstance(value, list | tuple) else plain(_text(value))
    one = r"z?\s*(\d{1,4})\s*(?:t|z|teeth)?"
    match = re.fullmatch(rf"{one}(?:\s*(?:[/:x×;, -]|to)\s*{one})?", written, re.IGNORECASE | re.ASCII)
    if not match:
        raise unreadable(value, "a pulley pair", " Write driver/driven teeth, as 28/56.")
    pair = int(match[1]), int(match[2] or match[1])
    if min(pair) < 3 or max(pair) > 2000:
        raise InputError(f"{quoted(value)}: a pulley has from 3 to 2000 teeth.")
    return pair


def _text(value: Any) -> str:
    if isinstance(value, list | tuple | dict):
        raise InputError(f"{quoted(value)} is not one value.")
    return f"{value:.15g}" if isinstance(value, float) else str(value).strip()


def _truth(value: Any) -> bool:
    word = plain(_text(value)).lower()
    if word not in _TRUTH:
        raise InputError(f"{quoted(value)} is not yes or no.")
    return _TRUTH[word]


def _ratio(value: Any, mark: DecimalMark) -> float:
    if isinstance(value, str) and len(sides := re.split("[:/]| to ", plain(value))) == 2:
        above, below = (read_quantity(side.strip(), NUMBER, mark) for side in sides)
        if below <= 0:
            raise InputError(f"{quoted(value)} is not a ratio.")
        return above / below
    return read_quantity(value, NUMBER, mark)


def _friction(value: Any, mark: DecimalMark) -> float:
    if isinstance(value, str) and plain(value)[:1].isalpha():
        from .catalog.friction import friction_between

        return friction_between(value)
    return read_quantity(value, NUMBER, mark)
