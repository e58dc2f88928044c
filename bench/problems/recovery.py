"""Generated basis pursuit problems, whose answers are known."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bench.harness.page import Section
from bench.harness.solvers import COMMAND, Run, run_metered

RELATIVE_ERROR = 1e-6


@dataclass(frozen=True)
class Planted:
    name: str
    a: Path
    b: Path
    x: Path

    def solve(self, section: Section, *flags: str, ranks: int = 1) -> Run:
        """Runs `bp`, and records a fault unless it finds the planted x."""
        output = self.a.with_name("found.npy")
        output.unlink(missing_ok=True)
        command = [COMMAND, "bp", self.a, self.b, "--json", "--quiet", "--output", output, *flags]
        result = run_metered([str(word) for word in command], ranks)
        truth = np.load(self.x)
        allowed = RELATIVE_ERROR * np.linalg.norm(truth)
        if result.status != "optimal" or not np.linalg.norm(np.load(output) - truth) <= allowed:
            section.faults.append(f"{self.name} {' '.join(flags)}: {result.status}, without x.")
        return result

    def leave_page_cache(self) -> None:
        with self.a.open("rb") as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


@contextmanager
def planted(rows: int, cols: int, nonzeros: int) -> Iterator[Planted]:
    """A Gaussian A in float64 on disk, and b = Ax for an x with Gaussian nonzeros."""
    rng = np.random.default_rng(1)
    a = rng.standard_normal((rows, cols))
    a /= np.sqrt(rows)
    x = np.zeros(cols)
    x[rng.choice(cols, nonzeros, replace=False)] = rng.standard_normal(nonzeros)
    with tempfile.TemporaryDirectory(dir=os.environ.get("TMPDIR", "/var/tmp")) as folder:
        files = [Path(folder) / f"{name}.npy" for name in "abx"]
        for file, array in zip(files, (a, a @ x, x), strict=True):
            np.save(file, array)
        del a, array
        os.sync()
        yield Planted(f"{rows} x {cols}, {nonzeros} nonzeros", *files)
