"""Runs the built command."""

import json
import os
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("INFIMUM_BUILD", "build")
COMMAND = BUILD / "infimum"
PATIENCE = 120  # Seconds after which a run counts as hung.

GRID = ROOT / "examples" / "grid.lp"
GRID_OPTIMUM = 254063.05133767  # HiGHS and Clp agree.

INFEASIBLE = "Minimize\n x + y\nSubject To\n low: x + y >= 3\n high: x + 2 y <= 2\nEnd\n"
UNBOUNDED = "Maximize\n x + y\nSubject To\n gap: x - y <= 1\nEnd\n"
# The relaxation has x = 1.5.
INTEGER = "Maximize\n x\nSubject To\n cap: 2 x <= 3\nGeneral\n x\nEnd\n"


def infimum(*arguments, code=0, **options):
    options.setdefault("stdout", subprocess.PIPE)
    process = subprocess.run(
        [COMMAND, *arguments], stderr=subprocess.PIPE, text=True, timeout=PATIENCE, **options
    )
    assert process.returncode == code, f"{process.stdout}{process.stderr}"
    return process


def summary(*arguments, code=0):
    report = json.loads(infimum(*arguments, "--json", code=code).stdout)
    assert {"status", "iterations", "method", "seconds"} <= report.keys()
    return report


def refusal(*arguments, **options):
    """The message of a run that must end with exit code 2 and print no summary."""
    process = infimum(*arguments, code=2, **options)
    assert not process.stdout
    return process.stderr


MPIRUN = shutil.which("mpirun") if (BUILD / "libinfimum_mpi.so").exists() else None


def on_ranks(*commands, code=0):
    """Runs one rank for each list of arguments, as one MPI job on this machine."""
    ranks = [word for arguments in commands for word in (":", "-n", "1", COMMAND, *arguments)]
    return launch(*ranks[1:], code=code)


def launch(*arguments, code=0):
    process = subprocess.run(
        [MPIRUN, "--allow-run-as-root", "--oversubscribe", "--quiet", *arguments],
        # Shared memory needs no network, and Open MPI keeps memory until the process ends.
        env=os.environ | {"OMPI_MCA_btl": "self,vader", "ASAN_OPTIONS": "detect_leaks=0"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    assert process.returncode == code, f"{process.stdout}{process.stderr}"
    return process


def has_two_devices(monkeypatch):
    """Asks PoCL for two devices, and hides any other driver."""
    driver = Path("/etc/OpenCL/vendors/pocl.icd")
    monkeypatch.setenv("OCL_ICD_VENDORS", str(driver))
    monkeypatch.setenv("POCL_DEVICES", "pthread pthread")
    monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")  # PoCL keeps memory until the end.
    return driver.exists() and (BUILD / "libinfimum_opencl.so").exists()
