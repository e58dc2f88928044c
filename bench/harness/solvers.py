"""Runs each solver as a process and reports the same figures for all."""

import json
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from bench.problems.lp import ROOT

COMMAND = ROOT / "build" / "infimum"
BAD_INPUT = 2
OUT_OF_TIME = (-signal.SIGALRM, 128 + signal.SIGALRM)
"""The exit codes of a process that an alarm has ended: its own, and that through GNU time."""


@dataclass(frozen=True)
class Run:
    status: str
    objective: float | None = None
    seconds: float = 0.0
    """Solving alone, without reading."""
    read_seconds: float = 0.0
    process_seconds: float = 0.0
    cpu_seconds: float = 0.0
    peak_mib: float = 0.0
    """Like the CPU time, of the rank that used the most."""
    report: dict[str, Any] = field(default_factory=dict)


def timed(
    command: Sequence[str], limit: float | None = None
) -> tuple[subprocess.CompletedProcess[str], float]:
    """An alarm ends the process after `limit` seconds. A wait with a timeout would poll."""
    pipe = subprocess.PIPE
    start = time.perf_counter()
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, text=True
    ) as process:
        alarm = threading.Timer(limit or 0, process.send_signal, [signal.SIGALRM])
        if limit is not None:
            alarm.start()
        try:
            output, errors = process.communicate()
        finally:
            alarm.cancel()
    seconds = time.perf_counter() - start
    return subprocess.CompletedProcess(command, process.returncode, output, errors), seconds


def run(command: Sequence[str], limit: float | None = None) -> Run:
    """Runs a command that prints a summary as JSON."""
    process, seconds = timed(command, limit)
    if process.returncode in OUT_OF_TIME:
        return Run("time_limit", process_seconds=seconds)
    if process.returncode == BAD_INPUT:
        return Run("refused", process_seconds=seconds)
    if "{" not in process.stdout:
        print(process.stderr, file=sys.stderr, end="")
        return Run("crashed", process_seconds=seconds)
    report = json.loads(process.stdout[process.stdout.index("{") :])  # HiPO prints a banner.
    return Run(
        status=report["status"],
        objective=report.get("objective"),
        seconds=report.get("seconds", 0.0),
        read_seconds=report.get("read_seconds", 0.0),
        process_seconds=seconds,
        report=report,
    )


def launcher(ranks: int) -> list[str]:
    return (
        ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", str(ranks)] if ranks > 1 else []
    )


def run_metered(command: Sequence[str], ranks: int = 1) -> Run:
    """Adds the CPU time and the peak size. A direct child would inherit our peak as its floor."""
    with tempfile.NamedTemporaryFile("r") as log:
        meter = ["time", "--quiet", "--append", "--format=%U %S %M", f"--output={log.name}"]
        result = run([*launcher(ranks), *meter, *command])
        used = [[float(word) for word in line.split()] for line in log]
    cpu_seconds = max(user + system for user, system, _ in used)
    return replace(result, cpu_seconds=cpu_seconds, peak_mib=max(kib for *_, kib in used) / 1024)


def infimum(model: Path, *flags: str) -> list[str]:
    return infimum_with_integers(model, "--relax", *flags)


def infimum_with_integers(model: Path, *flags: str) -> list[str]:
    return [str(COMMAND), "solve", str(model), "--json", "--quiet", *flags]


def sdp_command(problem: Path, output: Path, *flags: str) -> list[str]:
    files = [str(problem), f"--output={output}", "--checkpointDir="]
    return [str(COMMAND), "sdp", *files, "--json", "--quiet", *flags]


def python_for(package: str) -> str:
    """These clash with other packages, so tools/setup gives them environments of their own."""
    folder = {"adelie": "adelie", "ortools": "ortools", "pypsa": "modellers"}.get(package)
    return str(ROOT / f".venv-{folder}" / "bin" / "python") if folder else sys.executable


def highs(*arguments: str | Path) -> list[str]:
    return [sys.executable, str(ROOT / "bench" / "peers" / "highs_worker.py"), *map(str, arguments)]


def scip(*arguments: str | Path) -> list[str]:
    return [sys.executable, str(ROOT / "bench" / "peers" / "scip_worker.py"), *map(str, arguments)]


def run_clp(model: Path, algorithm: str) -> Run:
    process, seconds = timed(["clp", str(model), f"-{algorithm}"])
    result = Run("failed", process_seconds=seconds)
    found = re.search(r"^Optimal objective\s+(\S+)", process.stdout, re.MULTILINE)
    return replace(result, status="optimal", objective=float(found[1])) if found else result
