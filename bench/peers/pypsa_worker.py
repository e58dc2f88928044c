"""Times PyPSA's `optimize`, or explains a network with a planted conflict. Prints JSON."""

import argparse
import json
import logging
import runpy
import sys
import time
import warnings
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "build" / "python"))

import infimum.linopy  # noqa: F401
from infimum.linopy_public import Translation

THREADS = 2
SETTINGS: dict[str, dict[str, Any]] = {
    "infimum": {"solver_name": "infimum"},
    **{
        method: {"solver_name": "highs", "io_api": "direct", "solver": method}
        for method in ("simplex", "ipx", "hipo")
    },
}
CONFLICTS = ("none", "plant", "peak", "emissions")


def optimize(network: Any, method: str) -> dict[str, Any]:
    start = time.perf_counter()
    _, status = network.optimize(**SETTINGS[method], threads=THREADS, log_to_console=False)
    seconds = time.perf_counter() - start
    solving = network.model.solver.report.runtime
    return {
        "status": status,
        "seconds": seconds,
        "objective": network.objective,
        "solving": solving,
    }


def plant(network: Any, conflict: str) -> None:
    middle = network.snapshots[len(network.snapshots) // 2]
    if conflict == "plant":  # A wind farm must feed in more than its largest size allows.
        network.generators_t.p_min_pu.loc[:, "bus3 wind"] = 0.0
        network.generators_t.p_min_pu.loc[middle, "bus3 wind"] = 2.0
        network.generators.loc["bus3 wind", "p_nom_min"] = 100.0
    if (
        conflict == "peak"
    ):  # No plant may grow past 3 GW, and one step's demand is 30 times as high.
        for table in (network.generators, network.storage_units, network.links):
            table["p_nom_max"] = table["p_nom_max"].clip(upper=3000)
        network.loads_t.p_set.loc[middle] *= 30
    if conflict == "emissions":  # No load may be shed, and nothing clean may be built.
        network.generators.loc[network.generators.carrier == "shed", "p_nom"] = 0.0
        network.generators.loc[network.generators.carrier.isin(["wind", "solar"]), "p_nom_max"] = (
            0.0
        )


def explain(network: Any, conflict: str) -> dict[str, Any]:
    plant(network, conflict)
    source = network.optimize.create_model()
    source.constraints.sanitize_infinities()
    model = Translation(source).model
    if conflict == "none":
        result = model.solve(threads=THREADS)
        return {"status": result.status, "seconds": result.seconds, "rows": model.shape[0]}
    alone = model.explain(threads=THREADS, relaxation=False)
    whole = model.explain(threads=THREADS)
    found = whole.conflict
    is_whole = found and found.irreducible and whole.relaxation and whole.relaxation.least
    return {
        "status": whole.status if is_whole else "unexplained",
        "seconds": whole.seconds,
        "conflict_seconds": alone.seconds,
        "members": len(found.rows) + len(found.columns) if found else 0,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("generator", help="a Python file with network(kind, buses, hours, step=)")
    parser.add_argument("task", choices=(*SETTINGS, *CONFLICTS))
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    network = runpy.run_path(arguments.generator)["network"]
    if arguments.task in SETTINGS:
        optimize(network("lp", 3, 4), arguments.task)  # The first call imports much.
        report = optimize(network("lp", 10, 168), arguments.task)
    else:
        report = explain(network("lp", 10, 8760, step=6), arguments.task)
    print(json.dumps(report))


if __name__ == "__main__":
    main()
