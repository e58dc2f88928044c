"""Explains the public infeasible models, and has HiGHS confirm that each conflict is irreducible.

Where HiGHS disagrees or does not decide, rational arithmetic has the last word.
"""

import argparse
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import highspy
import numpy as np

from bench.harness.solvers import COMMAND, run
from bench.problems.lp import DEFAULT_DATA, Problem, public_problems

sys.path.insert(0, str(COMMAND.parent / "python"))

import infimum

STATUSES = {"kOptimal": "optimal", "kInfeasible": "infeasible"}


class Judge:
    """The model with no objective, and with only the bounds that have been put back."""

    def __init__(self, path: Path, conflict: dict) -> None:
        self.model = model = infimum.Model.read(path)
        self.members = []
        for key, names, bounds in (
            ("rows", model.row_names, model.row_bounds),
            ("columns", model.column_names, model.column_bounds),
        ):
            numbers = {name: k for k, name in enumerate(names)}
            for member in conflict[key]:
                k, side = numbers[member["name"]], int(member["side"] == "upper")
                self.members.append((key, k, side, bounds[side][k]))
        rows = sorted({k for key, k, *_ in self.members if key == "rows"})
        model.remove(rows=set(range(model.shape[0])) - set(rows))
        self.members = [
            (key, rows.index(k) if key == "rows" else k, *rest) for key, k, *rest in self.members
        ]
        model.cost, model.row_bounds, model.column_bounds = 0, (None, None), (None, None)
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.addVars(model.shape[1], *model.column_bounds)
        a = model.matrix.tocsr()
        self.highs.addRows(len(rows), *model.row_bounds, a.nnz, a.indptr, a.indices, a.data)
        self.doubts = 0
        for member in self.members:
            self.set(*member)

    def set(self, key: str, k: int, side: int, value: float) -> None:
        pair = [
            own[k] for own in (self.model.row_bounds if key == "rows" else self.model.column_bounds)
        ]
        pair[side] = value
        (self.model.set_row_bounds if key == "rows" else self.model.set_column_bounds)(k, *pair)
        (self.highs.changeRowBounds if key == "rows" else self.highs.changeColBounds)(k, *pair)

    def finds(self, status: str) -> bool:
        self.highs.run()
        if STATUSES.get(self.highs.getModelStatus().name) == status:
            return True
        self.doubts += 1
        return self.model.solve(exact=True).status == status

    def needless_members(self) -> int:
        needless = 0
        for key, k, side, value in self.members:
            self.set(key, k, side, np.inf if side else -np.inf)
            needless += not self.finds("optimal")
            self.set(key, k, side, value)
        return needless


def passes(problem: Problem) -> bool:
    report = run(
        [str(COMMAND), "explain", str(problem.path), "--json", "--quiet", "--threads=1"]
    ).report
    if not (
        report.get("conflict", {}).get("irreducible") and report.get("relaxation", {}).get("least")
    ):
        print(f"{problem.name}: no whole explanation", flush=True)
        return False
    judge = Judge(problem.path, report["conflict"])
    is_infeasible, needless = judge.finds("infeasible"), judge.needless_members()
    if not is_infeasible or needless or judge.doubts:
        print(
            f"{problem.name}: {'in' if is_infeasible else ''}feasible; {needless} of "
            f"{len(judge.members)} bounds are needless; {judge.doubts} exact solves",
            flush=True,
        )
    return is_infeasible and not needless


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m tests.conformance.conflicts", description=__doc__
    )
    parser.add_argument(
        "--data", type=Path, default=DEFAULT_DATA / "lp", help="holds reference.tsv"
    )
    problems = public_problems(parser.parse_args().data, "infeasible/")
    with ProcessPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(passes, problems))
    print(f"conflicts: {sum(results)} of {len(results)} are infeasible and irreducible")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
