"""A cutoff and a threshold for each line, and the other codes' rules that the docs give."""

from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, optimize, special
from scipy_lines import GRID, assert_sum, profiles, random_lines
from test_docs import BLOCKS

from hitran_lines import hapi
from simdvoigt import LineSum, add_lines, add_lines_binned, add_lines_by_layer

SIGMA = 1 / np.sqrt(2 * np.log(2))  # for a half-width of 1


def block_with(words):
    (code,) = (code for name, code in BLOCKS.items() if "porting" in name and words in code)
    return code


def test_a_cutoff_for_each_line():
    assert_allclose(
        add_lines([100.0], [0, 1], 1, 0.01, 0.05, cutoff=[4500, 25]), 1.591549067e-6, 2e-6
    )


def test_mixing_through_an_atmosphere():
    assert_allclose(add_lines_by_layer([0.1], 0, 1, 0.002, [[0.05]], mixing=0.1), 1.5285461, 2e-6)


@pytest.mark.parametrize("shape", [(200,), (3, 200), (3, 1)])
def test_cutoffs_broadcast(shape):
    cutoff = 10 ** np.random.default_rng(5).uniform(-2, 1.5, shape)
    cutoff.flat[0] = np.inf
    lines = random_lines((200,)) | {"cutoff": cutoff}
    add = add_lines if len(shape) == 1 else add_lines_by_layer
    assert_sum(add(GRID, **lines), GRID, lines)
    assert_sum(LineSum(GRID, cutoff=1).add(lines), GRID, lines)


def test_the_wider_window_holds():
    lines = random_lines((50,)) | {"cutoff": np.linspace(0, 3, 50)}
    widths = np.maximum(lines["doppler_hwhm"], lines["lorentz_hwhm"])
    wider = lines | {"cutoff": np.maximum(lines["cutoff"], 16 * widths)}
    assert_sum(add_lines(GRID, **lines, cutoff_halfwidths=16), GRID, wider)


def test_bins_with_a_window_for_each_line_and_every_shape():
    edges, extras = (
        np.linspace(-1, 1, 5),
        {"gamma2": 0.02, "narrowing": 0.03 + 0.01j, "mixing": 0.1},
    )
    means = add_lines_binned(edges, [0, 0.25], 1, 0.05, 0.1, cutoff=[0.7, 0.125], **extras)

    def profile(at):
        return hapi.pcqsdhc(0, 0.05, 0.1, 0.02, 0, 0, 0.03 + 0.01j, 0, np.array([at]))

    def area(low, high):
        return integrate.quad(lambda at: np.dot([1, 0.1], profile(at))[0], low, high)[0]

    ends = [-0.7, -0.5, 0, 0.5, 0.7]
    areas = np.array([area(*pair) for pair in pairwise(ends)])
    areas[2] += area(-0.125, 0.125)
    assert_allclose(means * 0.5, areas, rtol=1e-4)  # the error of HAPI's own w


def test_a_threshold_for_each_layer():
    lines, threshold = random_lines((100,)), np.array([[0], [0.05], [1e9]])
    del lines["mixing"]
    spectra = add_lines_by_layer(GRID, **lines, threshold=threshold)
    assert_sum(spectra[0], GRID, lines)
    values, sizes = profiles(GRID, lines)
    may_lose = np.where(sizes < 0.05, sizes, 0).sum(axis=1)
    assert np.all(abs(spectra[1] - values.sum(axis=1)) <= may_lose + 2e-6 * sizes.sum(axis=1))
    assert_array_equal(spectra[2], 0)


@pytest.mark.parametrize("name", ["cutoff", "threshold"])
def test_a_bad_window_is_named(name):
    with pytest.raises(ValueError, match=rf"add_lines: lines\[1\].{name} = -1 is negative"):
        add_lines(GRID, 0, 1, 1, 1, **{name: [1, -1]})
    with pytest.raises(ValueError, match=f"center has 3, .* {name} has 2"):
        add_lines(GRID, [0, 1, 2], 1, 1, 1, **{name: [1, 2]})


def half_width(doppler, lorentz):
    def above_half(at):
        values = special.voigt_profile([at, 0], SIGMA * doppler, lorentz)
        return values[0] - values[1] / 2

    return optimize.brentq(above_half, 0, doppler + lorentz)


def test_the_rules_in_the_docs():
    page = {}
    exec(block_with("ExoCross"), page)
    voigt = [half_width(*pair) for pair in zip(page["doppler"], page["lorentz"], strict=True)]
    windows = {
        "Cthulhu, pyratbay": [2, 50 * voigt[1], 50 * voigt[2]],
        "ExoCross": [3.5, 0.05, 1],
        "MATS": 50 * np.array(voigt),
        "STARDIS": page["own"],
        "HAPI": [3.5, 2, 2],
    }
    assert windows.keys() == page["spectra"].keys()
    lines = {"center": page["center"], "strength": 1}
    lines |= {"doppler_hwhm": page["doppler"], "lorentz_hwhm": page["lorentz"]}
    for code, cutoff in windows.items():
        assert_sum(page["spectra"][code], page["grid"], lines | {"cutoff": np.atleast_2d(cutoff)})


@pytest.mark.parametrize("cutoff", [3, 10, 100])
def test_the_restored_area_in_the_docs(cutoff):
    (line,) = (row for row in block_with("restored").splitlines() if row.startswith("restored"))
    lorentz = cutoff * np.append(0, np.geomspace(1e-3, 1e3, 61))
    page = {"np": np, "strength": 1, "cutoff": cutoff, "lorentz": lorentz}
    exec(line, page)
    halves = [integrate.quad(special.voigt_profile, 0, cutoff, (SIGMA, g))[0] for g in lorentz]
    shortfall = 1 - 2 * np.array(halves) * page["restored"]
    assert shortfall.min() > -1e-9
    assert 0.23 < shortfall.max() * cutoff**2 < 0.25
