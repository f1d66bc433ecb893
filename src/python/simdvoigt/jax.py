"""`voigt`, `voigt_profile` and `wofz` for JAX on the CPU, in float32 and float64.

They work under jit, vmap, shard_map, grad, jacfwd and hessian. The values are those of the ufuncs.
The derivatives are not those of the usual formulas in w, which cancel in the wings.

`add_lines` sums a whole list of lines, and has first derivatives.
"""

from collections.abc import Callable
from functools import partial
from types import ModuleType

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.typing import ArrayLike

import simdvoigt

from ._derivatives import profile_derivatives, profile_slopes, wofz_derivative
from ._jax_host import Arrays, call_ufunc, jvp_of
from ._jax_sum import add_lines
from ._sum_options import Accuracy

__all__ = ["add_lines", "voigt", "voigt_profile", "wofz"]


def voigt(x: ArrayLike, y: ArrayLike, *, accuracy: Accuracy = "standard") -> Array:
    """The Voigt function V(x, y) = Re w(x + iy), as `simdvoigt.voigt`."""
    return _compiled(_voigt, _tier(accuracy), *_real(x, y))


def voigt_profile(
    x: ArrayLike, sigma: ArrayLike, gamma: ArrayLike, *, accuracy: Accuracy = "standard"
) -> Array:
    """The profile of unit area, as `simdvoigt.voigt_profile`. One of the widths may be zero."""
    return _compiled(_profile, _tier(accuracy), *_real(x, sigma, gamma))


def wofz(z: ArrayLike, *, accuracy: Accuracy = "standard") -> Array:
    """The Faddeeva function in the whole plane, as `simdvoigt.wofz`."""
    z = jnp.asarray(z)
    return _compiled(_wofz, _tier(accuracy), z.astype(jnp.result_type(z, 1j)))


def _call(function: Callable[..., Array], tier: ModuleType, *arrays: Array) -> Array:
    return function(tier, *arrays)


# Outside jit, JAX would compile the callback again for each call.
_compiled: Callable[..., Array] = jax.jit(_call, static_argnums=(0, 1))


def _tier(accuracy: str) -> ModuleType:
    if accuracy not in ("standard", "precise"):
        raise ValueError(f"accuracy = {accuracy!r} is neither 'standard' nor 'precise'")
    return simdvoigt.precise if accuracy == "precise" else simdvoigt


def _real(*values: ArrayLike) -> Arrays:
    """Arrays of one floating type and one rank. Their shapes stay, since a scalar is fastest."""
    arrays = [jnp.asarray(value) for value in values]
    dtype = jnp.promote_types(jnp.result_type(*arrays, 1.0), jnp.float32)
    if dtype.kind == "c":
        raise TypeError("voigt and voigt_profile take real arguments; wofz takes complex ones")
    rank = max(array.ndim for array in arrays)
    return tuple(jnp.array(array, dtype, ndmin=rank, copy=False) for array in arrays)


@partial(jax.custom_jvp, nondiff_argnums=(0, 2))
def _wofz(tier: ModuleType, z: Array, order: int = 0) -> Array:
    """The derivative of w of that order."""
    function = partial(wofz_derivative, order, tier.voigt_gradient) if order else tier.wofz
    return call_ufunc(function, z)[0]


@jvp_of(_wofz)
def _wofz_jvp(tier: ModuleType, order: int, at: Arrays, step: Arrays) -> tuple[Array, Array]:
    return _wofz(tier, at[0], order), _wofz(tier, at[0], order + 1) * step[0]


@partial(jax.custom_jvp, nondiff_argnums=(0,))
def _voigt(tier: ModuleType, x: Array, y: Array) -> Array:
    return call_ufunc(tier.voigt, x, y)[0]


@jvp_of(_voigt)
def _voigt_jvp(tier: ModuleType, at: Arrays, step: Arrays) -> tuple[Array, Array]:
    d_dx, d_dy = _voigt_slopes(tier, *at)
    return _voigt(tier, *at), d_dx * step[0] + d_dy * step[1]


@partial(jax.custom_jvp, nondiff_argnums=(0,))
def _voigt_slopes(tier: ModuleType, x: Array, y: Array) -> Arrays:
    return call_ufunc(tier.voigt_gradient, x, y, outputs=3)[1:]


@jvp_of(_voigt_slopes)
def _voigt_slopes_jvp(tier: ModuleType, at: Arrays, step: Arrays) -> tuple[Arrays, Arrays]:
    (x, y), (dx, dy) = at, step
    z = jax.lax.complex(*jnp.broadcast_arrays(x, jnp.where(y < 0, jnp.nan, y)))
    second = _wofz(tier, z, 2)
    change = second.real * dx - second.imag * dy, -second.imag * dx - second.real * dy
    return _voigt_slopes(tier, x, y), change


@partial(jax.custom_jvp, nondiff_argnums=(0,))
def _profile(tier: ModuleType, x: Array, sigma: Array, gamma: Array) -> Array:
    return call_ufunc(tier.voigt_profile, x, sigma, gamma)[0]


@jvp_of(_profile)
def _profile_jvp(tier: ModuleType, at: Arrays, step: Arrays) -> tuple[Array, Array]:
    per_width = 1 / _width(at)
    dx, dsigma, dgamma = (value * per_width for value in step)
    d_dx, d_dsigma, d_dgamma = _profile_slopes(*at)
    return _profile(tier, *at), d_dx * dx + d_dsigma * dsigma + d_dgamma * dgamma


def _width(at: Arrays) -> Array:
    """The unit of the profile's steps, in which float32 can hold its derivatives."""
    return jax.lax.stop_gradient(jnp.maximum(at[1], at[2]))


def _power_of_two_below(value: Array) -> Array:
    """Keeps the exponent's bits, which are those of infinity. XLA's ldexp is far slower."""
    bits = f"int{8 * value.itemsize}"
    return (value.view(bits) & np.array(np.inf, value.dtype).view(bits)).view(value.dtype)


@jax.custom_jvp
def _profile_slopes(x: Array, sigma: Array, gamma: Array) -> Arrays:
    """Re F′, σ·Re F″ and -Im F′, each times `_width`.

    F is a function of x + iγ, and Re F is the profile.
    """
    return call_ufunc(profile_slopes, x, sigma, gamma, outputs=3)


@jvp_of(_profile_slopes)
def _profile_slopes_jvp(at: Arrays, step: Arrays) -> tuple[Arrays, Arrays]:
    slopes, width = _profile_slopes(*at), _width(at)
    scale = 1 / _power_of_two_below(width)
    at, step = (tuple(value * scale for value in values) for values in (at, step))
    parts = _derivatives(2, *at) + _derivatives(4, *at)
    first_re, first_im, second_re, _ = _changes(parts, at, step)
    changes = first_re, parts[0] * step[1] + at[1] * second_re, -first_im
    return slopes, tuple(change * (width * scale * scale) for change in changes)


@partial(jax.custom_jvp, nondiff_argnums=(0,))
def _derivatives(order: int, x: Array, sigma: Array, gamma: Array) -> Arrays:
    """The parts of F⁽ⁿ⁾ and F⁽ⁿ⁺¹⁾."""
    return call_ufunc(
        lambda *at, out: profile_derivatives(*at, order, out=out), x, sigma, gamma, outputs=4
    )


@jvp_of(_derivatives)
def _derivatives_jvp(order: int, at: Arrays, step: Arrays) -> tuple[Arrays, Arrays]:
    parts = _derivatives(order, *at) + _derivatives(order + 2, *at)
    return parts[:4], _changes(parts[2:], at, step)


def _changes(parts: Arrays, at: Arrays, step: Arrays) -> Arrays:
    """The changes in the parts of F⁽ⁿ⁾ and F⁽ⁿ⁺¹⁾, from the parts of F⁽ⁿ⁺¹⁾ to F⁽ⁿ⁺³⁾."""
    # dF⁽ⁿ⁾ = F⁽ⁿ⁺¹⁾·(dx + i·dγ) + F⁽ⁿ⁺²⁾·σ·dσ
    dx, spread, dgamma = step[0], at[1] * step[1], step[2]
    change: list[Array] = []
    for next_re, next_im, later_re, later_im in (parts[:4], parts[2:6]):
        change.append(next_re * dx - next_im * dgamma + later_re * spread)
        change.append(next_im * dx + next_re * dgamma + later_im * spread)
    return tuple(change)
