import subprocess
import sys

import linopy
import numpy as np
import pandas as pd
import pypsa
import pytest
from harness import BUILD

import infimum.linopy
import infimum.linopy_public

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")
QUIET = {"log_to_console": False}


def network(committable=False):
    """Two buses with wind, gas and a battery, over two days."""
    hours = np.arange(48)
    n = pypsa.Network(snapshots=hours)
    n.add("Bus", ["north", "south"], v_nom=380)
    n.add("Line", "line", bus0="north", bus1="south", x=10, r=1, s_nom=90)
    n.add("Load", "town", bus="south", p_set=100 + 40 * np.sin(hours / 3.7))
    wind = 0.5 + 0.45 * np.cos(hours / 5.3)
    n.add(
        "Generator", "wind", bus="north", p_nom=150, p_max_pu=wind, marginal_cost=0.1 + hours / 900
    )
    n.add(
        "Generator",
        "gas",
        bus="south",
        p_nom=150,
        marginal_cost=50 + hours / 7,
        committable=committable,
        p_min_pu=0.3 * committable,
        start_up_cost=400,
    )
    n.add(
        "StorageUnit",
        "battery",
        bus="south",
        p_nom=20,
        max_hours=4,
        efficiency_store=0.9,
        marginal_cost=0.2,
    )
    return n


@pytest.mark.parametrize("committable", [False, True])
@pytest.mark.parametrize(
    "optimize",
    [
        lambda n: n.optimize(solver_name="infimum", gap=0, **QUIET),
        lambda n: infimum.linopy_public.optimize(n, gap=0),
    ],
)
def test_a_network_gets_the_answer_of_highs(optimize, committable):
    ours, theirs = network(committable), network(committable)
    assert optimize(ours) == ("ok", "optimal")
    theirs.optimize(solver_name="highs", mip_rel_gap=0, **QUIET)
    assert ours.objective == pytest.approx(theirs.objective)
    assert ours.buses_t.marginal_price.abs().max().max() > 1
    if not committable:
        np.testing.assert_allclose(
            ours.buses_t.marginal_price, theirs.buses_t.marginal_price, atol=1e-6
        )


def test_a_rolling_horizon():
    networks = {name: network() for name in ("infimum", "highs")}
    for name, n in networks.items():
        n.optimize.optimize_with_rolling_horizon(horizon=24, overlap=4, solver_name=name, **QUIET)
    np.testing.assert_allclose(*(n.generators_t.p["gas"] for n in networks.values()), atol=1e-5)


def test_infeasibilities_are_named():
    n = network()
    n.loads_t.p_set.loc[7, "town"] = 1000
    assert n.optimize(solver_name="infimum", **QUIET) == ("warning", "infeasible")
    text = n.model.format_infeasibilities()
    assert "Bus-nodal_balance[7, south]" in text and "Generator-fix-p-upper[7, gas]" in text
    assert len(n.model.compute_infeasibilities()) <= 8


def test_a_limit_without_a_solution_loads_nothing():
    n = network()
    assert n.optimize(solver_name="infimum", time_limit=0, **QUIET) == ("warning", "time_limit")
    assert n.generators_t.p.empty


def test_files(tmp_path):
    n, names = network(), {name: tmp_path / f"{name}.txt" for name in ("log_fn", "basis_fn")}
    model = n.optimize.create_model()
    model.solve(
        "infimum",
        **names,
        problem_fn=tmp_path / "model.lp",
        keep_files=True,
        solution_fn=tmp_path / "x.sol",
    )
    assert infimum.Model.read(tmp_path / "model.lp").solve().objective == pytest.approx(
        model.objective.value
    )
    assert " 0 iterations" not in names["log_fn"].read_text()
    model.solve("infimum", warmstart_fn=names["basis_fn"], log_fn=names["log_fn"])
    assert " 0 iterations" in names["log_fn"].read_text()


def test_masks_sets_indicators_and_semicontinuity():
    m, index = linopy.Model(), pd.RangeIndex(4, name="k")
    x = m.add_variables(
        0, 5, coords=[index], name="x", mask=pd.Series([True, False, True, True], index)
    )
    s = m.add_variables(3, 8, name="s", semi_continuous=True)
    on = m.add_variables(binary=True, name="on")
    m.add_sos_constraints(x, 1, "k")
    m.add_indicator_constraints(on, 1, 1 * s, "<=", 2)
    m.add_objective((x * np.array([1, 9, 3, 2])).sum() + s + 10 * on, sense="max")
    assert m.solve("infimum", **QUIET) == ("ok", "optimal")
    assert m.objective.value == 25 and s.solution == 0
    np.testing.assert_array_equal(x.solution, [0, np.nan, 5, 0])


def test_updates_are_made_in_place():
    m = linopy.Model()
    x, y = m.add_variables(0, 4, name="x"), m.add_variables(0, name="y")
    m.add_constraints(x + y <= 6, name="cap")
    m.add_objective(3 * x + 2 * y, sense="max")
    solver = linopy.solvers.Solver.from_name(
        "infimum", m, io_api="direct", track_updates=True, options=QUIET
    )
    own = solver.solver_model
    assert solver.solve().solution.objective == 16
    m.constraints["cap"].rhs = 7
    m.variables["x"].upper = 5
    assert solver.solve(m).solution.objective == 19 and solver.solver_model is own


def test_an_untested_version_is_refused():
    code = "import linopy; linopy.__version__ = '0.99.0'; import infimum.linopy"
    process = subprocess.run(
        [sys.executable, "-c", code], cwd=BUILD / "python", capture_output=True, text=True
    )
    assert "not with 0.99.0" in process.stderr and "linopy_public" in process.stderr
