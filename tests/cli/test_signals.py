import contextlib
import json
import os
import signal
import subprocess

import pytest
from harness import GRID


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_signal_keeps_the_last_point(start, slow_model, tmp_path, stop):
    saved = tmp_path / "solution.json"
    process = start("solve", slow_model, "--json", "--output", saved)
    progress = process.stderr.readline()
    assert "iter" in progress and "\x1b" not in progress
    process.send_signal(stop)
    assert json.loads(process.communicate()[0])["status"] == "interrupted"
    assert process.returncode == 1
    solution = json.loads(saved.read_text())
    assert solution["status"] == "interrupted"
    assert len(solution["x"]) == 12_000


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "pipe.mps", "--output", "out.json"],
        ["solve", GRID, "--read-basis", "pipe.mps"],
        ["verify", GRID, "pipe.mps"],
        ["convert", "pipe.mps", "out.lp"],
    ],
)
def test_signal_ends_a_read_that_waits(start, tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    os.mkfifo("pipe.mps")
    process = start(*arguments, "--json")
    with open("pipe.mps", "w"):  # Returns once the command has opened its end.
        process.send_signal(signal.SIGINT)
        assert json.loads(process.communicate()[0])["status"] == "interrupted"
    assert process.returncode == 1
    assert os.listdir() == ["pipe.mps"]


def test_second_signal_exits_at_once(start, slow_model, tmp_path):
    # With stdout a full pipe, the orderly stop can never finish.
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    os.write(writer, bytes(1 << 22))
    os.set_blocking(writer, True)
    saved = tmp_path / "solution.json"
    process = start("solve", slow_model, "--output", saved, stdout=writer)
    process.stderr.readline()
    while process.returncode is None:
        process.send_signal(signal.SIGINT)
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(0.02)
    os.close(reader)
    os.close(writer)
    assert process.returncode == 1
    for left in tmp_path.iterdir():
        assert left == saved
        assert json.loads(left.read_text())["status"] == "interrupted"
