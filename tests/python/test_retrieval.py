import re

import numpy as np
import pytest
from matplotlib.image import imread
from numpy.testing import assert_allclose

import simdvoigt
from emission_model import SURFACE_KELVIN, EmissionModel
from retrieval import made_up_lines, true_state

SCRIPT = "examples/retrieval.py"


@pytest.fixture
def model():
    return EmissionModel(made_up_lines(), np.linspace(700, 703, 400), layers=6, cutoff=25)


def test_the_jacobian_agrees_with_differences(model):
    state = true_state(model.atm, 4e-4)
    _, jacobian = model.spectrum_and_jacobian(state)
    model.plan = simdvoigt.LineSum(model.grid, cutoff=25, accuracy="precise")
    for row, step in zip(jacobian, 1e-4 * np.eye(state.size), strict=True):
        above, below = (model.spectrum_and_jacobian(state + sign * step)[0] for sign in (1, -1))
        assert_allclose(row, (above - below) / 2e-4, rtol=0, atol=1e-4 * np.abs(row).max())


def test_air_as_warm_as_the_surface_hides_its_lines(model):
    state = np.append(np.full(model.atm.size, SURFACE_KELVIN), np.log(4e-4))
    assert_allclose(model.spectrum_and_jacobian(state)[0], SURFACE_KELVIN, rtol=1e-12)


def test_the_script_recovers_the_truth_within_its_errors(script, tmp_path):
    report = script(SCRIPT, "--range", 690, 725, "--step", 0.01).stdout
    atm, true, found, error = np.loadtxt(tmp_path / "retrieval.csv", delimiter=",", skiprows=1).T
    assert atm.size == 40
    assert np.all(np.abs(found - true) < 3 * error)
    # The errors are neither the prior's 25 K, nor far wider than the misses.
    assert np.median(error) < 5
    assert np.std((found - true) / error) > 0.2
    assert float(re.findall(r"chi-square (\S+)", report)[-1]) == pytest.approx(1, abs=0.1)
    abundance, percent = map(float, re.search(r"abundance (\S+) \+- (\S+)%", report).groups())
    assert 100 * abs(np.log(abundance / 4e-4)) < 3 * percent < 30
    assert imread(tmp_path / "retrieval.png").std() > 0


def test_a_first_guess_that_misses_by_far_more_than_the_noise_settles(script):
    report = script(SCRIPT, "--noise", 0.01, "--step", 0.02).stdout
    first, *_, last = map(float, re.findall(r"chi-square (\S+)", report))
    assert first > 1e6
    assert last == pytest.approx(1, abs=0.1)


def test_the_script_reads_a_line_list(script, par_file):
    report = script(SCRIPT, par_file, "--layers", 8, "--abundance", 1e-6).stdout
    assert "2 lines in 8 layers, on 401 points" in report
    assert float(re.findall(r"chi-square (\S+)", report)[-1]) == pytest.approx(1, abs=0.3)


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        (["missing.par"], 1, "missing.par: No such file"),
        (["--range", 100, 101], 1, "no line reaches the range"),
        (["--layers", 0], 2, "--layers is at least 1"),
    ],
)
def test_bad_input_leaves_earlier_outputs(script, tmp_path, options, status, words):
    (tmp_path / "retrieval.csv").write_text("earlier")
    assert words in script(SCRIPT, *options, status=status).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
