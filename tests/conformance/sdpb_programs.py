"""Runs pmp2sdp, sdpb and spectrum on SDPB's test cases, and compares their files with SDPB's."""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from bench.harness.solvers import COMMAND
from bench.problems.lp import DEFAULT_DATA
from bench.problems.sdp import Case, public_cases, read_verdict

TOLERANCE = Decimal("1e-28")
PLACES = {"command", "path", "block_path"}
"""These keys name files on the machine that wrote them."""


def drop_in(name: str, *arguments: str | Path) -> None:
    subprocess.run([COMMAND.parent / "sdpb" / name, *arguments, "--verbosity=0"], check=True)


def differences(ours: Any, theirs: Any, place: str, floor: Decimal) -> Iterator[str]:
    """A number's error is relative to the larger of its size and `floor`."""
    if isinstance(theirs, dict):
        for key in theirs.keys() - PLACES:
            yield from differences(ours.get(key), theirs[key], f"{place}/{key}", floor)
    elif isinstance(theirs, list) and len(ours or []) == len(theirs):
        for k, pair in enumerate(zip(ours, theirs, strict=True)):
            yield from differences(*pair, f"{place}/{k}", floor)
    elif isinstance(theirs, str) and isinstance(ours, str):
        if abs(Decimal(ours) - Decimal(theirs)) > TOLERANCE * max(abs(Decimal(theirs)), floor):
            yield f"{place}: {Decimal(ours):.32g}, not {Decimal(theirs):.32g}"
    elif ours != theirs:
        yield f"{place}: {str(ours)[:80]}, not {str(theirs)[:80]}"


def load_spectrum(path: Path) -> Any:
    """The sign of a lambda is arbitrary."""
    blocks = json.loads(path.read_text())
    for zero in (zero for block in blocks for zero in block["zeros"]):
        if zero["lambda"][0].startswith("-"):
            zero["lambda"] = [str(Decimal(entry).copy_negate()) for entry in zero["lambda"]]
    return blocks


def faults(case: Case, folder: Path) -> Iterator[str]:
    sdp, out, found = folder / "sdp", folder / "out", folder / "spectrum.json"
    drop_in("pmp2sdp", "--precision=768", "-i", case.inputs[-1], "-o", sdp)
    for path in sorted((case.folder / "sampled").iterdir()):
        ours, theirs = (json.loads(p.read_text()) for p in (sdp / path.name, path))
        yield from differences(ours, theirs, path.name, Decimal("1e-100"))
    drop_in("sdpb", "-s", sdp, "-o", out, *case.flags)
    verdict = read_verdict(out / "out.txt")
    report = {
        "terminate_reason": verdict["terminateReason"],
        "primal_objective": verdict["primalObjective"],
        "dual_objective": verdict["dualObjective"],
    }
    if not case.is_answered_by(report):
        yield f"out.txt: {report}"
    if (wanted := case.folder / "reference" / "spectrum.json").exists():
        drop_in("spectrum", "768", sdp / "pmp_info.json", out, found, "1e-10")
        yield from differences(*map(load_spectrum, (found, wanted)), "spectrum", Decimal(1))


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m tests.conformance.sdpb_programs", description=__doc__
    )
    parser.add_argument("--data", type=Path, default=DEFAULT_DATA / "sdp", help="holds the cases")
    results = []
    for case in public_cases(parser.parse_args().data):
        with tempfile.TemporaryDirectory() as folder:
            found = list(faults(case, Path(folder)))
        for fault in found[:10]:
            print(f"{case.folder.name}, {fault}", flush=True)
        results.append(not found)
    print(f"SDPB's programs: {sum(results)} of {len(results)} cases match the reference")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
