import os
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.image import imread
from numpy.testing import assert_allclose
from scipy import constants, special

import hitran_lines
import simdvoigt
from hitran_lines import cross_section, open_par, read_par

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
        (".05000.070", "-.0500.070", "record 2 has gamma_air = -0.05"),
        (" 52 2101", " 5Z 2101", "HAPI does not know isotopologue 36 of molecule 5"),
    ],
)
def test_damaged_files(par_file, old, new, message):
    par_file.write_text(par_file.read_text().replace(old, new))
    with pytest.raises(ValueError, match=message):
        cross_section(read_par(par_file), np.array([2100.0]), 296, 1)


def test_a_field_that_is_no_number(script, par_file):
    par_file.write_text(par_file.read_text().replace("1.000E-19", "1.0.0E-19"))
    error = script("examples/cross_section.py", par_file, status=1).stderr
    assert f"{par_file}, line 2: sw is" in error
    assert f"HAPI cannot read {par_file}" in error
    assert "1.0.0E-19" in error


def test_a_temperature_without_a_partition_sum(par_file):
    with pytest.raises(ValueError, match=r"no partition sum .* must be between"):
        cross_section(read_par(par_file), np.array([2100.0]), 1e5, 1)


def test_a_partition_sum_of_zero(script, par_file):
    par_file.write_text(par_file.read_text().replace(" 51", "341").replace(" 52", "341"))
    error = script("examples/cross_section.py", par_file, status=1).stderr
    assert "partition sum for isotopologue 1 of molecule 34 (O) is zero" in error


def test_numbers_and_isotopologues_as_fortran_writes_them(par_file):
    text = par_file.read_text().replace("2.000E-19", "2.700-164").replace("1.000E-19", "1.000D-19")
    par_file.write_text(text.replace(" 51", " 20").replace(" 52", " 2B"))
    lines = read_par(par_file)
    assert (lines["sw"].tolist(), lines["local_iso_id"].tolist()) == ([2.7e-164, 1e-19], [10, 12])


@pytest.fixture
def hapi_table(tmp_path):
    """Gives HAPI a copy of a file, and returns HAPI and the table's name."""

    def load(path):
        (tmp_path / "table.par").write_text(path.read_text())
        hitran_lines.hapi.db_begin(str(tmp_path))
        return hitran_lines.hapi, "table"

    yield load
    hitran_lines.hapi.dropTable("table")


# HAPI leaves files open.
@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_real_lists_are_read_as_hapi_reads_them(data, hapi_table):
    hapi, table = hapi_table(data / "hitran/co2_12iso.par")
    lines = read_par(data / "hitran/co2_12iso.par")
    for name in lines.keys() - {"record"}:
        assert lines[name].tolist() == hapi.getColumn(table, name).tolist()


@pytest.mark.filterwarnings("ignore::ResourceWarning")
@pytest.mark.parametrize(("kelvin", "atm", "share"), [(296, 1, 1), (220, 0.1, 0.3), (296, 0, 0)])
def test_self_broadening_and_no_pressure_match_hapi(
    par_file, hapi_table, monkeypatch, kelvin, atm, share
):
    hapi, table = hapi_table(par_file)

    def exact(x, y):
        w = special.wofz(x + 1j * y)
        return w.real, w.imag

    monkeypatch.setitem(hapi.VARIABLES, "CPF", exact)
    grid = np.add.outer([2100, 2101.5], np.linspace(-1, 1, 21) * (0.005 + atm / 2)).ravel()
    _, expected = hapi.absorptionCoefficient_Voigt(
        SourceTables=table,
        Environment={"T": kelvin, "p": atm},
        Diluent={"air": 1 - share, "self": share},
        WavenumberGrid=grid,
        WavenumberWing=25,
    )
    sigma = cross_section(read_par(par_file), grid, kelvin, atm, share, cutoff=25)
    assert_allclose(sigma, expected, rtol=max(CONSTANTS_ERROR[kelvin], 2 * SUM_ERROR))


@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_hapis_windows_differ_only_by_the_pressure_shift(par_file, hapi_table):
    hapi, table = hapi_table(par_file)
    grid, lines = np.arange(2099.0001, 2103, 0.0005), read_par(par_file)
    _, expected = hapi.absorptionCoefficient_Voigt(
        SourceTables=table, WavenumberGrid=grid, WavenumberWing=0.55, WavenumberWingHW=10
    )
    given = hitran_lines.line_parameters(lines, 296, 1)
    cutoff = np.maximum(0.55, 10 * np.maximum(given["doppler_hwhm"], given["lorentz_hwhm"]))
    sigma = simdvoigt.add_lines(grid, **given, cutoff=cutoff)
    differs = ~np.isclose(sigma, expected, rtol=1e-4, atol=0)  # the error of HAPI's own w
    to_end = abs(abs(grid[differs, None] - lines["nu"]) - cutoff)
    assert differs.any()
    assert np.all(np.any(to_end <= abs(lines["delta_air"]), axis=1))


def test_only_self_broadening_needs_its_width(par_file):
    par_file.write_text(par_file.read_text().replace(".05000.070", ".0500    #"))
    state = read_par(par_file), np.array([2100.0]), 296, 1
    assert cross_section(*state) > 0
    with pytest.raises(ValueError, match="record 2 has no gamma_self"):
        cross_section(*state, self_fraction=0.5)


def test_a_coarse_grid_warns_and_bins_conserve_the_area(script, par_file, tmp_path):
    def area_and_warning(*options):
        grid = ["--range", 2090.02, 2110.02, "--step", 0.1]
        result = script("examples/cross_section.py", par_file, "-p", 0, *grid, *options)
        sigma = np.loadtxt(tmp_path / "cross_section.csv", delimiter=",", skiprows=1)[:, 1]
        return sigma.sum() * 0.1 / 3e-19, result.stderr

    area, warning = area_and_warning()
    assert area < 0.01
    assert warning.startswith("cross_section.py: warning: ")
    assert "2 of the lines" in warning
    assert "--binned" in warning
    assert area_and_warning("--binned", "--self-fraction", 1) == (pytest.approx(1, SUM_ERROR), "")


def test_lines_at_zero_are_counted_and_left_out(par_file):
    first, second = par_file.read_text().splitlines(keepends=True)
    at_zero = first.replace("2100.000000", "   0.000000")
    par_file.write_text(2 * at_zero + second)
    with pytest.warns(UserWarning, match="2 lines are at 0 cm-1"):
        assert read_par(par_file)["nu"].tolist() == [2101.5]
    par_file.write_text(at_zero)
    with pytest.raises(ValueError, match="holds no lines above 0 cm-1"):
        read_par(par_file)


def test_unknown_energies_are_counted_away_from_296_k(script, par_file, monkeypatch):
    text = par_file.read_text()
    unknown = text.replace("  100.0000", "   -1.0000").replace("  900.0000", " -900.0000")
    par_file.write_text(unknown + text.replace("  100.0000", "    0.0000") + unknown)
    state = read_par(par_file), np.array([2100.0])
    assert cross_section(*state, 296, 1) > 0
    with pytest.warns(UserWarning, match="energy of 4 of the lines is unknown"):
        cross_section(*state, 250, 1)
    (warning,) = script("examples/cross_section.py", par_file, "-T", 250).stderr.splitlines()
    assert "energy of 4 of the lines is unknown (below 0), so their strength at 250 K" in warning

    monkeypatch.setattr(hitran_lines, "CHUNK_LINES", 3)
    with open_par(par_file) as chunks, pytest.warns(UserWarning, match="of 4 of the lines"):
        hitran_lines.warn_of_unknown_energies(chunks, 250)


def test_chunks_hold_one_molecule_and_count_its_records(par_file, monkeypatch):
    monkeypatch.setattr(hitran_lines, "CHUNK_LINES", 3)
    text = par_file.read_text()
    par_file.write_text(2 * text + 3 * text.replace(" 5", " 2") + text)
    with open_par(par_file, 5) as lines:
        assert (lines.count, lines.first, lines.last) == (6, 2100, 2101.5)
        for _ in range(2):
            assert [chunk["record"].tolist() for chunk in lines] == [[1, 2, 3], [4], [11, 12]]
    with pytest.raises(ValueError, match=r"has the molecules \[2, 5\]"):
        read_par(par_file)


PEAK_MEMORY = """
import re, runpy, sys
sys.argv.pop(0)
sys.path.insert(0, sys.argv[0].rpartition("/")[0])
runpy.run_path(sys.argv[0], run_name="__main__")
print(re.search(r"VmHWM:\\s*(\\d+) kB", open("/proc/self/status").read())[1])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_long_list_from_a_pipe_takes_little_memory(par_file, pytestconfig, tmp_path):
    copies = 200_000
    example = pytestconfig.rootpath / "examples/cross_section.py"
    command = [sys.executable, "-c", PEAK_MEMORY, example, "/dev/stdin"]
    report = subprocess.check_output(command, cwd=tmp_path, input=copies * par_file.read_bytes())
    assert int(report.split()[-1]) < 200_000
    grid, sigma = np.loadtxt(tmp_path / "cross_section.csv", delimiter=",", skiprows=1).T
    expected = cross_section(read_par(par_file), grid, 296, 1, accuracy="precise")
    assert_allclose(sigma, copies * expected, rtol=SUM_ERROR)
