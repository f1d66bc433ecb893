"""Makes each ufunc with its docstring."""

import contextlib

import numpy as np

from . import _core, _library  # noqa: F401 (importing _library attaches it to _core)
from ._ufunc_docs import docstring


def make(name: str) -> np.ufunc:
    """The ufunc with this name within the package, as "voigt" or "precise.voigt"."""
    ufunc = _core.make_ufunc(name, docstring(name))
    # This tells pickle where to look. Before NumPy 2.2 it cannot be set, and pickle searches.
    with contextlib.suppress(AttributeError):
        ufunc.__module__ = f"simdvoigt.{name}".rpartition(".")[0]
    return ufunc
