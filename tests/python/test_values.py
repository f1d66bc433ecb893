"""The ufuncs' values, against mpmath and SciPy."""

import itertools

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import constants, special

import simdvoigt

ERROR = {simdvoigt: 1e-6, simdvoigt.precise: 1e-13}
SLOPE_ERROR = {simdvoigt: 1e-5, simdvoigt.precise: 1e-11}
SPECIAL = [0.0, -0.0, 1.0, np.inf, np.nan]


@pytest.fixture(scope="module")
def plane():
    """x, y, w and w′ at points of the upper half-plane, to the last digit."""
    rng = np.random.default_rng(1)
    x = rng.choice([-1, 1], 400) * 10 ** rng.uniform(-2, 4, 400)
    y = 10 ** rng.uniform(-8, 3, 400)
    with mpmath.workdps(60):
        z = [mpmath.mpc(*point) for point in zip(x, y, strict=True)]
        w = [mpmath.exp(-at * at) * mpmath.erfc(-1j * at) for at in z]
        slope = [2j / mpmath.sqrt(mpmath.pi) - 2 * a * b for a, b in zip(z, w, strict=True)]
    return x, y, np.array(w, complex), np.array(slope, complex)


def test_voigt_and_wofz_keep_their_bounds(tier, plane):
    x, y, w, _ = plane
    assert_allclose(tier.voigt(x, y), w.real, rtol=ERROR[tier])
    assert_allclose(tier.wofz(x + 1j * y).real, w.real, rtol=ERROR[tier])
    assert_allclose(tier.wofz(x + 1j * y).imag, w.imag, rtol=ERROR[tier])


def test_gradient_keeps_its_bounds(tier, plane):
    x, y, w, slope = plane
    value, d_dx, d_dy = tier.voigt_gradient(x, y)
    assert_allclose(value, w.real, rtol=ERROR[tier])
    assert_allclose(d_dx, slope.real, rtol=SLOPE_ERROR[tier])
    assert np.max(abs(d_dy + slope.imag) / abs(slope)) <= SLOPE_ERROR[tier]


def test_profile_keeps_its_bound(tier, plane):
    x, y, w, _ = plane
    sigma = np.geomspace(1e-9, 1e9, x.size)
    unit = np.sqrt(2) * sigma
    profile = tier.voigt_profile(x * unit, sigma, y * unit)
    assert_allclose(profile, w.real / (unit * np.sqrt(np.pi)), rtol=ERROR[tier])


@pytest.mark.parametrize("y", [0, 1e-5, 0.5, 30])
def test_single_precision_keeps_its_bounds(tier, y):
    x = np.linspace(-8.5, 8.5, 1001, dtype=np.float32)
    y = np.float32(y)
    w = special.wofz(x.astype(float) + 1j * float(y))
    rounded = ERROR[tier] + 2.0**-24
    assert_allclose(tier.voigt(x, y), w.real, rtol=5e-6 if tier is simdvoigt else rounded)
    assert_allclose(tier.voigt_gradient(x, y)[0], w.real, rtol=rounded)
    assert_allclose(tier.wofz((x + 1j * y).astype(np.complex64)), w, rtol=rounded)
    expected = special.voigt_profile(x.astype(float), 2, float(y))
    assert_allclose(tier.voigt_profile(x, np.float32(2), y), expected, rtol=rounded)


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("voigt", (4, 1e-6), 1.517847268214769e-7),
        ("voigt", (10.5, 1e-60), 1.31532589485747e-48),
        ("voigt", (26, 0), 2.611741761284055e-294),
        ("voigt", (1e100, 1e100), 2.820947917738781e-101),
        ("voigt", (1, 1e200), 5.641895835477563e-201),
        ("voigt_profile", (1, 0, 1), 0.1591549430918953),
        ("voigt_profile", (1, 1e-310, 1), 0.1591549430918953),
        ("voigt_profile", (1, 2, 0.5), 0.1491062285208676),
        ("voigt_profile", (0, 1, 1), 0.2087092805203677),
        ("voigt_profile", (0, 1e-300, 0), 3.989422804014327e299),
        ("voigt_profile", (1e200, 1, 1e150), 3.183098861837907e-251),
        ("wofz", (1 - 1j,), -1.137037878351197 + 2.026813791854195j),
    ],
)
def test_inputs_that_other_codes_get_wrong(tier, name, arguments, expected):
    assert_allclose(getattr(tier, name)(*arguments), expected, rtol=ERROR[tier])


def test_profile_has_the_special_cases_of_scipy(tier):
    cases = list(itertools.product([*SPECIAL, -np.inf], SPECIAL, SPECIAL))
    expected = special.voigt_profile(*np.transpose(cases))
    with np.errstate(all="raise"):
        assert_allclose(tier.voigt_profile(*np.transpose(cases)), expected, rtol=ERROR[tier])
        assert_allclose([tier.voigt_profile(*case) for case in cases], expected, rtol=ERROR[tier])


def test_wofz_has_the_special_cases_of_scipy(tier):
    parts = [0.0, -0.0, 1.0, -1.0, 27.0, -27.0, np.inf, -np.inf]
    z = np.array([complex(x, y) for x in parts for y in parts])
    with np.errstate(all="raise"):
        w = tier.wofz(z)
    assert_allclose(w.real, special.wofz(z).real, rtol=ERROR[tier], atol=1e-300)
    assert_allclose(w.imag, special.wofz(z).imag, rtol=ERROR[tier], atol=1e-300)


def test_nan_stays_in_its_element(tier):
    w = tier.wofz([complex(np.nan, 0), 1j, complex(0, np.nan)])
    assert_array_equal(np.isnan([w.real, w.imag]), [[True, False, True]] * 2)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_negative_widths_give_nan(tier, dtype):
    x, one = np.ones(3, dtype), dtype(1)
    for width in (-one, np.array([1, -1, 1], dtype), np.array([-np.inf, 1, -1e-30], dtype)):
        results = [tier.voigt(x, width), *tier.voigt_gradient(x, width)]
        results += [tier.voigt_profile(x, width, one), tier.voigt_profile(x, one, width)]
        assert_array_equal(np.isnan(results), np.broadcast_to(width < 0, (6, 3)))


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_extreme_input_neither_warns_nor_goes_negative(tier, dtype):
    limits = np.finfo(dtype)
    sizes = np.array([0, limits.smallest_subnormal, limits.tiny, 1, 30, limits.max], dtype)
    x, a, b = np.meshgrid(sizes, sizes, sizes)
    with np.errstate(all="raise"):
        results = [tier.voigt(x, a), tier.voigt_gradient(x, a)[0], tier.voigt_profile(x, a, b)]
        overflowed = tier.wofz(dtype(27) * np.complex64(-1j))
    assert np.all(np.array(results) >= 0)
    assert overflowed == np.inf


def test_the_warnings_of_numpys_own_casts_survive():
    x = np.ones(50_000)
    x[0] = 1e300
    with pytest.warns(RuntimeWarning, match="overflow"):
        simdvoigt.voigt(x, 1.0, dtype=np.float32)


def test_half_widths():
    b = np.sqrt(2 * constants.k * 296 / (28 * constants.atomic_mass))
    thermal = 2000 * b / constants.c * np.sqrt(np.log(2))
    assert_allclose(simdvoigt.hwhm_from_temperature([2000], 296, 28), [thermal], rtol=1e-9)
    assert_allclose(simdvoigt.hwhm_from_doppler_b([2000], b / 1000), [thermal], rtol=1e-14)
    assert_allclose(np.exp(-(simdvoigt.hwhm_from_sigma(3) ** 2) / 18), 0.5, rtol=1e-14)
    assert simdvoigt.hwhm_from_fwhm(3) == 1.5


def test_full_width():
    widths = simdvoigt.fwhm([np.sqrt(2 * np.log(2)), 0, 2, 0], [3, 3, 0, 0])
    assert_allclose(widths, [6.861640388105687, 6, 4, 0], rtol=1e-12)


def test_widths_outside_their_domain_give_nan():
    assert_array_equal(
        simdvoigt.hwhm_from_fwhm([-1, 2, np.inf, np.nan]), [np.nan, 1, *[np.nan] * 2]
    )
    assert np.isnan(simdvoigt.hwhm_from_temperature(2000, 296, 0))
    assert np.isnan(simdvoigt.fwhm(-1, 1))
