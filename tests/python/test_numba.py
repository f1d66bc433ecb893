"""Compiled code gets the bits that NumPy gets."""

import numba
import numpy as np
import pytest
from numpy.testing import assert_array_equal

import simdvoigt
from simdvoigt import precise, special, voigt, voigt_profile, wofz

X = np.array([-40, -3.5, 0, 0.25, 5, 1e200, np.inf, np.nan])


def assert_same(ours, expected):
    assert np.asarray(ours).dtype == np.asarray(expected).dtype
    assert_array_equal(ours, expected, strict=np.ndim(ours) > 0)


def every_function(x, y, z):
    return (
        (voigt(x, y), precise.voigt(x, y)),
        (voigt_profile(x, y, y), precise.voigt_profile(x, y, y), special.voigt_profile(x, y, y)),
        (wofz(z), simdvoigt.precise.wofz(z), simdvoigt.special.wofz(z)),
    )


@pytest.mark.parametrize(("real", "complex_"), ["fF", "dD"])
def test_scalars(real, complex_):
    compiled = numba.njit(every_function)
    with np.errstate(over="ignore"):
        points = np.array([(x, y) for x in X for y in (0, 0.5, 30, -1, np.nan)], real)
    for (x, y), z in zip(points, points.view(complex_)[:, 0], strict=True):
        for ours, expected in zip(compiled(x, y, z), every_function(x, y, z), strict=True):
            assert_array_equal(ours, expected)
    results = compiled.nopython_signatures[0].return_type
    assert [np.dtype(str(group.dtype)).char for group in results] == [real, real, complex_]


def test_arrays_of_every_function():
    arguments = X, X[::-1].copy(), np.linspace(-9 - 2j, 9 + 2j, X.size)
    results = numba.njit(every_function)(*arguments), every_function(*arguments)
    for ours, expected in zip(*results, strict=True):
        assert_same(ours, expected)


@numba.njit
def compiled_profile(x, sigma, gamma):
    return voigt_profile(x, sigma, gamma)


@pytest.mark.parametrize(
    "arguments",
    [
        (np.linspace(-9, 9, 2000)[::-2], 2, 0.5),
        (np.arange(5), np.array([[1.0], [2.0]]), np.array(0.5)),
        (1.0, np.asfortranarray(np.arange(1.0, 7).reshape(2, 3)), np.broadcast_to(0.5, 3)),
        (np.float32([1, 2, 3]), np.float32(2), np.float32([0.5])),
        (np.empty((0, 3)), 1.0, np.ones((1, 1))),
        (np.arange(24.0).reshape(2, 1, 3, 4, 1), np.array([1.0, 2]).reshape(2, 1, 1, 1, 1), 1.0),
    ],
    ids=["strided", "broadcast", "Fortran", "float32", "empty", "unit axes"],
)
def test_layouts_and_types(arguments):
    assert_same(compiled_profile(*arguments), voigt_profile(*arguments))


def test_shapes_that_do_not_broadcast():
    with pytest.raises(ValueError, match="broadcast"):
        compiled_profile(np.empty((2, 3)), 1.0, np.ones((3, 3)))


def test_out_and_array_expressions():
    def work(x, table):
        voigt(x, 0.5, table[:, 0])
        voigt(table[::-1, 0], 2, table[:, 0])
        table[:, 1] = 2 * voigt(x + 1, 0.5) + wofz(x).imag + voigt(1, 2)
        return table

    x = np.linspace(0, 9, 50)
    assert_same(numba.njit(work)(x, np.zeros((50, 2))), work(x, np.zeros((50, 2))))


def test_prange():
    @numba.njit(parallel=True)
    def table(x, y):
        rows, points = np.empty((y.size, x.size)), np.empty((y.size, x.size))
        for i in numba.prange(y.size):
            rows[i] = 2 * voigt(x, y[i])
            for k in range(x.size):
                points[i, k] = 2 * wofz(complex(x[k], y[i])).real
        return rows, points, 2 * voigt(x + 0, y[0])

    x, y = np.linspace(-20, 20, 301), np.geomspace(1e-3, 10, 64)
    for result in table(x, y):
        assert_array_equal(result, 2 * voigt(x, y[:, None] if result.ndim == 2 else y[0]))


@pytest.mark.parametrize(
    "call",
    [lambda: voigt(1.0), lambda: voigt(1j, 1.0), lambda: wofz("1"), lambda: voigt(1.0, 1.0, 1.0)],
)
def test_misuse_does_not_compile(call):
    with pytest.raises(numba.TypingError, match=r"simdvoigt\.\w+ (takes|has no loop)"):
        numba.njit(call)()


CACHED = """
import numba, numpy as np, simdvoigt

@numba.njit(cache=True)
def total(x):
    return simdvoigt.voigt(x, 0.5).sum() + simdvoigt.precise.wofz(x[1]).imag
"""


def test_the_cache_serves_another_process(python, tmp_path):
    (tmp_path / "cached.py").write_text(CACHED)
    code = "from cached import *; print(total(np.arange(2.0)), len(total.stats.cache_hits))"
    expected = voigt(np.arange(2.0), 0.5).sum() + precise.wofz(1.0).imag
    assert [python(code), python(code)] == [f"{expected} 0", f"{expected} 1"]
