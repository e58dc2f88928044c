import os
import signal
import threading
import time

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from harness import BUILD, GRID, GRID_OPTIMUM

import infimum


def test_random_edits_agree_with_solving_afresh():
    random = np.random.default_rng(1)
    a, cost, limits = random.random((5, 6)), random.random(6), 1 + random.random(5)
    model = infimum.Model(maximize=True, offset=3)
    model.add_columns(cost, 0, 2)
    model.add_rows(a, upper=limits)
    for edit in random.integers(0, 8, 200):
        i, j, value = random.integers(len(a)), random.integers(len(cost)), random.random()
        row, column = random.random(len(cost)), random.random(len(a))
        if edit == 0:
            a[i, j] = value * (value > 0.3)
            model.set_coefficient(i, j, 9)
            model.set_coefficient(i, j, a[i, j])
        elif edit == 1:
            cost[j], limits[i] = value, 1 + value
            model.set_cost(j, value)
            model.set_row_bounds(i, -np.inf, 1 + value)
        elif edit in (2, 3):
            a, limits = np.vstack([a, row]), np.append(limits, 1)
            sparse = scipy.sparse.csr_array([row])
            model.add_row(dict(enumerate(row)), upper=1) if edit == 2 else model.add_rows(
                sparse, upper=1
            )
        elif edit in (4, 5):
            a, cost = np.column_stack([a, column]), np.append(cost, value)
            if edit == 4:
                model.add_column(value, 0, 2, dict(enumerate(column)))
            else:
                model.add_columns([value], 0, 2, column[:, None])
        elif min(a.shape) > 2:
            a, cost, limits = (
                np.delete(np.delete(a, i, 0), j, 1),
                np.delete(cost, j),
                np.delete(limits, i),
            )
            model.remove([i], [j])
        if value < 0.5:
            wanted = 3 - scipy.optimize.linprog(-cost, a, limits, bounds=(0, 2)).fun
            assert model.solve().objective == pytest.approx(wanted)
    np.testing.assert_array_equal(model.matrix.toarray(), a)


def test_a_second_solve_starts_from_the_basis(tmp_path):
    model = infimum.Model.read(GRID)
    first = model.solve(method="simplex")
    assert first.objective == pytest.approx(GRID_OPTIMUM) and first.evidence["passed"]
    assert model.solve().iterations == 0 < model.solve(warm=False).iterations
    model.add_row({model.add_column(1, name="extra"): 1}, lower=5, name="at_least")
    model.write(tmp_path / "more.mps.gz")
    again = infimum.Model.read(tmp_path / "more.mps.gz")
    assert (again.column_names[-1], again.row_names[-1]) == ("extra", "at_least")
    assert again.solve().objective == pytest.approx(GRID_OPTIMUM + 5)


def test_a_refused_edit_changes_nothing():
    model = infimum.Model()
    model.add_columns([1, 2])
    for edit, error in [
        (lambda: model.add_row({2: 1.0}), IndexError),
        (lambda: model.add_column(entries={0: 1.0}), IndexError),
        (lambda: model.set_cost(-1, 1), IndexError),
        (lambda: model.remove(columns=[0, 2]), IndexError),
        (lambda: model.add_rows(np.ones((1, 3))), ValueError),
        (lambda: model.add_columns([1], names=["a", "b"]), ValueError),
        (lambda: model.set_column_bounds(0, 1, [2]), TypeError),
        (lambda: model.cost.fill(0), ValueError),
    ]:
        with pytest.raises(error):
            edit()
    assert model.shape == (0, 2) and model.solve().objective == 0


def test_rays_prove_their_status():
    model = infimum.Model(maximize=True)
    model.add_columns([1, 0])
    model.add_row({0: 1, 1: -1}, upper=1)
    unbounded = model.solve()
    assert unbounded.status == "unbounded" and 0 < unbounded.ray[0] <= unbounded.ray[1]
    model.add_row({0: 1, 1: 1}, upper=-1)
    infeasible = model.solve()
    assert infeasible.status == "infeasible" and infeasible.x is None and infeasible.ray[1] < 0


@pytest.mark.filterwarnings("ignore:.*Latin-1")
def test_errors_name_the_file_whatever_its_bytes(model):
    with pytest.raises(infimum.InputError, match=r"model\.lp:\d"):
        infimum.Model.read(model(b"Minimize\n x + \xff ^ \xfe\nSubject To\n x >=\nEnd\n"))


@pytest.mark.skipif(not (BUILD / "libinfimum_chip_float.so").exists(), reason="needs Verilator")
def test_the_accelerator():
    result = infimum.linprog(
        [-1, -2], [[1, 1], [1, 3]], [4, 6], options={"device": "sim", "presolve": False}
    )
    assert result.fun == pytest.approx(-5)


@pytest.fixture
def slow(slow_model):
    return infimum.Model.read(slow_model)


def test_a_callback_can_stop_or_fail(slow):
    events = []
    result = slow.solve(progress=lambda now: events.append(now) or len(events) == 2)
    assert result.status == "interrupted" and events[1].seconds > events[0].seconds
    with pytest.raises(RuntimeError, match="in use"):
        slow.solve(progress=lambda _: slow.set_cost(0, 1))
    slow.set_cost(0, 1)


def test_ctrl_c_reaches_a_solve_from_a_thread_that_runs_meanwhile(slow):
    def interrupt_once_solving():
        while True:
            try:
                _ = slow.shape
            except RuntimeError:
                return os.kill(os.getpid(), signal.SIGINT)
            time.sleep(0.01)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt_once_solving, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        slow.solve()
    # The basis is that of the stop, not of an optimum.
    assert slow.solve(max_iterations=1).status == "iteration_limit"
    signal.signal(signal.SIGINT, previous)
