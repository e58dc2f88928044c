"""The race of a sparse implicit model against onnxruntime on the network that it came from."""

import sys
import tempfile
import timeit
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from bench.harness.page import SPEED_UP, Figure, Section
from bench.harness.race import Settings
from bench.peers import onnxruntime_peer as peer
from bench.problems.lp import ROOT
from bench.problems.sim import Trial

sys.path.insert(0, str(ROOT / "build" / "python"))

from infimum.sim import ImplicitModel

NETWORKS = ("mnist-net_256x2", "mnist-net_256x6", "ffnnSIGMOID__Point_6x200", "mnist")
SPARSITY = 0.9
PRECISIONS = ("double", "single")
TURNS = 15
MOST_DIFFERENCE = 1e-4
"""From `predict` in double precision, for the export and for single precision."""


def best_seconds(calls: Sequence[peer.Call]) -> list[float]:
    """The calls take turns, so that a drifting machine treats all alike."""
    turns = [[timeit.timeit(call, number=1) for call in calls] for _ in range(TURNS)]
    return [min(own) for own in zip(*turns, strict=True)]


def figure(work: str, ours: float, theirs: float, unit: str) -> Figure:
    columns = (f"{ours:.3g} {unit}", f"onnxruntime {theirs:.3g} {unit}")
    return Figure(work, *columns, theirs / ours, SPEED_UP)


def race_network(trial: Trial, section: Section) -> None:
    name, path = f"`{trial.network.stem}`", trial.folder / "model.npz"
    model, images = ImplicitModel.read(path), trial.images.astype(np.float32)
    samples = list(images[:, None])

    def one_by_one(precision: str) -> object:
        """One sample never leaves the calling thread, and double precision is the default."""
        if precision == "double":
            return [model.predict(sample) for sample in samples]
        return [model.predict(sample, precision=precision) for sample in samples]

    def batch(precision: str) -> object:
        return model.predict(images, threads=1, precision=precision)

    for work, ours, theirs in (
        ("one sample", one_by_one, peer.one_by_one(trial.network, images)),
        ("a batch", batch, peer.in_batches(trial.network, images)),
    ):
        seconds = best_seconds([*(partial(ours, own) for own in PRECISIONS), *theirs])
        each = [1e6 * own / len(images) for own in seconds]
        for precision, own in zip(PRECISIONS, each, strict=False):
            title = f"{name}, {work}, {precision}"
            section.figures.append(figure(title, own, min(each[len(PRECISIONS) :]), "µs"))

    first, peers_first = best_seconds(
        [
            lambda: ImplicitModel.read(path).predict(samples[0], threads=1),
            lambda: peer.outputs_of(trial.network, samples[0]),
        ]
    )
    title = f"{name}, from the file to one answer"
    section.figures.append(figure(title, 1e3 * first, 1e3 * peers_first, "ms"))


def check_answers(trial: Trial, section: Section) -> None:
    model = ImplicitModel.read(trial.folder / "model.npz")
    images = trial.images.astype(np.float32)
    scores = model.predict(images)
    model.export(trial.folder / "model.onnx")
    single = float(abs(model.predict(images, precision="single") - scores).max())
    export = float(abs(peer.outputs_of(trial.folder / "model.onnx", images) - scores).max())
    original = peer.outputs_of(peer.with_any_batch(trial.network), images)
    ours, theirs = trial.accuracies([scores, original.astype(np.float64)])
    (section.notes if max(single, export) <= MOST_DIFFERENCE else section.faults).append(
        f"`{trial.network.stem}` is {theirs:.1f}% right, and its model {ours:.1f}%. Single "
        f"precision moves a score by at most {single:.0e}, and the export by {export:.0e}."
    )


def race_predict(settings: Settings) -> Section:
    section = Section()
    for name in (name for name in NETWORKS if settings.only in name):
        with tempfile.TemporaryDirectory() as folder:
            trial = Trial.prepare(settings.data / "sim" / f"{name}.onnx", Path(folder))
            trial.fit(section, SPARSITY)
            check_answers(trial, section)
            race_network(trial, section)
    return section
