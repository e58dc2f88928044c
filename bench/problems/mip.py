"""The public models with integer columns, and what is known of their optima."""

import csv
from dataclasses import dataclass
from pathlib import Path

from bench.harness.solvers import Run

ROUNDED_REFERENCE = 2e-6
"""Some published optima have only seven digits."""
REFERENCE_GAP = 1e-4
"""Of a reference that another solver has computed."""


@dataclass(frozen=True)
class IntegerProblem:
    name: str
    path: Path
    least: float = -float("inf")
    most: float = float("inf")
    """The optimum is between these two. All the models minimise."""

    def fault(self, got: Run, gap: float) -> str:
        """Why the answer is wrong, if it is. Stopping at a limit is not."""
        bound = got.report.get("bound", -float("inf"))
        if got.status not in ("optimal", "time_limit"):
            return f"the status is {got.status}"
        if bound > self.most:
            return f"the bound {bound} is beyond the optimum"
        if got.objective is not None and got.objective < self.least:
            return f"the objective {got.objective} is below the optimum"
        if got.status == "optimal" and not (
            got.objective is not None and got.objective - bound <= gap * abs(got.objective) + 1e-5
        ):
            return f"the objective {got.objective} is not within the gap"
        return ""


def integer_problems(data: Path, *folders: str) -> list[IntegerProblem]:
    """The models of these folders within `data`, but for the two that have no integers."""
    with (data / "mip" / "reference.tsv").open(newline="") as table:
        known = {row["name"]: row for row in csv.DictReader(table, delimiter="\t")}
    problems = []
    for path in (path for folder in folders for path in sorted((data / folder).glob("*.gz"))):
        name = path.name.partition(".")[0]
        if name in known:
            row = known[name]
            value = float(row["objective"])
            error = ROUNDED_REFERENCE * (1 + abs(value))
            below = REFERENCE_GAP * abs(value) if "gap" in row["source"] else 0
            least = value - error - below if row["status"] == "optimal" else -float("inf")
            problems.append(IntegerProblem(name, path, least, value + error))
        elif name not in ("simplicity_long", "utopia_long"):
            problems.append(IntegerProblem(name, path))
    return problems
