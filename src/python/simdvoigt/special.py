"""Replacements for `scipy.special.voigt_profile` and `wofz` that differ only in their speed.

They have the precise accuracy, SciPy's result types, and its values for negative, infinite and
NaN arguments.
"""

from . import _ufuncs

__all__ = ["voigt_profile", "wofz"]

voigt_profile = _ufuncs.make("special.voigt_profile")
wofz = _ufuncs.make("special.wofz")
