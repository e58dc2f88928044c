"""One run of HiGHS in a process of its own. Prints what it measured as JSON."""

import argparse
import json
import math
import signal
import time

import highspy

STATUSES = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
}


def solve_with_integers(highs: highspy.Highs, arguments: argparse.Namespace) -> dict[str, object]:
    highs.setOptionValue("mip_rel_gap", arguments.gap)
    highs.setOptionValue("time_limit", arguments.time_limit)
    highs.setOptionValue("threads", arguments.threads)
    if arguments.threads > 1:
        highs.setOptionValue("parallel", "on")
    start = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - start
    status, gap = highs.getModelStatus().name, highs.getInfo().mip_gap
    return {
        "status": STATUSES.get(status, status),
        "seconds": seconds,
        "gap": gap if math.isfinite(gap) else None,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", nargs="?", help="without one, only imports highspy")
    parser.add_argument("--time-limit", type=float, help="without one, only reads the model")
    parser.add_argument("--threads", type=int, default=0)
    parser.add_argument("--solver", default="simplex", choices=("simplex", "ipx", "hipo"))
    parser.add_argument("--gap", type=float, help="respects the integers, to this relative gap")
    arguments = parser.parse_args()
    if arguments.model is None:
        print(json.dumps({"status": "done"}))
        return

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    start = time.perf_counter()
    if highs.readModel(arguments.model) == highspy.HighsStatus.kError:
        raise SystemExit(f"HiGHS cannot read {arguments.model}")
    report: dict[str, object] = {"status": "done", "read_seconds": time.perf_counter() - start}

    if arguments.gap is not None:
        report |= solve_with_integers(highs, arguments)
    elif arguments.time_limit is not None:
        if highs.setOptionValue("solver", arguments.solver) != highspy.HighsStatus.kOk:
            parser.error(f"HiGHS lacks {arguments.solver}")
        highs.setOptionValue("solve_relaxation", True)
        highs.setOptionValue("threads", arguments.threads)
        # HiPO can overrun HiGHS's own limit by far, so the alarm ends the process instead.
        signal.setitimer(signal.ITIMER_REAL, arguments.time_limit)
        start = time.perf_counter()
        highs.run()
        report["seconds"] = time.perf_counter() - start
        signal.setitimer(signal.ITIMER_REAL, 0)
        status = highs.getModelStatus().name
        report["status"] = STATUSES.get(status, status)
        report["objective"] = highs.getObjectiveValue()
    print(json.dumps(report))


if __name__ == "__main__":
    main()
