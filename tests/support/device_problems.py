"""Linear programs for the accelerator."""

import numpy as np
import scipy.optimize


def dense_lp(folder, rows, cols):
    """Rows of all three senses; free, boxed and plain columns. Returns its file and optimum."""
    random = np.random.default_rng(rows)
    a = random.normal(size=(rows, cols)).round(3)
    senses = random.choice([-1, 0, 1], rows)
    b = (a @ random.random(cols) - senses * random.random(rows)).round(3)
    cost = a.T @ (senses * random.random(rows)) + random.random(cols) * (np.arange(cols) > 1)
    bounds = [(None, None)] * 2 + [(-1, 2)] * 3 + [(0, None)] * (cols - 5)

    def terms(row):
        return " ".join(f"{value:+.17g} x{j}" for j, value in enumerate(row))

    lines = [
        f"{terms(row)} {['=', '>=', '<='][s]} {v}" for row, s, v in zip(a, senses, b, strict=True)
    ]
    path = folder / f"dense{rows}.lp"
    boxes = ["x0 free", "x1 free", *(f"-1 <= x{j} <= 2" for j in (2, 3, 4))]
    path.write_text(
        "\n".join(["Minimize", terms(cost), "Subject To", *lines, "Bounds", *boxes, "End"])
    )
    flipped = -senses[:, None] * a, -senses * b
    return path, scipy.optimize.linprog(cost, *flipped, a[senses == 0], b[senses == 0], bounds).fun


def assert_chip_did_the_work(report):
    device = report["device"]
    assert device["pivots"] + device["host_pivots"] == report["iterations"]
    assert device["host_pivots"] <= 0.05 * report["iterations"] + 2
    assert device["cycles"] > device["pivots"] > 0
    assert 0 < device["wait_seconds"] < report["seconds"]
