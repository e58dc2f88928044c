"""The races on solving again after a change of one bound."""

import gzip
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import highspy
import numpy as np

from bench.harness.page import Figure, Section
from bench.harness.race import REPEATS, Settings, alternate, audit, speed_up
from bench.harness.solvers import run
from bench.problems.lp import ROOT, Problem

sys.path.insert(0, str(ROOT / "build" / "python"))

import infimum

MODELS = ("netlib/25fv47", "energy/Sienna_DC_Horizon12_Day29")
EDITS = 200
Edit = tuple[int, float, float]
Solver = Callable[[Edit], float]
"""Sets a column's bounds, solves, fetches the solution, and gives the optimum or else NaN."""


def ours(path: Path) -> Solver:
    model = infimum.Model.read(path)
    model.solve(relax=True, threads=1)

    def solve(edit: Edit) -> float:
        model.set_column_bounds(*edit)
        result = model.solve(relax=True, threads=1)
        return result.objective if result.status == "optimal" and result.objective else np.nan

    return solve


def theirs(path: Path) -> Solver:
    highs = highspy.Highs()
    for option, value in (("output_flag", False), ("threads", 1)):
        highs.setOptionValue(option, value)
    highs.readModel(str(path))
    # So that HiGHS sees a plain linear program.
    count = highs.getNumCol()
    highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.zeros(count, np.uint8))
    highs.run()

    def solve(edit: Edit) -> float:
        highs.changeColBounds(*edit)
        highs.run()
        highs.getSolution()
        is_optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return float(highs.getObjectiveValue()) if is_optimal else np.nan

    return solve


def edits_of(path: Path) -> list[Edit]:
    """Each pair caps a column half way from its lower bound to its optimum, and frees it again."""
    model = infimum.Model.read(path)
    x = model.solve(relax=True).x
    assert x is not None
    lower, upper = model.column_bounds
    inside = np.flatnonzero(np.isfinite(lower) & (x > lower + 1e-3) & (x < upper - 1e-3))
    columns = np.random.default_rng(1).choice(inside, EDITS // 2, replace=False)
    return [
        (int(j), float(lower[j]), float(top))
        for j in columns
        for top in ((lower[j] + x[j]) / 2, upper[j])
    ]


def timed_edits(solve: Solver, edits: list[Edit]) -> tuple[float, list[float]]:
    start = time.perf_counter()
    optima = [solve(edit) for edit in edits]
    return time.perf_counter() - start, optima


def race_from_python(problem: Problem, section: Section) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "model.mps").write_bytes(gzip.decompress(problem.path.read_bytes()))
        edits = edits_of(path)
        turns = [
            [timed_edits(make(path), edits) for make in (ours, theirs)] for _ in range(REPEATS)
        ]
    for (_, own), (_, other) in turns:
        if not np.allclose(own, other, rtol=1e-6, atol=1e-6, equal_nan=True):
            section.faults.append(f"`{problem.name}`: some answer differs from highspy's.")
    own_time, other_time = (min(turn[side][0] for turn in turns) for side in (0, 1))
    work = f"`{problem.name}`, {EDITS} solves from Python"
    section.figures.append(speed_up(work, own_time, "highspy", other_time))


def race_from_cpp(problem: Problem, section: Section) -> None:
    [runs] = alternate(partial(run, [str(ROOT / "build" / "reoptimize"), str(problem.path)]))
    if not audit(problem, runs, section):
        return
    pivot = min(got.report["pivot"] for got in runs)
    for key, work in (
        ("seconds", "`reoptimize` with no pivot"),
        ("restore", "`restore`"),
        ("branch", "one step of strong branching"),
    ):
        seconds = min(got.report[key] for got in runs)
        times = (f"{1e6 * seconds:.0f} µs", f"one pivot {1e6 * pivot:.0f} µs")
        section.figures.append(
            Figure(f"`{problem.name}`, {work}", *times, seconds / pivot, "pivots")
        )


def race_resolve(settings: Settings) -> Section:
    section = Section()
    for race in (race_from_python, race_from_cpp):
        for problem in settings.problems(*MODELS):
            race(problem, section)
    return section
