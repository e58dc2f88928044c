"""The regressions of the lasso's race: generated from fixed seeds, or public gene data."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import scipy.signal
import scipy.sparse
from numpy.typing import NDArray

from bench.problems.lasso_rule import Array, Matrix

NEIGHBOUR_CORRELATION = 0.8
SIGNAL_TO_NOISE = 3


@dataclass(frozen=True)
class Regression:
    make: Callable[[], tuple[Matrix, Array]]
    shares: tuple[int, ...]
    """Each lone λ is λmax over one of these."""
    path_share: int
    """The path ends at λmax over this."""
    favourites: tuple[str, ...]
    """These peers run first, which changes only how long the race takes."""


def response(random: np.random.Generator, a: Matrix, columns: NDArray[np.int64]) -> Array:
    """A random combination of these columns, with noise."""
    signal = a[:, columns] @ random.normal(size=len(columns))
    return np.asarray(signal + signal.std() / SIGNAL_TO_NOISE * random.normal(size=len(signal)))


def correlated(rows: int, columns: int, planted: int) -> tuple[Matrix, Array]:
    """Each row is a stationary autoregression along the columns."""
    random = np.random.default_rng(1)
    shocks = random.normal(size=(columns, rows))
    shocks[1:] *= np.sqrt(1 - NEIGHBOUR_CORRELATION**2)
    a = scipy.signal.lfilter([1], [1, -NEIGHBOUR_CORRELATION], shocks, axis=0).T
    return a, response(random, a, random.choice(columns, planted, replace=False))


def text(documents: int = 20_000, words: int = 50_000) -> tuple[Matrix, Array]:
    """Tf-idf rows of length 1 and labels of ±1. Half of each document follows Zipf's law over all
    words, and half follows it in the order of one of 50 topics."""
    random = np.random.default_rng(2)
    lengths = np.ceil(random.lognormal(np.log(80), 0.6, documents)).astype(int)
    row = np.repeat(np.arange(documents), lengths)
    law = 1 / (np.arange(words) + 3)
    rank = random.choice(words, len(row), p=law / law.sum())
    orders = np.array([random.permutation(words) for _ in range(50)])
    topic = random.integers(len(orders), size=documents)[row]
    word = np.where(random.random(len(row)) < 0.5, rank, orders[topic, rank])
    word = random.permutation(words)[word]  # A vocabulary is not in the order of frequency.
    a = scipy.sparse.csr_matrix((np.ones(len(row)), (row, word)), (documents, words))
    frequency = np.bincount(a.indices, minlength=words)
    a.data = (1 + np.log(a.data)) * (1 + np.log((1 + documents) / (1 + frequency)))[a.indices]
    a = scipy.sparse.csc_matrix(a.multiply(1 / np.sqrt(a.power(2).sum(axis=1))))
    score = response(random, a, random.choice(np.argsort(-frequency)[:5000], 500, replace=False))
    return a, np.where(score > np.median(score), 1.0, -1.0)


def scattered(rows: int = 10_000, columns: int = 30_000) -> tuple[Matrix, Array]:
    """Gaussian entries at random places, 20 to a column on average."""
    random = np.random.default_rng(3)
    count = 20 * columns
    places = random.integers(rows, size=count), random.integers(columns, size=count)
    a = scipy.sparse.csc_matrix((random.normal(size=count), places), (rows, columns))
    return a, response(random, a, random.choice(columns, 2000, replace=False))


def genes(folder: Path) -> tuple[Matrix, Array]:
    a, b = (np.load(folder / file) for file in ("X.npy", "y.npy"))
    # Copies of a column change no optimum, but derail LARS.
    kept = np.sort(np.unique(a, axis=1, return_index=True)[1])
    a, b = a[:, kept].astype(float), b.astype(float)
    return (a - a.mean(axis=0)) / a.std(axis=0), b - b.mean()


def regressions(data: Path) -> dict[str, Regression]:
    return {
        "wide": Regression(partial(correlated, 500, 20_000, 50), (20,), 100, ("adelie", "skglm")),
        "tall": Regression(partial(correlated, 20_000, 500, 100), (100,), 1000, ("descent",)),
        "golub": Regression(partial(genes, data / "golub"), (10, 100, 1000), 1000, ("lars",)),
        "colon": Regression(partial(genes, data / "colon"), (10, 100, 1000), 1000, ("lars",)),
        "text": Regression(text, (100,), 100, ("descent",)),
        "scattered": Regression(scattered, (50,), 50, ("descent",)),
    }
