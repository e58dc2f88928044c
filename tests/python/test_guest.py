"""The package in a process that forks, limits its threads, or has loaded another BLAS."""

import contextlib
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from harness import BUILD, GRID, PATIENCE, has_two_devices, infimum
from networks import Net
from programs import KISSING

FOLDER = Path(__file__).parent
SOLVES_AT_ONCE = """
import ctypes, forked_workers as f, infimum, numpy as np
from concurrent.futures import ThreadPoolExecutor
with ThreadPoolExecutor(3) as pool:
    answers = list(pool.map(f.by_lp_method, ["tableau"] * 3))
assert np.allclose(answers, f.by_lp_method("simplex"))
assert getattr(ctypes.CDLL(None), "openblas_get_num_threads", lambda: 4)() == 4  # As it was.
"""


def python(*arguments, **variables):
    """Ends the workers too if it hangs."""
    environment = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"}
    environment |= {"PYTHONPATH": f"{BUILD / 'python'}:{FOLDER}", **variables}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command = [sys.executable, *arguments]
    with subprocess.Popen(command, env=environment, process_group=0, **pipes) as process:
        try:
            output, errors = process.communicate(timeout=PATIENCE)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    assert process.returncode == 0, errors
    return output, errors


@pytest.mark.parametrize(
    "case", ["families", "imported_after_the_fork", "while_another_thread_solves", "opencl"]
)
def test_a_forked_worker_solves(case, tmp_path, monkeypatch):
    if case == "opencl" and not has_two_devices(monkeypatch):
        pytest.skip("PoCL is not installed")
    python(FOLDER / "forked_workers.py", case, Net(6).dense(6, 8, 2).save(tmp_path), KISSING)


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="it needs two cores")
@pytest.mark.parametrize(("setting", "added"), [("1", "0 1"), ("1,2", "0 1"), ("2,1", "1 0")])
def test_omp_num_threads_is_the_default_and_the_option_overrides_it(setting, added):
    output, _ = python(FOLDER / "forked_workers.py", "count_threads", OMP_NUM_THREADS=setting)
    assert output.strip() == added


@pytest.mark.parametrize(
    ("threading", "name"), [(0, "the serial build"), (1, "the pthread build"), (-1, "another BLAS")]
)
def test_another_blas_is_named_and_used_safely(threading, name, tmp_path):
    library = tmp_path / "other_blas.so"
    flags = ["-shared", "-fPIC", f"-DTHREADING={threading}", "-o", library]
    subprocess.run(["gcc", *flags, FOLDER / "other_blas.c"], check=True)
    _, errors = python("-c", SOLVES_AT_ONCE, LD_PRELOAD=str(library))
    assert errors.count(f"RuntimeWarning: this process has loaded {name}") == 1

    preloaded = os.environ | {"LD_PRELOAD": str(library)}
    assert name in infimum("solve", GRID, env=preloaded).stderr
    assert not infimum("solve", GRID, "--quiet", env=preloaded).stderr
    assert "BLAS" not in infimum("solve", GRID).stderr
