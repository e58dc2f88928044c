"""The optima of small lassos and basis pursuits in rational arithmetic, by trying every face."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np


def rational(array):
    return np.vectorize(Fraction, otypes=[object])(np.asarray(array, dtype=float))


def solution_of(matrix, side):
    """For a positive semidefinite matrix; None if it is singular."""
    rows = np.column_stack([matrix, side])
    for k in range(len(rows)):
        if rows[k, k] == 0:
            return None
        pivot = rows[k] / rows[k, k]
        rows = rows - np.outer(rows[:, k], pivot)
        rows[k] = pivot
    return rows[:, -1]


def lasso_objective(a, b, penalties, x, intercept):
    residual = rational(b) - rational(a) @ rational(x) - Fraction(intercept)
    return residual @ residual / 2 + rational(penalties) @ abs(rational(x))


def lasso_optimum(a, b, penalties, intercept):
    a, b, penalties = rational(a), rational(b), rational(penalties)
    if intercept:
        a, b = a - a.sum(axis=0) / len(b), b - b.sum() / len(b)
    gram, pull = a.T @ a, a.T @ b
    best = 0
    for signs in product(*[(0, 1, -1) if penalty else (0, 1) for penalty in penalties]):
        face = np.flatnonzero(signs)
        block = gram[np.ix_(face, face)]
        x = solution_of(block, (pull - penalties * np.array(signs, dtype=object))[face])
        if x is not None and len(x) > 0:
            best = min(best, x @ block @ x / 2 - pull[face] @ x + penalties[face] @ abs(x))
    return b @ b / 2 + best


def pursuit_optimum(a, b):
    """The least 1-norm with a x = b, or None if there is no such x."""
    a, b = rational(a), rational(b)
    norms = []
    for count in range(1, min(a.shape) + 1):
        for face in combinations(range(a.shape[1]), count):
            part = a[:, face]
            x = solution_of(part.T @ part, part.T @ b)
            if x is not None and all(part @ x == b):
                norms.append(sum(abs(x)))
    return min(norms, default=None)
