"""Solves the smallest Netlib models on the simulated board, which loses 5% of the datagrams."""

import sys

from bench.harness.board import served_board
from bench.harness.solvers import infimum, run
from bench.problems.lp import DEFAULT_DATA, public_problems
from bench.suites.device import is_small

SMALL_FILE_BYTES = 50_000
SIDE = 110


def main() -> int:
    problems = public_problems(DEFAULT_DATA / "lp", "netlib/")
    problems = [p for p in problems if p.path.stat().st_size <= SMALL_FILE_BYTES]
    results = []
    with served_board("--loss=0.05") as board:
        for problem in (p for p in problems if is_small(p, SIDE)):
            got = run(infimum(problem.path, f"--device={board}"))
            device = got.report.get("device", {})
            is_right = got.status == "optimal" and not problem.contradicts("optimal", got.objective)
            results.append(is_right and device["host_pivots"] <= 0.05 * device["pivots"] + 2)
            if not results[-1]:
                print(f"{problem.name}: {got.status} {got.objective}, {device}")
    print(f"simulated board: {sum(results)} of {len(results)} models match the reference")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
