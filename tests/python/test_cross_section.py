import os

import numpy as np
import pytest
from matplotlib.image import imread
from numpy.testing import assert_allclose
from scipy import constants, special

from hitran_lines import cross_section, read_par

# The references come from HAPI, whose physical constants are not CODATA's. These are the
# differences that this makes, for each temperature.
CONSTANTS_ERROR = {296: 2e-7, 220: 3e-5, 1000: 4e-4}
SUM_ERROR = 2e-6


@pytest.fixture(scope="module", params=["ch4_3400_4100", "co2_12iso", "co_2000_2300", "o2_aband"])
def gas(request, data):
    path = data / "hitran" / request.param
    return path, read_par(path.with_suffix(".par"))


@pytest.mark.parametrize(("kelvin", "atm"), [(296, 1), (296, 0.01), (220, 0.1), (1000, 1)])
def test_real_lists_match_hapi(gas, kelvin, atm):
    path, lines = gas
    grid, expected = np.loadtxt(f"{path}_T{kelvin}_p{atm}.xsec", unpack=True)
    precise = cross_section(lines, grid, kelvin, atm, cutoff=25, accuracy="precise")
    assert_allclose(precise, expected, rtol=CONSTANTS_ERROR[kelvin])
    standard = cross_section(lines, grid, kelvin, atm, cutoff=25)
    assert_allclose(standard, expected, rtol=max(CONSTANTS_ERROR[kelvin], SUM_ERROR))


def test_the_script_on_a_real_list(script, data, tmp_path):
    options = ["-T", 220, "-p", 0.1, "--range", 13140, 13148, "--step", 2**-8]
    script("examples/cross_section.py", data / "hitran/o2_aband.par", *options)
    grid, sigma = np.loadtxt(tmp_path / "cross_section.csv", delimiter=",", skiprows=1).T
    points, expected = np.loadtxt(data / "hitran/o2_aband_T220_p0.1.xsec", unpack=True)
    assert_allclose(sigma[np.searchsorted(grid, points - 1e-6)], expected, CONSTANTS_ERROR[220])


def test_the_script_writes_its_two_files_and_nothing_else(script, par_file, tmp_path):
    result = script("examples/cross_section.py", par_file, "-p", 0.5, "--accuracy", "precise")
    assert (result.stdout.splitlines()[0][:8], result.stderr) == ("2 lines,", "")
    assert sorted(os.listdir(tmp_path)) == ["cross_section.csv", "cross_section.png", "input"]
    assert os.listdir(par_file.parent) == [par_file.name]
    assert imread(tmp_path / "cross_section.png").std() > 0

    grid, sigma = np.loadtxt(tmp_path / "cross_section.csv", delimiter=",", skiprows=1).T
    nu, mass = np.array([2100, 2101.5]), np.array([27.994915, 28.998270]) * constants.atomic_mass
    doppler = nu * np.sqrt(constants.k * 296 / mass) / constants.c
    profiles = special.voigt_profile(grid[:, None] - nu - [-0.0015, 0.001], doppler, [0.03, 0.025])
    assert_allclose(sigma, profiles @ [2e-19, 1e-19], rtol=1e-8)


def test_a_range_that_no_line_reaches(script, par_file):
    result = script("examples/cross_section.py", par_file, "--range", 4.7, 4.8, status=1)
    assert "they lie from 2100 to 2101.5 cm-1" in result.stderr


def test_one_molecule_of_several(par_file):
    par_file.write_text(par_file.read_text().replace(" 52 2101", " 21 2101"))
    assert read_par(par_file, molecule=2)["nu"].tolist() == [2101.5]
    for molecule in (None, 7):
        with pytest.raises(ValueError, match=r"has the molecules \[2, 5\]"):
            read_par(par_file, molecule)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (" 52 2101", "52 2101", "line 2: not a HITRAN record"),
        ("    1.0\n", "\n", "line 1: not a HITRAN record"),
        (" 5", "#5", "holds no lines"),
        ("1.000E-19", "1,000E-19", "line 2: not a HITRAN record"),
        ("900.0000", "       #", "record 2 has no elower"),
        (" 52 2101", " 5Z 2101", "HAPI does not know isotopologue 36 of molecule 5"),
    ],
)
def test_damaged_files(par_file, old, new, message):
    par_file.write_text(par_file.read_text().replace(old, new))
    with pytest.raises(ValueError, match=message):
        cross_section(read_par(par_file), np.array([2100.0]), 296, 1)


def test_a_number_that_hapi_refuses(script, par_file):
    par_file.write_text(par_file.read_text().replace("1.000E-19", "1.0.0E-19"))
    error = script("examples/cross_section.py", par_file, status=1).stderr
    assert f"HAPI cannot read {par_file}" in error
    assert "1.0.0E-19" in error


def test_a_temperature_without_a_partition_sum(par_file):
    with pytest.raises(ValueError, match=r"no partition sum .* must be between"):
        cross_section(read_par(par_file), np.array([2100.0]), 1e5, 1)
