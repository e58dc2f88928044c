"""The memory of all ranks of a job together."""

import contextlib
import re
import threading
from collections.abc import Callable
from pathlib import Path

from bench.harness.solvers import COMMAND, Run

SAMPLE_SECONDS = 0.05


def proportional_mib() -> float:
    """Of all processes of the command. A page that n of them share counts 1/n for each."""
    kib = 0
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if (process / "exe").readlink() == COMMAND.resolve():
                rollup = (process / "smaps_rollup").read_text()
                kib += sum(map(int, re.findall(r"^Pss: +(\d+)", rollup, re.MULTILINE)))
    return kib / 1024


def with_joint_peak(job: Callable[[], Run]) -> tuple[Run, float]:
    """The run, and the greatest sample in MiB."""
    samples = [0.0]
    is_over = threading.Event()

    def watch() -> None:
        while not is_over.wait(SAMPLE_SECONDS):
            samples.append(proportional_mib())

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        result = job()
    finally:
        is_over.set()
        watcher.join()
    return result, max(samples)
