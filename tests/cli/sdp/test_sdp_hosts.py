"""`sdp` on two test hosts, with TCP between them."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from harness import COMMAND, MPIRUN, PATIENCE, ROOT, summary
from programs import as_json, converted, random_program

TWO_HOSTS = ROOT / "tests" / "support" / "two_hosts"
FLAGS = ("--precision=192", "--tolerance=1e-9", "--initialMatrixScalePrimal=1e3", "-o", "")


def start_on_hosts(*arguments):
    return subprocess.Popen(
        [TWO_HOSTS, *arguments],
        env=os.environ | {"ASAN_OPTIONS": "detect_leaks=0"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


@pytest.fixture
def problem(tmp_path):
    names, cause = start_on_hosts("-n", "2", "hostname").communicate(timeout=PATIENCE)
    if not MPIRUN or sorted(names.split()) != ["far", "near"]:
        pytest.skip(f"needs MPI and network namespaces: {cause}")
    # The large block is shared across the hosts, and Q has several tiles.
    return converted(tmp_path / "sdp", as_json(*random_program(40, [(8, 3), (1, 4), (2, 2)])))


def test_a_run_that_loses_a_rank_stops_and_resumes_to_the_bits_of_one_process(problem, tmp_path):
    wanted = summary("sdp", problem, *FLAGS, "-c", "")
    command = [COMMAND, "sdp", problem, *FLAGS, "--checkpointInterval=0", "--json"]
    noting = f'echo $$ > {tmp_path}/$OMPI_COMM_WORLD_RANK.pid; exec "$@"'
    job = start_on_hosts("-n", "3", "sh", "-c", noting, "sh", *command)
    deadline = time.monotonic() + PATIENCE
    while not (tmp_path / "sdp.ck" / "checkpoint_3.infimum").exists():
        assert time.monotonic() < deadline and job.poll() is None
        time.sleep(0.002)
    pids = [int((tmp_path / f"{rank}.pid").read_text()) for rank in range(3)]
    os.kill(pids[1], signal.SIGKILL)
    printed, errors = job.communicate(timeout=PATIENCE)
    assert job.returncode != 0 and "optimal" not in printed
    assert "rank 1" in errors and "signal 9" in errors
    while any(Path(f"/proc/{pid}/exe").exists() for pid in pids):
        assert time.monotonic() < deadline
        time.sleep(0.01)

    resumed = json.loads(start_on_hosts("-n", "4", *command).communicate(timeout=PATIENCE)[0])
    assert (resumed["status"], resumed["objective"]) == ("optimal", wanted["objective"])
    assert resumed["ranks"] == 4 and resumed["iterations"] <= wanted["iterations"] - 3
