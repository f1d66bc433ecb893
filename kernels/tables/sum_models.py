"""The true profile of a line, and the series that stand for it in kernels/lines/.

A line's complex profile is F(ν) = w((ν - center + iγ)/u)/(√π·u). Every function here returns F and
its first two derivatives in ν, stacked on a first axis.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from flint import acb, arb, ctx
from numpy.typing import NDArray
from scipy.special import wofz

Array = NDArray[Any]

SQRT_PI = math.sqrt(math.pi)
SQRT_LN2 = math.sqrt(math.log(2))
ORDERS = range(3)
MIXINGS = np.array([0, -1, 1])
VALUE_PARTS = 1 + len(MIXINGS)


@dataclass(frozen=True)
class Lines:
    """Their fields broadcast against the positions."""

    center: Array | float
    gamma: Array | float
    u: Array | float


def true_profile(lines: Lines, at: Array) -> Array:
    """The real and the imaginary part are each right to 1e-11, or 1e-7 in a derivative."""
    z = (at - lines.center) / lines.u + 1j * (lines.gamma / lines.u)
    w = wofz(z)
    slope = 2j / SQRT_PI - 2 * z * w
    result = np.array([w, slope, -2 * (w + z * slope)])
    # Those derivatives cancel far out, where the asymptotic series serves instead.
    far = np.abs(z) > 12
    z = z[far]
    gaussian = np.exp(-np.where((z.imag < 1) & (np.abs(z.real) < 28), z * z, np.inf))
    t, sums = 1 / (z * z), np.zeros((3, len(z)), complex)
    for n in range(16, -1, -2):
        sums = sums * (t * (n + 1) / 2) + np.array([[1], [-(n + 1)], [(n + 1) * (n + 2)]])
    for k, hermite in enumerate([1, -2 * z, 4 * z * z - 2]):
        result[k, far] = 1j / SQRT_PI * sums[k] / z ** (k + 1) + hermite * gaussian
    return np.array([result[k] / (SQRT_PI * lines.u ** (k + 1)) for k in ORDERS])


def moments(delta: Array, variance: Array, count: int) -> Array:
    """The hₙ of moments.hpp, on a last axis. Each derivative shifts them, and drops one."""
    h = [np.ones_like(delta + variance), delta + 0 * variance]
    for n in range(1, count - 1):
        h.append(delta * h[n] + n * variance * h[n - 1])
    result = [np.stack(h, axis=-1)]
    for _ in ORDERS[1:]:
        result.append(-np.arange(count) * np.roll(result[-1], 1, axis=-1))
    return np.array(result)


def multipole(lines: Lines, at: Array, terms: int) -> Array:
    """The far field about zero."""
    h = moments((lines.center - 1j * lines.gamma) / at, (lines.u / at) ** 2 / 2, terms)
    return np.array([1j / math.pi * h[k].sum(axis=-1) / at ** (k + 1) for k in ORDERS])


def wing_polynomial(z: Array, offsets: Array, terms: int, length: int) -> Array:
    """The polynomial of wing_polynomials.hpp about z, for a line with u = 1."""
    gaussian = moments(np.zeros(1), np.full(1, 0.5), length)[0, 0]
    result = np.zeros((len(ORDERS), *offsets.shape), complex)
    for n in range(terms):
        series = sum(math.comb(m, n) * gaussian[m - n] / z ** (m + 1) for m in range(n, length))
        for k in ORDERS:
            result[k] += (-1) ** n * math.perm(n, k) * offsets ** max(n - k, 0) * series
    return 1j / math.pi * result


@cache
def taylor_of_w(x: float, y: float, count: int) -> list[complex]:
    """(-1)ⁿ·w⁽ⁿ⁾/n!, with enough bits for the recurrence to lose half of them."""
    with ctx.workprec(256):
        z = acb(x, y)
        w = (-z * z).exp() * (z * acb(0, -1)).erfc()
        c = [w, 2 * z * w - acb(0, 2) / arb.pi().sqrt()]
        for n in range(1, count - 1):
            c.append(2 * (z * c[n] - c[n - 1]) / (n + 1))
        return [complex(term) for term in c]


def cluster_core(h: Array, x: Array, y: float) -> tuple[Array, Array]:
    """The Taylor series about a line with u = 1, by member and by x.

    The second result has what a relative error of 1 in Re w and in Im w adds to the first.
    """
    count = h.shape[-1]
    taylor = np.array([taylor_of_w(abs(a), y, 24)[:count] for a in x]).T
    taylor = np.where(x < 0, taylor.conj() * (-1) ** np.arange(count)[:, None], taylor)
    z = x + 1j * y
    hermite = [np.ones_like(z), 2 * z]
    for n in range(1, count - 1):
        hermite.append(2 * (z * hermite[n] - hermite[n - 1]) / (n + 1))
    gain = h @ np.array(hermite) / SQRT_PI
    return h @ taylor / SQRT_PI, np.array([gain * taylor[0].real, gain * 1j * taylor[0].imag])


def cluster_series(h: Array, x: Array, y: float, terms: int) -> Array:
    """The series in 1/z about the same line, whose own Gaussian spreads each moment."""
    gaussian = moments(np.zeros(1), np.full(1, 0.5), terms)[0, 0]
    spread = [[math.comb(n, k) * gaussian[n - k] for n in range(terms)] for k in range(h.shape[-1])]
    powers = np.cumprod(np.tile(1 / (x + 1j * y), (terms, 1)), axis=0)
    return np.asarray(1j / math.pi * h @ np.array(spread) @ powers)


def parts(lines: Lines, profile: Array) -> Array:
    """Im F, and then for each mixing the value and its derivatives in the centre and the widths."""
    f, slope, curvature = np.multiply.outer(1 - 1j * MIXINGS, profile).swapaxes(0, 1)
    doppler = curvature.real * lines.u / (2 * SQRT_LN2)
    return np.concatenate([profile[:1].imag, f.real, -slope.real, -slope.imag, doppler])


def scales(lines: Lines, at: Array, truth: Array) -> Array:
    """What the errors of those parts are relative to."""
    magnitudes = truth[0].real + np.abs(np.multiply.outer(MIXINGS, truth[0].imag))
    length = np.sqrt((at - lines.center) ** 2 + lines.gamma**2 + (SQRT_LN2 * lines.u) ** 2)
    floors = np.concatenate([magnitudes / length] * 3)
    derivatives = np.abs(parts(lines, truth)[VALUE_PARTS:]) + floors
    return np.concatenate([np.abs(truth[:1]), magnitudes, derivatives])
