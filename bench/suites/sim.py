"""The races on fitting implicit models."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from bench.harness.chart import new_canvas, save
from bench.harness.page import Figure, Section
from bench.harness.race import Settings, alternate, best, speed_up
from bench.harness.solvers import Run, run
from bench.problems.lp import ROOT
from bench.problems.sim import Trial

SPARSITIES = (0.0, 0.3, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.92, 0.94, 0.96)
TIMED_SPARSITY = 0.7
PEER_ALPHA = 0.01
"""It keeps about as many weights."""
PLOT = ROOT / "docs" / "guide" / "sim-accuracy.svg"


def by_sklearn(trial: Trial, mode: str) -> Run:
    worker = ROOT / "bench" / "peers" / "sklearn_rows_worker.py"
    files = (worker, trial.network, trial.folder / "fit.npy")
    return run(
        ["env", "OPENBLAS_NUM_THREADS=1", sys.executable, *map(str, files), str(PEER_ALPHA), mode]
    )


def race_fit(settings: Settings) -> Section:
    section = Section()
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial.prepare(settings.data / "sim" / "mnist-net_256x2.onnx", Path(folder))
        peers = [partial(by_sklearn, trial, mode) for mode in ("plain", "gram")]
        ours, plain, shared = alternate(partial(trial.fit, section, TIMED_SPARSITY), *peers)
    rate = max(own.report["iteration_flops"] / own.report["iteration_seconds"] for own in ours)
    machine = float(subprocess.check_output([ROOT / "build" / "blas_rate", "sgemm", "0"]))
    rates = (f"{rate / 1e9:.0f} Gflop/s", f"`sgemm` {machine / 1e9:.0f} Gflop/s")
    whole = min(own.process_seconds for own in ours)
    section.figures = [
        Figure("The whole command", "", "", whole, "s"),
        speed_up("The fit", best(ours), "scikit-learn", best(plain)),
        speed_up("The fit", best(ours), "scikit-learn, given the Gram matrix,", best(shared)),
        Figure("The iterations", *rates, 100 * rate / machine, "%"),
    ]
    kept = (own[0].report["weights_kept"] for own in (ours, plain))
    section.notes.append("We keep {} weights, and scikit-learn {}.".format(*kept))
    return section


def most_dropped(accuracies: list[float], points: float) -> float:
    """The last of the sparsities up to which no more than `points` are lost, in percent."""
    lost = np.maximum.accumulate(accuracies[0] - np.array(accuracies))
    return 100 * SPARSITIES[int(np.sum(lost <= points + 1e-9)) - 1]


def plot(curves: dict[str, tuple[list[float], list[float]]]) -> None:
    canvas = new_canvas(10, 3.2)
    kept = [100 * (1 - sparsity) for sparsity in SPARSITIES]
    for axes, (name, (ours, pruned)) in zip(
        canvas.subplots(1, len(curves)), curves.items(), strict=True
    ):
        axes.plot(kept, ours, "o-", label="infimum")
        axes.plot(kept, pruned, "s--", label="magnitude pruning")
        axes.set(title=name, xscale="log", xlabel="weights kept, %", ylabel="accuracy, %")
        axes.set_xticks([5, 10, 20, 50, 100], ["5", "10", "20", "50", "100"])
        axes.grid(alpha=0.3)
    canvas.axes[0].legend()
    save(canvas, PLOT)


def race_accuracy(settings: Settings) -> Section:
    section = Section()
    curves = {}
    for name, points in (
        ("mnist-net_256x2", 1),
        ("mnist-net_256x6", 2),
        ("cifar_base_kw", 5),
    ):
        with tempfile.TemporaryDirectory() as folder:
            trial = Trial.prepare(settings.data / "sim" / f"{name}.onnx", Path(folder))
            ours = trial.accuracies([trial.scores(section, share) for share in SPARSITIES])
        pruned = trial.accuracies([trial.pruned_scores(share) for share in SPARSITIES])
        curves[name] = (ours, pruned)
        work = f"`{name}`, {ours[0]:.1f}% right, at most {points} less"
        peer = f"pruning drops {most_dropped(pruned, points):.0f}%"
        dropped = most_dropped(ours, points)
        section.figures.append(Figure(work, "", peer, dropped, "% dropped"))
    plot(curves)
    return section
