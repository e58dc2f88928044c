"""Solves public integer models, and holds each objective and bound against the reference."""

import argparse
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

from bench.harness.solvers import infimum_with_integers, run
from bench.problems.lp import DEFAULT_DATA
from bench.problems.mip import IntegerProblem, integer_problems

QUICK = (
    "air03 bell3a bell5 blend2 dcmulti dsbmip egout enigma fiber fixnet6 flugpl gen gesa2 gesa2_o "
    "gesa3 gesa3_o gt2 khb05250 l152lav lseu misc03 misc06 mitre mod008 mod010 modglob p0033 p0201 "
    "p0282 p0548 p2756 pp08a pp08aCUTS qnet1 qnet1_o rentacar rgn set1ch stein27 vpm1 vpm2"
)
"""These must be solved."""
GAP = 1e-4


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tests.conformance.mip", description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA, help="holds mip/ and lp/")
    parser.add_argument("--all", type=float, metavar="SECONDS", help="every model, for this long")
    parser.add_argument("--seeds", type=int, default=1)
    arguments = parser.parse_args()

    def passes(case: tuple[IntegerProblem, int]) -> bool:
        problem, seed = case
        flags = (f"--seed={seed}", f"--time-limit={arguments.all or 300}", "--threads=1")
        got = run(infimum_with_integers(problem.path, *flags))
        is_unsolved = got.status != "optimal" and not arguments.all
        if fault := problem.fault(got, GAP) or ("it is not solved" if is_unsolved else ""):
            print(f"{problem.name} with seed {seed}: {fault}", flush=True)
        return not fault

    folders = ("mip/miplib3", "mip/miplib2017", "mip/energy", "lp/energy")
    problems = [p for p in integer_problems(arguments.data, *folders) if p.most < float("inf")]
    problems = [p for p in problems if arguments.all or p.name in QUICK.split()]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(passes, product(problems, range(arguments.seeds))))
    print(f"public integer models: {sum(results)} of {len(results)} runs match the reference")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
