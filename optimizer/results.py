"""What the public functions return. `to_dict` gives the JSON that the command line prints."""

from dataclasses import dataclass, field
from typing import Any

from .drive import Drive, StagedDrive
from .keys import CUT, ENDLESS, KEYS
from .scenario import Scenario

AnyDrive = Drive | StagedDrive


def assumed_defaults(s: Scenario, chooses: bool, ranked: bool = True) -> tuple[str, ...]:
    """The defaults that a result rests on, as the user would write them."""
    keys = ["kind", "min_teeth_in_mesh"]
    if (s.kind in ENDLESS and s.speed_factor) or (s.speed_m_s and s.driver_speed_rpm):
        keys.append("speed_tolerance")
    keys += ["min_safety_factor"] if s.loaded else []
    keys += ["objective"] if chooses and ranked else []
    keys += ["belts"] if s.kind in CUT else []
    keys += ["incline"] if s.mass_kg else []
    keys += ["wrap"] if s.kind == "omega" else []
    lines = [f"{k} = {KEYS[k].shown(s.kind if k == 'kind' else KEYS[k].default)}" for k in keys if k not in s.given]
    if s.mass_kg:
        lines += ["friction = 0"] if s.friction is None else []
        if s.acceleration_m_s2 is None:
            lines.append("acceleration = " + ("deceleration" if s.deceleration_m_s2 else "0"))
        elif s.deceleration_m_s2 is None:
            lines.append("deceleration = acceleration")
    if s.centre_mm and s.centre_tolerance_mm is None and s.kind not in ("linear", "omega"):
        lines.append(f"centre_tolerance = {0.05 * s.centre_mm:g} mm (5%)")
    if chooses and not s.families and not s.pitch_mm:
        lines.append("families = all that can serve")
    return tuple(lines)


@dataclass(frozen=True)
class Suggestion:
    change: dict[str, Any]
    drive: AnyDrive
    was: dict[str, Any]
    """The values that the change replaces."""

    def __str__(self) -> str:
        def shown(value: Any) -> str:
            return str(value).lower() if isinstance(value, bool) else f"{value:.8g}"

        edits = " and ".join(f"{key} {shown(self.was[key])} → {shown(new)}" for key, new in self.change.items())
        return f"{edits} gives {self.drive.summary}"

    def to_dict(self) -> dict[str, Any]:
        return {"change": self.change, "drive": self.drive.to_dict(), "text": str(self)}


@dataclass(frozen=True)
class DriveResult:
    """The answer of `design` and of `check`."""

    status: str
    drives: tuple[AnyDrive, ...]
    scenario: Scenario = field(repr=False)
    notes: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    gap: float | None = None
    reason: str | None = None
    blocking_checks: tuple[str, ...] = ()
    conflict: tuple[str, ...] = ()
    suggestions: tuple[Suggestion, ...] = ()
    ranked_by: str | None = None
    _interrupted: bool = False

    @property
    def ok(self) -> bool:
        return self.status in ("optimal", "feasible", "pass")

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {"status": self.status, "drives": [drive.to_dict() for drive in self.drives]}
        if self.gap is not None:
            data["gap"] = self.gap
        if self.reason:
            data["reason"] = self.reason
        if not self.drives:
            data["blocking_checks"], data["conflict"] = list(self.blocking_checks), list(self.conflict)
            data["suggestions"] = [suggestion.to_dict() for suggestion in self.suggestions]
        return data | _context(self.scenario, self.assumed, self.notes)


def _context(scenario: Scenario, assumed: tuple[str, ...], notes: tuple[str, ...]) -> dict[str, Any]:
    given = {key: list(value) if isinstance(value, tuple) else value for key, value in scenario.given.items()}
    return {"scenario": given, "assumed": list(assumed), "notes": list(notes)}


@dataclass(frozen=True)
class UpgradeOption:
    strategy: str
    drive: Drive | None
    reason: str | None = None
    changes: dict[str, float | None] = field(default_factory=dict)
    """From the existing drive; each name ends in its unit."""

    def to_dict(self) -> dict[str, Any]:
        if self.drive is None:
            return {"strategy": self.strategy, "drive": None, "reason": self.reason}
        return {"strategy": self.strategy, "drive": self.drive.to_dict(), "changes": self.changes}


def torque_gain(changes: dict[str, float | None]) -> str:
    """'+0% to +40%', or one figure where both belts are rated."""
    ends = (changes[f"torque_gain_{end}_pct"] for end in ("low", "high"))
    return " to ".join(dict.fromkeys(f"{round(end):+d}%" for end in ends if end is not None))


@dataclass(frozen=True)
class UpgradeResult:
    existing: Drive
    verdict: str
    """Of the existing drive: "holds", "uncertain", "overloaded", or "no load" with none given."""
    options: tuple[UpgradeOption, ...]
    scenario: Scenario = field(repr=False)
    notes: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()

    @property
    def drives(self) -> tuple[Drive, ...]:
        return tuple(option.drive for option in self.options if option.drive)

    @property
    def ok(self) -> bool:
        return bool(self.drives)

    @property
    def status(self) -> str:
        return "infeasible" if not self.drives else "optimal" if self.scenario.loaded else "feasible"

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "existing": self.existing.to_dict(),
            "verdict": self.verdict,
            "options": [option.to_dict() for option in self.options],
        } | _context(self.scenario, self.assumed, self.notes)


@dataclass(frozen=True)
class VaryResult:
    key: str
    points: tuple[tuple[Any, DriveResult | UpgradeResult], ...]
    notes: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return any(result.ok for _, result in self.points)

    @property
    def status(self) -> str:
        return _overall([result.status for _, result in self.points])

    def to_dict(self) -> dict[str, Any]:
        points = [{"value": value} | result.to_dict() for value, result in self.points]
        return {"status": self.status, "vary": self.key, "points": points, "notes": list(self.notes)}


def _overall(statuses: list[str]) -> str:
    if all(status in ("optimal", "pass") for status in statuses):
        return "optimal"
    return "feasible" if {"optimal", "feasible", "pass"} & set(statuses) else "infeasible"


@dataclass(frozen=True)
class RowResult:
    name: str
    number: int
    """The row's number in its file."""
    status: str
    result: DriveResult | UpgradeResult | None = None
    error: str | None = None
    cells: tuple[Any, ...] = ()
    """The row as it was read, with the user's own columns."""
    quantity: int = 1
    action: str | None = None
    """In a plant: "new", "keep", or the upgrade strategy."""

    @property
    def drives(self) -> tuple[AnyDrive, ...]:
        return self.result.drives if self.result else ()

    @property
    def ok(self) -> bool:
        return self.status in ("optimal", "feasible", "pass", "kept")

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {"name": self.name, "status": self.status, "drives": [], "error": self.error}
        if self.result:
            data |= {k: v for k, v in self.result.to_dict().items() if k not in ("status", "suggestions", "conflict")}
            if isinstance(self.result, UpgradeResult):
                data["drives"] = [drive.to_dict() for drive in self.drives]
        return data | {"row": self.number, "quantity": self.quantity} | ({"action": self.action} if self.action else {})


@dataclass(frozen=True)
class BatchResult:
    headings: tuple[str, ...]
    rows: tuple[RowResult, ...]
    notes: tuple[str, ...] = ()
    interrupted: bool = False

    @property
    def status(self) -> str:
        return _overall([row.status for row in self.rows])

    @property
    def ok(self) -> bool:
        return all(row.ok for row in self.rows)

    def to_dict(self) -> dict[str, Any]:
        return {"status": self.status, "rows": _rows(self.headings, self.rows), "notes": list(self.notes)}


def _rows(headings: tuple[str, ...], rows: tuple[RowResult, ...]) -> list[dict[str, Any]]:
    return [row.to_dict() | {"input": dict(zip(headings, row.cells, strict=True))} for row in rows]


@dataclass(frozen=True)
class OrderLine:
    part: str
    description: str
    quantity: int
    spares: int
    price: float | None

    @property
    def total(self) -> float | None:
        return None if self.price is None else self.price * (self.quantity + self.spares)


@dataclass(frozen=True)
class PlantResult:
    status: str
    headings: tuple[str, ...]
    rows: tuple[RowResult, ...]
    cost_basis: str
    currency: str = ""
    total_cost: float | None = None
    """Of the drives, one spare of each distinct belt, and the stocking cost."""
    distinct_belts: int | None = None
    gap: float | None = None
    stocking_cost: float = 0.0
    cost_alone: float | None = None
    """The same total, had each drive been chosen on its own."""
    distinct_belts_alone: int | None = None
    parts: tuple[OrderLine, ...] = ()
    reason: str | None = None
    notes: tuple[str, ...] = ()
    _interrupted: bool = False

    @property
    def saving(self) -> float | None:
        return None if self.cost_alone is None or self.total_cost is None else self.cost_alone - self.total_cost

    @property
    def ok(self) -> bool:
        return self.status in ("optimal", "feasible") and all(row.ok for row in self.rows)

    def to_dict(self) -> dict[str, Any]:
        names = "total_cost cost_basis currency distinct_belts gap stocking_cost"
        names += " cost_alone distinct_belts_alone saving reason"
        return (
            {"status": self.status, "rows": _rows(self.headings, self.rows)}
            | {name: getattr(self, name) for name in names.split()}
            | {"parts": [vars(line) | {"total": line.total} for line in self.parts], "notes": list(self.notes)}
        )
