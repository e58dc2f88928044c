"""`explain`, and what `solve` says of a model without an optimum."""

import pytest
from harness import GRID, INFEASIBLE, UNBOUNDED, infimum, refusal, summary

ODD = "Minimize\n x\nSubject To\n odd: 2 x - 2 y = 1\n other: x + z <= 9\nGeneral\n x y\nEnd\n"


def test_a_conflict_and_its_relaxation(model, tmp_path):
    path = model(INFEASIBLE)
    report = summary("explain", path, "--output", tmp_path / "conflict.lp")
    assert report["status"] == "infeasible" and report["conflict"]["irreducible"]
    assert report["conflict"]["rows"] == [
        {"name": "low", "side": "lower"},
        {"name": "high", "side": "upper"},
    ]
    assert report["conflict"]["columns"] == [{"name": "y", "side": "lower"}]
    assert report["relaxation"]["total"] == pytest.approx(1) and report["relaxation"]["least"]
    assert summary("solve", tmp_path / "conflict.lp")["status"] == "infeasible"
    lines = [line.strip() for line in infimum("explain", path).stdout.splitlines()]
    assert lines[2:5] == ["low: x + y >= 3", "high: x + 2 y <= 2", "y >= 0"]
    assert "relaxation" not in summary("explain", path, "--no-relaxation")


def test_an_integer_conflict(model):
    report = summary("explain", model(ODD))
    assert report["conflict"]["needs_integers"] and report["conflict"]["columns"] == []
    assert [row["name"] for row in report["conflict"]["rows"]] == ["odd", "odd"]
    assert report["relaxation"]["total"] == pytest.approx(1)
    assert summary("explain", model(ODD), "--relax")["status"] == "optimal"


def test_a_ray_and_nothing_to_explain(model):
    report = summary("explain", model(UNBOUNDED))
    assert report["status"] == "unbounded" and "y" in [c["name"] for c in report["ray"]["columns"]]
    assert "feasible and bounded" in infimum("explain", GRID).stdout
    assert summary("explain", GRID, "--time-limit=0", code=1)["status"] == "time_limit"
    assert "end it in .mps or .lp" in refusal("explain", GRID, "--output=conflict.txt")


def test_solve_names_the_rays_rows_and_wild_ranges(model, tmp_path):
    path = model(INFEASIBLE.replace("End", " wide: 1e-7 u + 1e5 v <= 1\nEnd"))
    report = summary("solve", path, "--report", tmp_path / "page.html")
    assert {row["name"] for row in report["ray"]["rows"]} == {"low", "high"}
    assert "1.0e-07 (u in wide) to 1.0e+05 (v in wide)" in report["model"]["range_warning"]
    page = (tmp_path / "page.html").read_text()
    assert "the rows high, low" in page and "u in wide" in page
    assert "range_warning" not in summary("solve", GRID)["model"]
