"""Pickles, None as a bound, the file and page options, explanations, and batches."""

import copy
import multiprocessing
import pickle
import re
import urllib.request
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
from harness import BUILD, GRID, GRID_OPTIMUM, INFEASIBLE, ROOT

import infimum

CONDITIONS = ROOT / "tests/fuzz/seeds/lp/conditions.lp"


def objective_of(model):
    return model.solve().objective


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))]
)
@pytest.mark.parametrize("path", [GRID, CONDITIONS])
def test_a_copy_is_whole_and_apart(clone, path, tmp_path):
    model = infimum.Model.read(path)
    other = clone(model)
    model.write(tmp_path / "model.lp")
    model.set_cost(0, 1234)
    other.write(tmp_path / "other.lp")
    assert (tmp_path / "other.lp").read_text() == (tmp_path / "model.lp").read_text()


def test_a_pickle_keeps_long_decimals_and_reaches_a_worker(model):
    long = infimum.Model.read(
        model("Minimize\n x\nSubject To\n x >= 0.10000000000000000001\nEnd\n")
    )
    assert long.copy().solve(exact=True).objective_exact == Fraction("0.10000000000000000001")
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map(objective_of, [infimum.Model.read(GRID)]) == [pytest.approx(GRID_OPTIMUM)]


def test_the_first_layout_of_pickles_still_opens():
    model = pickle.loads((ROOT / "tests/python/model_version1.pickle").read_bytes())
    assert model.column_names == ["x", "y"] and model.solve().objective == 16.5


def test_none_is_no_bound_but_nan_is_an_error():
    model = infimum.Model()
    model.add_column(lower=None, upper=None)
    model.add_columns([1, 1], [None, 2], None)
    model.add_row({0: 1}, None, 3)
    model.add_rows([[1, 1, 0]], None, [None])
    model.set_column_bounds(2, None, 5)
    assert np.isinf(model.column_bounds).tolist() == [[True] * 3, [True, True, False]]
    assert np.array_equal(model.row_bounds, [[-np.inf] * 2, [3, np.inf]])
    model.column_bounds = [np.nan, None, 0], 9
    with pytest.raises(infimum.InputError, match=r"(?i)nan"):
        model.solve()


def test_the_commands_files(tmp_path):
    files = {
        "write_basis": "b.bas",
        "output": "x.json",
        "write_solution": "x.sol",
        "ranging": "r.csv",
    }
    first = infimum.Model.read(GRID).solve(**{key: tmp_path / name for key, name in files.items()})
    assert {path.name for path in tmp_path.iterdir()} == set(files.values())
    again = infimum.Model.read(GRID).solve(read_basis=tmp_path / "b.bas")
    assert first.iterations > 0 and again.iterations == 0
    with pytest.raises(infimum.InputError, match="missing"):
        infimum.Model.read(GRID).solve(report=tmp_path / "missing" / "page.html")


@pytest.mark.parametrize(
    ("command", "call"),
    [
        ("solve", lambda **o: infimum.Model.read(GRID).solve(**o)),
        ("solve", lambda **o: infimum.linprog([1], options=o)),
        ("explain", lambda **o: infimum.Model.read(GRID).explain(**o)),
        ("bp", lambda **o: infimum.basis_pursuit(np.eye(2, 3), [1, 2], **o)),
        ("lasso", lambda **o: infimum.lasso_path(np.eye(2, 3), [1, 2], 3, **o)),
        ("gram", lambda **o: infimum.gram([[1, 2]], precision=128, **o)),
        ("sdp", lambda **o: infimum.sdp(ROOT / "examples/kissing.m", 256, maxIterations=2, **o)),
    ],
)
def test_every_solve_writes_a_report(command, call, tmp_path):
    call(report=tmp_path / "page.html")
    assert f"<span>infimum {command}</span>" in (tmp_path / "page.html").read_text()


@pytest.mark.skipif(not (BUILD / "libinfimum_http.so").exists(), reason="needs cpp-httplib")
def test_a_solve_can_be_watched(slow_model, capsys):
    pages = []

    def look(_):
        if not pages:
            address = re.search(r"http://127\.0\.0\.1:\d+/", capsys.readouterr().err)[0]
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address) as page:
                pages.append(page.read().decode())
        return True

    assert infimum.Model.read(slow_model).solve(watch=True, progress=look).status == "interrupted"
    assert "running" in pages[0]


def test_an_explanation(model):
    found = infimum.Model.read(model(INFEASIBLE)).explain()
    assert found.conflict.rows == [
        infimum.Bound(0, "low", "lower"),
        infimum.Bound(1, "high", "upper"),
    ]
    assert found.relaxation.total == pytest.approx(1) and "low: x + y >= 3" in str(found)
    assert pickle.loads(pickle.dumps(found)).conflict == found.conflict


def test_many_models_in_one_call():
    random, models, expected = np.random.default_rng(1), [], []
    for k in range(60):
        c, a, b = random.normal(size=6), random.normal(size=(4, 6)), random.normal(size=4)
        models.append(infimum.Model())
        models[-1].add_columns(c, upper=3, integer=k % 3 == 0)
        models[-1].add_rows(a, upper=b)
        expected.append(
            scipy.optimize.linprog(c, a, b, bounds=(0, 3), integrality=int(k % 3 == 0)).fun
        )
    results = infimum.solve_all(models, threads=2, gap=0)
    assert [result.objective for result in results] == [
        pytest.approx(own, abs=1e-5) for own in expected
    ]
    models[7].set_cost(0, np.nan)
    with pytest.raises(infimum.InputError, match="model 7"):
        infimum.solve_all(models)
    with pytest.raises(infimum.InputError, match="twice"):
        infimum.solve_all([models[0]] * 2)
    assert models[0].solve(gap=0).objective == results[0].objective
