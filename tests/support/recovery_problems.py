"""Sparse recovery problems on disk, and their answers by SciPy."""

import numpy as np
from harness import summary
from scipy.optimize import linprog


def planted(rows, cols, nonzeros, seed=1):
    rng = np.random.default_rng(seed)
    a = rng.standard_normal((rows, cols))
    x = np.zeros(cols)
    x[rng.choice(cols, nonzeros, replace=False)] = rng.standard_normal(nonzeros)
    return a, a @ x, x


def saved(folder, **arrays):
    for name, array in arrays.items():
        np.save(folder / f"{name}.npy", array)
    return [folder / f"{name}.npy" for name in arrays]


def least_norm(a, b):
    return linprog(np.ones(2 * a.shape[1]), A_eq=np.hstack([a, -a]), b_eq=b).fun


def solved(command, a_file, b_file, *flags):
    """The summary and x of a run that must end optimal."""
    output = a_file.parent / "x.npy"
    report = summary(command, a_file, b_file, "--output", output, *flags)
    assert report["status"] == "optimal"
    return report, np.load(output)
