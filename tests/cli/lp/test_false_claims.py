"""Models and solutions that defeat a check with relative tolerances."""

import json
from itertools import pairwise
from pathlib import Path

import pytest
from harness import GRID, infimum, summary

HERE = Path(__file__).parent
FAULTS = HERE / "faults"
METHODS = [
    (),
    ("--method=tableau",),
    ("--no-presolve",),
    ("--method=barrier", "--no-crossover"),
    ("--method=pdhg", "--no-crossover"),
]


@pytest.mark.parametrize("flags", METHODS)
@pytest.mark.parametrize(
    ("name", "status", "objective"),
    [
        ("far_bound_1", "optimal", 750),
        ("far_bound_2", "optimal", 3094),
        ("short_supply_1", "infeasible", None),
        ("touch_1", "optimal", 15),
        ("tiny_cost_2", "unbounded", None),
    ],
)
def test_the_answer_is_right_and_verifies(tmp_path, name, status, objective, flags):
    path, saved = FAULTS / f"{name}.lp", tmp_path / "saved.json"
    for report in summary("solve", path, "-o", saved, *flags), summary("verify", path, saved):
        assert report["status"] == status
        assert status != "optimal" or report["objective"] == pytest.approx(objective, rel=1e-6)


def test_the_point_keeps_away_from_far_bounds(tmp_path):
    summary("solve", FAULTS / "far_bound_1.lp", "-o", tmp_path / "saved.json")
    x = json.loads((tmp_path / "saved.json").read_text())["x"]
    assert x["buy"] - x["sell"] == 25


def test_a_far_bound_counts_where_it_matters(model):
    path = model("Maximize\n x + y\nSubject To\n r: y <= 3\nBounds\n x <= 4e15\nEnd\n")
    assert summary("solve", path)["objective"] == 4e15 + 3


@pytest.mark.parametrize("name", ["verify_bigm_1", "verify_cancel_1"])
@pytest.mark.parametrize("flags", [(), ("--exact",)])
def test_verify_rejects_a_wrong_optimum(name, flags):
    report = summary("verify", FAULTS / f"{name}.lp", FAULTS / f"{name}.json", *flags, code=1)
    assert report["status"] == "rejected"


def test_verify_rejects_a_switch_that_a_row_holds_shut(model):
    path = model(
        "Maximize\n 5 ship\nSubject To\n link: ship - 1e9 open <= 0\n shut: open <= 0\n"
        "Bounds\n ship <= 800\nEnd\n"
    )
    claim = {"format_version": 1, "status": "optimal", "objective": 4000}
    claim |= {"x": {"ship": 800, "open": 8e-7}, "y": {"link": 0, "shut": 0}}
    report = summary("verify", path, model(json.dumps(claim), "claim.json"), code=1)
    assert report["evidence"]["failure"] == "the optimum is 0, not 4000"


def test_an_interior_point_is_said_to_be_judged_relatively():
    assert "relative" in infimum("solve", GRID, "--method=barrier", "--no-crossover").stdout
    assert "relative" not in infimum("solve", GRID, "--method=barrier").stdout


def test_rounding_in_computed_data_is_no_conflict_unless_exact(model):
    path = model(
        "Minimize\n x\nSubject To\n r: x + y = 0.30000000000000004\n far: z <= 1e9\n"
        "Bounds\n x = 0.1\n y = 0.2\nEnd\n"
    )
    assert summary("solve", path)["status"] == "optimal"
    assert summary("solve", path, "--exact")["status"] == "infeasible"


def test_a_chain_of_forcing_rows_is_answered_with_a_warning(model):
    """Each row holds a column at 0 through the two before it, and multiplies the duals."""
    names = [f"u{k}" for k in range(70)]
    rows = [
        f" 3 {a} + 0.7 {b} - {c} >= 0"
        for (a, b), c in zip(pairwise(names), names[2:], strict=False)
    ]
    rows += [f" v{k} + 2 v{k + 1} <= 3" for k in range(26_000)]  # Too large for an exact proof.
    bounds = [" u0 = 0", " u1 = 0", *(f" {name} <= 1" for name in names[2:])]
    lines = ["Maximize", " 0.3 u69 + v0", "Subject To", *rows, "Bounds", *bounds, "End\n"]
    report = summary("solve", model("\n".join(lines)))
    assert (report["objective"], report["evidence"]["exact"]) == (3, False)
    assert "carry no digits" in report["evidence"]["warning"]


THIRDS = "Subject To\n a: x - 3 y = {}\n b: {} x - y <= 0\nEnd\n"
NEARLY_PARALLEL = (
    "Maximize\n x\nSubject To\n a: x + y = 1\n b: 1.00000000001 x + y <= 1.00000000001\n"
    "Bounds\n x <= 2\n y free\nEnd\n"
)


@pytest.mark.parametrize("flags", METHODS)
@pytest.mark.parametrize(
    ("text", "objective"),
    [
        ("Minimize\n x\n" + THIRDS.format(1, "0.3333333333"), 1e10),
        ("Maximize\n x\n" + THIRDS.format(0, "0.33333333334"), 0),
        (NEARLY_PARALLEL, 1),
    ],
)
def test_nearly_dependent_rows_are_told_apart(model, tmp_path, text, objective, flags):
    path, saved = model(text), tmp_path / "saved.json"
    for report in summary("solve", path, "-o", saved, *flags), summary("verify", path, saved):
        assert report["objective"] == pytest.approx(objective, rel=1e-6)


def test_an_optimum_that_hinges_on_last_digits_gets_a_warning(model):
    process = infimum("solve", model(NEARLY_PARALLEL), "--no-presolve")
    assert "allows the objective 2" in process.stdout + process.stderr


def test_terms_and_constants_are_summed_as_decimals(model):
    path = model("Maximize\n x\nSubject To\n a: 0.1 x + 0.2 x - 0.3 x <= 1\nEnd\n")
    assert summary("solve", path)["status"] == "unbounded"
    path = model("Minimize\n x\nSubject To\n a: x + 1000000000000 >= 1000000000000.1\nEnd\n")
    assert summary("solve", path)["objective"] == 0.1
