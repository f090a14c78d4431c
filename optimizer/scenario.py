"""The scenario: one typed, validated, immutable statement of a duty and its limits.

Files, flags, list rows and the web form all pass through `make_scenario`, which converts units.
"""

import math
import os
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeAlias

from pydantic import BaseModel, ConfigDict, ValidationError

from .errors import InputError, did_you_mean, listed, quoted
from .keys import ALL, CUT, ENDLESS, KEYS, KINDS, LOADED, RIVALS, Key, choice, flag, number, read_quantity, text, whole
from .keys import declare as other
from .reading import units
from .reading.numerals import DecimalMark, Formatted
from .reading.tables import snake_case
from .reading.text import read_toml
from .shipped import examples, file_or_example

_POWER, _MOTION, _OMEGA, _CONVEYOR = ("power",), ("motion",), ("omega",), ("conveyor",)


class Scenario(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    name: str | None = text("name", "Duty", "Name", ALL)
    kind: str = choice("kind", "Duty", "Kind of drive", ALL, KINDS, "power")
    power_kw: float | None = number("power", "Duty", "Power at the driver", LOADED, units.POWER)
    torque_nm: float | None = number("torque", "Duty", "Torque at the driver", LOADED, units.TORQUE)
    driver_speed_rpm: float | None = number("driver_speed", "Duty", "Driver speed", ALL, units.SHAFT_SPEED)
    driven_speed_rpm: float | None = number("driven_speed", "Duty", "Driven speed", ENDLESS, units.SHAFT_SPEED)
    ratio: float | None = other("ratio", "ratio", "Duty", "Ratio, driver speed / driven speed", ENDLESS, gt=0)
    speed_tolerance_pct: float = number("speed_tolerance", "Duty", "Speed tolerance", ALL, units.PERCENT, 2.0, ge=0)
    mass_kg: float | None = number("mass", "Duty", "Carried mass", CUT, units.MASS)
    speed_m_s: float | None = number("speed", "Duty", "Belt speed", CUT, units.SPEED)
    acceleration_m_s2: float | None = number("acceleration", "Duty", "Acceleration", CUT, units.ACCELERATION, ge=0)
    deceleration_m_s2: float | None = number("deceleration", "Duty", "Deceleration", CUT, units.ACCELERATION, ge=0)
    friction: float | None = other(
        "friction", "friction", "Duty", "Friction coefficient, or a material pair", CUT, ge=0, le=10
    )
    incline_deg: float = number("incline", "Duty", "Incline", CUT, units.ANGLE, 0.0, ge=-90, le=90)
    force_n: float | None = number("force", "Duty", "Working force", CUT, units.FORCE, ge=0)
    travel_mm: float | None = number("travel", "Duty", "Travel", CUT, units.LENGTH)

    centre_mm: float | None = number("centre", "Space", "Centre distance", ALL, units.LENGTH)
    centre_tolerance_mm: float | None = number("centre_tolerance", "Space", "Centre tolerance", ALL, units.LENGTH, ge=0)
    centre_min_mm: float | None = number("centre_min", "Space", "Least centre", ALL, units.LENGTH, ge=0)
    centre_max_mm: float | None = number("centre_max", "Space", "Greatest centre", ALL, units.LENGTH)
    min_pulley_diameter_mm: float | None = number(
        "min_pulley_diameter", "Space", "Least pitch diameter", ALL, units.LENGTH, ge=0
    )
    max_pulley_diameter_mm: float | None = number(
        "max_pulley_diameter", "Space", "Greatest pitch diameter", ALL, units.LENGTH
    )
    max_width_mm: float | None = number("max_width", "Space", "Greatest belt width", ALL, units.LENGTH)

    motor_class: str | None = choice("motor_class", "Service", "Motor class", _POWER, ("A", "B", "C"))
    load_category: int | None = whole("load_category", "Service", "Load category, 1 to 5", _POWER, le=5)
    machine: str | None = text("machine", "Service", "Driven machine", LOADED)
    hours: float | None = number("hours", "Service", "Hours a day", LOADED, units.HOURS, le=24)
    load: str | None = choice("load", "Service", "Shock", LOADED, ("steady", "light", "medium", "heavy"))
    service_factor: float | None = number("service_factor", "Service", "Your own service factor", LOADED, ge=1, le=100)

    families: tuple[str, ...] = other("texts", "families", "Search", "Families or patterns", ALL, ())
    objective: str = choice("objective", "Search", "Rank by", ALL, ("cost", "width", "compactness"), "cost")
    top: int = whole("top", "Search", "Drives to list", ALL, 5, le=100_000)
    stages: int | None = whole("stages", "Search", "Stages", ENDLESS, le=3)
    max_stages: int | None = whole("max_stages", "Search", "Most stages", ENDLESS, le=3)
    pitch_mm: float | None = number("pitch", "Search", "Any pitch, with no family", _MOTION, units.LENGTH)
    lengths_mm: tuple[float, ...] = other(
        "numbers", "lengths", "Search", "Belt lengths at hand", _MOTION, (), units.LENGTH
    )

    belt: str | None = text("belt", "Given drive", "Belt marking", ALL)
    pulleys: tuple[int, int] | None = other("pair", "pulleys", "Given drive", "Pulleys, driver/driven", ALL)

    driver_teeth: int | None = whole(
        "driver_teeth", "Parts", "Teeth of a driver that stays", ALL, None, units.TEETH, ge=3, le=2000
    )
    driven_teeth: int | None = whole(
        "driven_teeth",
        "Parts",
        "Teeth of a driven pulley that stays",
        (*ENDLESS, "linear", "conveyor"),
        None,
        units.TEETH,
        ge=3,
        le=2000,
    )
    driver_shaft_mm: float | None = number("driver_shaft", "Parts", "Driver shaft", ALL, units.LENGTH)
    driven_shaft_mm: float | None = number(
        "driven_shaft", "Parts", "Driven shaft", (*ENDLESS, "linear", "conveyor"), units.LENGTH
    )
    stock_pulleys: bool = flag("stock_pulleys", "Parts", "Only commonly stocked pulleys", ALL)
    belts: int = whole("belts", "Parts", "Belts side by side", CUT, 1, le=1000)
    idler: str | None = choice("idler", "Parts", "Idler", ALL, ("inside", "inside-flat", "back"))
    idler_diameter_mm: float | None = number("idler_diameter", "Parts", "Idler diameter", ALL, units.LENGTH)
    wrap_deg: float = number("wrap", "Parts", "Wrap on the driver", _OMEGA, units.ANGLE, 120.0, le=270)

    min_safety_factor: float = number(
        "min_safety_factor", "Limits", "Least safety factor", LOADED, units.NUMBER, 1.0, ge=1
    )
    min_teeth_in_mesh: int = whole("min_teeth_in_mesh", "Limits", "Least teeth in mesh", ALL, 6, units.TEETH)
    max_belt_speed_m_s: float | None = number("max_belt_speed", "Limits", "Greatest belt speed", ALL, units.SPEED)
    temperature_c: float | None = number(
        "temperature", "Limits", "Working temperature", ALL, units.TEMPERATURE, ge=-273.15
    )
    max_position_error_mm: float | None = number(
        "max_position_error", "Limits", "Greatest positioning error", CUT, units.LENGTH
    )
    antistatic: bool = flag("antistatic", "Limits", "The belt must be antistatic", ALL)
    allow_integer_ratio: bool = flag(
        "allow_integer_ratio", "Limits", "Allow a whole-number ratio of belt to pulley teeth", _POWER
    )

    starting_torque_nm: float | None = number(
        "starting_torque", "Details", "Starting torque at the driver", LOADED, units.TORQUE
    )
    inertia_kg_m2: float | None = number("inertia", "Details", "Inertia on the driven shaft", _POWER, units.INERTIA)
    acceleration_time_s: float | None = number(
        "acceleration_time", "Details", "Time to reach speed", _POWER, units.TIME
    )
    bearing_span_mm: float = number("bearing_span", "Details", "Distance between bearings", _POWER, units.LENGTH, 200.0)
    overhang_mm: float = number(
        "overhang", "Details", "Overhung pulley: distance to the near bearing", _POWER, units.LENGTH, 50.0, ge=0
    )
    pulley_offset_mm: float | None = number(
        "pulley_offset", "Details", "Pulley between bearings: distance to the first", _POWER, units.LENGTH, ge=0
    )
    pretension_factor: float | None = number(
        "pretension_factor", "Details", "Rubber belts: pretension / force", ("linear", "omega"), ge=1.2
    )
    pulley_mass_kg: float | None = number("pulley_mass", "Details", "Mass of one pulley", CUT, units.MASS)
    accumulation_friction: float | None = other(
        "friction", "accumulation_friction", "Details", "Friction of goods held on the belt", _CONVEYOR, ge=0
    )
    accumulated_mass_kg: float | None = number(
        "accumulated_mass", "Details", "Mass of the goods held", _CONVEYOR, units.MASS
    )

    given: dict[str, Any]
    """The keys that the user gave, in beltopt's units."""
    typed: dict[str, Any]
    """The same keys as the user wrote them."""
    notes: tuple[str, ...] = ()

    @property
    def loaded(self) -> bool:
        return bool(self.power_kw or self.torque_nm or self.mass_kg or self.force_n)

    @property
    def speed_factor(self) -> float | None:
        """The wanted driven speed / driver speed."""
        if self.ratio:
            return 1 / self.ratio
        if self.driven_speed_rpm and self.driver_speed_rpm:
            return self.driven_speed_rpm / self.driver_speed_rpm
        return None

    @property
    def centre_limits_mm(self) -> tuple[float | None, float | None]:
        """`centre` with its tolerance, where `centre_min` and `centre_max` do not say otherwise."""
        low, high, centre = self.centre_min_mm, self.centre_max_mm, self.centre_mm
        if centre is None:
            return low, high
        room = 0.05 * centre if self.centre_tolerance_mm is None else self.centre_tolerance_mm
        return max(0.0, centre - room) if low is None else low, centre + room if high is None else high

    @property
    def stage_counts(self) -> range:
        return range(self.stages or 1, (self.stages or self.max_stages or 1) + 1)

    def changed(self, **keys: Any) -> "Scenario":
        """This scenario with some keys replaced, as by flags. None removes a key."""
        scenario = make_scenario(overridden(self.given, keys))
        typed = {key: keys.get(key, self.typed.get(key)) for key in scenario.given}
        return scenario.model_copy(update={"typed": typed, "notes": self.notes})


ScenarioSource: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | Scenario | None


def key_named(name: str) -> Key:
    key = KEYS.get(name) or KEYS.get(snake_case(str(name)))
    if key is None:
        raise InputError(f"{quoted(name)} is not a known key.{did_you_mean(snake_case(str(name)), KEYS)}")
    return key


def _by_key(values: Mapping[str, Any]) -> dict[str, Any]:
    named: dict[str, Any] = {}
    for name, value in values.items():
        if isinstance(value, dict):
            raise InputError(f"{quoted(name)} is a section, but a scenario is flat. Remove its [heading] line.")
        key = key_named(name).name
        if named.get(key) is not None:
            raise InputError("is given twice, in two spellings.", key)
        named[key] = value
    return named


def overridden(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`base` with `changes` on top. A change also displaces the keys that say the same another way."""
    changes = _by_key(changes)
    displaced = {rival for key, value in changes.items() if value is not None for rival in RIVALS.get(key, ())}
    merged = {key: value for key, value in _by_key(base).items() if key not in displaced} | changes
    return {key: value for key, value in merged.items() if value is not None}


def load_scenario(source: ScenarioSource, keys: Mapping[str, Any], encoding: str | None = None) -> Scenario:
    """A scenario from a file, an example's name or a mapping, with `keys` on top."""
    keys = {name: value for name, value in keys.items() if value is not None}
    if isinstance(source, Scenario):
        return source.changed(**keys) if keys else source
    if source is None or isinstance(source, Mapping):
        return make_scenario(overridden(source or {}, keys))
    path, flags = file_or_example(Path(source)), _by_key(keys)
    if not os.path.exists(path):
        raise InputError(f"there is no such file.{did_you_mean(path.stem, examples())}", where=str(source))
    notes: list[str] = []
    try:
        values = read_toml(path, notes, encoding)
        if not values and not flags:
            raise InputError("holds no keys.")
        return make_scenario(overridden(values, flags), notes=notes)
    except InputError as error:
        raise error.at(None if error.key in flags else str(source)) from None


def make_scenario(
    values: Mapping[str, Any],
    mark: DecimalMark = "probably .",
    bare_units: Mapping[str, str] | None = None,
    notes: Iterable[str] = (),
) -> Scenario:
    """Converts and validates keys, which must already have their proper names."""
    given: dict[str, Any] = {}
    typed: dict[str, Any] = {}
    shares: dict[str, float] = {}
    for name, value in values.items():
        if value is None or (isinstance(value, str) and not value.strip()):
            continue
        unit = bare_units.get(name, "") if bare_units else ""
        if isinstance(value, Formatted) and KEYS[name].quantity.factors:
            unit = value.unit
        try:
            if name == "centre_tolerance" and str(value).strip().endswith("%"):
                shares[name] = read_quantity(value, units.PERCENT, mark) / 100
                typed[name] = value
                continue
            given[name] = _read(name, value, mark, unit) if type(value) is str else KEYS[name].read(value, mark, unit)
        except InputError as error:
            raise error.at(None, name) from None
        typed[name] = f"{value} {unit}" if unit and not str(value)[-1].isalpha() else value
    given |= {name: share * given.get("centre", 1.0) for name, share in shares.items()}
    fields = {**given, **_implied(given), "given": given, "typed": typed, "notes": tuple(notes)}
    scenario = _validated(fields)
    _check_kind(scenario)
    _check_together(scenario)
    return scenario


@lru_cache(maxsize=4096)
def _read(name: str, text: str, mark: DecimalMark, unit: str) -> Any:
    """The cells of a long list repeat."""
    return KEYS[name].read(text, mark, unit)


def checked_value(name: str, value: Any) -> Any:
    """One key's value, converted and held against its own range."""
    try:
        read = KEYS[name].read(value)
    except InputError as error:
        raise error.at(None, name) from None
    _validated({name: read, "given": {}, "typed": {}})
    return read


def _validated(fields: dict[str, Any]) -> Scenario:
    try:
        return Scenario.model_validate(fields)
    except ValidationError as error:
        fault = error.errors()[0]
        raise _out_of_range(KEYS[str(fault["loc"][0])], fault["input"], fault.get("ctx", {})) from None


def _implied(given: dict[str, Any]) -> dict[str, Any]:
    implied: dict[str, Any] = {}
    if "pitch" in given and "kind" not in given:
        implied["kind"] = "motion"
    if "driver_speed" not in given and min(given.get("driven_speed", 0), given.get("ratio", 0)) > 0:
        implied["driver_speed"] = given["driven_speed"] * given["ratio"]
    return implied


def _out_of_range(key: Key, value: Any, bounds: dict[str, Any]) -> InputError:
    phrases = {"gt": "more than", "ge": "at least", "le": "at most"}
    bound, limit = next(iter(bounds.items()))
    return InputError(f"must be {phrases[bound]} {key.shown(limit)}, not {key.shown(value)}.", key.name)


def _check_kind(scenario: Scenario) -> None:
    for name in scenario.given:
        kinds = KEYS[name].kinds
        if scenario.kind not in kinds:
            hint = " A shaft's speed is driver_speed." if name == "speed" else ""
            raise InputError(
                f"kind {scenario.kind} cannot use this key; it is for kind {listed(kinds, 'or')}.{hint}", name
            )


_EXCLUSIVE = (("stages", "max_stages"), ("pitch", "families"), ("pitch", "objective"))
NEEDS = (
    ("centre_tolerance", "centre"),
    ("inertia", "acceleration_time"),
    ("acceleration_time", "inertia"),
    ("accumulated_mass", "accumulation_friction"),
    ("accumulation_friction", "mass"),
    ("friction", "mass"),
    ("incline", "mass"),
)
_ORDERED = (
    ("centre_min", "centre_max"),
    ("centre_min", "centre"),
    ("centre", "centre_max"),
    ("min_pulley_diameter", "max_pulley_diameter"),
    ("accumulated_mass", "mass"),
)


def _check_together(scenario: Scenario) -> None:
    given = scenario.given
    for first, second in _EXCLUSIVE:
        if first in given and second in given:
            raise InputError(f"cannot be given together with {first}.", second)
    for key, needed in NEEDS:
        if given.get(key) and needed not in given:
            raise InputError(f"needs {needed} as well.", key)
    for low, high in _ORDERED:
        if low in given and high in given and given[high] < given[low]:
            shown = KEYS[low].shown
            raise InputError(f"{shown(given[high])} is less than {low} ({shown(given[low])}).", high)
    if "power" in given and "torque" in given:
        raise InputError("give power or torque, not both.", "torque")
    speeds = [given.get(key, 0) for key in ("driver_speed", "driven_speed", "ratio")]
    if all(speeds) and not math.isclose(speeds[0] / speeds[1], speeds[2], rel_tol=1e-3):
        raise InputError(f"the speeds give {speeds[0] / speeds[1]:.4g}, not {speeds[2]:g}.", "ratio")
    if "driven_speed" in given and not scenario.driver_speed_rpm:
        raise InputError("needs driver_speed as well.", "driven_speed")
    if scenario.kind == "power" and scenario.loaded and not scenario.driver_speed_rpm:
        raise InputError("is missing: a belt's rating depends on its speed.", "driver_speed")
    for key in ("starting_torque", "inertia"):
        if key in given and not scenario.loaded:
            raise InputError("needs the running load as well.", key)
    if "idler_diameter" in given and not scenario.idler and scenario.kind != "omega":
        raise InputError("needs idler as well: inside, inside-flat or back.", "idler_diameter")
    if scenario.kind == "omega" and scenario.idler not in (None, "back"):
        raise InputError("an omega drive's idlers run on the back of the belt.", "idler")
    if (scenario.pulley_offset_mm or 0) > scenario.bearing_span_mm:
        raise InputError(f"is more than bearing_span ({scenario.bearing_span_mm:g} mm).", "pulley_offset")
    for key, teeth in zip(("driver_teeth", "driven_teeth"), scenario.pulleys or (), strict=False):
        if given.get(key, teeth) != teeth:
            raise InputError(f"is {given[key]}, but pulleys says {teeth}.", key)
