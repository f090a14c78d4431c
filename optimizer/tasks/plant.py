"""Solves the rows of a drive list together, so that they share belts and spares."""

import math
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import NamedTuple

from .. import calculator
from ..drive import Drive
from ..drive_list import DriveList, ListRow
from ..errors import InputError
from ..jobs import Shop
from ..results import DriveResult, OrderLine, PlantResult, RowResult, assumed_defaults
from ..scenario import Scenario
from ..search.cpsat import solve
from ..search.problem import Option, Problem, Slot, Solution, Spare, Sum
from ..search.stock import fits
from ..watch import Watch
from .batch import failed_row
from .plant_options import NoWayError, Planner, Way

_LARGEST_WEIGHT = 2**30


class Terms(NamedTuple):
    stocking_cost: float = 0.0
    max_belts: int | None = None
    budget: float | None = None


class _Row(NamedTuple):
    row: ListRow
    scenario: Scenario
    quantity: int
    ways: list[Way]


def plant(drives: DriveList, shop: Shop, terms: Terms, watch: Watch) -> PlantResult:
    coupled = terms.max_belts is not None or shop.pricing.limits_stock
    planner = Planner(shop, terms.stocking_cost, coupled, terms.budget is not None, {})
    rows, done = _enumerate(drives, planner, watch)
    notes = list(drives.notes)
    if any(row.scenario.objective != "cost" for row in rows):
        notes.append("A plant ranks by cost, so the rows' own objectives are not used.")
    result = PlantResult("infeasible", drives.headings, (), shop.pricing.basis, shop.pricing.currency)
    reason: str | None = "No row has a valid drive."
    while rows:
        model = _Model(rows, planner.stock, terms)
        solution = model.solved(watch)
        if solution.picks and not model.allowed([pick[0] for pick in solution.picks]):
            model = _Model(rows, planner.stock, terms, round_up=True)
            solution = model.solved(watch)
        if not solution.picks:
            result = replace(result, status=solution.status)
            reason = (
                model.why_none(watch)
                if solution.status == "infeasible"
                else f"{watch.why_stopped} before any plan was found."
            )
            break
        ways = [row.ways[pick[0]] for row, pick in zip(rows, solution.picks, strict=True)]
        built = [way.kept or (way.job and way.bill and calculator.verified(way.job, way.bill.numbers)) for way in ways]
        if all(built):
            result = _planned(result, model, solution, ways, [drive for drive in built if drive], done)
            if result.status == "feasible":
                notes.append(f"{watch.why_stopped}. This is the best plan so far, with a gap of {result.gap:.2%}.")
            reason = None
            break
        for row, way, drive in zip(rows, ways, built, strict=True):
            if not drive:
                row.ways.remove(way)
        done |= {
            r.row.number: failed_row(drives.form, r.row, "infeasible", "No drive passed the calculator.")
            for r in rows
            if not r.ways
        }
        rows = [row for row in rows if row.ways]
    unsolved = (failed_row(drives.form, row, result.status, reason or "") for row in drives.rows)
    ordered = tuple(done.get(row.number, row) for row in unsolved)
    if any(row.status == "not run" for row in ordered):
        notes.append(f"{watch.why_stopped} before every row was read: the plan covers only the others.")
        result = replace(result, status="feasible" if result.total_cost is not None else "unknown")
        reason = reason and f"{watch.why_stopped} before any plan was found."
    return replace(result, rows=ordered, reason=reason, stocking_cost=terms.stocking_cost, notes=tuple(notes))


def _enumerate(drives: DriveList, planner: Planner, watch: Watch) -> tuple[list[_Row], dict[int, RowResult]]:
    """The rows that have a valid drive, and the results of those that have none.

    The time limit is not heeded here: a plan that leaves rows out is no plan. Ctrl-C is.
    """
    rows, done, form = [], {}, drives.form
    try:
        for count, row in enumerate(drives.rows, 1):
            try:
                scenario, quantity = form.read(row)
                rows.append(_Row(row, scenario, quantity, planner.ways(scenario, quantity)))
            except InputError as error:
                done[row.number] = failed_row(form, row, "error", str(error.at(form.place(row))))
            except NoWayError as why:
                done[row.number] = failed_row(form, row, "infeasible", str(why))
            watch.report("Listing each row's drives", count, len(drives.rows))
    except KeyboardInterrupt:
        watch.interrupted = True
        left = drives.rows[len(rows) + len(done) :]
        done |= {row.number: failed_row(form, row, "not run", "Interrupted.") for row in left}
    return rows, done


class _Model:
    """The plant as a selection problem. Costs are whole numbers there, in units of `1 / scale`."""

    def __init__(self, rows: list[_Row], stock: dict[Hashable, int], terms: Terms, round_up: bool = False) -> None:
        self.rows, self.terms, self.round_up = rows, terms, round_up
        self.spare_bills = {way.belt: way.bill for row in rows for way in row.ways if way.bill}
        dearest = sum(row.ways[-1].cost for row in rows) + sum(map(self.spare_cost, self.spare_bills))
        self.scale = min(1e4, 10 ** math.floor(math.log10(1e14 / max(dearest, 1.0))))
        every = [(i, j, way) for i, row in enumerate(rows) for j, way in enumerate(row.ways)]
        self.cost = Sum([(i, j, self._whole(way.cost)) for i, j, way in every], with_spares=True)
        self.alone = [next((j for j, way in enumerate(row.ways) if way.kept), 0) for row in rows]
        self.problem = Problem(
            [Slot([Option(belt=way.belt, uses=way.bill.uses if way.bill else ()) for way in row.ways]) for row in rows],
            [*_weakest_first(every), self.cost],
            spares={b: Spare(self._whole(self.spare_cost(b)), bill.belt_uses) for b, bill in self.spare_bills.items()},
            stock=stock,
            max_belts=terms.max_belts,
        )
        if terms.budget is not None:
            self.problem.budget = self.cost, min(2**60, math.floor(terms.budget * self.scale + 1e-6))
        if self.allowed(self.alone):
            self.problem.hint = self.alone

    def _whole(self, cost: float) -> int:
        """Under a budget costs round down, so that no plan is lost; or up, once that has let one go over."""
        if self.terms.budget is None:
            return round(cost * self.scale)
        return math.ceil(cost * self.scale - 1e-6) if self.round_up else math.floor(cost * self.scale + 1e-6)

    def spare_cost(self, belt: Hashable) -> float:
        return self.spare_bills[belt].belt_price + self.terms.stocking_cost

    def totals(self, ways: list[Way]) -> tuple[float, int]:
        """The whole cost, and the number of distinct belts."""
        belts = dict.fromkeys(way.belt for way in ways if way.bill)
        return sum(way.cost for way in ways) + sum(map(self.spare_cost, belts)), len(belts)

    def ways(self, picks: list[int]) -> list[Way]:
        return [row.ways[pick] for row, pick in zip(self.rows, picks, strict=True)]

    def allowed(self, picks: list[int]) -> bool:
        ways = self.ways(picks)
        cost, belts = self.totals(ways)
        uses = [use for way in ways if way.bill for use in way.bill.uses]
        uses += [use for belt in {way.belt for way in ways if way.bill} for use in self.spare_bills[belt].belt_uses]
        affordable = self.terms.budget is None or cost <= self.terms.budget * (1 + 1e-12)
        return affordable and belts <= (self.terms.max_belts or belts) and fits(tuple(uses), self.problem.stock)

    def solved(self, watch: Watch) -> Solution:
        try:
            solution = solve(self.problem, watch)
        except KeyboardInterrupt:
            watch.interrupted, solution = True, Solution("unknown", [])
        if solution.status == "unknown" and self.problem.hint:
            return solution._replace(status="feasible", picks=[[pick] for pick in self.alone])
        return solution

    def why_none(self, watch: Watch) -> str:
        """Lifts the budget, then the limit on belts, to see which it is and what it would take."""
        problem = replace(self.problem, objectives=[self.cost], budget=None, hint=None)
        if self.terms.budget is not None and (least := solve(problem, watch)).picks:
            cost = self.totals(self.ways([pick[0] for pick in least.picks]))[0]
            return f"The budget is too small: the rows that are not upgrades cost {math.ceil(cost * 100) / 100:.2f}."
        if self.terms.max_belts is not None:
            spares = {belt: spare._replace(cost=1) for belt, spare in problem.spares.items()}
            fewest = solve(
                replace(problem, objectives=[Sum([], with_spares=True)], spares=spares, max_belts=None), watch
            )
            if fewest.picks:
                count = self.totals(self.ways([pick[0] for pick in fewest.picks]))[1]
                return f"max_belts {self.terms.max_belts} is too few for these rows: {count} would do."
        return "The price list's stock cannot cover every row and a spare of each belt."


def _weakest_first(ways: list[tuple[int, int, Way]]) -> Iterator[Sum]:
    """Raises the weakest safety factor as far as it goes, then the next weakest, and so on.

    That is the same as having as few rows as possible at the lowest factor, then at the next. The
    counts of several factors are packed into one objective, as the digits of a number.
    """
    levels: dict[float, list[tuple[int, int]]] = {}
    for row, option, way in ways:
        if math.isfinite(way.safety_factor):
            levels.setdefault(round(way.safety_factor, 6), []).append((row, option))
    weights: list[tuple[int, int, int]] = []
    span = 1
    for level in sorted(levels):
        base = len({row for row, _ in levels[level]}) + 1
        if span * base > _LARGEST_WEIGHT:
            yield Sum(weights)
            weights, span = [], 1
        weights = [(row, option, weight * base) for row, option, weight in weights]
        weights += [(row, option, 1) for row, option in levels[level]]
        span *= base
    if weights:
        yield Sum(weights)


def _planned(
    result: PlantResult,
    model: _Model,
    solution: Solution,
    ways: list[Way],
    drives: list[Drive],
    done: dict[int, RowResult],
) -> PlantResult:
    total, belts = model.totals(ways)
    gap = 0.0
    if solution.status != "optimal" and solution.settled < len(model.problem.objectives) - 1:
        gap = 1.0
    elif solution.status != "optimal" and total:
        bound = max(solution.bound / model.scale, sum(row.ways[0].cost for row in model.rows))
        gap = max(0.0, 1 - bound / total)
    for row, way, drive in zip(model.rows, ways, drives, strict=True):
        status = "kept" if way.kept else solution.status
        answer = DriveResult(
            status, (drive,), row.scenario, assumed=assumed_defaults(row.scenario, way.action == "new")
        )
        name = row.scenario.name or f"row {row.row.number}"
        done[row.row.number] = RowResult(
            name, row.row.number, status, answer, None, row.row.cells, row.quantity, way.action
        )
    alone = (
        (None, None)
        if any(row.ways[j].kept for row, j in zip(model.rows, model.alone, strict=True))
        else model.totals(model.ways(model.alone))
    )
    bought = [(drive, row.quantity) for row, way, drive in zip(model.rows, ways, drives, strict=True) if not way.kept]
    return replace(
        result,
        status=solution.status,
        total_cost=total,
        distinct_belts=belts,
        gap=gap,
        cost_alone=alone[0],
        distinct_belts_alone=alone[1],
        parts=_order_lines(bought),
    )


def _order_lines(drives: list[tuple[Drive, int]]) -> tuple[OrderLine, ...]:
    counts: Counter[tuple[bool, str, str, float | None]] = Counter()
    for drive, quantity in drives:
        for part in drive.parts:
            if not part.keep:
                description = part.description.removeprefix("driver, ").removeprefix("driven, ")
                counts[part.role != "belt", part.part, description, part.price] += part.quantity * quantity
    order = sorted(
        counts, key=lambda line: (line[0], line[3] is None, len(line[1].split("-")[0].split()[0]), line[1:3])
    )
    return tuple(OrderLine(line[1], line[2], counts[line], 0 if line[0] else 1, line[3]) for line in order)
