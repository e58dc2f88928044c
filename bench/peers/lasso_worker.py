"""Times one peer on one lasso problem, and prints a summary as infimum does."""

import json
import math
import os
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from bench.problems.lasso_rule import ACCURACY, Array, Lasso

TOLERANCES = tuple(10 ** (-k / 2) for k in range(4, 41))
STEPS_A_DECADE = 10
TIMINGS = 3
PATIENCE = 2
"""A search ends at a run that takes this many times the time to beat: tighter ones take longer."""
MANY = 10**6

Solver = Callable[[Array, Array, Array, float], Array]
"""From A, b, each λ over the number of rows, and a tolerance, to a column of x for each λ."""


def by_celer(a: Array, b: Array, alphas: Array, tolerance: float) -> Array:
    from celer import celer_path

    path = celer_path(a, b, "lasso", alphas=alphas, tol=tolerance, max_iter=1000, prune=True)
    return np.asarray(path[1])


def by_skglm(a: Array, b: Array, alphas: Array, tolerance: float) -> Array:
    from skglm.datafits import Quadratic
    from skglm.penalties import L1
    from skglm.solvers import AndersonCD

    solver = AndersonCD(max_iter=1000, tol=tolerance, fit_intercept=False)
    return np.asarray(solver.path(a, b, Quadratic(), L1(alphas[0]), alphas)[1])


def by_adelie(a: Array, b: Array, alphas: Array, tolerance: float, threads: int) -> Array:
    import adelie

    state = adelie.grpnet(
        adelie.matrix.dense(a, n_threads=threads),
        adelie.glm.gaussian(b),
        lmda_path=alphas,
        tol=tolerance,
        max_iters=100 * MANY,
        early_exit=False,
        intercept=False,
        n_threads=threads,
        progress_bar=False,
    )
    return np.asarray(state.betas.toarray().T)


def by_descent(a: Array, b: Array, alphas: Array, tolerance: float) -> Array:
    from sklearn.linear_model import lasso_path

    options = {"precompute": False, "copy_X": False, "check_input": False, "max_iter": MANY}
    return np.asarray(lasso_path(a, b, alphas=alphas, tol=tolerance, **options)[1])


def by_lars(a: Array, b: Array, alphas: Array, _: float) -> Array:
    """x is linear in λ between the knots of the path."""
    from sklearn.linear_model import lars_path

    knots, _, path = lars_path(a, b, method="lasso", alpha_min=alphas[-1], max_iter=MANY)
    places = np.interp(-alphas, -knots, np.arange(len(knots)))
    left = np.minimum(places.astype(int), len(knots) - 2)
    share = places - left
    return np.asarray((1 - share) * path[:, left] + share * path[:, left + 1])


SOLVERS: dict[str, list[Solver]] = {
    "lars": [by_lars],
    "adelie": [partial(by_adelie, threads=n) for n in sorted({1, len(os.sched_getaffinity(0))})],
    "celer": [by_celer],
    "skglm": [by_skglm],
    "descent": [by_descent],
}


def routes(problem: Lasso) -> Iterator[Array]:
    """Straight to a lone λ, or down a path of warm starts, which some solvers prefer."""
    yield problem.lambdas
    if len(problem.lambdas) == 1:
        top, last = np.abs(problem.a.T @ problem.b).max(), problem.lambdas[0]
        steps = max(1, round(STEPS_A_DECADE * math.log10(top / last)))
        yield np.geomspace(top, last, steps + 1)[1:]


def least_seconds(problem: Lasso, solver: Solver, route: Array, limit: float) -> float:
    """At the loosest tolerance that meets the rule. Infinite if none does in time."""
    alphas = route / len(problem.b)

    def trial(tolerance: float) -> tuple[float, Array]:
        start = time.perf_counter()
        x = solver(problem.a, problem.b, alphas, tolerance)
        return time.perf_counter() - start, x

    trial(TOLERANCES[0])  # Imports and compiles.
    for tolerance in TOLERANCES:
        seconds, x = trial(tolerance)
        if x.shape[1] == len(route) and problem.error(x[:, -len(problem.lambdas) :]) <= ACCURACY:
            return min(seconds, *(trial(tolerance)[0] for _ in range(TIMINGS - 1)))
        if seconds > PATIENCE * limit and trial(tolerance)[0] > PATIENCE * limit:
            break
    return math.inf


def main() -> None:
    peer, file, limit = sys.argv[1:]
    arrays = dict(np.load(file))
    problem = Lasso(**arrays | {"a": np.asfortranarray(arrays["a"])})
    warnings.simplefilter("ignore")
    seconds = math.inf
    for solver in SOLVERS[peer]:
        for route in routes(problem):
            seconds = min(
                seconds, least_seconds(problem, solver, route, min(seconds, float(limit)))
            )
    report = {"status": "optimal", "seconds": seconds}
    print(json.dumps(report if seconds < math.inf else {"status": "time_limit"}))


if __name__ == "__main__":
    main()
