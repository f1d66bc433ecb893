"""Each physical constant and formula that we took from outside, against another code's value."""

import re

import numpy as np
import pytest
from astropy import constants as astronomy
from astropy import stats
from astropy import units as u
from astropy.modeling.models import Voigt1D
from numpy.testing import assert_allclose
from scipy import constants, special

import h2_slab
import hitran_lines
import simdvoigt
from hitran_lines import hapi

C2 = 100 * constants.value("second radiation constant")  # cm·K
ELECTRON_RADIUS = 100 * constants.value("classical electron radius")  # cm
GRID = np.linspace(-0.3, 0.3, 61)


def test_the_widths_are_astropys():
    assert_allclose(simdvoigt.hwhm_from_sigma(3), 1.5 * stats.gaussian_sigma_to_fwhm, rtol=1e-15)

    def hwhm(speed):  # from the standard deviation of the speed along the line of sight
        shifted = speed.to_value(u.nm, u.doppler_optical(500 * u.nm))
        return (shifted - 500) * stats.gaussian_sigma_to_fwhm / 2

    thermal = np.sqrt(astronomy.k_B * 5000 * u.K / (56 * u.u))
    assert_allclose(simdvoigt.hwhm_from_temperature(500, 5000, 56), hwhm(thermal), rtol=1e-9)
    assert_allclose(simdvoigt.hwhm_from_doppler_b(500, 30), hwhm(30 / 2**0.5 * u.km / u.s), 1e-11)


def test_the_thermal_width_is_hapis():
    line = {"nu": 2100.0, "molec_id": 5, "local_iso_id": 1, "T": 220.0, "p": 1, "Diluent": {}}
    ours = simdvoigt.hwhm_from_temperature(2100, 220, hapi.molecularMass(5, 1))
    assert_allclose(ours, hapi.calculate_parameter_GammaD(None, line), rtol=1e-6)


def test_the_python_examples_constants():
    assert_allclose([hitran_lines.C2, h2_slab.C2], C2, rtol=1e-9)
    assert 100 * constants.c == h2_slab.LIGHT_SPEED
    assert_allclose(h2_slab.PI_ELECTRON_RADIUS, np.pi * ELECTRON_RADIUS, rtol=1e-7)


def test_the_strength_at_another_temperature_is_hapis(par_file):
    lines = hitran_lines.read_par(par_file)
    ours = hitran_lines.line_parameters(lines, 1000, 1)["strength"][0]
    hot, reference = hapi.partitionSum(5, 1, [1000, 296])
    # HAPI's radiation constant is 2e-5 above CODATA's, which moves this line by 6e-6.
    theirs = hapi.EnvironmentDependency_Intensity(2e-19, 1000, 296, hot, reference, 100, 2100)
    assert_allclose(ours, theirs, rtol=1e-5)


SUN = (astronomy.L_sun / (4 * np.pi * astronomy.R_sun**2 * astronomy.sigma_sb)) ** 0.25
RYDBERG = constants.Rydberg / 100 / (1 + constants.m_e / constants.m_p)


@pytest.mark.parametrize(
    ("file", "pattern", "expected", "error"),
    [
        ("lyman_series.cpp", r"rydberg = (.*?);", RYDBERG, 1e-8),
        ("lyman_series.cpp", r"electron_radius = (.*?);", ELECTRON_RADIUS, 2e-7),
        ("stellar_spectrum.f90", r"source = 1/\(exp\((.*?)_dp", 1e8 * C2, 1e-7),
        ("stellar_spectrum.f90", r"temperature = (\d+)", SUN.to_value(u.K), 1e-4),
        ("stellar_spectrum.f90", r"exp\((\d+)\*even", 4 * constants.eV / constants.k, 1e-3),
    ],
)
def test_the_compiled_examples_constants(pytestconfig, file, pattern, expected, error):
    (written,) = re.findall(pattern, (pytestconfig.rootpath / "examples" / file).read_text("utf-8"))
    assert_allclose(float(written), expected, rtol=error)


def test_the_docs_translation_of_astropys_voigt1d():
    theirs = Voigt1D(x_0=0.01, amplitude_L=3, fwhm_L=0.04, fwhm_G=0.07, method="wofz")(GRID)
    ours = simdvoigt.add_lines(GRID, 0.01, np.pi * 3 * 0.04 / 2, 0.07 / 2, 0.04 / 2)
    assert_allclose(ours, theirs, rtol=2e-6)


@pytest.fixture
def hapis_line(monkeypatch):
    """HAPI's profile with its names for the parameters, on SciPy's w in place of its own."""

    def exact(x, y):
        w = special.wofz(x + 1j * y)
        return w.real, w.imag

    monkeypatch.setitem(hapi.VARIABLES, "CPF", exact)
    line = {"Nu": 0, "GammaD": 0.009, "Gamma0": 0.02, "Delta0": -0.003, "WnGrid": GRID, "Sw": 2}
    return lambda **more: hapi.PROFILE_HT(**line, **more)


def test_the_docs_translation_of_hapis_names(hapis_line):
    theirs = hapis_line(Gamma2=0.004, Delta2=0.001, NuVC=0.005 + 0.002j, Eta=0, YRosen=0.02)
    more = {"gamma2": 0.004, "delta2": 0.001, "narrowing": 0.005 + 0.002j, "mixing": 0.02}
    assert_allclose(simdvoigt.add_lines(GRID, -0.003, 2, 0.009, 0.02, **more), theirs, rtol=4e-6)


def test_eta_converts_exactly_without_speed_dependence(hapis_line):
    theirs = hapis_line(Gamma2=0, Delta2=0, NuVC=0.012, Eta=0.3, YRosen=0)
    narrowing = 0.012 - 0.3 * (0.02 - 0.003j)
    ours = simdvoigt.add_lines(GRID, -0.003, 2, 0.009, 0.02, narrowing=narrowing)
    assert_allclose(ours, theirs, rtol=2e-6)
