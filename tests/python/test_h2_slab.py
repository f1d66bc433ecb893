import re

import numpy as np
import pytest
from matplotlib.image import imread
from numpy.testing import assert_allclose
from scipy import constants, special

from h2_slab import optical_depth, read_csv

# Made-up lines. Two share a level, and the first line's level is the fifth in energy.
TABLE = """vl,Jl,El_cm-1,gl,nu_cm-1,f,Gamma_s-1,note
0,4,1200,9,99000,0.01,1e9,a
0,0,0,1,100000,0.02,2e9,b
0,1,120,9,99800,0.01,1e9,c
0,1,120,9,99900,0.03,1e9,d
0,2,350,5,99600,0.01,1e9,e
0,3,700,21,99400,0.01,1e9,f
"""


@pytest.fixture
def csv_file(tmp_path):
    path = tmp_path / "lines.csv"
    path.write_text(TABLE)
    return path


def test_the_real_list_gives_the_reference_depth(data):
    lines = read_csv(data / "h2/h2_lyman_werner.csv")
    grid, expected = np.loadtxt(data / "lines/h2_1000K.expected", unpack=True)
    assert_allclose(optical_depth(lines, grid, 1e20, 1000, 3), expected, rtol=2e-6)


def test_the_script_on_the_real_list(script, data, tmp_path):
    report = script("examples/h2_slab.py", data / "h2/h2_lyman_werner.csv").stdout
    angstrom, _, full = np.loadtxt(tmp_path / "h2_slab.csv", delimiter=",", skiprows=1).T
    reference = dict(np.loadtxt(data / "lines/h2_1000K.expected"))
    assert_allclose(full[angstrom == 1000], [reference[100_000]], rtol=2e-6)
    assert "the 4 lowest levels absorb 35.2%, and all levels 59.3%" in report


def test_the_script_against_scipy(script, csv_file, tmp_path):
    options = ["-N", 1e19, "-T", 800, "-b", 5, "--range", 995, 1015, "--step", 0.01]
    result = script("examples/h2_slab.py", csv_file, *options)
    angstrom, few, full = np.loadtxt(tmp_path / "h2_slab.csv", delimiter=",", skiprows=1).T

    energy, g, nu, f, damping = np.loadtxt(
        csv_file, delimiter=",", skiprows=1, usecols=range(2, 7)
    ).T
    weight = g * np.exp(-100 * constants.h * constants.c * energy / (constants.k * 800))
    strength = 8.852821e-13 * f * 1e19 * weight / np.delete(weight, 3).sum()
    widths = nu * 5000 / constants.c / np.sqrt(2), damping / (400 * np.pi * constants.c)
    depths = strength * special.voigt_profile(1e8 / angstrom[:, None] - nu, *widths)
    expected = np.array([depths[:, 1:].sum(axis=1), depths.sum(axis=1)])
    assert_allclose([few, full], expected, rtol=2e-6)

    lost = np.mean(1 - np.exp(-expected), axis=1)
    assert f"absorbs {lost[1] / lost[0] - 1:.1%} more light" in result.stdout
    assert imread(tmp_path / "h2_slab.png").std() > 0


@pytest.mark.parametrize(
    "text",
    [
        TABLE.replace(",", ";"),
        TABLE.replace(",", "\t"),
        TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace(",", "\t")
        .replace(".", ",")
        .replace("99000", "99.000,0")
        .replace("1200", "1.200"),
        TABLE.replace(",", ";").replace(".", ",").replace("1e9", "1.000e9"),
        TABLE.replace("99000", '"99,000.0"').replace("1200", '"1,200"'),
        TABLE.replace(",", ";").replace(".", ",").replace("99000", "99\u00a0000"),
        re.sub(r"0\.(\d+)", r'"0,\1"', TABLE),
        TABLE.replace(",", " , ").upper(),
        "Lines of H2\n\n" + TABLE.replace("99000", '"99000"').replace(",a", ',"a, b"'),
    ],
)
def test_tables_as_spreadsheets_save_them(csv_file, text):
    csv_file.write_text(text)
    lines = read_csv(csv_file)
    assert [column[0] for column in lines.values()] == [0, 4, 1200, 9, 99000, 0.01, 1e9]
    assert lines["f"].size == 6


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace("gl", "g"), "one column each for gl$"),
        (TABLE.replace("note", "f"), "one column each for f$"),
        (TABLE.splitlines()[0], "holds no lines"),
        (TABLE[:-5], "line 7: 7 values, but the header has 8"),
        (TABLE.replace("0.02", "0,02"), "line 3: 9 values"),
        (TABLE.replace(",", ";").replace("0.02", "0,02"), "line 3: f is '0,02'"),
        (TABLE.replace(",", ";").replace("0.0", "").replace("1200", "1,200"), "El_cm-1 is '1,200'"),
        (TABLE.replace(",", ";").replace(".", ",").replace("1200", "1.200"), "El_cm-1 is '1.200'"),
        (TABLE.replace("2e9", "nan"), "line 3: Gamma_s-1 is 'nan'"),
        (TABLE.replace("350", "-1"), "line 6: El_cm-1 is '-1'"),
    ],
)
def test_damaged_tables(csv_file, text, message):
    csv_file.write_text(text)
    with pytest.raises(ValueError, match=message):
        read_csv(csv_file)


def test_a_coarse_grid_warns(script, csv_file):
    warning = script("examples/h2_slab.py", csv_file, "--step", 0.1).stderr
    assert "warning: a step of 0.1 angstroms is too coarse for 6 of the lines" in warning
