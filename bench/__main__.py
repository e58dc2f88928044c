"""Races infimum against its peers and rewrites the results in docs/reference/benchmarks.md."""

import argparse
import os
import sys
from pathlib import Path

from bench.harness.chart import draw_headlines
from bench.harness.page import describe_setting, replace_section
from bench.harness.race import Settings
from bench.problems.lp import DEFAULT_DATA, ROOT
from bench.suites import SUITES

PAGE = ROOT / "docs" / "reference" / "benchmarks.md"
DENSE_SIZE = 1000


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"any of {', '.join(SUITES)}; default: all")
    parser.add_argument(
        "--data", type=Path, default=DEFAULT_DATA, help="holds lp/, mip/, l1/, sim/ and sdp/"
    )
    parser.add_argument("--limit", type=float, default=300, help="seconds for each hard model")
    parser.add_argument(
        "--side-by-side", type=int, default=1, help="MIPLIB models at a time, at most one a core"
    )
    trial = parser.add_argument_group("trial runs, which leave the page alone")
    trial.add_argument("--only", default="", help="only problems with this in their name")
    trial.add_argument("--dense-size", type=int, default=DENSE_SIZE, help="rows and columns")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(sorted(unknown))}")

    # Otherwise each of the peers' many processes would compile its packages anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    settings = Settings(
        arguments.data,
        arguments.only,
        arguments.dense_size,
        arguments.limit,
        arguments.side_by_side,
    )
    faults = 0
    for name in arguments.suites or SUITES:
        suite = SUITES[name]
        if suite.needs and not (settings.data / suite.needs).is_dir():
            print(f"{name}: skipped, as {settings.data} holds no {suite.needs}/")
            continue
        section = suite.race(settings)
        faults += len(section.faults)
        text = f"{section.markdown()}\n\n{describe_setting(suite.peers)}"
        print(f"\n{text}\n", flush=True)
        if not settings.only and settings.dense_size == DENSE_SIZE:
            replace_section(PAGE, name, text)
            draw_headlines(PAGE)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
