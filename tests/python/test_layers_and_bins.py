"""add_lines_by_layer, add_lines_binned, and the threshold."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special

from simdvoigt import add_lines, add_lines_binned, add_lines_by_layer

GRID = np.linspace(1000, 1020, 501)
LAYERS, LINES = 5, 30
CENTER = np.linspace(999, 1021, LINES)
STRENGTH = 10 ** np.random.default_rng(11).uniform(-4, 0, (LAYERS, LINES))
LORENTZ = np.geomspace(0.001, 0.1, LAYERS)[:, None]
# Indexed by point, layer and line.
PROFILES = STRENGTH * special.voigt_profile(
    GRID[:, None, None] - CENTER, 0.02 / np.sqrt(2 * np.log(2)), LORENTZ
)
SPECTRA = PROFILES.sum(axis=2).T


@pytest.mark.parametrize("order", ["C", "F"])
def test_layers_broadcast_and_keep_their_memory_order(order):
    spectra = add_lines_by_layer(GRID, CENTER, STRENGTH.copy(order), 0.02, LORENTZ)
    assert spectra.flags[order]
    assert_allclose(spectra, SPECTRA, rtol=2e-6)


@pytest.mark.parametrize("view", [np.s_[:, :501], np.s_[::-1, 501:0:-1]])
@pytest.mark.parametrize("order", ["C", "F"])
def test_layers_add_to_spectra_in_any_layout(view, order):
    spectra = np.ones((LAYERS, 502), order=order)[view]
    assert add_lines_by_layer(GRID, CENTER, STRENGTH, 0.02, LORENTZ, spectrum=spectra) is spectra
    assert_allclose(spectra, SPECTRA + 1, rtol=2e-6)


def test_few_layers_and_lines():
    one = add_lines_by_layer(GRID, CENTER, STRENGTH[0], 0.02, 0.001)
    assert_allclose(one, SPECTRA[:1], rtol=2e-6)
    three = np.zeros((3, GRID.size))
    add_lines_by_layer(GRID, CENTER, STRENGTH[0], 0.02, 0.001, spectrum=three)
    assert_allclose(three, SPECTRA[[0, 0, 0]], rtol=2e-6)
    assert add_lines_by_layer(GRID, np.ones((0, 3)), 1, 1, 1).shape == (0, GRID.size)
    assert_array_equal(add_lines_by_layer([1], np.ones((2, 0)), 1, 1, 1), [[0], [0]])


def test_a_threshold_leaves_out_only_what_is_below_it():
    threshold = 1e-4
    may_lose = np.where(threshold > PROFILES, PROFILES, 0).sum(axis=2).T
    by_layer = add_lines_by_layer(GRID, CENTER, STRENGTH, 0.02, LORENTZ, threshold=threshold)
    single = add_lines(GRID, CENTER, STRENGTH[0], 0.02, 0.001, threshold=threshold)
    for spectra, rows in [(by_layer, slice(None)), (single, 0)]:
        assert np.all(spectra <= (1 + 2e-6) * SPECTRA[rows])
        assert np.all(spectra >= (1 - 2e-6) * SPECTRA[rows] - may_lose[rows])
    assert np.any(by_layer < 0.99 * SPECTRA)


def test_the_means_of_a_narrow_line():
    edges, means = [-0.1, 0, 0.1, 0.2], [0.0409736664089987, 9.92403217019977, 0.0133864811299666]
    assert_allclose(add_lines_binned(edges, 0.03, 1, 0.002, 0.0005), means, rtol=2e-6)
    spectrum = np.ones(3)
    add_lines_binned(edges[::-1], 0.03, 1, 0.002, 0.0005, spectrum=spectrum, accuracy="precise")
    assert_allclose(spectrum[::-1] - 1, means, rtol=1e-12)


def test_bins_conserve_area():
    means = add_lines_binned(np.arange(990.5, 1031), CENTER, STRENGTH[0], 1e-5, 0, threads=2)
    assert_allclose(means.sum(), STRENGTH[0].sum(), rtol=2e-6)


@pytest.mark.parametrize(
    ("add", "change", "message"),
    [
        (add_lines, {"threshold": -1}, "threshold = -1 is negative"),
        (add_lines_binned, {"grid": [1, 2, 2, 3]}, r"edges\[2\] = 2"),
        (add_lines_binned, {"grid": [1, 2, 3]}, ".*edges"),
        (add_lines_binned, {"grid": [[1, 2, 3, 4]]}, r"edges has shape \(1, 4\)"),
        (add_lines_by_layer, {"center": [1, 2, 3]}, r".*center has \(3,\), strength has \(2, 2\)"),
        (add_lines_by_layer, {"center": [[[1]]]}, "center has .* needs two dimensions"),
        (add_lines_by_layer, {"lorentz_hwhm": [[1], [-1]]}, r"lines\[1\]\[0\].lorentz_hwhm = -1"),
        (add_lines_by_layer, {"spectrum": np.zeros((3, 2))}, r"spectrum .* needs \(2, 3\)"),
        (add_lines_by_layer, {"spectrum": np.zeros(6)}, "spectrum has .* needs two dimensions"),
    ],
)
def test_misuse_is_named_and_writes_nothing(add, change, message):
    arguments = {
        "grid": [1, 2, 3],
        "center": 1,
        "strength": 1,
        "doppler_hwhm": 1,
        "lorentz_hwhm": 1,
    }
    arguments["spectrum"] = np.zeros(3)
    if add is add_lines_by_layer:
        arguments |= {"strength": np.ones((2, 2)), "spectrum": np.zeros((2, 3))}
    arguments |= change
    with pytest.raises(ValueError, match=f"^simdvoigt::{add.__name__}: {message}"):
        add(arguments.pop("grid"), **arguments)
    assert not arguments["spectrum"].any()


def test_an_unknown_option():
    with pytest.raises(TypeError, match=r"add_lines_binned\(\) got an unexpected .* 'cutof'"):
        add_lines_binned([1, 2], 1, 1, 1, 1, cutof=25)
