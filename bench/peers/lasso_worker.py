"""Times one peer on lasso problems. It answers each line `LIMIT FILE` with a line of seconds.

The process stays, since importing and compiling some peers takes longer than their solves.
"""

import math
import sys
import time
import warnings
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from pathlib import Path
from typing import TypeVar

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from bench.problems.lasso_rule import ACCURACY, Array, Lasso, Matrix

TOLERANCES = tuple(10 ** (-k / 2) for k in range(4, 41))
STRIDE = 4
"""The search takes one in so many tolerances, and then bisects."""
STEPS_A_DECADE = 10
TIMINGS = 3
SLOW_SECONDS = 0.2
PATIENCE = 2
"""A search ends at a run that takes this many times the time to beat: tighter ones take longer."""
MANY = 10**6

Answer = TypeVar("Answer")
Solver = Callable[[Matrix, Array, Array, float], Array]
"""From A, b, each λ over the number of rows, and a tolerance, to a column of x for each λ."""


def by_celer(a: Matrix, b: Array, alphas: Array, tolerance: float) -> Array:
    from celer import celer_path

    path = celer_path(a, b, "lasso", alphas=alphas, tol=tolerance, max_iter=1000, prune=True)
    return np.asarray(path[1])


def by_skglm(a: Matrix, b: Array, alphas: Array, tolerance: float) -> Array:
    from skglm.datafits import Quadratic
    from skglm.penalties import L1
    from skglm.solvers import AndersonCD

    solver = AndersonCD(max_iter=1000, tol=tolerance, fit_intercept=False)
    return np.asarray(solver.path(a, b, Quadratic(), L1(alphas[0]), alphas)[1])


def by_adelie(a: Matrix, b: Array, alphas: Array, tolerance: float) -> Array:
    import adelie

    wrap = adelie.matrix.dense if isinstance(a, np.ndarray) else adelie.matrix.sparse
    state = adelie.grpnet(
        wrap(a),
        adelie.glm.gaussian(b),
        lmda_path=alphas,
        tol=tolerance,
        max_iters=100 * MANY,
        early_exit=False,
        intercept=False,
        progress_bar=False,
    )
    return np.asarray(state.betas.toarray().T)


def by_adelie_on_gram(a: Matrix, b: Array, alphas: Array, tolerance: float) -> Array:
    import adelie

    state = adelie.gaussian_cov(
        np.asfortranarray(a.T @ a / len(b)),
        a.T @ b / len(b),
        lmda_path=alphas,
        tol=tolerance,
        max_iters=100 * MANY,
        early_exit=False,
        progress_bar=False,
    )
    return np.asarray(state.betas.toarray().T)


def by_descent(
    a: Matrix,
    b: Array,
    alphas: Array,
    tolerance: float,
    on_gram: bool = False,
    selection: str = "cyclic",
) -> Array:
    from sklearn.linear_model import lasso_path

    options = {
        "copy_X": False,
        "check_input": False,
        "max_iter": MANY,
        "selection": selection,
        "random_state": 0,
    }
    options |= {"precompute": a.T @ a, "Xy": a.T @ b} if on_gram else {"precompute": False}
    return np.asarray(lasso_path(a, b, alphas=alphas, tol=tolerance, **options)[1])


def by_lars(a: Matrix, b: Array, alphas: Array, _: float) -> Array:
    """x is linear in λ between the knots of the path."""
    from sklearn.linear_model import lars_path

    options = {"method": "lasso", "alpha_min": alphas[-1], "max_iter": MANY}
    knots, _, path = lars_path(a, b, Gram="auto", **options)
    places = np.interp(-alphas, -knots, np.arange(len(knots)))
    left = np.minimum(places.astype(int), len(knots) - 2)
    share = places - left
    return np.asarray((1 - share) * path[:, left] + share * path[:, left + 1])


def solvers_of(peer: str, a: Matrix) -> list[Solver]:
    """Each of the peer's ways that suits the matrix."""
    is_tall = isinstance(a, np.ndarray) and a.shape[0] > a.shape[1]
    on_gram: dict[str, Solver] = {
        "adelie": by_adelie_on_gram,
        "descent": partial(by_descent, on_gram=True),
    }
    plain: dict[str, Solver] = {
        "lars": by_lars,
        "adelie": by_adelie,
        "celer": by_celer,
        "skglm": by_skglm,
        "descent": by_descent,
    }
    if peer == "descent" and not isinstance(a, np.ndarray):
        return [partial(by_descent, selection="random"), by_descent]
    return [on_gram[peer], plain[peer]] if is_tall and peer in on_gram else [plain[peer]]


def timed(call: Callable[[], Answer]) -> tuple[float, Answer]:
    start = time.perf_counter()
    x = call()
    return time.perf_counter() - start, x


def least_seconds(call: Callable[[], object]) -> float:
    """A slow call is timed once, as the race repeats it anyway."""
    first = timed(call)[0]
    repeats = TIMINGS - 1 if first < SLOW_SECONDS else 0
    return min([first, *(timed(call)[0] for _ in range(repeats))])


def routes(problem: Lasso) -> Iterator[Array]:
    """Straight to a lone λ, or down a path of warm starts, which some solvers prefer."""
    yield problem.lambdas
    if len(problem.lambdas) == 1:
        top, last = np.abs(problem.a.T @ problem.b).max(), problem.lambdas[0]
        steps = max(1, round(STEPS_A_DECADE * math.log10(top / last)))
        yield np.geomspace(top, last, steps + 1)[1:]


def loosest_call(
    problem: Lasso, solver: Solver, route: Array, limit: float
) -> tuple[float, Callable[[], Array]]:
    """The call at the loosest tolerance that meets the rule, and its seconds. They are infinite if
    none does in time."""
    solve = partial(solver, problem.a, problem.b, route / len(problem.b))

    def trial(place: int) -> tuple[float, bool]:
        seconds, x = timed(partial(solve, TOLERANCES[place]))
        last = x[:, -len(problem.lambdas) :]
        return seconds, x.shape[1] == len(route) and problem.error(last) <= ACCURACY

    for tight in range(0, len(TOLERANCES), STRIDE):
        seconds, is_accurate = trial(tight)
        # The second trial forgives imports, compilation and chance.
        if is_accurate or (seconds > PATIENCE * limit and trial(tight)[0] > PATIENCE * limit):
            break
    if is_accurate:
        skipped = range(max(tight - STRIDE + 1, 0), tight)
        tight = skipped.start + bisect_left(skipped, True, key=lambda place: trial(place)[1])
    call = partial(solve, TOLERANCES[tight])
    return least_seconds(call) if is_accurate else math.inf, call


@lru_cache(maxsize=1)
def search_of(peer: str, file: Path) -> Callable[[float], float]:
    """The first run finds the peer's quickest call, and later ones repeat it."""
    problem = Lasso.load(file)
    found: list[Callable[[], Array]] = []

    def run(limit: float) -> float:
        if found:
            return least_seconds(found[0])
        least = math.inf
        for solver in solvers_of(peer, problem.a):
            for route in routes(problem):
                seconds, call = loosest_call(problem, solver, route, min(least, limit))
                if seconds < least:
                    least, found[:] = seconds, [call]
        return least

    return run


def main() -> None:
    warnings.simplefilter("ignore")
    answers, sys.stdout = sys.stdout, sys.stderr
    for line in sys.stdin:
        limit, file = line.rstrip("\n").split(" ", 1)
        print(search_of(sys.argv[1], Path(file))(float(limit)), file=answers, flush=True)


if __name__ == "__main__":
    main()
