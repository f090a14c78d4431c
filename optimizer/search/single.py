"""The search for a single drive: enumerate, select, verify."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from .. import calculator
from ..drive import Drive
from ..elementwise import Floats
from ..jobs import Job
from . import candidates as c
from .enumeration import Block, blocks, last_check
from .floors import pairs_within
from .problem import Option, Problem, Slot, Sum

_BLOCKS_KEPT = 4


class Found(NamedTuple):
    drives: list[Drive]
    blocking_checks: list[str]
    """With no drives: the checks that removed each family's last candidates, the furthest first."""
    rejected: int = 0


def shortlist(jobs: list[Job], count: int, tried: list[Block] | None = None) -> list[c.Candidate]:
    """The best `count` valid candidates of all families, in rank order."""
    objective, with_cost = c.objective_of(jobs), c.priced(jobs)
    kept, cutoff = c.NONE, np.inf
    for index, job in enumerate(jobs):
        for block in blocks(job, pairs_within(job, cutoff + 1e-3 if objective == "cost" else np.inf)):
            if tried is not None and len(tried) <= _BLOCKS_KEPT:
                tried.append(block)
            mask = block.passing()
            if (values := c.measure(block, objective)) is not None:
                values = np.where(mask, values, np.inf)
                if values.size >= count:
                    cutoff = min(
                        cutoff, values.min() if count == 1 else np.partition(values, count - 1, None)[count - 1]
                    )
                mask &= values <= cutoff + 1e-3
            if mask.any():
                found = c.gather(block, index, mask, with_cost)
                kept = c.best(c.joined([kept, found]) if kept.size else found, objective, count)
    return c.as_records(kept)


def best_drives(jobs: list[Job], top: int, solver: str) -> Found:
    """The best drives, each pulley pair and length once. One that the calculator rejects makes way."""
    count = 1 if top == 1 else top * max(len(job.family.width_column) for job in jobs)
    verdicts: dict[c.Candidate, Drive | None] = {}
    tried: list[Block] = []

    def verify(candidate: c.Candidate) -> Drive | None:
        if candidate not in verdicts:
            verdicts[candidate] = calculator.verified(jobs[int(candidate.job)], candidate.numbers)
        return verdicts[candidate]

    while True:
        pool = shortlist(jobs, count, tried)
        drives = (_by_cpsat if solver == "cpsat" else _by_rank)(pool, top, verify)
        if len(drives) == top or len(pool) < count:
            break
        count *= 8
    rejected = sum(drive is None for drive in verdicts.values())
    return Found(drives, [] if drives else blocking_checks(jobs, tried), rejected)


Verify = Callable[[c.Candidate], Drive | None]


def _by_rank(pool: list[c.Candidate], top: int, verify: Verify) -> list[Drive]:
    drives: dict[tuple[float, ...], Drive] = {}
    for candidate in pool:
        if len(drives) < top and candidate.group not in drives and (drive := verify(candidate)):
            drives[candidate.group] = drive
    return list(drives.values())


def _by_cpsat(pool: list[c.Candidate], top: int, verify: Verify) -> list[Drive]:
    """The objective is the sum of exact ranks, so that rounding cannot reorder the drives."""
    while pool:
        from .cpsat import solve

        slot = Slot([Option(x.group) for x in pool], picks=min(top, len({x.group for x in pool})))
        ranks = Sum([(0, rank, rank) for rank in range(len(pool))])
        picked = [pool[i] for i in solve(Problem([slot], [ranks])).picks[0]]
        drives = [verify(candidate) for candidate in picked]
        if all(drives):
            return [drive for drive in drives if drive]
        rejected = {candidate for candidate, drive in zip(picked, drives, strict=True) if not drive}
        pool = [candidate for candidate in pool if candidate not in rejected]
    return []


def blocking_checks(jobs: list[Job], tried: list[Block] | None = None) -> list[str]:
    whole = tried is not None and len(tried) <= _BLOCKS_KEPT
    ends = [last_check(job, [b for b in tried or () if b.job is job] if whole else None) for job in jobs]
    return list(dict.fromkeys(name for _, name in sorted(ends, key=lambda end: -end[0])))


def valid_candidates(jobs: list[Job]) -> Iterator[Floats]:
    """Every valid candidate, a block at a time."""
    for index, job in enumerate(jobs):
        for block in blocks(job):
            yield c.gather(block, index, block.passing(), c.priced(jobs))


def pareto_drives(jobs: list[Job]) -> Found:
    """Every drive that no other beats on cost, width and size together."""
    rejected: list[c.Candidate] = []
    while True:
        front = c.NONE
        for found in valid_candidates(jobs):
            for candidate in rejected:
                found = found[:, (np.array(candidate)[:, None] != found).any(axis=0)]
            front = c.unbeaten(c.joined([front, found]))
        pool = c.as_records(front[:, c.order(front, c.objective_of(jobs))])
        drives = [calculator.verified(jobs[int(x.job)], x.numbers) for x in pool]
        if all(drives):
            return Found([drive for drive in drives if drive], [] if drives else blocking_checks(jobs), len(rejected))
        rejected += [candidate for candidate, drive in zip(pool, drives, strict=True) if not drive]
