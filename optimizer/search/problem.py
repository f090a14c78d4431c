"""The selection problem and its answer. Neither knows the solver."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Option(NamedTuple):
    """One candidate for one drive. It has passed every check."""

    group: Hashable = None
    """At most one option of a group is picked."""
    takes: Hashable = None
    gives: Hashable = None
    """The speeds of a stage's two shafts, exactly."""
    belt: Hashable = None
    uses: tuple[tuple[Hashable, int], ...] = ()
    """How much of which stock it needs."""


class Slot(NamedTuple):
    options: Sequence[Option]
    picks: int = 1


class Spare(NamedTuple):
    """What it takes to have a belt in the plant at all."""

    cost: int
    uses: tuple[tuple[Hashable, int], ...] = ()


class Sum(NamedTuple):
    """Whole-number weights on options, as (slot, option, weight), and optionally the spares' cost."""

    weights: Sequence[tuple[int, int, int]]
    with_spares: bool = False


@dataclass
class Problem:
    slots: list[Slot]
    objectives: list[Sum]
    """Minimised in turn: a later one only breaks the ties of those before it."""
    in_series: bool = False
    """Each slot takes the speed that the one before it gives."""
    spares: dict[Hashable, Spare] = field(default_factory=dict)
    stock: dict[Hashable, int] = field(default_factory=dict)
    max_belts: int | None = None
    budget: tuple[Sum, int] | None = None
    banned: list[list[tuple[int, int]]] = field(default_factory=list)
    """Sets of (slot, option) that may not fill all of their slots at once."""
    hint: list[int] | None = None


class Solution(NamedTuple):
    status: str
    """"optimal", "feasible", "infeasible", or "unknown" when it was stopped with no answer."""
    picks: list[list[int]]
    bound: float = 0.0
    """Proved least value of the objective that was being minimised at the end."""
    settled: int = 0
    """How many of the objectives were proved optimal."""
