"""solve --exact and verify --exact, against arithmetic on paper and Python's fractions."""

import json
import random
from fractions import Fraction

import pytest
from harness import GRID, GRID_OPTIMUM, INFEASIBLE, UNBOUNDED, refusal, summary

THIRDS = "Maximize\n 0.1 x + 0.2 y + 1\nSubject To\n a: 3 x <= 1\n b: 0.7 y <= 1\nEnd\n"


@pytest.fixture
def proof(model, tmp_path):
    """Solves a model exactly, and returns its path and the saved solution."""

    def solve(text):
        path, saved = model(text), tmp_path / "proof.json"
        report = summary("solve", path, "--exact", "-o", saved)
        again = summary("verify", path, saved, "--exact")
        assert report["evidence"]["exact"]
        assert summary("verify", path, saved)["status"] == again["status"] == report["status"]
        assert again.get("objective_exact") == report.get("objective_exact")
        return path, json.loads(saved.read_text())

    return solve


def test_the_file_holds_the_fractions(proof):
    _, saved = proof(THIRDS)
    assert saved["objective_exact"] == "277/210"
    assert saved["x_exact"] == {"x": "1/3", "y": "10/7"}
    assert saved["y_exact"] == {"a": "1/30", "b": "2/7"}
    assert saved["x"] == {"x": 1 / 3, "y": 10 / 7}


def test_long_decimals_count_as_written(model):
    side = "0.1000000000000000000000001"
    path = model(f"Minimize\n x\nSubject To\n r: x >= {side}\nEnd\n")
    assert Fraction(summary("solve", path, "--exact")["objective_exact"]) == Fraction(side)
    path = model(f"Minimize\n x\nSubject To\n r: x >= {side}\nBounds\n x <= 0.1\nEnd\n")
    assert summary("solve", path, "--exact")["status"] == "infeasible"


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (INFEASIBLE, "infeasible"),
        (UNBOUNDED, "unbounded"),
        ("Minimize\n x\nSubject To\n r: x >= 0\nBounds\n 2 <= x <= 1\nEnd\n", "infeasible"),
        ("Maximize\n 1.000000000000001 x - y\nSubject To\n r: x - y <= 1\nEnd\n", "unbounded"),
    ],
)
def test_rays_are_proved(proof, text, status):
    _, saved = proof(text)
    assert saved["status"] == status
    assert saved["ray_exact"]


def test_a_dense_system_with_long_fractions(proof):
    rng = random.Random(1)
    size = 45
    a = [[f"{rng.random():.9f}" for _ in range(size)] for _ in range(size)]
    rows = [" + ".join(f"{v} x{j}" for j, v in enumerate(row)) + " = 1" for row in a]
    free = [f"x{j} free" for j in range(size)]
    _, saved = proof("\n ".join(["Minimize", "x0", "Subject To", *rows, "Bounds", *free, "End\n"]))
    x = [Fraction(saved["x_exact"][f"x{j}"]) for j in range(size)]
    assert all(sum(Fraction(v) * x[j] for j, v in enumerate(row)) == 1 for row in a)
    assert x[0].denominator > 10**300


@pytest.mark.parametrize(
    ("member", "key", "value", "failure"),
    [
        ("x_exact", "x", f"{10**30 + 1}/{3 * 10**30}", "row a is above its upper bound"),
        (
            "x_exact",
            "x",
            f"{10**30 - 1}/{3 * 10**30}",
            "row a has a dual, but is not on that bound",
        ),
        ("y_exact", "b", "1/7", "column y has a dual of the wrong sign"),
        ("x", "x", 0.33333333, "x is not the exact point, rounded"),
        ("objective_exact", None, "278/210", "objective_exact is not what x gives"),
    ],
)
def test_any_change_is_rejected(proof, model, member, key, value, failure):
    path, saved = proof(THIRDS)
    saved[member] = saved[member] | {key: value} if key else value
    report = summary("verify", path, model(json.dumps(saved), "changed.json"), "--exact", code=1)
    assert report["evidence"]["failure"] == failure


@pytest.mark.parametrize("value", ["1/0", "one", 0.5, "1e99999"])
def test_a_bad_fraction_is_bad_input(proof, model, value):
    path, saved = proof(THIRDS)
    saved["x_exact"]["x"] = value
    assert "fraction" in refusal("verify", path, model(json.dumps(saved), "bad.json"), "--exact")


def test_a_solution_in_doubles_is_proved_through_its_basis(model, tmp_path):
    path, saved = model(THIRDS), tmp_path / "saved.json"
    summary("solve", path, "-o", saved)
    assert summary("verify", path, saved, "--exact")["objective_exact"] == "277/210"
    solution = json.loads(saved.read_text())
    solution["x"]["x"] -= 1e-9
    saved.write_text(json.dumps(solution))
    summary("verify", path, saved)
    summary("verify", path, saved, "--exact", code=1)


@pytest.mark.parametrize("method", ["simplex", "tableau", "barrier", "pdhg"])
def test_every_method_leads_to_the_optimum(method):
    report = summary("solve", GRID, "--exact", "--no-crossover", f"--method={method}")
    assert float(Fraction(report["objective_exact"])) == pytest.approx(GRID_OPTIMUM, rel=1e-12)


def test_a_limit_leaves_no_claim():
    report = summary("solve", GRID, "--exact", "--max-iterations=1", code=1)
    assert report["status"] == "iteration_limit"
    assert "objective_exact" not in report
