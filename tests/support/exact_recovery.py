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


def lasso_objective(a, b, penalties, x, intercept, ridges=0, counts=1):
    """`counts` are the sample weights."""
    x = rational(x)
    residual = rational(b) - rational(a) @ x - Fraction(intercept)
    squares = (rational(counts) * residual) @ residual + (rational(ridges) * x) @ x
    return squares / 2 + rational(penalties) @ abs(x)


def lasso_optimum(a, b, penalties, intercept, ridges=0, counts=1, nonnegative=False):
    a, b, penalties = rational(a), rational(b), rational(penalties)
    counts = rational(counts * np.ones(len(b)))
    if intercept:
        a, b = a - counts @ a / sum(counts), b - counts @ b / sum(counts)
    gram = (a.T * counts) @ a + rational(ridges * np.eye(len(penalties)))
    pull = (a.T * counts) @ b
    best = 0
    choices = [(0, 1, -1) if penalty and not nonnegative else (0, 1) for penalty in penalties]
    for signs in product(*choices):
        face = np.flatnonzero(signs)
        block = gram[np.ix_(face, face)]
        x = solution_of(block, (pull - penalties * np.array(signs, dtype=object))[face])
        if x is not None and len(x) > 0 and not (nonnegative and min(x) < 0):
            best = min(best, x @ block @ x / 2 - pull[face] @ x + penalties[face] @ abs(x))
    return (counts * b) @ b / 2 + best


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
