"""Turns results into the sections of docs/reference/benchmarks.md."""

import os
import platform
import re
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from bench.harness.solvers import COMMAND, python_for, timed

SPEED_UP = "times as fast"
"""The peer's time over ours."""


@dataclass(frozen=True)
class Figure:
    """One row of a table: what was done, what each side took, and how they compare."""

    work: str
    ours: str
    peer: str
    value: float
    unit: str

    def row(self) -> str:
        return table_row(self.work, self.ours, self.peer, f"{self.value:.2f} {self.unit}")


@dataclass
class Section:
    figures: list[Figure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    losses: list[tuple[str, float, float]] = field(default_factory=list)
    """Model, our seconds and the peer's."""
    peer: str = "HiGHS"
    faults: list[str] = field(default_factory=list)
    """Wrong answers and crashes. Any one fails the run."""

    def markdown(self) -> str:
        header = table_head("Work", "infimum", "Peer", "Result")
        blocks = ["\n".join([header, *(f.row() for f in self.figures)])] if self.figures else []
        blocks += [f"**Fault:** {fault}" for fault in self.faults] + self.notes
        if self.losses:
            worst_first = sorted(self.losses, key=lambda loss: loss[2] / loss[1])
            rows = [
                table_row(f"`{name}`", f"{ours:.4f}", f"{peer:.4f}", f"{peer / ours:.2f}")
                for name, ours, peer in worst_first
            ]
            header = table_head("Where we lose", "infimum, s", f"{self.peer}, s", "Times as fast")
            blocks.append("\n".join([header, *rows]))
        return "\n\n".join(blocks)


def table_row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def table_head(*cells: str) -> str:
    return f"{table_row(*cells)}\n{'|---' * len(cells)}|"


def version_of(peer: str) -> str:
    query = f"from importlib.metadata import version; print({peer!r}, version({peer!r}))"
    programs = {"Clp": ["clp", "-quit"], "QSopt_ex": ["esolver", "-v"]}
    process, _ = timed(programs.get(peer, [python_for(peer), "-c", query]))
    found = re.search(rf"(?:version|{peer}) (\d[\w.]*)", process.stdout + process.stderr)
    return found[1] if found else "of unknown version"


def describe_setting(peers: Sequence[str]) -> str:
    """The date, the hardware and the version of each solver."""
    cpu = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    ours = subprocess.check_output([COMMAND, "--version"], text=True).strip()
    solvers = ", ".join([ours, *(f"{peer} {version_of(peer)}" for peer in peers)])
    return (
        f"Measured on {date.today()}: {cpu[1] if cpu else platform.machine()}, "
        f"{len(os.sched_getaffinity(0))} cores, {memory:.0f} GiB; {solvers}."
    )


def replace_section(page: Path, suite: str, text: str) -> None:
    """Rewrites what stands between the suite's two markers, whole or not at all."""
    opening, closing = f"<!-- {suite} -->", f"<!-- /{suite} -->"
    before, _, rest = page.read_text().partition(opening)
    _, found, after = rest.partition(closing)
    if not found:
        raise SystemExit(f"{page} lacks the markers {opening} and {closing}")
    draft = page.with_suffix(".draft")
    draft.write_text(f"{before}{opening}\n\n{text}\n\n{closing}{after}")
    draft.replace(page)
