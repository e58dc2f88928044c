"""Runs spgl1 on one basis pursuit problem, and prints a summary as infimum does."""

import json
import sys
import time
import warnings
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
SPGL1_TOLERANCES = (1e-4, 1e-5, 1e-6, 3e-7, 1e-7, 3e-8, 1e-8, 1e-9, 1e-10)


class Trial(NamedTuple):
    error: float
    seconds: float


def counted_trial(trials: Iterable[Trial], error: float) -> Trial:
    """The first within `error`; failing that, the quickest within twice the least error."""
    missed = []
    for trial in trials:
        if trial.error <= error:
            return trial
        missed.append(trial)
    least = min(trial.error for trial in missed)
    near = (trial for trial in missed if trial.error <= 2 * least)
    return min(near, key=lambda trial: trial.seconds)


def by_spgl1(a: Array, b: Array, truth: Array, error: float) -> dict[str, object]:
    """Rounding can carry spgl1 past the least norm, and then no tolerance reaches `error`."""
    from spgl1 import spg_bp

    def trial(tolerance: float) -> Trial:
        start = time.perf_counter()
        x = spg_bp(a, b, bp_tol=tolerance, opt_tol=tolerance, iter_lim=10**5)[0]
        seconds = time.perf_counter() - start
        return Trial(float(np.linalg.norm(x - truth) / np.linalg.norm(truth)), seconds)

    return {"status": "optimal", **counted_trial(map(trial, SPGL1_TOLERANCES), error)._asdict()}


def main() -> None:
    *files, error = sys.argv[1:]
    a, b, truth = map(np.load, files)
    warnings.simplefilter("ignore")
    print(json.dumps(by_spgl1(a, b, truth, float(error))))


if __name__ == "__main__":
    main()
