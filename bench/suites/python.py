"""The races from Python, where the cost of a call counts."""

import sys
import time
from collections.abc import Callable
from functools import partial

import highspy
import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from bench.harness.contest import HIGHS_METHODS, describe_winners
from bench.harness.page import SPEED_UP, Figure, Section
from bench.harness.race import Settings
from bench.problems.lp import ROOT

sys.path.insert(0, str(ROOT / "build" / "python"))

import infimum

ROWS, COLUMNS, PROBLEMS, TURNS = 20, 40, 20, 30


class SmallProgram:
    """Minimise c.x with Ax <= b and x >= 0, built around a primal and a dual feasible point."""

    def __init__(self, seed: int, method: str) -> None:
        random = np.random.default_rng(seed)
        self.a = random.normal(size=(ROWS, COLUMNS))
        self.b = self.a @ random.random(COLUMNS) + random.random(ROWS)
        self.c = random.random(COLUMNS) - self.a.T @ random.random(ROWS)

        self.lp = highspy.HighsLp()
        self.lp.num_row_, self.lp.num_col_, self.lp.col_cost_ = ROWS, COLUMNS, self.c
        self.lp.col_lower_, self.lp.col_upper_ = np.zeros(COLUMNS), np.full(COLUMNS, np.inf)
        self.lp.row_lower_, self.lp.row_upper_ = np.full(ROWS, -np.inf), self.b
        columns, matrix = scipy.sparse.csc_array(self.a), self.lp.a_matrix_
        matrix.start_, matrix.index_, matrix.value_ = columns.indptr, columns.indices, columns.data
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        if self.highs.setOptionValue("solver", method) != highspy.HighsStatus.kOk:
            raise SystemExit(f"HiGHS lacks {method}")

        self.model = infimum.Model()
        self.model.add_columns(self.c)
        self.model.add_rows(self.a, upper=self.b)
        x = self.model.solve().x
        assert x is not None
        self.largest = int(x.argmax())
        self.cap = float(x.max()) / 2

    def solve(self) -> float | None:
        return infimum.linprog(self.c, self.a, self.b).fun

    def solve_by_highs(self) -> float:
        self.highs.passModel(self.lp)
        return self.run_highs()

    def bound(self, upper: float) -> float | None:
        self.model.set_column_bounds(self.largest, 0, upper)
        return self.model.solve().objective

    def bound_by_highs(self, upper: float) -> float:
        self.highs.changeColBounds(self.largest, 0, upper)
        return self.run_highs()

    def run_highs(self) -> float:
        self.highs.run()
        self.highs.getSolution()
        return float(self.highs.getObjectiveValue())


def timed_call(call: Callable[[], float | None]) -> tuple[float, float]:
    start = time.perf_counter()
    objective = call()
    return time.perf_counter() - start, np.nan if objective is None else objective


def median_seconds(seed: int, method: str, section: Section) -> NDArray[np.float64]:
    """A row for solving and one for solving again, each with our time and highspy's."""
    p = SmallProgram(seed, method)
    calls: tuple[Callable[[], float | None], ...] = (
        p.solve,
        p.solve_by_highs,
        partial(p.bound, p.cap),
        partial(p.bound_by_highs, p.cap),
    )
    turns = []
    for _ in range(TURNS):
        p.bound(np.inf)
        seconds, objectives = zip(*map(timed_call, calls), strict=True)
        turns.append(seconds)
    if not np.allclose(objectives[::2], objectives[1::2]):
        section.faults.append(f"Problem {seed} gave {objectives} against {method}.")
    return np.reshape(np.median(turns, axis=0), (2, 2))


def race_python(_: Settings) -> Section:
    section = Section()
    programs = [
        {method: median_seconds(seed, method, section) for method in HIGHS_METHODS}
        for seed in range(PROBLEMS)
    ]
    for row, work in enumerate(("Solve", "Solve again")):
        winners = [min((times[row, 1], m) for m, times in own.items())[1] for own in programs]
        pairs = [own[method][row] for own, method in zip(programs, winners, strict=True)]
        ours, theirs = 1e6 * np.exp(np.log(pairs).mean(axis=0))
        columns = (f"{work}, {ROWS} x {COLUMNS}", f"{ours:.0f} µs", f"highspy {theirs:.0f} µs")
        section.figures.append(Figure(*columns, theirs / ours, SPEED_UP))
        counts = describe_winners(winners, HIGHS_METHODS)
        section.notes.append(f"{work}: highspy's best method is {counts}.")
    return section
