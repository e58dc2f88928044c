"""Solves SDPB's test cases on one rank and on three, and checks the answers."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from bench.harness.solvers import COMMAND, launcher, run, sdp_command
from bench.problems.lp import DEFAULT_DATA
from bench.problems.sdp import Case, public_cases


def passes(case: Case, problem: Path, rank_counts: list[int]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        command = sdp_command(problem, Path(folder), *case.flags)
        reports = [run([*launcher(ranks), *command]).report for ranks in rank_counts]
    if all(map(case.is_answered_by, reports)) and len({r["objective"] for r in reports}) == 1:
        return True
    print(f"{case.folder.name}, {problem.name}: {reports}", flush=True)
    return False


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tests.conformance.sdp", description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA / "sdp", help="holds the cases")
    has_mpi = shutil.which("mpirun") and (COMMAND.parent / "libinfimum_mpi.so").exists()
    results = [
        passes(case, problem, [1, 3] if has_mpi and problem == case.inputs[0] else [1])
        for case in public_cases(parser.parse_args().data)
        for problem in case.inputs
    ]
    print(f"public programs: {sum(results)} of {len(results)} inputs match the reference")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
