import pytest
from mpmath import mp

from proof.doubles import Doubles
from proof.headers import read_backends


@pytest.fixture(scope="session")
def true_voigt():
    """V from mpmath, with enough digits to keep 40 where Im w is 1e300 times as large."""

    def voigt(x, y):
        with mp.workdps(40 if y > 1e-3 and abs(x) < 30 else 400):
            z = mp.mpc(x, y)
            return (mp.exp(-z * z) * mp.erfc(-1j * z)).real

    return voigt


@pytest.fixture(scope="session")
def true_error(true_voigt):
    """The worst relative error of a kernel at a point, over the back ends."""

    def error(tables, name, x, y):
        truth = true_voigt(x, y)
        values = (Doubles(tables, b).kernel(name)(x, y) for b in read_backends().values())
        return float(max(abs(value - truth) for value in values) / max(truth, 1e-300))

    return error
