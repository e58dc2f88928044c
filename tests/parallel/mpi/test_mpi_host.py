"""The library in a program that starts MPI, and the command in a launched script."""

import json
import os
import shlex

import pytest
from harness import BUILD, COMMAND, MPIRUN, launch
from recovery_problems import saved

pytestmark = pytest.mark.skipif(MPIRUN is None, reason="MPI is not installed")


@pytest.mark.parametrize("level", ["single", "funneled", "serialized", "none"])
def test_the_hosts_thread_level_and_return_codes(level):
    process = launch("-n", "1", "--bind-to", "none", BUILD / "tests" / "mpi_host", level)
    said = dict(line.split(": ", 1) for line in process.stdout.splitlines())
    assert said["warnings"] == str(int(level == "single"))
    assert said["one thread"] == str(int(level == "single" or len(os.sched_getaffinity(0)) == 1))
    assert said["main thread"] == said["after the child"] == "done"
    is_for_main_only = level in ("single", "funneled")
    assert ("MPI_THREAD_SERIALIZED" if is_for_main_only else "done") in said["other thread"]
    assert "no rank" in said["child"] and said["child is alone"] == "1"
    assert "an MPI call failed" in said["broken"] and "root" in said["broken"].lower()
    assert "finalised" in said["ended"]


@pytest.fixture
def pursuit(tmp_path):
    files = saved(tmp_path, a=[[1, 0, 2], [0, 1, 2]], b=[3, 3])
    return shlex.join(map(str, [COMMAND, "bp", *files, "--json"]))


def test_a_launched_script_runs_the_command_many_times_on_each_rank(pursuit, tmp_path):
    runs = [
        f"{pursuit} --no-mpi",
        f"INFIMUM_MPI=off {pursuit}",
        f"INFIMUM_MPI=0 {pursuit}",
        pursuit,
    ]
    folder = shlex.quote(str(tmp_path))
    lines = [f"{run} > {folder}/{k}.$OMPI_COMM_WORLD_RANK" for k, run in enumerate(runs)]
    launch("-n", "2", "sh", "-ec", "\n".join([*lines, runs[0]]))
    for name, ranks in {"0.0": 1, "0.1": 1, "1.0": 1, "1.1": 1, "2.1": 1, "3.0": 2}.items():
        report = json.loads((tmp_path / name).read_text())
        assert (report["objective"], report["ranks"]) == (pytest.approx(1.5), ranks)


def test_a_misspelt_switch_is_refused(pursuit):
    process = launch("-n", "1", "sh", "-c", f"INFIMUM_MPI=of {pursuit}", code=2)
    assert "INFIMUM_MPI must be on or off, not 'of'" in process.stderr
