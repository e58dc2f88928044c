import json

import pytest
from harness import GRID, GRID_OPTIMUM, INTEGER, infimum, refusal, summary


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "solution.json"
    infimum("solve", GRID, "--output", path)
    return path


def test_verify_accepts_what_solve_wrote(saved):
    report = summary("verify", GRID, saved)
    assert report["status"] == "optimal"
    assert report["objective"] == pytest.approx(GRID_OPTIMUM, rel=1e-9)


@pytest.mark.parametrize(
    "tamper",
    [
        lambda s: s.update(objective=s["objective"] - 100),
        lambda s: s.update(status="infeasible"),
        lambda s: s.update(status="time_limit"),
        lambda s: s["x"].update(coal_00=s["x"]["coal_00"] + 1),
        lambda s: s["x"].update(stranger=1),
        lambda s: s["x"].pop("coal_00"),
        lambda s: s["y"].update(balance_city_16=0),
        lambda s: s["reduced_costs"].update(gas_16=12345),
    ],
)
def test_verify_rejects_a_tampered_solution(saved, tamper):
    solution = json.loads(saved.read_text())
    tamper(solution)
    saved.write_text(json.dumps(solution))
    report = summary("verify", GRID, saved, code=1)
    assert report["status"] == "rejected"
    assert report["evidence"]["failure"]
    assert "objective" not in report


def test_truncated_solution_is_bad_input(saved):
    saved.write_text(saved.read_text()[:200])
    assert str(saved) in refusal("verify", GRID, saved)


def test_verify_says_that_it_checked_the_relaxation(model, tmp_path):
    path, solution = model(INTEGER), tmp_path / "solution.json"
    infimum("solve", path, "--relax", "--output", solution)
    assert "relaxation" in infimum("verify", path, solution).stdout


@pytest.mark.parametrize("name", ["a.mps", "a.mps.gz", "a.lp", "a.lp.gz"])
def test_round_trip_keeps_the_model_and_its_names(saved, tmp_path, name):
    there, back = tmp_path / name, tmp_path / "back.lp"
    assert summary("convert", GRID, there)["status"] == "done"
    assert there.read_bytes().startswith(b"\x1f\x8b") == name.endswith(".gz")
    infimum("convert", there, back)
    assert summary("verify", back, saved)["status"] == "optimal"


@pytest.mark.parametrize(
    "flags", [["--presolve"], ["--standard-form"], ["--presolve", "--standard-form"]]
)
def test_transformed_model_has_the_same_optimum(tmp_path, flags):
    path = tmp_path / "out.mps"
    report = summary("convert", GRID, path, *flags)
    assert report["written"] != report["model"]
    assert report["objective_negated"] == ("--standard-form" in flags)
    expected = -GRID_OPTIMUM if report["objective_negated"] else GRID_OPTIMUM
    assert summary("solve", path)["objective"] == pytest.approx(expected, rel=1e-9)


def test_fixed_mps_keeps_to_its_columns(model, tmp_path):
    path = tmp_path / "out.mps"
    infimum("convert", model(INTEGER), path, "--fixed-mps", "--relax")
    lines = path.read_text().splitlines()
    assert lines[lines.index("COLUMNS") + 1][:14] == "    x         "
    assert summary("solve", path)["objective"] == pytest.approx(1.5)


def test_convert_drops_integer_marks_only_when_told(model, tmp_path):
    path, out = model(INTEGER), tmp_path / "out.mps"
    assert "--relax" in refusal("convert", path, out, "--presolve")
    assert not out.exists()
    infimum("convert", path, out)
    assert summary("solve", out)["objective"] == 1
