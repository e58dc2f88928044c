"""--ranging and --write-solution."""

import csv

import highspy
import pytest
from harness import GRID, INFEASIBLE, INTEGER, ROOT, infimum, refusal, summary

PLAN = "Maximize\n 3 x + 5 y\nSubject To\n a: x <= 4\n b: 2 y <= 12\n c: 3 x + 2 y <= 18\nEnd\n"


def table(path):
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_the_ranges_of_a_small_plan(model, tmp_path):
    infimum("solve", model(PLAN), "--ranging", tmp_path / "ranges.csv")
    ends = {
        line["name"]: [float(line[end]) if line[end] else None for end in ("lowest", "highest")]
        for line in table(tmp_path / "ranges.csv")
    }
    expected = {"x": [0, 7.5], "y": [2, None], "a": [2, None], "b": [6, 18], "c": [12, 24]}
    assert ends == {name: pytest.approx(pair) for name, pair in expected.items()}


def test_highs_finds_the_objective_linear_up_to_each_end(tmp_path):
    infimum("solve", GRID, "--ranging", tmp_path / "r.csv")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(GRID))
    highs.run()
    for line in table(tmp_path / "r.csv")[::7]:
        if line["kind"] == "column" and line["highest"]:
            column = highs.getColByName(line["name"])[1]
            before = highs.getObjectiveValue()
            highs.changeColCost(column, float(line["highest"]))
            highs.run()
            rise = float(line["value"]) * (float(line["highest"]) - float(line["current"]))
            assert highs.getObjectiveValue() == pytest.approx(before + rise)
            highs.changeColCost(column, float(line["current"]))
            highs.run()


def test_an_integer_model_and_an_interior_point_have_ranges(model, tmp_path):
    infimum("solve", model(INTEGER), "--ranging", tmp_path / "r.csv")
    assert [line["lowest"] for line in table(tmp_path / "r.csv")] == ["", "2"]
    infimum(
        "solve", model(PLAN), "--method=barrier", "--no-crossover", "--ranging", tmp_path / "r.csv"
    )
    assert float(table(tmp_path / "r.csv")[0]["highest"]) == pytest.approx(7.5)


def test_names_stay_text(model, tmp_path):
    names = ["=cmd()", "-x", "@sum", "007", "1-2", 'a,"b"', "Zürich", "e5"]
    columns = "".join(f" {name} cost 1 r 1\n" for name in names)
    path = model(f"NAME\nROWS\n N cost\n G r\nCOLUMNS\n{columns}RHS\n rhs r 1\nENDATA\n", "m.mps")
    infimum("solve", path, "--write-solution", tmp_path / "x.csv")
    written = [line["name"] for line in table(tmp_path / "x.csv")]
    assert written == [f"'{name}" for name in names[:5]] + names[5:] + ["r"]


def test_a_sol_file_starts_the_next_search(tmp_path):
    path, saved = ROOT / "examples" / "commitment.lp", tmp_path / "x.sol"
    objective = summary("solve", path, "--write-solution", saved)["objective"]
    assert float(saved.read_text().splitlines()[1].removeprefix("# Objective value =")) == objective
    again = summary("solve", path, "--start", saved, "--no-heuristics", "--gap=0.5")
    assert again["objective"] <= objective + 1e-6


def test_nothing_is_written_without_a_solution(model, tmp_path):
    path = model(INFEASIBLE)
    process = infimum(
        "solve", path, "--write-solution", tmp_path / "x.csv", "--ranging", tmp_path / "r.csv"
    )
    assert process.stderr.count("not written") == 2 and not list(tmp_path.glob("*.csv"))
    assert ".csv or .sol" in refusal("solve", path, "--write-solution", tmp_path / "x.xls")
    assert "refusing to overwrite" in refusal("solve", path, "--ranging", path)
