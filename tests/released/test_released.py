"""Programs and files of earlier releases keep working. README.md says where each comes from."""

import io
import os
import shutil
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
import scipy.special
from device_link import PROGRESS, connect, reply
from harness import BUILD, GRID, GRID_OPTIMUM, PATIENCE, ROOT, infimum, summary

HERE = Path(__file__).parent
FILES = HERE / "files"
EXAMPLES = ROOT / "examples"
RUNNING = 1


def test_the_cpp_program(tmp_path):
    command = [BUILD / "tests" / "released_program", EXAMPLES, FILES, tmp_path]
    subprocess.run(command, check=True, timeout=PATIENCE)


@pytest.mark.skipif(not (BUILD / "python").exists(), reason="this build has no Python package")
def test_the_python_program(tmp_path):
    command = [sys.executable, HERE / "program.py", EXAMPLES, FILES, tmp_path]
    environment = os.environ | {"PYTHONPATH": str(BUILD / "python")}
    subprocess.run(command, env=environment, check=True, timeout=PATIENCE)


@pytest.mark.parametrize(("name", "is_relative"), [("vertex", False), ("interior", True)])
def test_solutions_verify(name, is_relative):
    report = summary("verify", GRID, FILES / f"grid_{name}.json")
    assert report["objective"] == pytest.approx(GRID_OPTIMUM)
    assert report["evidence"]["relative"] == is_relative


def test_the_implicit_model_predicts_what_its_arrays_say(tmp_path):
    points = EXAMPLES / "network" / "points.csv"
    infimum("sim", "predict", FILES / "spirals.npz", points, "--output", tmp_path / "y.npy")
    f = np.load(FILES / "spirals.npz")
    a, b, c, d = (
        scipy.sparse.csr_array(
            (f[f"{m}_data"], f[f"{m}_indices"], f[f"{m}_indptr"]), f[f"{m}_shape"]
        )
        for m in "ABCD"
    )
    u = np.pad(np.loadtxt(points, delimiter=","), ((0, 0), (0, 1)), constant_values=1).T
    x = np.maximum(a @ np.maximum(b @ u, 0) + b @ u, 0)  # The network has two hidden layers.
    expected = scipy.special.softmax(c @ x + d @ u, axis=0).T
    assert np.load(tmp_path / "y.npy") == pytest.approx(expected, abs=1e-9)


def test_the_checkpoint_resumes_at_its_point(tmp_path):
    folder = shutil.copytree(FILES / "kissing", tmp_path / "checkpoints")
    solve = ("sdp", EXAMPLES / "kissing.m", "--output=", "--checkpointDir=", "-i", folder)
    stopped = summary(*solve, "--precision=256", "--maxIterations=0", code=1)
    lines = (folder / "out.txt").read_text().replace(";", "").splitlines()
    then = {name.strip(): value for name, value in (line.split("=") for line in lines)}
    for side in ("primal", "dual"):
        ratio = Decimal(stopped[f"{side}_objective"]) / Decimal(then[f"{side}Objective"])
        assert abs(ratio - 1) < Decimal("1e-25")
    assert float(summary(*solve)["objective"]) == pytest.approx(-240)


def test_the_chip_answers_the_released_client_as_before(server):
    with connect(server) as link, link.makefile("rb") as stream:
        for line in (FILES / "conversation.txt").read_text().splitlines():
            request, answer = map(bytes.fromhex, line.split())
            status, words = reply(io.BytesIO(answer))
            link.sendall(request)
            got_status, got = reply(stream)
            while request[3] == PROGRESS and got[0] == RUNNING:
                link.sendall(request)
                got_status, got = reply(stream)
            # A later chip may take another number of cycles.
            compared = 2 if request[3] == PROGRESS else len(words)
            assert (got_status, got[:compared]) == (status, words[:compared])
