"""The Hartmann-Tran profile, its sums, and the example that fits it."""

import tracemalloc

import numpy as np
import pytest
from astropy import units as u
from matplotlib.image import imread
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import wofz

from simdvoigt import add_lines, add_lines_binned, ht_profile, narrowing_correction

GRID = np.linspace(-3, 3, 3001)
WIDTHS = 0.006, 0.02, 0.003, -0.001, 0.004 + 0.001j


def closed_form(offset, doppler_hwhm, lorentz_hwhm, gamma2, delta2, narrowing):
    d, c = doppler_hwhm / np.sqrt(np.log(2)), gamma2 + 1j * delta2
    t = lorentz_hwhm + narrowing - 1.5 * c - 1j * offset
    total = d + np.sqrt(d * d + 4 * c * t)
    a = np.sqrt(np.pi) * (wofz(2j * t / total) - wofz(0.5j * total / c)) / d
    return a / (np.pi * (1 - narrowing * a))


def test_the_profile_is_the_closed_form():
    pressure = np.geomspace(0.01, 10, 7)[:, None]
    widths = WIDTHS[0], *(pressure * width for width in WIDTHS[1:])
    got, expected = ht_profile(GRID, *widths), closed_form(GRID, *widths)
    assert_allclose(got.real, expected.real, rtol=1e-6)
    assert_allclose(got, expected, rtol=1e-6)
    # Here the parameters change from point to point.
    assert_array_equal(ht_profile(GRID[:, None], widths[0], *(w.T for w in widths[1:])), got.T)


def test_without_extra_widths_the_profile_is_w():
    d = 0.006 / np.sqrt(np.log(2))
    expected = wofz((GRID + 0.02j) / d) / (d * np.sqrt(np.pi))
    assert_allclose(ht_profile(GRID, 0.006, 0.02, 0, 0, 0), expected, rtol=1e-6)


def test_the_result_may_replace_an_input():
    narrowing = np.full(GRID.size, WIDTHS[4])
    ht_profile(GRID, *WIDTHS[:4], narrowing, out=narrowing)
    assert_array_equal(narrowing, ht_profile(GRID, *WIDTHS))


@pytest.mark.parametrize(
    ("place", "value"), [(0, -1), (1, np.inf), (2, 0.014), (3, np.nan), (4, -1e-9 + 1j)]
)
def test_a_bad_parameter_gives_nan_in_its_element_alone(place, value):
    widths = list(WIDTHS)
    widths[place] = [WIDTHS[place], value, WIDTHS[place]]
    first, bad, last = ht_profile(0.01, *widths)
    assert np.isnan([bad.real, bad.imag]).all()
    assert first == last == ht_profile(0.01, *WIDTHS)


def test_the_narrowing_correction():
    got = narrowing_correction(1, [2, 2, -1], [0, 5, 1])
    assert_allclose(got, [0.8918034107639756, 1, np.nan], rtol=1e-14)  # the first from NIST's MATS


@pytest.mark.parametrize("method", ["automatic", "direct"])
def test_a_sum_adds_the_profiles(method):
    rng = np.random.default_rng(13)
    center, strength, mixing, scale = rng.uniform([-3, 0, -0.1, 0.5], [3, 1, 0.1, 2], (40, 4)).T
    doppler, lorentz, gamma2, delta2, narrowing = (scale * width for width in WIDTHS)
    shape = closed_form(GRID[:, None] - center, doppler, lorentz, gamma2, delta2, narrowing)
    extras = {"gamma2": gamma2, "delta2": delta2, "narrowing": narrowing, "mixing": mixing}
    got = add_lines(GRID, center, strength, doppler, lorentz, method=method, **extras)
    error = got - (shape.real + mixing * shape.imag) @ strength
    assert np.all(abs(error) <= 2e-6 * (shape.real + abs(mixing * shape.imag)) @ strength)


def test_zero_extras_give_the_voigt_sum():
    lines = np.linspace(-3, 3, 50), 1, 0.006, 0.02
    assert_array_equal(add_lines(GRID, *lines, gamma2=np.zeros(50)), add_lines(GRID, *lines))


def test_misuse_is_refused():
    with pytest.raises(ValueError, match=r"add_lines: lines\[1\].gamma2 = 1 is more"):
        add_lines(GRID, 0, 1, 1, 1, gamma2=[0, 1])
    with pytest.raises(ValueError, match=r"center has 3, .* narrowing has 2"):
        add_lines(GRID, [0, 1, 2], 1, 1, 1, narrowing=[0, 1j])
    with pytest.raises(ValueError, match="mixing has dtype complex128"):
        add_lines(GRID, 0, 1, 1, 1, mixing=1j)
    with pytest.raises(ValueError, match="precise"):
        add_lines(GRID, 0, 1, 1, 1, mixing=0.1, accuracy="precise")
    with pytest.raises(ValueError, match=r"add_lines_binned: lines\[0\].gamma2 = 1 is more"):
        add_lines_binned(GRID, 0, 1, 1, 1, gamma2=1)


def test_a_long_sum_copies_no_column_and_can_be_stopped():
    center = np.linspace(-3, 3, 500_000)
    narrowing, spectrum = np.full(center.size, WIDTHS[4]), np.ones(GRID.size)

    def stop(done):
        raise InterruptedError(done)

    tracemalloc.start()
    with pytest.raises(InterruptedError) as stopped:
        add_lines(GRID, center, 1, 0.1, 0.1, narrowing=narrowing, spectrum=spectrum, progress=stop)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < center.nbytes / 4
    assert stopped.value.args[0] < 1
    assert_array_equal(spectrum, 1)


def test_units():
    doppler, lorentz, gamma2, delta2, narrowing = (1000 * width * u.MHz for width in WIDTHS)
    shape = ht_profile(GRID * u.GHz, doppler, lorentz, gamma2, delta2, narrowing)
    assert_allclose(shape.to_value(1 / u.GHz), ht_profile(GRID, *WIDTHS), rtol=1e-12)
    extras = {"gamma2": gamma2, "delta2": delta2, "narrowing": narrowing, "mixing": 5 * u.percent}
    total = add_lines(GRID * u.GHz, 0, 1, doppler, lorentz, **extras)
    assert_allclose(total, shape.real + 0.05 * shape.imag, rtol=1e-9)
    with pytest.raises(ValueError, match="gamma2 has no unit"):
        add_lines(GRID * u.GHz, 0, 1, doppler, lorentz, gamma2=0.001)
    assert narrowing_correction(1 * u.GHz, 2000 * u.MHz, 1) == narrowing_correction(1, 2, 1)
    with pytest.raises(u.UnitConversionError, match="mass_ratio"):
        narrowing_correction(1 * u.GHz, 2 * u.GHz, 1 * u.kg)


def test_the_example_finds_the_speed_dependence(script, tmp_path):
    table = script("examples/line_shape_fit.py").stdout.splitlines()
    truth, voigt, speed_dependent = (np.array(row.split()[1:], float) for row in table[1:4])
    assert_allclose(speed_dependent[:4], truth, rtol=0.02, atol=1e-5)
    assert speed_dependent[4] < 1.2 < 5 < voigt[4]
    assert imread(tmp_path / "line_shape_fit.png").std() > 0.05
