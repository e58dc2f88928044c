"""Draws the README's chart from the figures of the benchmarks page."""

import re
from pathlib import Path
from typing import Any

from bench.harness.page import SPEED_UP
from bench.problems.lp import ROOT

CHART = ROOT / "docs" / "speed.svg"
HEADLINES = (
    ("netlib", "Netlib", "Netlib linear programs", "HiGHS"),
    ("large", "Kennington", "Kennington and energy models", "HiGHS"),
    ("energy-large", "`GenX_1", "A full-year GenX model", "HiGHS"),
    ("dense", "Uniform.*whole", "Dense 1000 x 1000, positive", "Clp"),
    ("dense", "Gaussian.*whole", "Dense 1000 x 1000, Gaussian", "Clp"),
    ("resolve", "`energy/Sienna.*Python", "A grid model again, after an edit", "highspy"),
    ("exact", "Netlib", "Netlib in rational arithmetic", "QSopt_ex"),
    ("pursuit", "Geometric", "Basis pursuit", "spgl1"),
    ("lasso", "Geometric", "Lasso, dense and sparse", "the best of five"),
    ("sim", "The fit.*Gram", "Compressing an MNIST network", "scikit-learn"),
    ("gram", ".*FLINT", "A matrix product at 1024 bits", "FLINT without BLAS"),
    ("sdp", "`Singlet", "A bootstrap bound at 768 bits", "SDPB 1.0"),
)
"""The suite, a pattern for the start of its row, the label and the peer."""


def new_canvas(width: float, height: float) -> Any:
    import matplotlib
    from matplotlib.figure import Figure

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "infimum"})
    return Figure(figsize=(width, height), layout="constrained")


def save(canvas: Any, path: Path) -> None:
    """The same figure gives the same bytes."""
    canvas.savefig(path, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))


def headlines(page: Path) -> list[tuple[str, str, float]]:
    """The label, the peer and the speed-up of each headline that the page has."""
    found = []
    for suite, work, label, peer in HEADLINES:
        section = page.read_text().partition(f"<!-- {suite} -->")[2].partition("<!--")[0]
        if row := re.search(rf"^\| {work}.* ([\d.]+) {SPEED_UP} \|$", section, re.MULTILINE):
            found.append((label, peer, float(row[1])))
    return found


def draw_headlines(page: Path) -> None:
    labels, peers, values = zip(*headlines(page), strict=True)
    canvas = new_canvas(8, 0.3 * len(labels) + 0.7)
    axes = canvas.subplots()
    names = [f"{label}, against {peer}" for label, peer in zip(labels, peers, strict=True)]
    bars = axes.barh(names, [value - 1 for value in values], left=1, height=0.65)
    axes.bar_label(bars, [f"{value:.1f}" for value in values], padding=3)
    axes.set(xscale="log", xlabel=f"{SPEED_UP} (the peer's time over ours)")
    axes.set_xticks([1, 2, 5, 10, 20], ["1", "2", "5", "10", "20"])
    axes.set_xlim(min(1, *values), 1.3 * max(values))
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    save(canvas, CHART)
