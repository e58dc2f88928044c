"""The list of races. Each takes the settings and returns its section of the page."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from bench.harness.page import Section
from bench.harness.race import Settings
from bench.harness.solvers import highs, scip
from bench.suites import (
    barrier,
    board,
    device,
    exact,
    gram,
    hard,
    lasso,
    lp,
    mip,
    modelling,
    recovery,
    sdp,
    sim,
)


@dataclass(frozen=True)
class Suite:
    race: Callable[[Settings], Section]
    peers: tuple[str, ...] = ()
    """Those whose versions the page gives."""
    needs: str = ""
    """Its folder of public problems."""


def sparse(title: str, *folders: str) -> Suite:
    return Suite(partial(lp.race_sparse, title=title, folders=folders), ("highspy",), "lp")


def race_python(settings: Settings) -> Section:
    from bench.suites import python  # Only these races need the package to be built.

    return python.race_python(settings)


def race_resolve(settings: Settings) -> Section:
    from bench.suites import resolve

    return resolve.race_resolve(settings)


def race_signals(settings: Settings, is_noisy: bool) -> Section:
    from threadpoolctl import threadpool_limits

    from bench.suites import signals

    with threadpool_limits(limits=1):
        return (signals.race_noisy if is_noisy else signals.race_coherent)(settings)


def race_predict(settings: Settings) -> Section:
    from bench.suites import predict

    return predict.race_predict(settings)


SUITES = {
    "netlib": sparse("Netlib, infeasible", "netlib/", "infeasible/"),
    "large": sparse("Kennington, energy", "kennington/", "energy/"),
    "exact": Suite(exact.race_exact, ("QSopt_ex",), "lp"),
    "energy": Suite(barrier.race_energy, ("highspy",), "lp"),
    "energy-large": Suite(barrier.race_energy_large, ("highspy",), "lp"),
    "hard": Suite(hard.race_hard, ("highspy",), "lp"),
    "pdhg": Suite(hard.race_pdhg, ("ortools",), "lp"),
    "pdhg-iteration": Suite(hard.race_iteration, needs="lp"),
    "pypsa": Suite(hard.race_pypsa, needs="lp"),
    "mip-energy": Suite(partial(mip.race_energy, gap=1e-2), ("highspy",), "mip"),
    "mip-energy-tight": Suite(partial(mip.race_energy, gap=1e-4), ("highspy",), "mip"),
    "mip-relaxation": Suite(mip.race_relaxation, needs="mip"),
    "miplib": Suite(partial(mip.race_miplib, name="HiGHS", peer=highs), ("highspy",), "mip"),
    "miplib-scip": Suite(partial(mip.race_miplib, name="SCIP", peer=scip), ("pyscipopt",), "mip"),
    "miplib-threads": Suite(mip.race_threads, needs="mip"),
    "conflicts": Suite(modelling.race_conflicts, ("highspy",), "lp"),
    "planted": Suite(modelling.race_planted, ("pypsa",)),
    "optimize": Suite(modelling.race_optimize, ("highspy", "pypsa")),
    "factor": Suite(barrier.race_factor, needs="lp"),
    "growth": Suite(barrier.race_growth, needs="lp"),
    "dense": Suite(lp.race_dense, ("highspy", "Clp")),
    "memory": Suite(lp.race_memory, ("highspy",), "lp"),
    "loading": Suite(lp.race_loading, ("highspy",), "lp"),
    "start-up": Suite(lp.race_start_up),
    "python": Suite(race_python, ("highspy",)),
    "resolve": Suite(race_resolve, ("highspy",), "lp"),
    "pursuit": Suite(recovery.race_pursuit, ("spgl1", "numpy")),
    "noisy": Suite(partial(race_signals, is_noisy=True), ("spgl1", "scipy")),
    "coherent": Suite(partial(race_signals, is_noisy=False), ("highspy",)),
    "lasso": Suite(lasso.race_lasso, ("adelie", "celer", "scikit-learn", "skglm"), "l1"),
    "bandwidth": Suite(recovery.race_bandwidth),
    "streaming": Suite(recovery.race_streaming),
    "ranks": Suite(recovery.race_ranks),
    "ecg": Suite(recovery.race_ecg, needs="l1"),
    "sim": Suite(sim.race_fit, ("scikit-learn",), "sim"),
    "sim-accuracy": Suite(sim.race_accuracy, needs="sim"),
    "sim-predict": Suite(race_predict, ("onnxruntime",), "sim"),
    "board": Suite(board.race_board),
    "board-netlib": Suite(board.race_board_netlib, needs="lp"),
    "device": Suite(device.race_device),
    "device-netlib": Suite(device.race_device_netlib, needs="lp"),
    "gram": Suite(gram.race_gram, ("python-flint",)),
    "gram-sizes": Suite(gram.race_gram_sizes),
    "gram-splits": Suite(gram.race_gram_splits),
    "sdp": Suite(sdp.race_sdp, needs="sdp"),
    "sdp-sizes": Suite(sdp.race_sdp_sizes),
    "sdp-ranks": Suite(sdp.race_sdp_ranks),
}
