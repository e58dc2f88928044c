"""Generated recovery problems with noise, with no matrix, or with coherent columns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.fft
import scipy.sparse
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter
from scipy.sparse.linalg import LinearOperator

Array = NDArray[Any]


@dataclass(frozen=True)
class Signal:
    name: str
    a: Any
    b: Array
    sigma: float = 0.0


def noisy(name: str, a: Any, exact: Array, noise: Array) -> Signal:
    return Signal(name, a, exact + noise, float(np.linalg.norm(noise)))


def picture(side: int, rng: np.random.Generator) -> Array:
    """Ellipses on a smooth ground, with values of about 0 to 1."""
    down, across = np.mgrid[:side, :side] / side
    image = gaussian_filter(rng.standard_normal((side, side)), side / 32)
    image = 0.5 + image / (4 * image.std())
    for _ in range(12):
        (x, y), (width, height) = rng.uniform(0.15, 0.85, 2), rng.uniform(0.04, 0.25, 2)
        is_inside = ((across - x) / width) ** 2 + ((down - y) / height) ** 2 < 1
        image += rng.uniform(-0.5, 0.5) * is_inside
    return np.asarray(image)


def sampled(
    mask: Array, forward: Callable[..., Array], back: Callable[..., Array], dtype: type
) -> Any:
    kept = np.flatnonzero(mask)

    def adjoint(y: Array) -> Array:
        whole: Array = np.zeros(mask.size, dtype)
        whole[kept] = y
        return back(whole.reshape(mask.shape), norm="ortho").ravel()

    def product(x: Array) -> Array:
        return forward(x.reshape(mask.shape), norm="ortho").ravel()[kept]

    return LinearOperator((len(kept), mask.size), product, adjoint, dtype=dtype)


def image_from_pixels() -> Signal:
    rng = np.random.default_rng(1)
    image, mask = picture(256, rng), rng.random((256, 256)) < 0.3
    a = sampled(mask, scipy.fft.idctn, scipy.fft.dctn, np.float64)
    noise = 0.02 * rng.standard_normal(a.shape[0])
    return noisy("Image, 256 x 256, from 30% of its pixels", a, image[mask], noise)


def partial_fourier() -> Signal:
    rng = np.random.default_rng(1)
    a = sampled(rng.random((128, 128)) < 0.25, scipy.fft.fft2, scipy.fft.ifft2, np.complex128)
    x = np.zeros(a.shape[1], complex)
    x[rng.choice(len(x), 800, replace=False)] = rng.standard_normal((800, 2)) @ [1, 1j]
    noise = 0.01 * rng.standard_normal((a.shape[0], 2)) @ [1, 1j]
    return noisy("Complex, 128 x 128, from 25% of its spectrum", a, a @ x, noise)


def sparse_signs() -> Signal:
    rng = np.random.default_rng(1)
    rows, cols, each = 4000, 12000, 10
    places = rng.integers(0, rows, cols * each), np.repeat(np.arange(cols), each)
    a = scipy.sparse.csc_array((rng.choice([-1, 1], cols * each) / each**0.5, places), (rows, cols))
    x = np.zeros(cols)
    x[rng.choice(cols, 600, replace=False)] = rng.standard_normal(600)
    return noisy("Sparse signs, 4000 x 12000", a, a @ x, 0.01 * rng.standard_normal(rows))


def grid_flow() -> Signal:
    side = 40
    path = scipy.sparse.eye_array(side, side - 1) - scipy.sparse.eye_array(side, side - 1, k=-1)
    same = scipy.sparse.eye_array(side)
    a = scipy.sparse.hstack([scipy.sparse.kron(path, same), scipy.sparse.kron(same, path)], "csc")
    b = np.random.default_rng(1).standard_normal(side * side)
    return Signal("Flow on a 40 x 40 grid", a, b - b.mean())


def with_spikes(name: str, a: Array, spikes: int) -> Signal:
    rng = np.random.default_rng(1)
    a = a / np.linalg.norm(a, axis=0)
    x = np.zeros(a.shape[1])
    x[rng.choice(len(x), spikes, replace=False)] = rng.standard_normal(spikes)
    return Signal(name, a, a @ x)


def ricker_blur() -> Signal:
    t = (np.arange(120)[:, None] - np.arange(120)) / 5
    return with_spikes("Ricker blur, 120 x 120", (1 - t**2) * np.exp(-(t**2) / 2), 10)


def oversampled_dct() -> Signal:
    times = np.random.default_rng(1).random(32)
    a = np.cos(2 * np.pi * times[:, None] * np.arange(256) / 20)
    return with_spikes("Oversampled DCT, 32 x 256", a, 6)
