"""Derivatives of w and of the profile, of any order, on NumPy's arrays."""

import math
from typing import Any

import numpy as np
from numpy.polynomial import Hermite
from numpy.typing import NDArray

from . import _ufuncs

profile_slopes = _ufuncs.make("_derivatives.profile_slopes")
profile_derivatives = _ufuncs.make("_derivatives.profile_derivatives")


def wofz_derivative(
    order: int, gradient: np.ufunc, z: NDArray[Any], out: tuple[NDArray[Any]]
) -> None:
    """w⁽ⁿ⁾(z) in the whole plane, for n ≥ 1. The first comes from this `voigt_gradient`."""
    below = z.imag < 0
    if order == 1 and not below.any():
        # Temporary arrays would take several times as long as the kernel.
        gradient(z.real, z.imag, out=(None, out[0].real, out[0].imag))
        np.negative(out[0].imag, out=out[0].imag)
        return
    above = np.where(below, -z, z).astype(np.complex128)
    result = np.empty_like(above)
    if order == 1:
        _, result.real, d_dy = gradient(above.real, above.imag)
        result.imag = -d_dy
    else:
        # With this σ, the complex profile is w/√π.
        parts = profile_derivatives(above.real, math.sqrt(0.5), above.imag, order)
        result.real, result.imag = (math.sqrt(math.pi) * part for part in parts[:2])
    # w(z) = 2·exp(-z²) - w(-z), and the nth derivative of exp(-z²) is Hₙ(-z)·exp(-z²).
    with np.errstate(all="ignore"):
        mirrored = above[below]
        gaussian = Hermite.basis(order)(mirrored) * np.exp(-(mirrored**2))
        result[below] = 2 * gaussian - (-1) ** order * result[below]
        out[0][...] = result
