"""The race on the lasso, against the best of five peers at equal accuracy, on one thread."""

import math
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from bench.harness.contest import Contest, hold_contest
from bench.harness.page import Section, table_head, table_row
from bench.harness.race import Settings, best, speed_up
from bench.harness.solvers import Run, python_for
from bench.peers.lasso_worker import least_seconds
from bench.problems.lasso_rule import ACCURACY, Array, Lasso, Matrix, lower_bounds
from bench.problems.lp import ROOT
from bench.problems.regression import regressions

sys.path.insert(0, str(ROOT / "build" / "python"))

import infimum

PEERS = {
    "adelie": "adelie",
    "lars": "scikit-learn's LARS",
    "celer": "celer",
    "descent": "scikit-learn's descent",
    "skglm": "skglm",
}
PEER_LIMIT = 10.0
PATH_LENGTH = 31
BOUND_SHARE = 0.01
"""The lower bounds must be tight to this share of ACCURACY, or they would make the rule harsher."""
ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "NUMBA")}

Workers = dict[str, subprocess.Popen[str]]


def start_worker(peer: str) -> subprocess.Popen[str]:
    command = [python_for(peer), str(ROOT / "bench" / "peers" / "lasso_worker.py"), peer]
    pipe = subprocess.PIPE
    return subprocess.Popen(
        command, stdin=pipe, stdout=pipe, text=True, env=os.environ | ONE_THREAD
    )


def coefficients(path: list[infimum.LassoResult]) -> Array:
    return np.array([fit.x for fit in path]).T


def bounded(a: Matrix, b: Array, lambdas: Array) -> Lasso:
    tolerance = BOUND_SHARE * ACCURACY / 10
    sharp = coefficients(infimum.lasso_path(a, b, lambdas, tolerance=tolerance, threads=1))
    problem = Lasso(a, b, lambdas, lower_bounds(a, b, lambdas, sharp))
    if not problem.error(sharp) <= BOUND_SHARE * ACCURACY:
        raise SystemExit(f"no tight bound down to λ = {lambdas[-1]}")
    return problem


def problems(settings: Settings) -> Iterator[tuple[str, str, Lasso]]:
    for name, regression in regressions(settings.data / "l1").items():
        cases = {f"λmax/{share}": np.array([1 / share]) for share in regression.shares}
        cases["path"] = np.geomspace(1, 1 / regression.path_share, PATH_LENGTH)
        if labels := [label for label in cases if settings.only in f"{name}, {label}"]:
            a, b = regression.make()
            for label in labels:
                yield name, label, bounded(a, b, np.abs(a.T @ b).max() * cases[label])


def contest_on(
    file: Path, workers: Workers, favourites: Sequence[str], section: Section
) -> Contest:
    problem = Lasso.load(file)

    def solve() -> list[infimum.LassoResult]:
        return infimum.lasso_path(problem.a, problem.b, problem.lambdas, threads=1)

    def ours() -> Run:
        path = solve()
        error = problem.error(coefficients(path))
        if any(fit.status != "optimal" for fit in path) or not error <= ACCURACY:
            section.faults.append(f"{file.stem} gave {path[-1].status}, {error:.1e} too high.")
        nonzeros = np.count_nonzero(path[-1].x)
        return Run("optimal", seconds=least_seconds(solve), report={"nonzeros": nonzeros})

    def peer(name: str, limit: float) -> Run:
        questions, answers = workers[name].stdin, workers[name].stdout
        assert questions is not None and answers is not None
        print(limit, file, file=questions, flush=True)
        if not (answer := answers.readline()):
            raise SystemExit(f"{name} crashed on {file.stem}")
        return Run("optimal" if float(answer) < math.inf else "time_limit", seconds=float(answer))

    # LARS takes no sparse matrix.
    peers = [name for name in PEERS if name != "lars" or isinstance(problem.a, np.ndarray)]
    peers.sort(key=lambda name: name not in favourites)
    return hold_contest(ours, peer, lambda _: peers, PEER_LIMIT)


def race_lasso(settings: Settings) -> Section:
    section = Section()
    rows = [table_head("Seconds", "Nonzeros", "infimum", *PEERS.values())]
    times = []
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        workers = {name: stack.enter_context(start_worker(name)) for name in PEERS}
        for name, label, problem in problems(settings):
            problem.save(file := folder / f"{name}, {label.replace('/', ' over ')}.npz")
            contest = contest_on(
                file, workers, regressions(settings.data)[name].favourites, section
            )
            file.unlink()
            work, ours, theirs = f"`{name}`, {label}", best(contest.ours), contest.peer.seconds
            times.append((ours, theirs))
            section.figures.append(speed_up(work, ours, PEERS[contest.winner], theirs))
            cells = [contest.cell(peer) if peer in contest.theirs else "" for peer in PEERS]
            nonzeros = contest.ours[0].report["nonzeros"]
            rows.append(table_row(work, str(nonzeros), f"{ours:.3g}", *cells))
            print(rows[-1], flush=True)
    mean, their_mean = map(statistics.geometric_mean, zip(*times, strict=True))
    section.figures.append(speed_up("Geometric mean", mean, "the best peer", their_mean))
    section.notes.append("\n".join(rows))
    return section
