"""Wild small programs against an exact oracle. INFIMUM_FAMILY_MODELS=100000 runs the whole set."""

import os
import shutil
from fractions import Fraction

import lp_families
import pytest

import infimum

MODELS = int(os.environ.get("INFIMUM_FAMILY_MODELS", "1000"))
METHODS = [
    {},
    {"method": "simplex", "presolve": False},
    {"method": "simplex", "variant": "primal"},
    {"method": "tableau"},
    {"method": "barrier", "presolve": False},
    {"method": "barrier", "crossover": False},
    {"method": "barrier", "linear_solver": "iterative"},
    {"method": "pdhg", "presolve": False},
    {"method": "pdhg", "crossover": False},
]

pytestmark = pytest.mark.skipif(not shutil.which("esolver"), reason="QSopt_ex is not installed")


def solved(seed, folder, padding=0):
    """The model and its true answer. Padding is a harmless block that makes it larger."""
    lp = lp_families.program(seed)
    status, optimum = lp_families.oracle(lp, folder / "oracle.lp")
    ring = [lp.column(0, 0, 3) for _ in range(padding)]
    for k in range(padding):
        lp.row({ring[k]: 1, ring[k - 1]: 2, ring[k - 7]: -1}, "<=", 4)
    (folder / "model.lp").write_text(lp.text())
    return infimum.Model.read(folder / "model.lp"), status, optimum


def is_right(result, status, optimum):
    if result.status != status:
        return False
    return status != "optimal" or abs(Fraction(result.objective) - optimum) <= 1e-6 * max(
        1, abs(optimum)
    )


@pytest.mark.parametrize(("count", "padding"), [(MODELS, 0), (100, 400)])
def test_every_method_gives_the_true_answer(tmp_path, count, padding):
    wrong, seen = [], set()
    for seed in range(count):
        model, status, optimum = solved(seed, tmp_path, padding)
        seen.add(status)
        for options in METHODS:
            result = model.solve(warm=False, threads=1, **options)
            if not is_right(result, status, optimum):
                wrong.append((seed, options, result.status, result.objective, status, optimum))
        exact = model.solve(warm=False, exact=True)
        assert exact.status == status, seed
        assert status != "optimal" or exact.objective_exact == optimum, seed
    assert not wrong
    assert seen == {"optimal", "infeasible", "unbounded"}
