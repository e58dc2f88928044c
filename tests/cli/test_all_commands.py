"""What the solving commands have in common."""

import json
import re
import resource

import numpy as np
import pytest
from harness import GRID, infimum, refusal, summary
from networks import Net
from programs import KISSING

OUTPUTS = {
    "solve": "s.json",
    "bp": "x.npy",
    "lasso": "x.npy",
    "sim fit": "m.npz",
    "sim predict": "y.npy",
    "gram": "q.txt",
    "sdp": "out",
}


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    a, b, samples = (folder / f"{name}.npy" for name in ("a", "b", "samples"))
    np.save(a, np.random.default_rng(1).normal(size=(30, 80)))
    np.save(b, np.load(a)[:, :3].sum(axis=1))
    net = Net(6).dense(6, 8, 1)
    np.save(samples, net.samples(200))
    fit = (net.save(folder), samples, "--sparsity=0.3")
    infimum("sim", "fit", *fit, "--output", folder / "m.npz")
    (folder / "p.txt").write_text("1 2\n0.1 0.7\n")
    return {
        "solve": (GRID,),
        "bp": (a, b),
        "lasso": (a, b, "--lambda=1"),
        "sim fit": fit,
        "sim predict": (folder / "m.npz", samples),
        "gram": (folder / "p.txt", "--precision=512"),
        "sdp": (KISSING, "-c", "", "--tolerance=1e-5", "--precision=256"),
    }


@pytest.fixture(params=OUTPUTS)
def command(request, inputs, tmp_path):
    name = request.param
    return (*name.split(), *inputs[name], "-o", tmp_path / OUTPUTS[name])


def test_the_summary_has_one_form(command):
    text = infimum(*command, "--threads=1").stdout
    assert command[-1].exists()
    labels = [line[:11].strip() for line in text.splitlines()]
    assert labels[0] == "Status" and labels[-1] == "Seconds" and "Method" in labels
    assert "Check      passed" in text or command[1] == "predict"
    assert not re.search(r" 1 [a-z]+s\b", text)
    assert list(summary(*command))[:4] == ["status", "method", "iterations", "seconds"]


def test_limits_and_mistakes_read_alike(command):
    assert summary(*command, "--time-limit=0", code=1)["status"] == "time_limit"
    assert "unknown flag '--speed' (see" in refusal(*command, "--speed", "9")
    assert "one argument too many: 'more'" in refusal(*command, "more")
    assert "threads is -1, but must lie between" in refusal(*command, "--threads=-1")


def test_a_full_disk_does_not_cost_the_summary(command):
    process = infimum(
        *command,
        "--json",
        code=2,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
    )
    assert json.loads(process.stdout)["status"] in ("optimal", "done")
    assert "cannot write" in process.stderr


def test_an_unknown_command_is_named():
    assert "unknown command 'slove'" in refusal("slove", GRID)
