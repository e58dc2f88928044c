import gzip
import json
import os
import re
import signal
import subprocess
import sys

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from harness import BUILD, COMMAND, infimum, refusal, summary
from recovery_problems import least_norm, planted, saved, solved


@pytest.mark.parametrize("method", ["auto", "admm"])
@pytest.mark.parametrize("nonzeros", [5, 35])
def test_the_dual_point_proves_the_optimum(tmp_path, method, nonzeros):
    a, b, _ = planted(40, 120, nonzeros)
    dual = tmp_path / "y.csv"
    report, x = solved("bp", *saved(tmp_path, a=a, b=b), "--method", method, "--dual-output", dual)
    y = np.loadtxt(dual)
    assert report["objective"] == pytest.approx(least_norm(a, b), rel=1e-7)
    assert np.linalg.norm(a @ x - b) <= 1e-8 * np.linalg.norm(b)
    assert b @ y / np.abs(a.T @ y).max() == pytest.approx(np.abs(x).sum(), rel=1e-8)


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize(
    "kind", ["<f8", ">f8", "<f4", ">f4", "<f2", "i1", ">i2", "<i4", ">u8", "?"]
)
def test_every_kind_of_npy(tmp_path, kind, order):
    a, _, x = planted(30, 70, 3)
    a = np.round(3 * (a if "i" in kind or "f" in kind else np.abs(a))).astype(kind, order=order)
    _, got = solved("bp", *saved(tmp_path, a=a, b=a.astype(float) @ x))
    assert got == pytest.approx(x, abs=1e-7)


def test_other_formats_give_the_same_answer(tmp_path):
    a, _, x = planted(30, 70, 3)
    a[np.abs(a) < 0.8] = 0
    (plain,) = saved(tmp_path, a=a)
    (tmp_path / "a.npy.gz").write_bytes(gzip.compress(plain.read_bytes()))
    scipy.io.mmwrite(tmp_path / "sparse.mtx", scipy.sparse.coo_array(a))
    scipy.io.mmwrite(tmp_path / "dense.mtx", a)
    np.savetxt(tmp_path / "a.tsv", a, delimiter="\t", encoding="utf-16")
    np.savetxt(tmp_path / "b.csv", [a @ x], delimiter=",")
    for name in ("a.npy.gz", "sparse.mtx", "dense.mtx", "a.tsv"):
        report, got = solved("bp", tmp_path / name, tmp_path / "b.csv")
        assert got == pytest.approx(x, abs=1e-7)
        assert report["matrix"]["entries"] == (np.count_nonzero(a) if "sparse" in name else a.size)


def test_several_right_hand_sides(tmp_path):
    a, b, x = planted(40, 120, 4)
    files = saved(tmp_path, a=a, b=np.column_stack([b, 0 * b, a[:, 7]]))
    report, got = solved("bp", *files, "--method=admm")
    assert got == pytest.approx(np.column_stack([x, 0 * x, np.eye(120)[7]]), abs=1e-7)
    assert [entry["nonzeros"] for entry in report["results"]] == [4, 0, 1]


@pytest.mark.parametrize("method", ["auto", "admm"])
def test_sigma_is_met(tmp_path, method):
    a, b, _ = planted(40, 120, 5)
    b += 0.05 * np.sin(np.arange(40))
    _, x = solved("bp", *saved(tmp_path, a=a, b=b), "--sigma=0.3", "--method", method)
    assert 0.3 * (1 - 1e-6) <= np.linalg.norm(a @ x - b) <= 0.3


def test_an_inconsistent_system_is_infeasible(tmp_path):
    a, b, _ = planted(20, 50, 3)
    a[3] = a[1] - a[2]
    output = tmp_path / "x.npy"
    report = summary("bp", *saved(tmp_path, a=a, b=b), "--output", output)
    assert report["status"] == "infeasible"
    assert "objective" not in report
    assert not output.exists()


@pytest.mark.parametrize("command", [["bp"], ["lasso", "--lambda=1"]])
def test_bad_input_names_its_cause(tmp_path, command):
    a, b, _ = planted(6, 9, 2)
    holed = a.copy()
    holed[4, 2] = np.nan
    good, rhs, nan, short, imaginary = saved(tmp_path, a=a, b=b, nan=holed, c=b[1:], i=1j * a)
    assert re.search("nan.npy.*NaN in row 5, column 3", refusal(*command, nan, rhs))
    assert re.search("5 x 1.*6 x 9", refusal(*command, good, short))
    assert "complex" in refusal(*command, good, rhs, "--weights", imaginary)
    assert "size such as" in refusal(*command, good, rhs, "--memory-limit=lots")
    assert ".csv" in refusal(*command, good, rhs, "--output", tmp_path / "x.mat")
    assert "a.npy" in refusal(*command, good, rhs, "--output", good)
    assert np.array_equal(np.load(good), a)


def test_limits_keep_the_last_point(tmp_path):
    a, b, _ = planted(40, 120, 30)
    files = saved(tmp_path, a=a, b=b)
    report = summary("bp", *files, "--max-iterations=2", "--output", tmp_path / "x.npy", code=1)
    assert (report["status"], report["iterations"]) == ("iteration_limit", 2)
    assert np.abs(np.load(tmp_path / "x.npy")).sum() == pytest.approx(report["objective"])
    assert summary("bp", *files, "--time-limit=0", code=1)["status"] == "time_limit"


def test_ctrl_c_keeps_the_last_point(tmp_path, start):
    a = scipy.sparse.random_array((20_000, 60_000), density=2e-4, rng=1) + scipy.sparse.eye_array(
        20_000, 60_000
    )
    scipy.io.mmwrite(tmp_path / "a.mtx", a)
    (b,) = saved(tmp_path, b=np.sin(np.arange(20_000)))
    process = start("bp", tmp_path / "a.mtx", b, "--json", "--output", tmp_path / "x.npy")
    process.stderr.readline()  # The first progress line.
    process.send_signal(signal.SIGINT)
    assert json.loads(process.communicate()[0])["status"] == "interrupted"
    assert np.load(tmp_path / "x.npy").any()


def peak_mib(*arguments, **environment):
    """A small process starts the command, which would otherwise inherit this process's peak."""
    script = "import os, sys; print(os.wait4(os.spawnv(1, sys.argv[1], sys.argv[1:]), 0)[2][2])"
    output = subprocess.check_output(
        [sys.executable, "-c", script, COMMAND, *arguments], env=os.environ | environment
    )
    return int(output.split()[-1]) / 1024


@pytest.mark.memory_limit
@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("method", ["auto", "admm"])
def test_a_memory_limit_holds_and_leaves_no_scratch_file(tmp_path, method, order):
    a, b, x = planted(512, 32768, 10)  # 128 MiB.
    files = saved(tmp_path, a=np.asarray(a, order=order), b=b)
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    flags = (
        "--method",
        method,
        "--memory-limit=24M",
        "--threads=2",
        "--output",
        tmp_path / "x.npy",
    )
    assert peak_mib("bp", *files, *flags, TMPDIR=str(scratch)) < 64
    assert np.load(tmp_path / "x.npy") == pytest.approx(x, abs=1e-7)
    assert not list(scratch.iterdir())
    files[0].unlink()


def test_the_text_summary(tmp_path):
    files = saved(tmp_path, a=[[1, 0, 2], [0, 1, 2]], b=[3, 3])
    assert re.search(r"Objective +1.5\n", infimum("bp", *files).stdout)


def test_the_example_recovers_its_signal():
    output = subprocess.check_output([BUILD / "examples" / "example_recover"], text=True)
    assert float(re.match(r"1024 of 4096 samples: relative error (\S+),", output)[1]) < 1e-7
