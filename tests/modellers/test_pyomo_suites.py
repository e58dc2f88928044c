"""Pyomo's own models and tests. Its packages lack the models' answers, so HiGHS gives those."""

import inspect

import highspy
import pyomo.environ as pyo
import pyomo.solvers.tests.models  # noqa: F401
import pytest
from harness import COMMAND
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.tests.solvers import test_solvers as theirs
from pyomo.core.kernel.block import IBlock
from pyomo.solvers.tests.models.base import all_models

from infimum.pyomo import InfimumPersistent

MODELS = {
    name: kind for name, kind in all_models().items() if name.startswith(("LP_", "MILP_", "SOS"))
}
SOS_OPTIMA = {"SOS1": 4, "SOS2": 0}
"""HiGHS has no ordered sets."""


def built(name):
    case = MODELS[name]()
    case.generate_model(["dual", "rc", "slack"])
    case.warmstart_model()
    return case


def highs_answer(case, path):
    case.model.write(str(path), format="mps")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    highs.run()
    return highs.getObjectiveValue()


@pytest.mark.parametrize("route", ["memory", "nl"])
@pytest.mark.parametrize("name", MODELS)
def test_the_linear_and_integer_models(name, route, tmp_path):
    case = built(name)
    if route == "memory":
        solver = pyo.SolverFactory("infimum")
        assert all(map(solver.has_capability, case.capabilities))
    else:
        solver = pyo.SolverFactory("asl", executable=str(COMMAND), solver="infimum")
    results = solver.solve(
        case.model, load_solutions=False, **({"warmstart": True} if route == "memory" else {})
    )
    ending = str(results.solver.termination_condition)
    assert ending == next((word for word in ("infeasible", "unbounded") if word in name), "optimal")
    if ending != "optimal":
        return
    if isinstance(case.model, IBlock):
        case.model.load_solution(results.solution(0))
    else:
        case.model.solutions.load_from(
            results, default_variable_value=solver.default_variable_value()
        )
    [objective] = case.model.component_data_objects(pyo.Objective, active=True)
    optimum = (
        SOS_OPTIMA[name[:4]] if "SOS" in name else highs_answer(built(name), tmp_path / "model.mps")
    )
    assert pyo.value(objective) == pytest.approx(optimum, abs=1e-6)
    for row in case.model.component_data_objects(pyo.Constraint, active=True):
        body = pyo.value(row.body)
        assert (row.lb is None or row.lb < body + 1e-6) and (row.ub is None or row.ub > body - 1e-6)


@pytest.mark.parametrize("name", [name for name in MODELS if "unique_duals" in name])
def test_both_routes_give_the_same_duals(name):
    found = []
    for solver in (
        pyo.SolverFactory("infimum"),
        pyo.SolverFactory("asl", executable=str(COMMAND), solver="infimum"),
    ):
        model = built(name).model
        solver.solve(model)
        found.append(
            {own.name: value for suffix in (model.dual, model.rc) for own, value in suffix.items()}
        )
    assert found[0] == pytest.approx(found[1]) and any(found[0].values())


# Each of Pyomo's tests of the new interface that it runs for HiGHS, and that of ordered sets.
LEFT_OUT = {
    "test_mutable_quadratic_objective_qp": "has a quadratic objective",
    "test_node_limit": "sets an option by HiGHS's name",
}


def their_tests():
    for kind in (
        theirs.TestDualSignConvention,
        theirs.TestSolvers,
        theirs.TestLegacySolverInterface,
    ):
        found = {}
        for name, test in vars(kind).items():
            if name.endswith(("_highs", "_scip_persistent")) and (
                "_highs" in name or "sos" in name
            ):
                body = inspect.getclosurevars(test).nonlocals["func"]
                found[body.__name__] = kind, body
        yield from (pytest.param(*case, id=name) for name, case in found.items())


@pytest.mark.parametrize(("kind", "test"), list(their_tests()))
def test_the_new_interface(kind, test):
    if test.__name__ in LEFT_OUT:
        pytest.skip(LEFT_OUT[test.__name__])
    name = "infimum_persistent" if kind is theirs.TestLegacySolverInterface else "infimum"
    test(kind(), *(name, InfimumPersistent, None)[: test.__code__.co_argcount - 1])


def test_a_persistent_solve_goes_on_from_its_basis():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(30), bounds=(0, None))
    m.need = pyo.Param(initialize=1, mutable=True)
    m.rows = pyo.Constraint(
        range(30), rule=lambda m, i: 3 * m.x[i] + m.x[(i + 1) % 30] + m.x[(i + 7) % 30] >= m.need
    )
    m.cost = pyo.Objective(expr=sum(m.x.values()))
    solver = SolverFactory("infimum")
    assert solver.solve(m).extra_info.iteration_count > 0
    m.need = 2
    results = solver.solve(m)
    assert results.extra_info.iteration_count == 0 and results.incumbent_objective == pytest.approx(
        12
    )
    m.curve = pyo.Constraint(expr=m.x[0] ** 2 <= 1)
    with pytest.raises(ValueError, match="curve is nonlinear"):
        solver.solve(m)
    m.curve.deactivate()
    assert solver.solve(m).incumbent_objective == pytest.approx(12)


def test_a_conflict_reaches_the_model_through_the_nl_route():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(0, 1)), pyo.Var(bounds=(0, 1))
    m.cost, m.need = pyo.Objective(expr=m.x), pyo.Constraint(expr=m.x + m.y >= 3)
    m.iis = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    pyo.SolverFactory("asl", executable=str(COMMAND), solver="infimum").solve(
        m, options={"iisfind": 1}
    )
    assert [m.iis[m.x], m.iis[m.y], m.iis[m.need]] == [3, 3, 1]
