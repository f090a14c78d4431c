"""What a scenario key is: how its value is read, and what flags, forms and reports say of it."""

import math
import numbers
import re
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from .errors import InputError, listed, quoted
from .reading.numerals import DecimalMark, plain
from .reading.units import NUMBER, Quantity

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
    "machine": ("load_category",),
    "load_category": ("machine",),
    "stages": ("max_stages",),
    "max_stages": ("stages",),
}
"""The keys that a flag displaces from a file, because they say the same thing another way."""

_SMALLEST, _LARGEST = 1e-9, 1e9
_TRUTH = dict.fromkeys(("true", "yes", "y", "1", "x", "on"), True) | dict.fromkeys(
    ("false", "no", "n", "0", "off"), False
)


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
                return read_quantity(value, self.quantity, mark, bare_unit)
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
                return tuple(word for item in items for word in re.findall(r"[^,;\s]+", _text(item).lower()))
        return _text(value)

    def _choice(self, value: Any) -> str:
        word = re.sub(r"[\s_]+", "-", plain(str(value)).lower().removeprefix("class").strip())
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
    return declare("whole", name, group, label, kinds, default, quantity, **({"ge": 1} | bounds))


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
        result = quantity.convert(float(max(min(value, 1e300), -1e300)), bare_unit)  # type: ignore[call-overload]
    else:
        raise InputError(f"{quoted(value)} is not a number.")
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
        between = ";" if ";" in value else r",|\s+(?=\d)(?!\d+/)"
        value = [item.strip() for item in re.split(between, value) if item.strip()]
    items = list(value) if hasattr(value, "__iter__") else [value]
    result = tuple(read_quantity(item, quantity, bare_unit=bare_unit) for item in items)
    if any(item <= 0 for item in result):
        raise InputError(f"must be more than 0, not {min(result):g}.")
    return result


def read_pulley_pair(value: Any) -> tuple[int, int]:
    """'28/56', '28t/56t' or '28:56'. One number stands for two equal pulleys."""
    written = "/".join(map(_text, value)) if isinstance(value, list | tuple) else plain(_text(value))
    one = r"z?\s*(\d{1,4})\s*(?:t|z|teeth)?"
    match = re.fullmatch(rf"{one}(?:\s*[/:x×;, -]\s*{one})?", written, re.IGNORECASE | re.ASCII)
    if not match:
        raise InputError(f"{quoted(value)} is not a pulley pair. Write driver/driven teeth, as 28/56.")
    pair = int(match[1]), int(match[2] or match[1])
    if min(pair) < 3 or max(pair) > 2000:
        raise InputError(f"{quoted(value)}: a pulley has from 3 to 2000 teeth.")
    return pair


def _text(value: Any) -> str:
    if isinstance(value, list | tuple | dict):
        raise InputError(f"{quoted(value)} is not one value.")
    return f"{value:.15g}" if isinstance(value, float) else str(value).strip()


def _truth(value: Any) -> bool:
    word = _text(value).lower()
    if word not in _TRUTH:
        raise InputError(f"{quoted(value)} is not yes or no.")
    return _TRUTH[word]


def _ratio(value: Any, mark: DecimalMark) -> float:
    if isinstance(value, str) and len(sides := re.split("[:/]", value)) == 2:
        above, below = (read_quantity(side.strip(), NUMBER, mark) for side in sides)
        if below <= 0:
            raise InputError(f"{quoted(value)} is not a ratio.")
        return above / below
    return read_quantity(value, NUMBER, mark)


def _friction(value: Any, mark: DecimalMark) -> float:
    if isinstance(value, str) and value.strip()[:1].isalpha():
        from .catalog.friction import friction_between

        return friction_between(value)
    return read_quantity(value, NUMBER, mark)
