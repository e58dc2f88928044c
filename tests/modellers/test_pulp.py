"""It runs with PuLP 3 and with PuLP 4."""

import pulp
import pytest

from infimum.pulp import INFIMUM

try:
    from pulp.tests.solver_common import BaseSolverTest
except ImportError:
    from pulp.tests.test_pulp import BaseSolverTest


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class TestPulpsOwnSuite(BaseSolverTest.PuLPTest):
    solveInst = INFIMUM


@pytest.fixture
def plan():
    problem = pulp.LpProblem("plan", pulp.LpMaximize)
    x, y = problem.add_variable("x", 0, 4), problem.add_variable("y", 0, cat=pulp.LpInteger)
    problem += 3 * x + 2 * y + 1
    problem += 2 * x + 2 * y <= 13, "capacity"
    problem += x + y >= 1, "least"
    return problem


def test_values_duals_and_slacks(plan):
    assert plan.solve(pulp.getSolver("INFIMUM", msg=False, gapRel=0)) == pulp.LpStatusOptimal
    assert plan.objective.value() == 17.5
    plan.solve(INFIMUM(mip=False, msg=False, options=["method=barrier"]))
    assert [(v.varValue, v.dj) for v in plan.variables()] == [(4, 1), (2.5, 0)]
    assert [(row.pi, row.slack) for row in plan.constraints()] == [(1, 0), (0, -5.5)]


def test_a_limit_a_start_and_a_log(plan, tmp_path, capsys):
    assert plan.solve(INFIMUM(timeLimit=0, logPath=tmp_path / "log")) == pulp.LpStatusNotSolved
    assert (
        "time_limit" in capsys.readouterr().out and "time_limit" in (tmp_path / "log").read_text()
    )
    plan.variables()[1].setInitialValue(5)
    plan.solve(
        INFIMUM(msg=False, warmStart=True, gapRel=10, heuristics=False, cuts=False, presolve=False)
    )
    assert plan.objective.value() == 15.5
