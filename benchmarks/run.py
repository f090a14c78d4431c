"""Measures beltopt against its speed and memory targets, each side by side with its yardstick.

    python benchmarks/run.py [start-up] [batch] [centres] [coupled] [scale]

It needs Linux or macOS, and for `centres` the beltpy package.
"""

import compileall
import contextlib
import csv
import io
import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from workloads import duties, written

import optimizer

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

BELTOPT = [sys.executable, "-m", "optimizer"]
DESIGN = [*BELTOPT, "design", "handbook-example"]


class Run(NamedTuple):
    seconds: float
    megabytes: float


class Finding(NamedTuple):
    what: str
    measured: str
    figure: float
    relation: str
    target: float
    unit: str = "×"

    @property
    def met(self) -> bool:
        return self.figure <= self.target if self.relation == "≤" else self.figure >= self.target


def run(command: list[str]) -> Run:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        raise SystemExit(f"{' '.join(command)} exited {process.returncode}")
    return Run(time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def side_by_side(commands: dict[str, list[str]], rounds: int) -> dict[str, float]:
    """Median seconds. The commands take turns, so that a change in the machine's load hits them alike."""
    times = [{name: run(command).seconds for name, command in commands.items()} for _ in range(rounds)]
    return {name: statistics.median(each[name] for each in times) for name in commands}


def ratio(what: str, own: float, yardstick: float, target: float) -> Finding:
    return Finding(what, f"{own:.2f} s / {yardstick:.2f} s", own / yardstick, "≤", target)


def start_up(folder: Path) -> Iterator[Finding]:
    times = side_by_side(
        {
            "cp_model": [sys.executable, "-c", "from ortools.sat.python import cp_model"],
            "numpy": [sys.executable, "-c", "import numpy"],
            "design": DESIGN,
            "all": [*DESIGN, "--load", "light"],
            "check": [*BELTOPT, "check", "handbook-example", "--belt", "1600 PLT8 12", "--pulleys", "28/56"],
        },
        rounds=11,
    )
    yield ratio("`design` / importing `cp_model`", times["design"], times["cp_model"], 2)
    yield ratio("The same, over all 20 power families", times["all"], times["cp_model"], 2)
    yield ratio("`check` / importing `numpy`", times["check"], times["numpy"], 4)
    duty = ["--power", "1", "--driver-speed", "1000", "--service-factor", "1.5"]
    free = run([*BELTOPT, "design", *duty, "--ratio", "1", "--speed-tolerance", "2000"])
    yield Finding("Memory, no limits on ratio or centre", f"{free.seconds:.1f} s", free.megabytes, "≤", 500, " MB")


def batch(folder: Path) -> Iterator[Finding]:
    from brute_force import best_drives

    rows, out = duties(3000), folder / "out.csv"
    command = [*BELTOPT, "batch", written(rows, folder / "list.csv"), "--output", str(out)]
    best_drives(rows[0])
    own, plain = [], []
    for _ in range(3):
        own.append(run(command).seconds / len(rows))
        start = time.perf_counter()
        expected = [best_drives(row, top=1) for row in rows[:500]]
        plain.append((time.perf_counter() - start) / len(expected))
    with out.open(newline="") as file:
        found = [row["belt"] for row in csv.DictReader(file)]
    if found[: len(expected)] != [drives[0].belt if drives else "" for drives in expected]:
        raise SystemExit("the batch and the plain search disagree")
    ours, theirs = statistics.median(own), statistics.median(plain)
    measured = f"{1000 * theirs:.1f} ms / {1000 * ours:.2f} ms a duty"
    yield Finding("Plain-Python search / 3,000-row `batch`", measured, theirs / ours, "≥", 10)


def centres(folder: Path) -> Iterator[Finding]:
    if not find_spec("beltpy"):
        raise SystemExit("centres needs beltpy: pip install beltpy")
    import numpy as np
    from beltpy import ToothedPulley
    from beltpy.profiles import GT2
    from pybeltsolver import Belt

    def by_beltpy(z1: int, z2: int, length_mm: float) -> float:
        pulleys = [ToothedPulley(np.zeros(2), z1, GT2), ToothedPulley(np.array([0.4 * length_mm, 0.0]), z2, GT2)]
        belt = Belt(circles=pulleys)
        belt.find_movable_circle_position(length_mm, 1, np.array([1.0, 0.0]))
        return float(belt.circles[1].coords[0])

    own, theirs = [], []
    for _ in range(5):
        start = time.perf_counter()
        table = optimizer.centre_table(pitch=2, pulleys=range(16, 121), lengths=range(400, 800, 2))
        own.append((time.perf_counter() - start) / np.isfinite(table.centres_mm).sum())
        cells = [(i, i % len(table.lengths_mm)) for i in range(0, len(table.z1), 28)]
        start = time.perf_counter()
        with contextlib.redirect_stdout(io.StringIO()):
            found = [by_beltpy(table.z1[i], table.z2[i], table.lengths_mm[j]) for i, j in cells]
        theirs.append((time.perf_counter() - start) / len(cells))
        if not np.allclose(found, [table.centres_mm[cell] for cell in cells], rtol=0, atol=1e-3):
            raise SystemExit("beltopt and beltpy disagree")
    ours, other = statistics.median(own), statistics.median(theirs)
    measured = f"{1e3 * other:.2f} ms / {1e9 * ours:.0f} ns a centre"
    yield Finding("`beltpy` / `centre_table`", measured, other / ours, "≥", 10_000)


def coupled(folder: Path) -> Iterator[Finding]:
    stages, plan = folder / "stages.json", folder / "plan.json"
    rows = written(duties(200), folder / "plant.csv")
    commands = {
        "design": DESIGN,
        "stages": [*BELTOPT, "design", "two-stage-reducer", "--output", str(stages)],
        "plant": [*BELTOPT, "plant", rows, "--stocking-cost", "50", "--output", str(plan)],
    }
    times = side_by_side(commands, rounds=5)
    if any(json.loads(path.read_text())["status"] != "optimal" for path in (stages, plan)):
        raise SystemExit("an optimum was not proved")
    yield ratio("Two stages / one `design`", times["stages"], times["design"], 5)
    yield ratio("200-drive `plant`, proved / one `design`", times["plant"], times["design"], 15)


def scale(folder: Path) -> Iterator[Finding]:
    out = ["--output", str(folder / "out.csv")]
    lists = {str(n): [*BELTOPT, "batch", written(duties(n), folder / f"{n}.csv"), *out] for n in (3000, 30_000)}
    times = side_by_side(lists, rounds=1)
    yield ratio("30,000 rows / 3,000 rows", times["30000"], times["3000"], 11)
    plan = folder / "plan.json"
    rows = written(duties(2000), folder / "plant.csv")
    large = run([*BELTOPT, "plant", rows, "--stocking-cost", "50", "--output", str(plan)])
    measured = f"{large.seconds:.0f} s, {json.loads(plan.read_text())['status']}"
    yield Finding("Memory, 2,000-drive `plant`", measured, large.megabytes, "≤", 2000, " MB")


PARTS: dict[str, Callable[[Path], Iterator[Finding]]] = {
    "start-up": start_up,
    "batch": batch,
    "centres": centres,
    "coupled": coupled,
    "scale": scale,
}


def main(names: list[str]) -> None:
    if unknown := set(names) - PARTS.keys():
        raise SystemExit(f"{min(unknown)} is not one of {', '.join(PARTS)}")
    # As an installed package is, and as the yardsticks are.
    compileall.compile_dir(Path(optimizer.__file__).parent, quiet=1)
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| What | Measured | Result | Target |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in names or PARTS:
            for x in PARTS[name](Path(folder)):
                figure = f"{x.figure:,.{0 if x.figure >= 50 else 1}f}{x.unit}{'' if x.met else ' MISSED'}"
                print(f"| {x.what} | {x.measured} | {figure} | {x.relation} {x.target:,g}{x.unit} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
