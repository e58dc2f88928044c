import json
import os
import random
import re
import resource
import subprocess

import pytest
from harness import (
    BUILD,
    GRID,
    GRID_OPTIMUM,
    INFEASIBLE,
    INTEGER,
    ROOT,
    UNBOUNDED,
    infimum,
    refusal,
    summary,
)


@pytest.mark.parametrize("method", ["auto", "simplex", "tableau"])
@pytest.mark.parametrize("flags", [[], ["--no-presolve", "--no-scaling", "--variant=primal"]])
def test_solves_the_grid(method, flags):
    report = summary("solve", GRID, "--method", method, *flags)
    assert report["status"] == "optimal"
    assert report["objective"] == pytest.approx(GRID_OPTIMUM, rel=1e-9)
    assert report["method"] in (("simplex", "tableau") if method == "auto" else (method,))
    assert report["evidence"]["passed"]
    assert report["model"] | {"name": ""} == {
        "name": "",
        "rows": 70,
        "columns": 96,
        "nonzeros": 218,
    }
    if flags:
        assert report["reduced"]["rows"] == 70


def test_text_summary_shows_the_evidence():
    text = infimum("solve", GRID).stdout
    assert re.match(r"Status +optimal\nObjective +254063\.0513\d*\nCheck +passed: primal", text)


@pytest.mark.parametrize(("text", "status"), [(INFEASIBLE, "infeasible"), (UNBOUNDED, "unbounded")])
def test_no_optimum_is_a_definite_answer(model, tmp_path, text, status):
    path, saved = model(text), tmp_path / "solution.json"
    for report in summary("solve", path, "--output", saved), summary("verify", path, saved):
        assert report["status"] == status
        assert report["evidence"]["ray_margin"] > 0
        assert "objective" not in report


def test_limits_stop_without_an_answer(slow_model):
    report = summary("solve", slow_model, "--max-iterations", "010", code=1)
    assert (report["status"], report["iterations"]) == ("iteration_limit", 10)
    assert not report["evidence"]["passed"]
    assert summary("solve", slow_model, "--time-limit", "0.05", code=1)["status"] == "time_limit"


def test_relax_drops_the_integer_marks(model):
    path = model(INTEGER)
    assert summary("solve", path)["objective"] == 1
    assert "--relax" in refusal("solve", path, "--exact")
    report = summary("solve", path, "--relax")
    assert report["relaxed"] and report["objective"] == pytest.approx(1.5)


def test_saved_basis_needs_no_more_iterations(tmp_path):
    basis = tmp_path / "grid.bas"
    assert summary("solve", GRID, "--write-basis", basis)["iterations"] > 0
    warm = summary("solve", GRID, "--read-basis", basis, "--write-basis", basis)
    assert warm["iterations"] == 0
    assert warm["objective"] == pytest.approx(GRID_OPTIMUM, rel=1e-9)


@pytest.mark.parametrize(
    ("arguments", "culprit"),
    [
        ([], "solve"),
        (["slove"], "slove"),
        (["solve"], "MODEL"),
        (["solve", "absent.mps"], "absent.mps"),
        (["solve", GRID, "extra"], "extra"),
        (["solve", GRID, "--fast"], "--fast"),
        (["solve", GRID, "--method", "guess"], "auto|simplex"),
        (["solve", GRID, "--threads", "1.5"], "--threads"),
        (["solve", GRID, "--threads", "99999999999"], "--threads"),
        (["solve", GRID, "--time-limit", "-1"], "time-limit"),
        (["solve", GRID, "--tolerance", "nan"], "tolerance"),
        (["solve", GRID, "--output", ""], "--output"),
        (["solve", GRID, "--read-basis", "absent.bas"], "absent.bas"),
    ],
)
def test_bad_usage_names_the_culprit(arguments, culprit):
    assert culprit in refusal(*arguments)


def test_bad_model_names_file_and_line(model):
    path = model("NAME\nROWS\n N cost\nCOLUMNS\n x nowhere 1\nENDATA\n", "model.mps")
    assert f"{path}:5:" in refusal("solve", path, "--json")


def test_names_reach_neither_terminal_nor_json_raw(model):
    path = model(b'NAME a"\xc2\x9b\xff\nROWS\n N c\nCOLUMNS\n x c 1\nENDATA\n', "model.mps")
    assert summary("solve", path)["model"]["name"].startswith('a"')
    assert "\x9b" not in infimum("solve", path).stdout
    assert "\\x1b[2J" in refusal("solve", "\x1b[2J.mps")


def test_quiet_drops_warnings(model):
    text = "NAME\nROWS\n N c\nCOLUMNS\n x c -1\nBOUNDS\n UP b x -2\nENDATA\n"
    path = model(text, "model.mps")
    assert "warning" in infimum("solve", path).stderr
    assert not infimum("solve", path, "--quiet").stderr


def test_unwritable_output_is_found_before_solving(slow_model, tmp_path):
    for flag in ("--output", "--write-basis"):
        for path in (tmp_path / "absent" / "file", tmp_path):
            assert str(path) in refusal("solve", slow_model, flag, path)


def test_output_never_replaces_another_file_of_the_run(model, tmp_path):
    path, link, both = model(UNBOUNDED), tmp_path / "link.json", tmp_path / "both"
    link.symlink_to(path)
    assert "overwrite" in refusal("solve", path, "--output", link)
    assert "overwrite" in refusal("solve", path, "--write-basis", path)
    assert "overwrite" in refusal("solve", path, "--output", both, "--write-basis", both)
    assert "overwrite" in refusal("convert", path, path)
    assert path.read_text() == UNBOUNDED


def test_failed_write_keeps_the_old_file_and_the_answer(tmp_path):
    saved = tmp_path / "solution.json"
    saved.write_text("old")
    process = infimum(
        *("solve", GRID, "--json", "--output", saved),
        code=2,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
    )
    assert str(saved) in process.stderr
    assert json.loads(process.stdout)["status"] == "optimal"
    assert saved.read_text() == "old"
    assert list(tmp_path.iterdir()) == [saved]


def test_closed_stdout_is_an_error():
    reader, writer = os.pipe()
    os.close(reader)
    assert "standard output" in refusal("solve", GRID, stdout=writer)
    os.close(writer)


@pytest.mark.memory_limit
def test_out_of_memory_is_reported(slow_model):
    limit = 600 << 20  # The tableau needs twice this.
    message = refusal(
        *("solve", slow_model, "--method=tableau", "--threads=1"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit)),
    )
    assert "memory" in message


def test_barrier_without_crossover_gives_a_solution_that_verifies(tmp_path):
    saved, basis = tmp_path / "solution.json", tmp_path / "grid.bas"
    flags = ("--method=barrier", "--no-crossover", "--output", saved, "--write-basis", basis)
    process = infimum("solve", GRID, "--json", *flags)
    report = json.loads(process.stdout)
    assert report["objective"] == pytest.approx(GRID_OPTIMUM, rel=1e-7)
    assert report["method"] == "barrier" and report["barrier"]["crossover_pivots"] == 0
    assert "without a basis" in process.stderr and not basis.exists()
    assert summary("verify", GRID, saved)["status"] == "optimal"


@pytest.mark.memory_limit
def test_barrier_does_without_a_factor_that_would_not_fit(tmp_path):
    rng = random.Random(1)
    size = 40_000  # Six random entries a row fill in to over a gigabyte.
    rows = (" + ".join(f"x{j}" for j in rng.sample(range(size), 6)) for _ in range(size))
    model = tmp_path / "tangle.lp"
    costs = " + ".join(f"x{j}" for j in range(size))
    model.write_text("\n".join(["min", costs, "st", *(f"{row} >= 1" for row in rows), "end"]))
    limit = 800 << 20
    process = infimum(
        *("solve", model, "--method=barrier", "--threads=1", "--max-iterations=2", "--json"),
        code=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit)),
    )
    usage = json.loads(process.stdout)["barrier"]
    assert (usage["iterations"], usage["factorisations"]) == (2, 0) and usage["cg_iterations"] > 0


def test_manual_lists_exactly_the_flags_of_the_help():
    overview = infimum("--help").stdout
    commands = re.findall(r"^  (\w+)  ", overview.partition("Subcommands:")[2], re.MULTILINE)
    assert {"solve", "verify", "convert"} <= set(commands)
    commands += [
        "sim fit",
        "sim predict",
        "sim export",
        "sdp spectrum",
        "device serve",
        "device test",
    ]
    helps = [overview, *(infimum(*command.split(), "--help").stdout for command in commands)]
    assert all("Examples:" in text for text in helps)
    flag = re.compile(r"--[a-z][A-Za-z-]*")
    manual = (ROOT / "docs" / "reference" / "command-line.md").read_text()
    assert set(flag.findall(manual)) == set(flag.findall("".join(helps)))
    assert re.fullmatch(r"infimum \d+\.\d+\.\d+\n", infimum("--version").stdout)


def test_library_example():
    # Hydro fills the line. The south buys the rest from gas, and in the evening from diesel too.
    assert subprocess.check_output([BUILD / "examples" / "example_dispatch"], text=True) == (
        "noon: cost 4200, line 70 MW, price north 10, price south 60\n"
        "evening: cost 10200, line 70 MW, price north 10, price south 150\n"
    )
