"""One search of HiGHS for an irreducible infeasible subset. Prints what it measured as JSON."""

import argparse
import json
import time

import highspy

STRATEGIES = {"rows": 6, "columns": 14}
"""An elastic filter and then a deletion filter, which begins with the rows or with the columns."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    parser.add_argument("priority", choices=STRATEGIES)
    arguments = parser.parse_args()
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("iis_strategy", STRATEGIES[arguments.priority])
    highs.readModel(arguments.model)
    start = time.perf_counter()
    highs.run()
    _, subset = highs.getIis()
    seconds = time.perf_counter() - start
    is_found = subset.valid_ and len(subset.row_index_) + len(subset.col_index_) > 0
    print(json.dumps({"status": "infeasible" if is_found else "failed", "seconds": seconds}))


if __name__ == "__main__":
    main()
