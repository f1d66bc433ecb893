"""simdvoigt.special against scipy.special, which it must replace unseen."""

import itertools
import pickle

import lmfit
import numpy as np
import pytest
import scipy.special
from numpy.lib import NumpyVersion
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize

from simdvoigt import precise, special

# SciPy's own error is about 1e-13 too, and exp(-z²) magnifies the rounding of x/σ.
ERROR = 1e-12
EDGES = [0.0, -0.0, 0.7, -0.7, np.inf, -np.inf, np.nan]
KINDS = [True, 2, 2.0, np.int8(2), np.float16(2), np.float32(2), np.array(2, "f"), np.float64(2)]
KINDS += [[2], *(np.full(2, 2, code) for code in "?bhilQefd")]


def assert_alike(ours, theirs):
    assert (type(ours), ours.dtype, ours.shape) == (type(theirs), theirs.dtype, theirs.shape)
    for part in (np.real, np.imag):
        assert_allclose(part(ours), part(theirs), max(ERROR, np.finfo(ours.dtype).eps), 1e-300)
        numbers = ~np.isnan(part(theirs))
        assert_array_equal(np.signbit(part(ours))[numbers], np.signbit(part(theirs))[numbers])


def test_the_ufuncs_look_the_same():
    for name in special.__all__:
        ours, theirs = getattr(special, name), getattr(scipy.special, name)
        assert (ours.__name__, set(ours.types)) == (theirs.__name__, set(theirs.types))
        assert pickle.loads(pickle.dumps(ours)) is ours


def assert_types_of_scipy_1_17(name, *arguments):
    """Double, unless every argument is in single. From 1.18 on, SciPy takes single more often."""
    ours, theirs = (getattr(module, name)(*arguments) for module in (special, scipy.special))
    if NumpyVersion(scipy.__version__) >= "1.18.0.dev0":
        single, double = "FD" if name == "wofz" else "fd"
        code = single if all(np.asarray(a).dtype == single for a in arguments) else double
        theirs = getattr(scipy.special, name)(*arguments, dtype=code)
    assert_alike(ours, theirs)


def test_result_types():
    for arguments in itertools.product(KINDS, repeat=3):
        assert_types_of_scipy_1_17("voigt_profile", *arguments)
    for z in [*KINDS, 2 + 1j, np.complex64(2 + 1j), np.full(2, 2 + 1j, "F"), np.full(2, 1j)]:
        assert_types_of_scipy_1_17("wofz", z)


def test_float32_data_with_python_widths_stay_double():
    assert_allclose(
        special.voigt_profile(np.float32([20]), 1.0, 0.0), 5.52094836216e-88, rtol=1e-11
    )


@pytest.mark.parametrize("argument", [1j, np.longdouble(1), "1", None])
def test_types_that_scipy_refuses(argument):
    for module in (scipy.special, special):
        with pytest.raises(TypeError):
            module.voigt_profile(argument, 1.0, 1.0)


@pytest.mark.parametrize("code", "fd")
def test_special_values_of_the_profile(code):
    cases = np.array(list(itertools.product(EDGES, repeat=3)), code)
    expected = scipy.special.voigt_profile(*cases.T)
    with np.errstate(all="raise"):
        assert_alike(special.voigt_profile(*cases.T), expected)
        assert_alike(np.array([special.voigt_profile(*case) for case in cases]), expected)


@pytest.mark.parametrize("code", "FD")
def test_special_values_of_w(code):
    parts = [*EDGES, 27, -27, 1e30, -1e30]
    z = np.array([complex(x, y) for x in parts for y in parts], code)
    # There exp(-z²) overflows, and SciPy's rounding of its phase decides the signs.
    z = z[~((z.imag < -1e29) & np.isfinite(z) & (z.real != 0))]
    expected = scipy.special.wofz(z)
    with np.errstate(all="raise"):
        results = np.array([special.wofz(at) for at in z]), special.wofz(z), special.wofz(z, out=z)
    for w in results:
        assert_alike(w, expected)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((0, 1, -0.01), 0.40214543298),
        ((1, -1, 0.5), -0.2810668976),
        ((1, -1, 0), -0.2419707245),
        ((1, 0, -1), -0.1591549431),
    ],
)
def test_negative_widths(arguments, expected):
    assert_allclose(special.voigt_profile(*arguments), expected, rtol=1e-9)


@pytest.mark.parametrize("signs", list(itertools.product([1, -1, 0], repeat=2)))
def test_each_sign_of_each_width(signs):
    rng = np.random.default_rng(6)
    x = np.linspace(-30, 30, 1201)
    sigma, gamma = np.array(signs)[:, None, None] * 10 ** rng.uniform(
        [[[-0.3]], [[-5]]], 1, (2, 40, 1)
    )
    ours, theirs = (module.voigt_profile(x, sigma, gamma) for module in (special, scipy.special))
    assert_array_equal(special.voigt_profile(x[:, None], sigma.T, gamma.T).T, ours)
    # Below the axis the profile has zeros, so the error is measured against its larger term.
    size = abs(theirs)
    if signs[0] * signs[1] < 0:
        size = abs(scipy.special.wofz((x + 1j * gamma) / (sigma * np.sqrt(2))) / sigma)
    assert_array_equal(np.isinf(ours), np.isinf(theirs))
    finite = np.isfinite(theirs)
    assert np.all(abs(ours[finite] - theirs[finite]) <= ERROR * size[finite] + 1e-300)


def test_valid_arguments_have_the_precise_bits():
    x, sigma, gamma = np.random.default_rng(7).uniform(0, 9, (3, 1000))
    assert_array_equal(*(module.voigt_profile(x, sigma, gamma) for module in (special, precise)))
    assert_array_equal(*(module.wofz(x + 1j * (gamma - 4)) for module in (special, precise)))


X = np.linspace(-10, 10, 201, dtype=np.float32)
NOISE = np.random.default_rng(8).normal(0, 0.003, X.size)
# The best Lorentz width of this noisy Gaussian is negative, so a fit has to cross zero.
DATA = 2 * scipy.special.voigt_profile(X, 1.3, -0.02, dtype=float) + NOISE


def model_of(module):
    # Ours stays in double unasked, and SciPy's only before 1.18.
    types = {} if module is special else {"dtype": float}
    return lambda x, area, sigma, gamma: area * module.voigt_profile(x, sigma, gamma, **types)


@pytest.mark.parametrize("start", [(1, 1, 1), (1, 2, 0.5), (1, -1, -0.5), (3, 1, 0)])
def test_unbounded_curve_fit(start):
    ours, theirs = (
        optimize.curve_fit(model_of(m), X, DATA, start) for m in (special, scipy.special)
    )
    assert ours[0][1] * ours[0][2] < 0
    assert_allclose(ours[0], theirs[0], rtol=1e-5)
    assert_allclose(ours[1], theirs[1], rtol=1e-3)


def test_unbounded_lmfit():
    ours, theirs = (
        lmfit.Model(model_of(module)).fit(DATA, x=X, area=1, sigma=2, gamma=0.5).best_values
        for module in (special, scipy.special)
    )
    assert ours["gamma"] < 0
    assert ours == pytest.approx(theirs, rel=1e-5)


def test_lmfits_own_voigt_model_on_our_w(monkeypatch):
    def fit():
        start = {"amplitude": 1, "center": 0.5, "sigma": 2}
        return lmfit.models.VoigtModel().fit(DATA, x=X, **start).best_values

    theirs = fit()
    monkeypatch.setattr(lmfit.lineshapes, "wofz", special.wofz)
    assert fit() == pytest.approx(theirs, rel=1e-5, abs=1e-7)
