"""Bounds the gap of a two-dimensional conformal field theory by bisection, as a front end does.

    python3 examples/bootstrap/bisect_gap.py --programs build/sdpb

Each trial writes a program, runs pmp2sdp and sdpb on it, and reads out.txt. A gap is excluded if a
combination f of modular.py's functionals has f(vacuum) = 1, and f(D) >= 0 from the gap on.
"""

import argparse
import json
import re
import subprocess
import tempfile
from decimal import Decimal
from pathlib import Path

from modular import program

SOLVER_FLAGS = ["--findPrimalFeasible", "--findDualFeasible", "--noFinalCheckpoint"]
EXCLUDES = {"found dual feasible solution": True, "found primal feasible solution": False}


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def is_excluded(gap: Decimal, settings: argparse.Namespace) -> bool:
    given = program(settings.central_charge, gap, settings.functionals)
    given |= {"normalization": given["objective"], "objective": ["0"] * settings.functionals}
    with tempfile.TemporaryDirectory() as name:
        pmp, sdp, out = (Path(name, part) for part in ("pmp.json", "sdp", "out"))
        pmp.write_text(json.dumps(given, default=str))
        run(settings.programs / "pmp2sdp", "--precision=640", "--input", pmp, "--output", sdp)
        run(settings.programs / "sdpb", "--precision=640", "-s", sdp, "-o", out, *SOLVER_FLAGS)
        [reason] = re.findall(r'terminateReason = "(.*)";', (out / "out.txt").read_text())
    if reason not in EXCLUDES:
        raise SystemExit(f"The gap {gap} is undecided: {reason}.")
    return EXCLUDES[reason]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--programs", type=Path, default="", help="their folder (default: PATH)")
    parser.add_argument("--central-charge", type=Decimal, default="24")
    parser.add_argument("--functionals", type=int, default=12)
    parser.add_argument("--steps", type=int, default=10)
    settings = parser.parse_args()
    if not re.match(r"SDPB 3\.\d", run(settings.programs / "sdpb", "--version")):
        raise SystemExit("This needs SDPB 3.")
    # Hellerman's bound is c / 6 + 0.474, and no gap below (c - 1) / 12 can be excluded.
    allowed, excluded = (settings.central_charge - 1) / 12, settings.central_charge / 6 + 1
    for _ in range(settings.steps):
        gap = (allowed + excluded) / 2
        if is_excluded(gap, settings):
            excluded = gap
        else:
            allowed = gap
        print(f"The bound lies between {allowed:.6f} and {excluded:.6f}.", flush=True)


if __name__ == "__main__":
    main()
