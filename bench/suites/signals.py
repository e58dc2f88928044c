"""The races on noisy signals and on coherent columns. Both sides run here, on one thread."""

import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import highspy
import numpy as np
import scipy.sparse
from spgl1 import spg_bpdn

from bench.harness.page import Section
from bench.harness.race import Settings, alternate, best, speed_up
from bench.harness.solvers import Run
from bench.problems import signals
from bench.problems.lp import ROOT
from bench.problems.signals import Array, Signal

sys.path.insert(0, str(ROOT / "build" / "python"))

import infimum

NOISY = (signals.image_from_pixels, signals.partial_fourier, signals.sparse_signs)
COHERENT = (signals.grid_flow, signals.ricker_blur, signals.oversampled_dct)
ERRORS = (1e-4, 1e-6)
TOLERANCES = tuple(10 ** (-k / 2) for k in range(2, 21))
Solver = Callable[[Signal, float], Array]


def by_infimum(p: Signal, tolerance: float) -> Array:
    return np.asarray(infimum.basis_pursuit(p.a, p.b, p.sigma, tolerance=tolerance, threads=1).x)


def by_spgl1(p: Signal, tolerance: float) -> Array:
    settings = {"opt_tol": tolerance, "iscomplex": np.iscomplexobj(p.b), "iter_lim": 10**4}
    with warnings.catch_warnings(action="ignore"):
        return np.asarray(spg_bpdn(p.a, p.b, p.sigma, **settings)[0])


def timed(work: Callable[[], Any]) -> Run:
    start = time.perf_counter()
    work()
    return Run("optimal", seconds=time.perf_counter() - start)


def loosest(solver: Solver, p: Signal, optimum: float, error: float) -> float | None:
    """The first tolerance at which both the objective and the residual are within `error`."""
    for tolerance in TOLERANCES:
        x = solver(p, tolerance)
        excess = np.linalg.norm(p.a @ x - p.b) / p.sigma - 1
        if excess <= error and abs(np.abs(x).sum() / optimum - 1) <= error:
            return tolerance
    return None


def race_noisy(settings: Settings) -> Section:
    section = Section()
    for p in (p for p in (make() for make in NOISY) if settings.only in p.name):
        proved = infimum.basis_pursuit(p.a, p.b, p.sigma, threads=1)
        if proved.status != "optimal" or proved.objective is None:
            section.faults.append(f"{p.name}: {proved.status}.")
            continue
        for error in ERRORS:
            own, peer = (loosest(s, p, proved.objective, error) for s in (by_infimum, by_spgl1))
            if own is None or peer is None:
                section.notes.append(f"{p.name}: one side does not reach {error:g}.")
                continue
            solves = partial(by_infimum, p, own), partial(by_spgl1, p, peer)
            ours, theirs = map(best, alternate(*(partial(timed, solve) for solve in solves)))
            section.figures.append(speed_up(f"{p.name}, to {error:.0e}", ours, "spgl1", theirs))
        section.notes.append(f"{p.name}: our default tolerance takes {proved.seconds:.2g} s.")
    return section


def by_highs(p: Signal, method: str) -> Run:
    """Only the solve is timed, and not the building of the split program."""
    split = scipy.sparse.hstack([scipy.sparse.csr_array(p.a), -scipy.sparse.csr_array(p.a)], "csr")
    rows, cols = split.shape
    highs = highspy.Highs()
    for option in (("output_flag", False), ("threads", 1), ("solver", method), ("time_limit", 10)):
        highs.setOptionValue(*option)
    highs.addVars(cols, np.zeros(cols), np.full(cols, np.inf))
    highs.changeColsCost(cols, np.arange(cols), np.ones(cols))
    highs.addRows(rows, p.b, p.b, split.nnz, split.indptr, split.indices, split.data)
    seconds = timed(highs.run).seconds
    is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Run("optimal" if is_solved else "failed", seconds=seconds)


def race_coherent(_: Settings) -> Section:
    section, methods = Section(), ("simplex", "ipx", "hipo")
    for p in (make() for make in COHERENT):
        solve = partial(infimum.basis_pursuit, p.a, p.b, threads=1)
        if (status := solve().status) != "optimal":
            section.faults.append(f"{p.name}: {status}.")
        ours, *peers = alternate(partial(timed, solve), *(partial(by_highs, p, m) for m in methods))
        solved = [
            (best(r), m) for r, m in zip(peers, methods, strict=True) if r[0].status == "optimal"
        ]
        if not solved:
            section.notes.append(f"{p.name}: we take {best(ours):.2g} s, and HiGHS has no answer.")
            continue
        theirs, method = min(solved)
        section.figures.append(speed_up(p.name, best(ours), f"HiGHS {method}", theirs))
    return section
