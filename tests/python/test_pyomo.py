import pyomo.environ as pyo
import pytest
from harness import BUILD
from pyomo.gdp import Disjunction

import infimum.pyomo  # noqa: F401


@pytest.fixture
def plan():
    """The optimum is 36 + 7, at x = 2 and y = 6."""
    m = pyo.ConcreteModel()
    m.x, m.y, m.w = (pyo.Var(within=pyo.NonNegativeReals) for _ in range(3))
    m.switch = pyo.Var(within=pyo.Binary)
    m.switch.fix(1)
    m.hours = pyo.Param(initialize=18, mutable=True)
    m.profit = pyo.Objective(expr=3 * m.x + 5 * m.y - m.w + 7 * m.switch, sense=pyo.maximize)
    m.first = pyo.Constraint(expr=m.x * m.switch <= 4)
    m.part = pyo.Block()
    m.part.second = pyo.Constraint(expr=(-50, 2 * m.y + 1, 13))
    m.third = pyo.Constraint(expr=-3 * m.x - 2 * m.y - m.w >= -m.hours)
    m.off = pyo.Constraint(expr=m.x <= 0)
    m.off.deactivate()
    m.dual, m.rc, m.slack = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(3))
    return m


def solve(model, **arguments):
    return pyo.SolverFactory("infimum").solve(model, **arguments)


def test_values_duals_and_reduced_costs(plan):
    results = solve(plan)
    pyo.assert_optimal_termination(results)
    assert [plan.x(), plan.y(), plan.profit(), results.problem.upper_bound] == pytest.approx(
        [2, 6, 43, 43]
    )
    rows = (plan.first, plan.part.second, plan.third)
    assert [plan.dual[row] for row in rows] == pytest.approx([0, 1.5, -1])
    assert [plan.rc[plan.x], plan.rc[plan.w], plan.slack[plan.first]] == pytest.approx([0, -2, 2])
    plan.hours = 19
    solve(plan)
    assert plan.profit() == pytest.approx(44)


def test_loading_can_wait(plan):
    results = solve(plan, load_solutions=False)
    assert plan.x.value is None
    plan.solutions.load_from(results)
    assert [plan.x(), plan.dual[plan.third]] == pytest.approx([2, -1])


def test_termination_conditions(plan):
    def ending(**arguments):
        return str(solve(plan, **arguments).solver.termination_condition)

    assert ending(options={"max_iterations": 0, "presolve": False}) == "maxIterations"
    assert ending(timelimit=1e-12) == "maxTimeLimit"
    plan.x.setlb(5)
    assert ending() == "infeasible"
    plan.first.deactivate()
    plan.third.deactivate()
    assert ending() == "unbounded" and plan.x.value is None


def test_a_constraint_without_variables_still_counts(plan):
    plan.never = pyo.Constraint(expr=plan.switch <= 0)
    assert solve(plan).solver.termination_condition == pyo.TerminationCondition.infeasible


def test_options_and_tee(plan, capsys):
    with pyo.SolverFactory("infimum", options={"presolve": "false"}) as solver:
        assert solver.available() and len(solver.version()) == 3
        solver.options["method"] = "tableau"
        solver.solve(plan, tee=True, symbolic_solver_labels=True)
        assert "optimal, objective 43; tableau" in capsys.readouterr().out
        results = solver.solve(plan, options_string="method=barrier time-limit=60")
        assert "barrier" in results.solver.termination_message and not capsys.readouterr().out
        with pytest.raises(ValueError, match="unknown option 'mipgap'"):
            solver.solve(plan, options={"mipgap": 0})


@pytest.mark.skipif(not (BUILD / "libinfimum_chip_float.so").exists(), reason="needs Verilator")
def test_a_device(plan):
    results = solve(plan, device="sim", options={"presolve": False})
    assert results.solver.device["pivots"] > 0 and plan.profit() == pytest.approx(43)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda m: pyo.Constraint(expr=m.x * m.y <= 1), "extra is nonlinear"),
        (lambda m: pyo.Constraint(expr=pyo.exp(m.x) <= 9), "extra is nonlinear"),
        (lambda m: pyo.Objective(expr=m.x), "2 active objectives"),
        (lambda m: Disjunction(expr=[[m.x <= 1], [m.y <= 1]]), "has a Disjunct"),
    ],
)
def test_other_kinds_of_model_are_refused(plan, make, cause):
    plan.extra = make(plan)
    with pytest.raises(ValueError, match=cause):
        solve(plan)


def test_integers_and_ordered_sets(plan):
    plan.hours = 17
    plan.x.domain = pyo.NonNegativeIntegers
    results = solve(plan, warmstart=True, options={"gap": 0})
    assert [plan.x(), plan.y(), results.problem.upper_bound] == pytest.approx([2, 5.5, 40.5])
    assert plan.dual[plan.third] == pytest.approx(-2.5)
    plan.either = pyo.SOSConstraint(rule=lambda m: [m.x, m.y], sos=1)
    solve(plan)
    assert [plan.x(), plan.y()] == [0, 6]
    pyo.assert_optimal_termination(solve(plan, options={"relax": True}))
