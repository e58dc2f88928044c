"""The public problems with their reference answers, and the generated dense ones."""

import csv
import os
import random
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DEFAULT_DATA = Path(os.environ.get("INFIMUM_DATA") or ROOT.parent / "shared" / "data")
DEFINITE = ("optimal", "infeasible", "unbounded")
OBJECTIVE_TOLERANCE = 1e-6
"""Relative, or absolute for an objective below 1."""
LEAST_DIGITS = 11
"""A reference that shows fewer has dropped its trailing zeros."""


@dataclass(frozen=True)
class Problem:
    name: str
    path: Path
    status: str
    """A definite status, `refused` for a file that is no LP, or `unknown`."""
    objective: float | None
    digits: str = ""
    """The objective as the reference prints it."""
    is_exact: bool = False
    """Whether those are the digits of the double nearest to the true optimum."""

    def has_digits_of(self, value: Fraction) -> bool:
        """Whether `value` rounds to all the digits of the reference."""
        if self.is_exact:
            return float(value) == self.objective
        reference = Decimal(self.digits)
        rounding = Context(max(len(reference.as_tuple().digits), LEAST_DIGITS))
        return rounding.divide(value.numerator, value.denominator) == reference

    def contradicts(self, status: str, objective: float | None) -> bool:
        """True for a wrong answer. Stopping without an answer is not one."""
        if self.status == "unknown" or status not in DEFINITE:
            return False
        if status != self.status:
            return True
        if status != "optimal" or self.objective is None:
            return False
        allowed = OBJECTIVE_TOLERANCE * max(1.0, abs(self.objective))
        return objective is None or not abs(objective - self.objective) <= allowed


def public_problems(data: Path, *prefixes: str) -> list[Problem]:
    """The problems of reference.tsv whose names start with one of `prefixes`."""
    with (data / "reference.tsv").open(newline="") as table:
        return [
            Problem(
                name=row["file"].removesuffix(".mps.gz"),
                path=data / row["file"],
                status=row["status"],
                objective=float(row["objective"]) if row["objective"] else None,
                digits=row["objective"],
                is_exact=row["source"].startswith("exact"),
            )
            for row in csv.DictReader(table, delimiter="\t")
            if row["file"].startswith(prefixes)
        ]


def write_dense(path: Path, size: int, gaussian: bool, seed: int = 1, cols: int = 0) -> None:
    """Writes: minimise c.x subject to Ax <= b and x >= 0, with every entry of A random.

    A has `size` rows, and as many columns unless `cols` is given.

    Uniform: A and -c lie in [0, 1) and b near size / 4, so x = 0 is feasible.
    Gaussian: b and c are built around a random primal and a random dual feasible point, so an
    optimum exists, but x = 0 is feasible for neither problem.
    """
    rng = random.Random(seed)
    draw = rng.gauss if gaussian else rng.random
    columns = [[round(draw(), 6) for _ in range(size)] for _ in range(cols or size)]
    if gaussian:
        x, y = ([rng.random() for _ in range(count)] for count in (len(columns), size))
        rhs = [dot(list(row), x) + rng.random() for row in zip(*columns, strict=True)]
        cost = [rng.random() - dot(column, y) for column in columns]
    else:
        rhs = [size / 4 * (1 + rng.random()) for _ in range(size)]
        cost = [-rng.random() for _ in columns]

    def entry(owner: str, row: str, value: float) -> str:
        return f"    {owner:<8}  {row:<8}  {value:12.6f}\n"

    with path.open("w") as file:
        file.write("NAME          DENSE\nROWS\n N  COST\n")
        file.writelines(f" L  R{i}\n" for i in range(size))
        file.write("COLUMNS\n")
        for j, column in enumerate(columns):
            file.write(entry(f"C{j}", "COST", cost[j]))
            file.writelines(entry(f"C{j}", f"R{i}", value) for i, value in enumerate(column))
        file.write("RHS\n")
        file.writelines(entry("RHS", f"R{i}", value) for i, value in enumerate(rhs))
        file.write("ENDATA\n")


def dot(left: list[float], right: list[float]) -> float:
    return sum(a * b for a, b in zip(left, right, strict=True))
