"""Simulated boards, each behind a UDP port on loopback."""

import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bench.harness.solvers import COMMAND


@contextmanager
def served_board(*flags: str, board: str = "ecpix5", command: Path = COMMAND) -> Iterator[str]:
    """Yields the board's name. Fails if the design breaks a rule of its memory or network."""
    words = [str(command), "device", "serve", f"--board={board}", "--port=0", *flags]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield (process.stdout.readline() if process.stdout else "").split()[-1]
        finally:
            process.send_signal(signal.SIGINT)
    if process.returncode != 0:
        raise RuntimeError(f"the simulated board ended with exit code {process.returncode}")
