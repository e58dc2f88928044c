"""The races on the big-float product."""

import math
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from bench.harness.page import SPEED_UP, Figure, Section
from bench.harness.race import Settings, alternate, best, speed_up
from bench.harness.solvers import COMMAND, Run, run, run_metered
from bench.problems.lp import ROOT


@dataclass(frozen=True)
class Factor:
    rows: int
    cols: int
    bits: int
    path: Path

    @property
    def name(self) -> str:
        return f"{self.rows} x {self.cols}, {self.bits} bits"

    def square(self, section: Section, *flags: str, threads: int = 1, ranks: int = 1) -> Run:
        command = [str(COMMAND), "gram", str(self.path), f"--precision={self.bits}", "--json"]
        result = run_metered([*command, f"--threads={threads}", *flags], ranks)
        if result.status != "done":
            section.faults.append(f"{self.name} {' '.join(flags)} ended with {result.status}.")
        return result


@contextmanager
def random_factor(rows: int, cols: int, bits: int) -> Iterator[Factor]:
    """Entries uniform in (-1, 1), with as many digits as the precision holds."""
    random = np.random.default_rng(1)
    width = math.ceil(bits * math.log10(2)) + 4
    with tempfile.NamedTemporaryFile("wb", suffix=".txt") as file:
        file.write(f"{rows} {cols}\n".encode())
        for _ in range(rows):
            cells = random.integers(ord("0"), ord("9") + 1, (cols, width), dtype=np.uint8)
            cells[:, 0] = random.choice(list(b"+-"), cols)
            cells[:, 1:3] = list(b"0.")
            cells[:, -1] = ord(" ")
            file.write(cells.tobytes() + b"\n")
        file.flush()
        yield Factor(rows, cols, bits, Path(file.name))


def gram_peer(name: str, *sizes: int) -> Run:
    return run([str(ROOT / "build" / "gram_peers"), name, *map(str, sizes)])


def flint(*sizes: int) -> Run:
    return run(
        [sys.executable, str(ROOT / "bench" / "peers" / "flint_worker.py"), *map(str, sizes)]
    )


def over_blas(work: str, ours: float, calls: int, bare: float) -> Figure:
    return speed_up(work, ours, f"{calls} `dsyrk` calls", bare)


def race_gram(_: Settings) -> Section:
    section = Section()
    with random_factor(2000, 300, 1024) as p:
        primes = p.square(section).report["primes"]
        runs = alternate(
            partial(p.square, section),
            partial(gram_peer, "dsyrk", p.rows, p.cols, primes),
            partial(gram_peer, "mpf", p.rows, p.cols, p.bits),
            partial(flint, p.rows, p.cols, p.bits),
        )
    ours, bare, loop, integers = map(best, runs)
    section.figures = [
        over_blas(p.name, ours, primes, bare),
        speed_up(p.name, ours, "`mpf` loop", loop),
        speed_up(p.name, ours, "FLINT without BLAS", integers),
    ]
    reading = min(result.read_seconds for result in runs[0])
    section.notes.append(f"Reading the decimals takes another {reading:.2f} s.")
    return section


def race_gram_sizes(_: Settings) -> Section:
    section = Section()
    for size in ((2000, 300, 256), (2000, 300, 2048), (20000, 1000, 1024)):
        with random_factor(*size) as p:
            [ours] = alternate(partial(p.square, section))
        primes = ours[0].report["primes"]
        [bare] = alternate(partial(gram_peer, "dsyrk", p.rows, p.cols, primes))
        section.figures.append(over_blas(p.name, best(ours), primes, best(bare)))
    return section


def race_gram_splits(_: Settings) -> Section:
    section = Section()
    with random_factor(2000, 300, 1024) as p:
        square = partial(p.square, section)
        splits = {
            "2 threads": partial(square, threads=2),
            "2 ranks on one node": partial(square, ranks=2),
            "2 ranks as two nodes": partial(square, "--ranks-per-node=1", ranks=2),
        }
        for limit in ("32M", "18M", "8M", "1M"):
            splits[f"Limit {limit}"] = partial(square, f"--memory-limit={limit}")
        plain, *others = alternate(square, *splits.values())
    for work, own in zip(splits, others, strict=True):
        report = own[0].report
        plan = f"{work} (bands {report['bands']}, rounds {report['iterations']})"
        columns = (plan, f"{best(own):.3g} s", f"one thread {best(plain):.3g} s")
        section.figures.append(Figure(*columns, best(plain) / best(own), SPEED_UP))
    primes = plain[0].report["primes"]
    for cols in (300, 1000):
        for workers in (128, 1024):
            balance = gram_peer("balance", primes, cols, workers).report["balance"]
            work = f"Computed balance, {primes} primes, {cols} columns, {workers} workers"
            section.figures.append(Figure(work, "", "", 100 * balance, "%"))
    return section
