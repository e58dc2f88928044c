"""Solves the quick public problems by four methods, and checks the answers."""

import argparse
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

from bench.harness.solvers import infimum, run
from bench.problems.lp import DEFAULT_DATA, Problem, public_problems

WHOLE_SETS = ("netlib/", "infeasible/", "reader/")
SAMPLED_SETS = ("kennington/", "energy/")
SMALL_FILE_BYTES = 400_000
METHODS = ("auto", "simplex", "barrier", "pdhg")
TIME_LIMIT = 400
BEYOND_SIMPLEX = ("netlib/qap12", "netlib/qap15")
"""Neither our simplex nor HiGHS's finishes these in a minute. Ours must stop cleanly."""
SHORT_TIME_LIMIT = 2


def passes(case: tuple[Problem, str]) -> bool:
    problem, method = case
    may_stop = problem.name in BEYOND_SIMPLEX and method == "simplex"
    limit = SHORT_TIME_LIMIT if may_stop else TIME_LIMIT
    got = run(infimum(problem.path, f"--method={method}", f"--time-limit={limit}"))
    if may_stop and got.status == "time_limit":
        return True
    if got.status == problem.status and not problem.contradicts(got.status, got.objective):
        return True
    print(
        f"{problem.name} by {method}: {got.status} {got.objective}, "
        f"expected {problem.status} {problem.objective}",
        flush=True,
    )
    return False


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tests.conformance.lp", description=__doc__)
    parser.add_argument(
        "--data", type=Path, default=DEFAULT_DATA / "lp", help="holds reference.tsv"
    )
    parser.add_argument("--only", default="", help="only problems with this in their name")
    arguments = parser.parse_args()

    sampled = public_problems(arguments.data, *SAMPLED_SETS)
    problems = public_problems(arguments.data, *WHOLE_SETS)
    problems += [p for p in sampled if p.path.stat().st_size <= SMALL_FILE_BYTES]
    problems = [p for p in problems if p.status != "unknown" and arguments.only in p.name]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(passes, product(problems, METHODS)))
    print(f"public problems: {sum(results)} of {len(results)} runs match the reference")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
