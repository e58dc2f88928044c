"""A tableau that stays on the chip from one solve to the next."""

import numpy as np
import pytest
import scipy.optimize
from harness import BUILD, COMMAND

import infimum
from bench.harness.board import served_board
from examples.control import control

pytestmark = pytest.mark.skipif(
    not (BUILD / "libinfimum_chip_float.so").exists(), reason="Verilator is not installed"
)
STATUSES = {0: "optimal", 2: "infeasible", 3: "unbounded"}


def assert_is_right(model, result):
    rows = scipy.optimize.LinearConstraint(model.matrix, *model.row_bounds)
    truth = scipy.optimize.milp(
        model.cost, constraints=rows, bounds=model.column_bounds, options={"presolve": False}
    )
    assert result.status == STATUSES[truth.status]
    if truth.status == 0:
        assert result.objective == pytest.approx(truth.fun, rel=1e-7, abs=1e-7)


class Varied:
    """Has every kind of row and column. The edits keep the kinds."""

    def __init__(self, seed, rows=14, cols=20):
        self.random = random = np.random.default_rng(seed)
        self.a = random.normal(size=(rows, cols)) * (random.random((rows, cols)) < 0.6)
        sides = np.array([[0, 0], [-1, 1], [-np.inf, 1], [-1, np.inf], [-np.inf, np.inf]])
        self.row_sides = sides[random.choice(4, rows)].T
        self.col_sides = sides[random.choice(5, cols, p=[0.1, 0.3, 0.15, 0.3, 0.15])].T
        self.model = infimum.Model()
        self.model.add_columns(np.zeros(cols))
        self.model.add_rows(self.a)
        self.edit_bounds()
        self.edit_costs()

    def edit_bounds(self):
        x = self.random.normal(size=self.a.shape[1])
        self.model.column_bounds = x + self.col_sides * (0.1 + self.random.random(x.size))
        self.model.row_bounds = self.a @ x + self.row_sides

    def edit_costs(self):
        def multipliers(sides):
            size = self.random.random((2, sides.shape[1])) * np.isfinite(sides)
            return size[0] - size[1]

        self.model.cost = multipliers(self.row_sides) @ self.a + multipliers(self.col_sides)


@pytest.mark.parametrize("device", ["sim", "sim:fixed"])
@pytest.mark.parametrize("edits", ["b" * 6, "c" * 6, "bbcbxbxc", "cxbcx"])
def test_edits_of_bounds_and_costs_are_solved_on_the_chip(device, edits):
    usages = []
    for seed in range(6):
        problem = Varied(seed)
        for edit in "  " + edits:
            if edit in "bx":
                problem.edit_bounds()
            if edit in "cx":
                problem.edit_costs()
            result = problem.model.solve(device=device, presolve=False)
            assert_is_right(problem.model, result)
            if edit != " ":
                usages.append(result.device)
    total = {name: sum(u[name] for u in usages) for name in ("loads", "pivots", "host_pivots")}
    assert total["loads"] < 0.3 * len(usages)
    assert total["host_pivots"] <= 0.02 * total["pivots"]


def test_other_edits_load_a_new_tableau():
    problem = Varied(1)
    model = problem.model

    def loads():
        result = model.solve(device="sim", presolve=False)
        assert_is_right(model, result)
        return result.device["loads"]

    assert [loads(), loads()] == [1, 0]
    model.set_coefficient(0, 0, 3)
    assert [loads(), loads()] == [1, 0]
    row = model.add_row({0: 1}, -100, 100)
    assert [loads(), loads()] == [1, 0]
    model.set_row_bounds(row, 1e4, 2e4)
    model.set_column_bounds(0, -5, 5)
    assert loads() > 0 and model.solve(device="sim").status == "infeasible"
    model.set_row_bounds(row, -100, 100)
    loads()
    assert model.solve(device="sim", warm=False, presolve=False).device["restarts"] == 0


def test_many_models_do_not_use_up_a_servers_connections(server):
    models = [Varied(seed).model for seed in range(40)]
    for model in models + models[:3]:
        assert_is_right(model, model.solve(device=server))


def test_solve_all_shares_the_models_out():
    models = [Varied(seed).model for seed in range(9)]
    results = infimum.solve_all(models, device="sim,sim:fixed", presolve=False)
    for model, result in zip(models, results, strict=True):
        assert_is_right(model, result)
    assert {result.device["name"] for result in results} == {"sim", "sim:fixed"}


def test_the_controller_needs_one_round_trip_for_most_steps():
    with served_board(command=COMMAND) as board:
        usages = []
        for model, result in control(board, 12):
            assert_is_right(model, result)
            usages.append(result.device)
    assert all(u["loads"] == u["host_pivots"] == 0 and u["restarts"] == 1 for u in usages[2:])
    assert np.median([u["round_trips"] for u in usages]) == 1
