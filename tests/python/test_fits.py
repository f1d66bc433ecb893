"""Least-squares fits go as they do on SciPy's function."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, special

X = np.linspace(-10, 10, 201)


@pytest.mark.parametrize("start", [(1, 2, 0.5), (1, 3, 1.5), (1, 4, 2)])
def test_a_fit_from_round_numbers_converges(tier, start):
    """Each start has a round y, where a border between two formulas would spoil the differences."""

    def model(module):
        return lambda x, a, b, g: a * module.voigt_profile(x, abs(b) / np.sqrt(2), abs(g))

    found, _ = optimize.curve_fit(model(tier), X, model(special)(X, 2, 0.7, 0.3), start)
    assert_allclose(abs(found), [2, 0.7, 0.3], rtol=1e-5)
