"""voigt_profile_gradient: its values against mpmath's, its limits, its units, Numba and JAX."""

import jax
import mpmath
import numba
import numpy as np
import pytest
from astropy import units
from numpy.testing import assert_allclose, assert_array_equal

import simdvoigt
import simdvoigt.jax
from simdvoigt import precise, voigt_gradient, voigt_profile_gradient


def profile(x, sigma, gamma):
    if sigma == 0:
        return gamma / (mpmath.pi * (x * x + gamma * gamma))
    z = mpmath.mpc(x, gamma) / (abs(sigma) * mpmath.sqrt(2))
    w = mpmath.exp(-z * z) * mpmath.erfc(-1j * z)
    return w.real / (abs(sigma) * mpmath.sqrt(2 * mpmath.pi))


def by_differences(*at):
    """The profile and its slopes, from no formula for a derivative."""
    with mpmath.workdps(400 if at[2] < 1e-30 else 90):
        at, step = np.array([mpmath.mpf(value) for value in at]), mpmath.mpf(10) ** -25
        slopes = [(profile(*at + h) - profile(*at - h)) / (2 * step) for h in np.eye(3) * step]
        return [profile(*at), *slopes]


@pytest.fixture(scope="module")
def table():
    """Numbers that float32 holds: the plane, the core's border, the axis, and Lorentzians."""
    rng = np.random.default_rng(20)
    plane = rng.choice([-1, 1], 60) * 10 ** rng.uniform(-2, 5, 60) + 1j * np.geomspace(
        1e-9, 1e4, 60
    )
    border = rng.uniform(8, 12, 40) * np.exp(1j * np.linspace(0.001, np.pi / 2, 40))
    z = np.concatenate([plane, border, [0, 1, 8.5, 9.5, 12, 25, 37, 2j]])
    lines = np.array([z.real, np.ones(z.size), z.imag]) * 10 ** rng.uniform(-3, 3, z.size)
    lines = np.hstack([lines, [[0, 0.3, -2, 900], [0] * 4, [0.5] * 4]]).astype("f").astype("d")
    return lines, np.array([by_differences(*line) for line in lines.T], float).T


@pytest.mark.parametrize("code", "fd")
def test_the_bound(tier, table, code):
    lines, exact = table
    value, *slopes = tier.voigt_profile_gradient(*lines.astype(code))
    assert_array_equal(value, tier.voigt_profile(*lines.astype(code)), strict=True)
    scale = abs(exact[1:]) + exact[0] / np.linalg.norm(lines, axis=0)
    bound = max(1e-9 if tier is precise else 1e-4, np.finfo(code).eps)
    assert np.all(abs(slopes - exact[1:]) <= bound * scale + np.finfo(code).tiny)


def test_every_route_gives_the_same_bits(tier):
    rng = np.random.default_rng(21)
    x = np.append(np.geomspace(1e-3, 1e5, 150), [0, -38, 1e43, 2e50, 1e300, -np.inf, np.nan])
    widths = [0, -0.0, 1e-300, 1e-20, 1e-8, 1e-5, 0.01, 0.7, 3, 9, 1e3, 1e200, np.inf, np.nan, -1]
    sigma, gamma = np.array([(s, g) for s in [1, *widths] for g in widths]).T
    by_line = [tier.voigt_profile_gradient(x, *line) for line in zip(sigma, gamma, strict=True)]
    points = np.reshape(np.broadcast_arrays(x, sigma[:, None], gamma[:, None]), (3, -1))
    order = rng.permutation(points.shape[1])
    mixed = tier.voigt_profile_gradient(*points[:, order])
    assert_array_equal(mixed, np.hstack(by_line)[:, order])


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((np.inf, 1, 1), [0, 0, 0, 0]),
        ((1, np.inf, 1), [0, 0, 0, 0]),
        ((2, 0, 0), [0, 0, 0, 1 / (4 * np.pi)]),
        ((0, 0, 0), [np.inf, np.nan, np.nan, np.nan]),
        ((np.nan, 1, 1), [np.nan] * 4),
        ((1, -1, 1), [np.nan] * 4),
        ((1, 1, -1), [np.nan] * 4),
    ],
)
def test_limits(tier, arguments, expected):
    assert_allclose(tier.voigt_profile_gradient(*map(float, arguments)), expected, rtol=1e-15)


@pytest.mark.parametrize("places", [(0, 1, 2, 3), (1, 0, 3, 2), (2, 3, 1, 0), (3, 2, 0, 1)])
def test_outputs_may_be_the_inputs(tier, places):
    rows = 10 ** np.random.default_rng(22).uniform(-2, 2, (4, 1500))
    rows[1:3, 400:1100] = [[0.5], [0.1]]
    expected = tier.voigt_profile_gradient(*rows[:3])
    tier.voigt_profile_gradient(*rows[:3], out=tuple(rows[place] for place in places))
    assert_array_equal(rows[list(places)], expected)


def test_units(tier):
    results = tier.voigt_profile_gradient([1, 2] * units.nm, 5 * units.AA, 0)
    assert [result.unit for result in results] == [units.nm**-1, *[units.nm**-2] * 3]
    bare = tier.voigt_profile_gradient([1, 2], 0.5, 0)
    assert_allclose([result.value for result in results], bare, rtol=1e-12)
    with pytest.raises(units.UnitConversionError, match="gamma"):
        tier.voigt_profile_gradient(1 * units.nm, 1 * units.nm, 1 * units.s)


def gradients(x, sigma, gamma):
    return (
        voigt_profile_gradient(x, sigma, gamma),
        precise.voigt_profile_gradient(x, sigma, gamma),
        simdvoigt.precise.voigt_gradient(x, gamma),
    )


@pytest.mark.parametrize(
    "arguments",
    [
        (1.5, 2, 0.5),
        tuple(np.float32([1.5, 2, 0.5])),
        (np.arange(-9, 9), np.array([[1.0], [0.0]]), 0.5),
    ],
    ids=["numbers", "float32", "arrays"],
)
def test_numba(arguments):
    for ours, expected in zip(
        numba.njit(gradients)(*arguments), gradients(*arguments), strict=True
    ):
        assert_array_equal(np.array(ours, expected[0].dtype), np.array(expected), strict=True)


def test_numba_takes_no_out_for_several_results():
    with pytest.raises(numba.TypingError, match="takes 2 numbers or arrays"):
        numba.njit(lambda x: voigt_gradient(x, 1.0, x))(np.ones(3))


def test_jax_takes_the_precise_slopes_to_any_order():
    with jax.enable_x64(True):
        at = 0.7, 0.3, 1.9
        gradient = jax.grad(simdvoigt.jax.voigt_profile, (0, 1, 2))(*at)
        assert_allclose(gradient, precise.voigt_profile_gradient(*at)[1:], rtol=1e-14)
        third = jax.grad(jax.grad(jax.grad(simdvoigt.jax.voigt_profile, 1), 2), 1)(*at)
    with mpmath.workdps(40):
        assert_allclose(float(third), float(mpmath.diff(profile, at, (0, 2, 1))), rtol=1e-8)


def test_jax_keeps_the_tail_of_a_line_in_any_unit():
    with jax.enable_x64(True):
        for unit in (1.0, 2.0**-700, 2.0**100):
            at = 30 * unit, unit, 0.0
            value, change = jax.jvp(simdvoigt.jax.voigt_profile, at, (unit, 0.0, 0.0))
            assert value > 0
            assert_allclose(change, -30 * value, rtol=2e-6)
