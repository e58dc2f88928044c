"""Runs a peer on one sparse recovery problem, and prints a summary as infimum does."""

import json
import sys
import time
import warnings

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
SPGL1_TOLERANCES = (1e-4, 1e-5, 1e-6, 3e-7, 1e-7, 3e-8, 1e-8, 1e-9, 1e-10)


def by_spgl1(a: Array, b: Array, truth: Array, error: float) -> dict[str, object]:
    """Only the run at the loosest tolerance that reaches `error` is timed."""
    from spgl1 import spg_bp

    for tolerance in SPGL1_TOLERANCES:
        start = time.perf_counter()
        x = spg_bp(a, b, bp_tol=tolerance, opt_tol=tolerance, iter_lim=10**5)[0]
        seconds = time.perf_counter() - start
        if np.linalg.norm(x - truth) <= error * np.linalg.norm(truth):
            return {"status": "optimal", "objective": np.abs(x).sum(), "seconds": seconds}
    return {"status": "numerical_trouble"}


def by_celer(a: Array, b: Array, lambdas: list[float]) -> dict[str, object]:
    from celer import celer_path

    columns = np.asfortranarray(a)
    alphas = np.array(lambdas) / len(b)
    for _ in range(2):  # The first call also loads code.
        start = time.perf_counter()
        path = celer_path(columns, b, "lasso", alphas=alphas, tol=1e-8, max_iter=100, prune=True)[1]
        seconds = time.perf_counter() - start
    x = path[:, -1]
    objective = np.sum((a @ x - b) ** 2) / 2 + lambdas[-1] * np.abs(x).sum()
    return {"status": "optimal", "objective": objective, "seconds": seconds}


def main() -> None:
    peer, a_file, b_file, *rest = sys.argv[1:]
    a, b = np.load(a_file), np.load(b_file)
    warnings.simplefilter("ignore")
    if peer == "spgl1":
        print(json.dumps(by_spgl1(a, b, np.load(rest[0]), float(rest[1]))))
    else:
        print(json.dumps(by_celer(a, b, [float(word) for word in rest])))


if __name__ == "__main__":
    main()
