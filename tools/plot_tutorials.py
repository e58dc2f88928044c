"""Draws the tutorials' pictures from runs of the built command: python -m tools.plot_tutorials"""

import json
import subprocess
import tempfile
from decimal import Decimal, localcontext
from pathlib import Path

import numpy as np
from matplotlib.colors import ListedColormap

from bench.harness.chart import new_canvas, save
from bench.harness.solvers import COMMAND
from tools.make_examples import EXAMPLES, FREQUENCIES, SECONDS, cosines

PICTURES = EXAMPLES.parent / "docs" / "tutorials"


def infimum(*arguments: str | Path) -> None:
    subprocess.run([COMMAND, *arguments, "--quiet"], check=True, stdout=subprocess.DEVNULL)


def power_grid(folder: Path) -> None:
    infimum("solve", EXAMPLES / "grid.lp", "--output", folder / "grid.json")
    solution = json.loads((folder / "grid.json").read_text())
    hours = range(0, 24, 4)
    canvas = new_canvas(9, 3.2)
    power, prices = canvas.subplots(1, 2)
    below = np.zeros(len(hours))
    for plant, colour in (
        ("coal", "dimgray"),
        ("wind", "tab:blue"),
        ("solar", "gold"),
        ("gas", "tab:orange"),
        ("discharge", "tab:green"),
        ("peaker", "tab:red"),
    ):
        output = [solution["x"][f"{plant}_{hour:02}"] for hour in hours]
        label = "battery" if plant == "discharge" else plant
        power.bar(hours, output, 3.8, below, align="edge", label=label, color=colour)
        below += output
    for bus in ("city", "north"):
        price = [solution["y"][f"balance_{bus}_{hour:02}"] / 4 for hour in hours]
        prices.stairs(price, range(0, 25, 4), baseline=None, label=bus, linewidth=2)
    for axes, unit in ((power, "output, MW"), (prices, "price, EUR/MWh")):
        axes.set(xlabel="hour", ylabel=unit, xticks=range(0, 25, 4))
        axes.legend(fontsize=8, ncols=2, loc="upper left")
    save(canvas, PICTURES / "power-grid.svg")


def signal(folder: Path) -> None:
    given = EXAMPLES / "signal"
    infimum("bp", given / "cosines.npy", given / "volts.csv", "--output", folder / "x.npy")
    x = np.load(folder / "x.npy")
    canvas = new_canvas(9, 3)
    wave, spectrum = canvas.subplots(1, 2, width_ratios=(3, 2))
    times = np.linspace(0, SECONDS, 600)
    wave.plot(1e3 * times, cosines(times) @ x, linewidth=1, label="recovered")
    samples = (1e3 * np.loadtxt(given / "times.csv"), np.loadtxt(given / "volts.csv"))
    wave.plot(*samples, "k.", label="samples")
    wave.set(xlabel="time, ms", ylabel="volts", ylim=(-400, 480))
    wave.legend(ncols=2, fontsize=8, loc="upper right")
    spectrum.stem(FREQUENCIES[x != 0], np.abs(x[x != 0]), bottom=1, basefmt=" ")
    spectrum.set(xlabel="frequency, Hz", ylabel="amplitude, V", yscale="log", xlim=(0, 1000))
    save(canvas, PICTURES / "signal.svg")


def network(folder: Path) -> None:
    given = (EXAMPLES / "network" / "spirals.onnx", EXAMPLES / "network" / "points.csv")
    side = np.linspace(-1, 1, 200)
    np.save(folder / "plane.npy", np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2))
    titles = {"0": "The network", "0.9": "10% of its weights", "0.95": "5% of its weights"}
    canvas = new_canvas(9, 3.2)
    for axes, (sparsity, title) in zip(canvas.subplots(1, 3), titles.items(), strict=True):
        infimum("sim", "fit", *given, "--sparsity", sparsity, "--output", folder / "model.npz")
        infimum(
            "sim", "predict", folder / "model.npz", folder / "plane.npy", "-o", folder / "y.npy"
        )
        classes = np.load(folder / "y.npy").argmax(axis=1).reshape(side.size, side.size)
        colours = ListedColormap(["#4477aa", "#ddcc77", "#cc6677"])
        axes.imshow(classes, colours, origin="lower", interpolation="none")
        axes.set(title=title, xticks=[], yticks=[])
    save(canvas, PICTURES / "network.svg")


def bootstrap(folder: Path) -> None:
    program = EXAMPLES / "bootstrap" / "monster.json"
    infimum("sdp", program, "--output", folder, "--checkpointDir=", "--writeSolution=z")
    z = map(Decimal, (folder / "z.txt").read_text().split()[2:])
    block = json.loads(program.read_text())["PositiveMatrixWithPrefactorArray"][0]
    terms = [
        (weight, Decimal(coefficient), power)
        for weight, polynomial in zip(z, block["polynomials"][0][0], strict=True)
        for power, coefficient in enumerate(polynomial)
    ]
    above_gap = np.linspace(1e-9, 5.6, 900)
    with localcontext(prec=60):
        values = np.array(
            [float(sum(w * c * Decimal(x) ** k for w, c, k in terms)) for x in above_gap]
        )
    canvas = new_canvas(7, 3)
    axes = canvas.subplots()
    axes.semilogy(2 + above_gap, values / values[0] * np.exp(-2 * np.pi * above_gap))
    axes.set(xlabel="dimension Δ", ylabel="f(Δ)")
    axes.grid(alpha=0.3)
    save(canvas, PICTURES / "bootstrap.svg")


if __name__ == "__main__":
    for draw in (power_grid, signal, network, bootstrap):
        with tempfile.TemporaryDirectory() as name:
            draw(Path(name))
