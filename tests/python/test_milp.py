from pathlib import Path

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import infimum


@pytest.mark.parametrize("seed", range(40))
def test_milp_and_linprog_agree_with_scipy(seed):
    rng = np.random.default_rng(seed)
    a = rng.integers(-4, 12, (8, 16)) * (rng.random((8, 16)) < 0.5)
    cost, kinds = rng.integers(-9, 4, 16), rng.choice([0, 1, 1, 1, 2, 3], 16)
    lower, upper = np.where(kinds >= 2, 2, 0), rng.integers(2, 7, 16)
    sides = rng.integers(5, 60, 8)
    arguments = {
        "integrality": kinds,
        "bounds": scipy.optimize.Bounds(lower, upper),
        "constraints": scipy.optimize.LinearConstraint(scipy.sparse.csr_array(a), ub=sides),
        "options": {"mip_rel_gap": 0},
    }
    ours, theirs = infimum.milp(cost, **arguments), scipy.optimize.milp(cost, **arguments)
    assert ours.success and ours.fun == pytest.approx(theirs.fun, abs=1e-4)
    assert ours.mip_dual_bound == pytest.approx(ours.fun) and ours.mip_node_count >= 0
    bounds = np.column_stack([lower, upper])
    plain = infimum.linprog(cost, a, sides, bounds=bounds, integrality=kinds)
    assert plain.fun == pytest.approx(ours.fun, rel=1e-4) and plain.ineqlin.marginals.size == 8


def test_milp_takes_scipys_forms_of_constraints():
    row = scipy.optimize.LinearConstraint([2, 2], ub=7)
    for constraints in (row, [row], [row] * 3, ([[2, 2]], 0, 7), [([2, 2], 0, 7), row]):
        assert infimum.milp([-1, -1], integrality=1, constraints=constraints).fun == -3
    assert infimum.milp([1], integrality=1, constraints=([[2]], 1, 1)).status == 2
    assert infimum.milp([-1], integrality=1).status == 3
    with pytest.raises(ValueError, match="integrality"):
        infimum.milp([1], integrality=4)


def knapsack():
    rng = np.random.default_rng(0)
    model = infimum.Model(maximize=True)
    weights = rng.integers(20, 99, (5, 40))
    model.add_columns(weights.sum(axis=0) + rng.integers(0, 50, 40), upper=1, integer=True)
    model.add_rows(weights, upper=weights.sum(axis=1) // 2)
    return model


def test_each_incumbent_is_feasible_and_better():
    model, found = knapsack(), []
    result = model.solve(gap=0.005, on_incumbent=found.append)
    objectives = [incumbent.objective for incumbent in found]
    assert objectives == sorted(set(objectives)) and objectives[-1] == result.objective
    for incumbent in found:
        assert (model.matrix @ incumbent.x <= model.row_bounds[1]).all()
        assert incumbent.objective == model.cost @ incumbent.x <= incumbent.bound
    assert result.gap <= 0.005 and model.integer.all()
    assert model.solve(relax=True).bound is None


def test_a_callback_can_stop_the_search_and_a_start_is_kept():
    model = knapsack()
    first = model.solve(gap=0, on_incumbent=lambda _: True)
    assert first.status == "interrupted" and first.evidence["passed"]
    found = []
    model.solve(start=first.x, node_limit=1, on_incumbent=found.append)
    assert found[0].objective == first.objective


def test_conditions_follow_their_columns_through_a_removal():
    model = infimum.Model(maximize=True)
    model.add_columns([9, 1, 2, 1, 0], upper=[1, 5, 4, np.inf, 1])
    model.add_sos(1, [1, 2])
    model.set_integer(4)
    for value, limit in ((False, 3), (True, 6)):
        model.make_indicator(model.add_row({3: 1}, upper=limit), 4, value)
    model.remove(columns=[0])
    assert model.solve().x.tolist() == [0, 4, 6, 1]


def test_nearly_repeated_rows_do_not_cost_the_optimum():
    model = infimum.Model.read(Path(__file__).with_name("tight_optimum.lp"))
    for seed in range(60):
        result = model.solve(gap=0, seed=seed, threads=1 + seed % 2)
        assert result.objective == pytest.approx(-12835.4961389, abs=1e-4), seed


@pytest.mark.parametrize("seed", range(12))
def test_a_huge_bound_changes_no_optimum(seed):
    rng = np.random.default_rng(seed)
    a = rng.integers(-9, 12, (6, 10)) * rng.choice([1, 1 / 3, 1 / 7], (6, 1))
    cost, sides = rng.integers(5, 30, 10), a @ rng.uniform(0, 6, 10)
    model = {"constraints": (a, sides, sides + 9), "integrality": np.ones(10)}
    theirs = scipy.optimize.milp(cost, **model, bounds=(0, 1e4), options={"mip_rel_gap": 0})
    ours = infimum.milp(cost, **model, bounds=(0, 1e15), options={"heuristics": False, "gap": 0})
    assert ours.fun == pytest.approx(theirs.fun)
