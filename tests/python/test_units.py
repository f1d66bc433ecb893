"""Quantities are converted or refused, and no unit is ever dropped."""

import astropy.units as u
import numpy as np
import pint
import pytest
import xarray
from astropy.table import Column, MaskedColumn
from astropy.utils.masked import Masked
from numpy.testing import assert_allclose, assert_array_equal

import simdvoigt
from simdvoigt import add_lines, add_lines_binned, add_lines_by_layer

PINT = pint.UnitRegistry()
REFUSALS = u.UnitConversionError, TypeError  # astropy's and pint's
GRID = np.array([4999.0, 5000, 5001])
BARE = {"center": 5000, "strength": 2, "doppler_hwhm": 0.5, "lorentz_hwhm": 0.1}
LINE = {
    "center": 500 * u.nm,
    "strength": 2 * u.W,
    "doppler_hwhm": 0.5 * u.AA,
    "lorentz_hwhm": 1e-5 * u.um,
}


def assert_quantity(result, values, unit):
    assert result.unit == unit
    assert_allclose(result.value, values, rtol=1e-10)


def test_a_centre_in_another_unit():
    spectrum = add_lines(GRID * u.AA, 500 * u.nm, 1, 0.5 * u.AA, 0.1 * u.AA)
    assert spectrum.unit == u.AA**-1
    assert_allclose(spectrum[1].value, 0.786041, rtol=2e-6)


@pytest.mark.parametrize("add", [add_lines, add_lines_binned, add_lines_by_layer])
def test_each_sum_converts_its_options(add):
    options = {
        "cutoff": 0.08 * u.nm,
        "cutoff_halfwidths": 50 * u.percent,
        "subtract_pedestal": True,
    }
    spectrum = add(GRID * u.AA, **LINE, **options, threshold=1e-3 * u.W / u.nm)
    expected = add(GRID, **BARE, cutoff=0.8, subtract_pedestal=True, threshold=1e-4)
    assert expected.any()
    assert_quantity(spectrum, expected, u.W / u.AA)


def test_a_spectrum_keeps_its_unit():
    spectrum = np.ones(3) * u.mW / u.nm
    assert add_lines(GRID * u.AA, **LINE, spectrum=spectrum) is spectrum
    assert_quantity(spectrum, 1 + 1e4 * add_lines(GRID, **BARE), u.mW / u.nm)


def test_an_optical_depth_may_be_bare():
    depth = np.zeros(3)
    assert add_lines(GRID * u.AA, **LINE | {"strength": 0.2 * u.nm}, spectrum=depth) is depth
    assert_allclose(depth, add_lines(GRID, **BARE), rtol=1e-10)


@pytest.mark.parametrize(
    "center",
    [
        Column([500.0], unit="nm"),
        MaskedColumn([500.0], unit="nm"),
        Masked([500] * u.nm),
        [500 * u.nm],
        np.float32([500]) * u.nm,
        xarray.DataArray([500] * u.nm),
    ],
    ids=["Column", "MaskedColumn", "Masked", "list", "float32", "DataArray"],
)
def test_other_holders_of_a_unit(center):
    spectrum = add_lines(GRID * u.AA, **LINE | {"center": center})
    assert_quantity(spectrum, add_lines(GRID, **BARE), u.W / u.AA)


def test_rows_in_different_units():
    widths = [[0.1] * u.AA, [0.02] * u.nm]
    spectra = add_lines_by_layer(GRID * u.AA, **LINE | {"lorentz_hwhm": widths})
    expected = add_lines_by_layer(GRID, **BARE | {"lorentz_hwhm": [[0.1], [0.2]]})
    assert_quantity(spectra, expected, u.W / u.AA)


def test_zero_and_infinity_need_no_unit():
    spectrum = add_lines(GRID * u.AA, **LINE | {"lorentz_hwhm": 0}, cutoff=np.inf)
    assert_quantity(spectrum, add_lines(GRID, **BARE | {"lorentz_hwhm": 0}), u.W / u.AA)


def test_a_label_is_not_a_unit():
    grid = xarray.DataArray(GRID, attrs={"units": "angstrom"})
    assert_array_equal(add_lines(grid, **BARE), add_lines(GRID, **BARE))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"center": 5000}, "center has no unit, but grid is in 'Angstrom'"),
        ({"cutoff": 25}, "cutoff has no unit"),
        ({"threshold": 1e-3}, "threshold has no unit, but strength over grid is in 'W / Angstrom'"),
        ({"grid": GRID, "strength": 2}, "center is in 'nm', but grid has no unit"),
        ({"grid": GRID, **BARE, "strength": 2 * u.W}, "strength is in 'W', but grid has no unit"),
        ({"grid": GRID, **BARE, "spectrum": np.zeros(3) * u.W}, "spectrum is in 'W'"),
        ({"center": 2e4 / u.cm}, "center is in '1 / cm', but grid is in 'Angstrom'"),
        ({"doppler_hwhm": 3 * u.km / u.s}, "doppler_hwhm is in 'km / s'"),
        ({"cutoff_halfwidths": 1 * u.AA}, "cutoff_halfwidths is in 'Angstrom'"),
        ({"spectrum": np.zeros(3)}, "spectrum has no unit, but strength over grid is in"),
        ({"spectrum": np.zeros(3) * u.W}, "spectrum is in 'W'"),
        ({"spectrum": Column([0, 0, 0], unit="W/nm")}, "spectrum has dtype int64"),
        ({"strength": 2 * u.dex(u.W)}, "strength is in .*, but needs a linear unit"),
        ({"center": [500 * u.nm, 5000]}, "center mixes units"),
        ({"center": Masked([500] * u.nm, mask=[True])}, "center has masked elements"),
        ({"center": MaskedColumn([500.0], mask=[True], unit="nm")}, "center has masked elements"),
        ({"center": 500 * PINT.nm}, "center has a unit of pint"),
        ({"grid": GRID * PINT.angstrom, **BARE}, "grid has a unit of pint"),
        ({"grid": GRID, **BARE, "cutoff": 1 * PINT.percent}, "cutoff has a unit of pint"),
        ({"grid": GRID, **BARE, "strength": [2 * PINT.W]}, "strength has a unit of pint"),
        ({"grid": xarray.DataArray(GRID * PINT.nm), **BARE}, "grid has a unit of pint"),
    ],
)
def test_what_is_ambiguous_is_refused_by_name(change, message):
    with (
        u.set_enabled_equivalencies(u.spectral()),
        pytest.raises(ValueError, match="^simdvoigt::add_lines: " + message),
    ):
        add_lines(**{"grid": GRID * u.AA, **LINE, **change})


def test_ufuncs_take_dimensionless_quantities(tier):
    assert_quantity(tier.wofz((1 + 0.5j) * u.one), tier.wofz(1 + 0.5j), u.one)
    assert_quantity(tier.voigt(1 * u.nm / u.AA, 50 * u.percent), tier.voigt(10, 0.5), u.one)
    gradients = tier.voigt_gradient(1 * u.one, 0.5), tier.voigt_gradient(1, 0.5)
    for result, expected in zip(*gradients, strict=True):
        assert_quantity(result, expected, u.one)


@pytest.mark.parametrize("module", [simdvoigt, simdvoigt.precise, simdvoigt.special])
def test_a_profile_is_per_unit_of_x(module):
    profile = module.voigt_profile
    assert_quantity(profile([1, 2] * u.AA, 0.2 * u.nm, 0), profile([1, 2], 2, 0), u.AA**-1)
    assert_quantity(profile(0, 2 * u.GHz, 500 * u.MHz), profile(0, 2, 0.5), u.GHz**-1)
    assert_quantity(profile(100 * u.percent, 2, 0.5), profile(1, 2, 0.5), u.one)


def test_widths():
    assert_quantity(simdvoigt.fwhm(2 * u.AA, 0.1 * u.nm), simdvoigt.fwhm(2, 1), u.AA)
    assert_quantity(simdvoigt.hwhm_from_fwhm(3 * u.Hz), 1.5, u.Hz)
    assert_quantity(simdvoigt.hwhm_from_sigma(3 * u.eV), simdvoigt.hwhm_from_sigma(3), u.eV)
    doppler = simdvoigt.hwhm_from_doppler_b
    for b in (3, 3000 * u.m / u.s):
        assert_quantity(doppler(500 * u.nm, b), doppler(500, 3), u.nm)
    thermal = simdvoigt.hwhm_from_temperature
    for state in [(300, 28), (26.85 * u.deg_C, 28 * u.g / u.mol), (0.3 * u.kK, (28 * u.u).si)]:
        assert_quantity(thermal(2000 / u.cm, *state), thermal(2000, 300, 28), u.cm**-1)


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("voigt", (1, 1 * u.nm), "y is in 'nm'"),
        ("wofz", (1 * u.nm,), "z is in 'nm'"),
        ("voigt_profile", (1 * u.nm, 1 * u.Hz, 1 * u.nm), "sigma is in 'Hz'"),
        ("voigt_profile", (1 * u.nm, 1 * u.nm, 1), "not a quantity"),
        ("fwhm", (1, 1 * u.nm), "not a quantity"),
        ("hwhm_from_doppler_b", (1, 1 * u.K), "b_km_s is in 'K'"),
        ("hwhm_from_temperature", (1, 300, 1 * u.m), "mass_da is in 'm'"),
        ("voigt_profile", (1 * PINT.nm, 1 * PINT.nm, 1 * PINT.nm), "NotImplemented"),
    ],
)
def test_ufuncs_refuse_units_that_do_not_fit(name, arguments, message):
    with u.set_enabled_equivalencies(u.spectral()), pytest.raises(REFUSALS, match=message):
        getattr(simdvoigt, name)(*arguments)


@pytest.mark.parametrize(
    "order",
    ["simdvoigt, astropy.units", "astropy.units, simdvoigt", "simdvoigt, astropy.constants"],
)
def test_either_order_of_imports(python, order):
    code = f"import {order}; print(f'{{simdvoigt.wofz((1 + 0.5j) * astropy.units.one):.5f}}')"
    assert python(code) == "0.35490+0.34287j"
