"""The check of the sums' limits can fail: each is loosened in a copy of the headers."""

import re
import shutil

import numpy as np
import pytest
from mpmath import mp
from sum_limits import HEADERS, ROOT, checks, confirm, read_limits
from sum_models import Lines, true_profile

GAUSSIAN, VOIGT = "clusters about a Gaussian", "clusters about a Voigt line"

LOOSENED = [
    ("core_offset", "19", "multipoles"),
    ("core_slope", "0.98", "multipoles"),
    ("radius_per_spread2", "5.1", "multipoles"),
    ("radius_per_lorentz2", "3.8", "multipoles"),
    ("radius_per_doppler2", "26", "multipoles"),
    ("excess_per_spread", "0.5", "multipoles"),
    ("excess_per_doppler", "0.85", "multipoles"),
    ("margin_of_derivatives", "0.98", "multipoles, derivatives"),
    ("panel_per_lorentz", "0.8", "panels"),
    ("panel_per_doppler", "0.75", "panels"),
    ("panel_doppler_per_lorentz", "5", "panels"),
    ("piece_per_doppler", "1.5", "pieces of bins"),
    ("piece_in_tail", "3.5", "pieces of bins"),
    ("piece_tail_y", "1e-8", "pieces of bins"),
    ("least_merged_y", "1e-10", GAUSSIAN),
    ("variance_per_doppler2", "0.04", VOIGT),
    ("variance_per_lorentz2", "0.003", VOIGT),
    ("highest_y_about_gaussian", "0.65", GAUSSIAN),
    ("gaussian_room", "0.82", GAUSSIAN),
    ("gaussian_room_per_variance", "4", GAUSSIAN),
    ("foot_room", "1", GAUSSIAN),
    ("foot_room_per_log", "0.017", GAUSSIAN),
    ("foot_room_per_variance", "7", GAUSSIAN),
    ("pole_room_per_doppler", "0.63", VOIGT),
    ("pole_room_per_lorentz", "0.55", VOIGT),
    ("most_pole_room", "1.1", VOIGT),
    ("series_room_per_lorentz", "0.28", VOIGT),
    ("half_height_per_lorentz", "0.95", VOIGT),
    ("cluster_terms", "{20, 16, 14, 10}", VOIGT),
    ("cluster_terms", "{20, 20, 20, 20}", VOIGT),
    ("cluster_term_steps", "{1.85, 2.5, 3.3}", VOIGT),
    ("room_of_derivatives", "0.92", f"{GAUSSIAN}, derivatives"),
    ("cluster_core_border", "39", GAUSSIAN),
    ("cluster_core_border", "56", VOIGT),
    ("series_only_y", "5.5", VOIGT),
    ("widest_stretch", "0.32", "ends of windows"),
    ("nearest_pole", "5", "ends of windows"),
    ("error_in_core", "1e-15", "hidden tails, over the peak"),
]


def loosened(folder, name, value):
    planted = 0
    for header in HEADERS:
        copy = folder / header
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / header, copy)
        text = copy.read_text(encoding="utf-8")
        text, count = re.subn(rf"(constexpr \w+ {name}\b\S* =)[^;]*", rf"\1 {value}", text)
        copy.write_text(text, encoding="utf-8")
        planted += count
    assert planted == 1
    return read_limits(folder)


@pytest.mark.parametrize(("name", "value", "refuser"), LOOSENED)
def test_a_loosened_limit_is_refused(tmp_path, name, value, refuser):
    limits = loosened(tmp_path, name, value)
    (check,) = (check for check in checks(limits) if check.name == refuser)
    error, _ = check.worst(limits)
    assert check.bound < error < np.inf


def test_every_limit_is_loosened_above():
    text = (ROOT / "src/sum/limits.hpp").read_text(encoding="utf-8")
    assert set(re.findall(r"constexpr \w+ (\w+)", text)) <= {name for name, _, _ in LOOSENED}


def test_the_report_names_what_is_exceeded(tmp_path, capsys):
    assert not confirm(loosened(tmp_path, "panel_per_lorentz", "0.8"))
    (line,) = (line for line in capsys.readouterr().out.splitlines() if "exceeded" in line)
    assert line.startswith("panels")


@pytest.mark.parametrize("x", [0.3, -6.4, 11.9, 12.1, -26, 400])
@pytest.mark.parametrize("y", [1e-280, 1e-7, 0.99, 1.01, 11, 1e6])
def test_the_true_profile_is_mpmaths(x, y):
    got = true_profile(Lines(0, y, 1), np.array([x]))[:, 0]
    with mp.workdps(360):
        z = mp.mpc(x, y)
        w = mp.exp(-z * z) * mp.erfc(-1j * z)
        slope = 2j / mp.sqrt(mp.pi) - 2 * z * w
        expected = [complex(f / mp.sqrt(mp.pi)) for f in (w, slope, -2 * (w + z * slope))]
    for part in np.real, np.imag:
        np.testing.assert_allclose(part(got[0]), part(expected[0]), rtol=1e-11)
        np.testing.assert_allclose(part(got), part(expected), rtol=1e-7)
