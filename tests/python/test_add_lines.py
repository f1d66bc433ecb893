import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special

from simdvoigt import add_lines

GRID = np.linspace(1000, 1020, 3001)


@pytest.fixture(scope="module")
def lines():
    """Rows of centres, strengths, and Doppler and Lorentz half-widths."""
    low, high = [[995], [0.1], [0.002], [0.01]], [[1025], [2], [0.03], [0.1]]
    return np.random.default_rng(3).uniform(low, high, (4, 60))


def summed_by_scipy(lines, reach=np.inf, pedestal=False):
    center, strength, doppler, lorentz = lines
    distance = GRID[:, None] - center
    sigma = doppler / np.sqrt(2 * np.log(2))
    profiles = special.voigt_profile(distance, sigma, lorentz)
    if pedestal:
        profiles -= special.voigt_profile(reach, sigma, lorentz)
    return np.where(abs(distance) <= reach, profiles, 0) @ strength


@pytest.mark.parametrize(
    ("options", "error"),
    [({}, 2e-6), ({"method": "direct"}, 1e-6), ({"accuracy": "precise"}, 1e-13)],
)
def test_accuracies(lines, options, error):
    assert_allclose(add_lines(GRID, *lines, **options), summed_by_scipy(lines), rtol=error)


def test_the_direct_method_adds_whole_profiles(lines):
    one_by_one = sum(add_lines(GRID, *line, method="direct") for line in lines.T)
    assert_allclose(add_lines(GRID, *lines, method="direct"), one_by_one, rtol=1e-14)
    assert not np.allclose(add_lines(GRID, *lines), one_by_one, rtol=1e-12, atol=0)


def test_cutoffs(lines):
    assert_allclose(add_lines(GRID, *lines, cutoff=2), summed_by_scipy(lines, 2), rtol=2e-6)
    expected = summed_by_scipy(lines, 50 * lines[2:].max(axis=0))
    assert_allclose(add_lines(GRID, *lines, cutoff_halfwidths=50), expected, rtol=2e-6)


def test_pedestal(lines):
    spectrum = add_lines(GRID, *lines, cutoff=2, subtract_pedestal=True)
    error = abs(spectrum - summed_by_scipy(lines, 2, pedestal=True))
    assert np.all(error <= 2e-6 * summed_by_scipy(lines, 2))


@pytest.mark.parametrize("threads", [0, 2, np.int64(3)])
def test_threads_leave_the_bits_alone(lines, threads):
    assert_array_equal(add_lines(GRID, *lines, threads=threads), add_lines(GRID, *lines))


def test_scalars_lists_and_other_types(lines):
    center = lines[0].astype(np.float32)
    expected = add_lines(GRID, center.astype(float), *np.outer([2, 0.01, 0.05], np.ones(60)))
    assert_array_equal(add_lines(GRID.tolist(), np.ma.array(center), 2, [0.01], 0.05), expected)
    descending = add_lines(np.arange(1000, 1011, 5)[::-1], 1000, 1, 0.005, 0.05)
    assert_allclose(descending[1], 6.365574939740264e-4, rtol=2e-6)


def test_nothing_to_sum():
    assert_array_equal(add_lines([1, 2], [], [], 1, 1), [0, 0])
    assert add_lines([], 0, 1, 1, 1).shape == (0,)


@pytest.mark.parametrize("order", ["C", "F"])
def test_chunks_add_to_a_spectrum_in_place(lines, order):
    table = np.ones((2, GRID.size), order=order)
    row = table[1]
    for chunk in np.array_split(lines, 3, axis=1):
        assert add_lines(GRID, *chunk, spectrum=row) is row
    assert_allclose(table[1] - 1, summed_by_scipy(lines), rtol=2e-6)
    assert_array_equal(table[0], 1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"lorentz_hwhm": [1, -0.07]}, r"lines\[1\].lorentz_hwhm = -0.07 is negative"),
        ({"center": [np.nan, 0]}, r"lines\[0\].center = nan is not finite"),
        ({"doppler_hwhm": 0, "lorentz_hwhm": 0}, ".*a line needs a width"),
        ({"grid": [1, 3, 2]}, r"grid\[2\] = 2 follows 3"),
        ({"grid": [1, 2]}, "spectrum has size 3, but grid has size 2"),
        ({"grid": 1}, "grid is a scalar"),
        ({"grid": [[1, 2, 3]]}, r"grid has shape \(1, 3\)"),
        ({"strength": [[1], [2]]}, r"strength has shape \(2, 1\)"),
        ({"strength": [1, 2, 3]}, ".*center has 2, strength has 3"),
        ({"strength": 1j}, "strength has dtype complex128"),
        ({"strength": None}, "strength has dtype object"),
        ({"strength": np.ma.array([1, 2], mask=[0, 1])}, "strength has masked elements"),
        ({"cutoff": -1}, "cutoff = -1 is negative"),
        ({"cutoff_halfwidths": np.nan}, "cutoff_halfwidths = nan is not a number"),
        ({"threads": -1}, "threads = -1 is negative"),
        ({"method": "fast"}, "method = 'fast' is neither"),
        ({"accuracy": "exact"}, "accuracy = 'exact' is neither"),
        ({"spectrum": [0.0] * 3}, "spectrum is a list"),
        ({"spectrum": np.zeros(3, np.float32)}, "spectrum has dtype float32"),
        ({"spectrum": np.zeros((1, 3))}, r"spectrum has shape \(1, 3\)"),
        ({"spectrum": np.broadcast_to(0.0, 3)}, "spectrum is read-only"),
    ],
)
def test_misuse_is_named_and_writes_nothing(change, message):
    line = {"center": [1, 2], "strength": 1, "doppler_hwhm": 1, "lorentz_hwhm": 1}
    arguments = {"grid": [1, 2, 3], "spectrum": np.zeros(3), **line, **change}
    with pytest.raises(ValueError, match="^simdvoigt::add_lines: " + message):
        add_lines(**arguments)
    assert not np.any(arguments["spectrum"])


def test_a_masked_spectrum_keeps_its_mask():
    spectrum = add_lines([1, 2], 1, 1, 1, 1, spectrum=np.ma.array([0.0, 0], mask=[1, 0]))
    assert spectrum.tolist() == [None, add_lines([1, 2], 1, 1, 1, 1)[1]]


def test_the_spectrum_may_not_be_the_grid():
    grid = GRID.copy()
    with pytest.raises(ValueError, match="spectrum overlaps grid"):
        add_lines(grid, 1000, 1, 1, 1, spectrum=grid)


@pytest.mark.parametrize("option", [{"cutoff": "25"}, {"threads": 1.5}])
def test_an_option_of_the_wrong_type(option):
    with pytest.raises(TypeError):
        add_lines(GRID, 1000, 1, 1, 1, **option)


@pytest.mark.parametrize(("name", "cutoff"), [("co_296K_1atm", None), ("ch4_220K_0.1atm", 25)])
def test_real_line_lists(data, name, cutoff):
    lines = np.loadtxt(data / "lines" / f"{name}.lines", unpack=True)
    grid, expected = np.loadtxt(data / "lines" / f"{name}.expected", unpack=True)
    assert_allclose(add_lines(grid, *lines, cutoff=cutoff), expected, rtol=2e-6)


def test_thresholds_add_up_as_the_docs_say():
    lines = [0.5], np.linspace(0, 1, 10_000), 1e-4, 0.01, 0.05
    assert_allclose(add_lines(*lines), [0.93644], atol=5e-6)
    assert_array_equal(add_lines(*lines, threshold=1e-3), [0])
