"""One run of SCIP, on one thread, in a process of its own. Prints what it measured as JSON."""

import argparse
import json
import time

import pyscipopt


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    parser.add_argument("--time-limit", type=float, required=True)
    parser.add_argument("--gap", type=float, required=True)
    parser.add_argument("--threads", type=int, choices=(1,))
    arguments = parser.parse_args()

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(arguments.model)
    model.setParams({"limits/time": arguments.time_limit, "limits/gap": arguments.gap})
    start = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - start
    status = "optimal" if model.getStatus() == "gaplimit" else model.getStatus()
    best, bound = model.getPrimalbound(), model.getDualbound()
    gap = abs(best - bound) / abs(best) if model.getNSols() > 0 and best != 0 else None
    print(json.dumps({"status": status, "seconds": seconds, "gap": gap}))


if __name__ == "__main__":
    main()
