"""The contents of a `family.toml`, and of `cost-estimate.toml`."""

from pathlib import Path
from typing import Annotated, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from ..errors import InputError, did_you_mean, quoted
from ..reading.text import read_toml

FORMAT = 1

Positive = Annotated[float, Field(gt=0, le=1e6)]
Teeth = Annotated[int, Field(ge=3, le=2000)]


class _Strict(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Limits(_Strict):
    """What a family's belts allow, whatever the method. None means that no figure is published."""

    max_belt_speed_m_s: Positive | None = None
    min_temperature_c: float | None = None
    max_temperature_c: float | None = None
    flange_clearance_mm: Positive | None = None
    outside_diameter_offset_mm: Positive | None = None
    min_teeth: Teeth | None = None
    max_teeth: Teeth | None = None
    min_teeth_back_bending: Teeth | None = None
    min_inside_idler_mm: Positive | None = None
    min_flat_idler_mm: Positive | None = None
    min_back_idler_mm: Positive | None = None
    inside_idler_ratio: Positive | None = None
    back_idler_ratio: Positive | None = None
    back_bending: bool | None = None
    omega_span_widths: Positive | None = None
    length_multiple: int = Field(1, ge=1, le=100)


class TableEntry(_Strict):
    source: str | None = None
    borrowed_from: str | None = Field(None, alias="from")


class Settings(_Strict):
    format: int
    name: str
    maker: str
    method: str
    kinds: tuple[Literal["power", "linear", "omega", "conveyor", "motion"], ...] = Field(min_length=1)
    pitch_mm: Positive
    source: str = Field(min_length=1)
    marking: str
    joined_marking: str | None = None
    codes: tuple[Annotated[str, Field(pattern="[A-Za-z]")], ...] = Field(min_length=1)
    generic_codes: tuple[Annotated[str, Field(pattern="[A-Za-z]")], ...] = ()
    marks: tuple[Annotated[str, Field(pattern="^[A-Za-z]")], ...] = ()
    required_marks: tuple[Annotated[str, Field(pattern="^[A-Za-z]")], ...] = ()
    inch_codes: bool = False
    pulley_profile: str
    cost_class: str | None = None
    upgrade_to: str | None = None
    antistatic: bool | None = None
    any_width: bool = False
    chain: bool = False
    advice: tuple[str, ...] = ()
    lacks: tuple[str, ...] = ()
    order: int = 1_000_000
    limits: Limits = Field(default_factory=Limits)
    parameters: dict[str, Annotated[float, Field(ge=0, le=1e6)]] = Field(default_factory=dict)
    tables: dict[str, TableEntry] = Field(default_factory=dict)


class BeltFit(_Strict):
    source: str
    factor: Positive
    length: float = Field(ge=0, le=5)
    width: float = Field(ge=0, le=5)


class PulleyFit(_Strict):
    source: str
    factor: Positive
    diameter: float = Field(ge=0, le=5)
    width: float = Field(ge=0, le=5)
    currency_rate: Positive
    not_stocked_factor: Positive


class CostFits(_Strict):
    format: int
    belts: dict[str, BeltFit]
    pulleys: PulleyFit


Model = TypeVar("Model", Settings, CostFits)


class CatalogError(InputError):
    """Several faults of a catalogue at once."""

    def __init__(self, faults: list[InputError]) -> None:
        more = f" (And {len(faults) - 1} more: see `beltopt catalog validate`.)" if len(faults) > 1 else ""
        super().__init__(faults[0].cause + more, faults[0].key, faults[0].where)
        self.faults = faults
        self.args = (faults,)


def read_settings(path: Path, model: type[Model]) -> Model:
    values = read_toml(path, [])
    if values.get("format") != FORMAT:
        found = f"is {quoted(values['format'])}" if "format" in values else "is missing"
        raise InputError(f"{found}; this beltopt reads format = {FORMAT}.", "format", str(path))
    try:
        return model.model_validate(values)
    except ValidationError as error:
        known = [name for m in (model, Limits, BeltFit, PulleyFit) for name in m.model_fields]
        faults = []
        for fault in error.errors():
            cause = {
                "missing": "is missing.",
                "extra_forbidden": f"is not a known key here.{did_you_mean(str(fault['loc'][-1]), known)}",
            }.get(fault["type"], f"{fault['msg']}.")
            faults.append(InputError(cause, ".".join(map(str, fault["loc"])), str(path)))
        raise CatalogError(faults) from None
