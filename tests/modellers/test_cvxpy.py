import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests.solver_test_helpers import StandardTestInfeasibleProblems, StandardTestLPs

from infimum.cvxpy import INFIMUM

LEFT_OUT = {"test_lp_7": "asks SDPA whether it was built with GMP"}
SUITE = {
    name: getattr(kind, name)
    for kind in (StandardTestLPs, StandardTestInfeasibleProblems)
    for name in vars(kind)
    if name.startswith(("test_lp", "test_mi_lp"))
}


@pytest.mark.parametrize("name", SUITE)
def test_cvxpys_own_suite(name):
    if name in LEFT_OUT:
        pytest.skip(LEFT_OUT[name])
    SUITE[name](solver=INFIMUM())


@pytest.fixture
def fit():
    random = np.random.default_rng(1)
    x, b = cp.Variable(20), cp.Parameter(60, value=random.normal(size=60))
    return cp.Problem(
        cp.Minimize(cp.norm1(random.normal(size=(60, 20)) @ x - b)), [cp.sum(x) == 1, x <= 0.3]
    )


def test_a_new_parameter_is_solved_from_the_last_basis(fit):
    fit.solve(solver=INFIMUM())
    first = fit.solver_stats.num_iters
    fit.parameters()[0].value += 1e-3 * np.arange(60) / 60
    value = fit.solve(solver=INFIMUM(), warm_start=True)
    assert fit.solver_stats.num_iters < first / 4
    duals = [constraint.dual_value for constraint in fit.constraints]
    assert value == pytest.approx(fit.solve(solver=cp.HIGHS))
    for ours, constraint in zip(duals, fit.constraints, strict=True):
        np.testing.assert_allclose(ours, constraint.dual_value, atol=1e-6)


def test_limits_logs_and_refusals(fit, capsys):
    with pytest.warns(UserWarning, match="inaccurate"):
        fit.solve(solver=INFIMUM(), max_iterations=3, verbose=True)
    assert fit.status == cp.USER_LIMIT and "iteration_limit" in capsys.readouterr().out
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cp.norm2(cp.Variable(2) - 1))).solve(solver=INFIMUM())
