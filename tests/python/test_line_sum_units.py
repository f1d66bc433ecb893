"""Quantities in a plan's sums and derivatives."""

import pickle

import astropy.units as u
import numpy as np
import pytest
from numpy.testing import assert_allclose

from simdvoigt import LineSum, add_lines

GRID = np.array([4999.0, 5000.2, 5001])
BARE = {"center": [5000, 5003], "strength": 2, "doppler_hwhm": 0.5, "lorentz_hwhm": 0.1}
LINES = {
    "center": [500, 500.3] * u.nm,
    "strength": 2 * u.W,
    "doppler_hwhm": 0.5 * u.AA,
    "lorentz_hwhm": 1e-5 * u.um,
}


def assert_quantity(result, values, unit):
    assert np.any(values)
    assert result.unit == unit
    assert_allclose(result.value, values, rtol=1e-9)


def test_a_plan_converts_its_options_and_keeps_them_in_a_pickle():
    plan = LineSum(GRID * u.AA, cutoff=0.25 * u.nm, threshold=1 * u.W / u.nm)
    lines = LINES | {"strength": [2, 1e-3] * u.W}
    expected = add_lines(GRID, **BARE | {"strength": [2, 1e-3]}, cutoff=2.5, threshold=0.1)
    for each in (plan, pickle.loads(pickle.dumps(plan))):
        assert_quantity(each.add(lines), expected, u.W / u.AA)


def test_windows_of_each_line_and_a_spectrum_in_another_unit():
    windows = {"cutoff": [0.05, 1] * u.nm, "threshold": [0, 1e3] * u.W / u.nm}
    expected = add_lines(GRID, **BARE, cutoff=[0.5, 10], threshold=[0, 100])
    assert_quantity(add_lines(GRID * u.AA, **LINES, **windows), expected, u.W / u.AA)
    spectrum = np.zeros(3) * u.mW / u.AA
    assert LineSum(GRID * u.AA).add(LINES | windows, spectrum) is spectrum
    assert_quantity(spectrum, 1e3 * expected, u.mW / u.AA)


def test_steps_have_their_fields_units():
    steps = {"center": 2 * u.pm, "strength": 30 * u.mW, "mixing": 1 * u.percent, "doppler_hwhm": 0}
    expected = LineSum(GRID).jvp(BARE, {"center": 0.02, "strength": 0.03, "mixing": 0.01})
    assert_quantity(LineSum(GRID * u.AA).jvp(LINES, steps), expected, u.W / u.AA)


def test_a_gradient_is_per_unit_of_its_own_column():
    bare = LineSum(GRID).vjp(BARE, [1, 2, 3])
    gradients = LineSum(GRID * u.AA).vjp(LINES, [1, 2, 3] * u.s)
    for field, factor in zip(LINES, [10, 1, 1, 1e4], strict=True):
        assert_quantity(
            gradients[field], factor * bare[field], u.s * u.W / u.AA / LINES[field].unit
        )
    assert_quantity(LineSum(GRID).vjp(BARE, [1, 2, 3] * u.s)["center"], bare["center"], u.s)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: LineSum(GRID * u.AA, cutoff=25), "cutoff has no unit"),
        (lambda: LineSum(GRID, cutoff=25 * u.AA), "cutoff is in 'Angstrom', but grid has no unit"),
        (lambda: LineSum(GRID * u.AA, threshold=-1 * u.W), "threshold = -1 is negative"),
        (lambda: LineSum(GRID * u.AA, threshold=1.0).add(LINES), "threshold has no unit"),
        (lambda: LineSum(GRID, threshold=1 * u.W).add(BARE | {"center": 1}), "threshold is in 'W'"),
        (lambda: LineSum(GRID * u.AA).add(BARE | {"center": 1}), "center has no unit"),
        (lambda: LineSum(GRID).add(LINES | {"strength": 2}), "center is in 'nm', but grid has no"),
        (lambda: LineSum(GRID * u.AA).add(LINES, np.zeros(3)), "spectrum has no unit"),
        (lambda: LineSum(GRID * u.AA).jvp(LINES, {"center": 1}), "steps.center has no unit"),
        (lambda: LineSum(GRID).jvp(BARE, {"strength": 1 * u.W}), "steps.strength is in 'W'"),
        (lambda: LineSum(GRID).vjp(BARE, GRID * u.dex(u.W)), "weights is in .* a linear unit"),
    ],
)
def test_what_is_ambiguous_is_refused_by_name(call, message):
    with pytest.raises(ValueError, match=r"^simdvoigt::LineSum[.a-z]*: " + message):
        call()
