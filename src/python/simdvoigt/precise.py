"""The ufuncs of `simdvoigt` with a relative error of 1e-13."""

from . import _ufuncs

__all__ = ["voigt", "voigt_gradient", "voigt_profile", "wofz"]

voigt = _ufuncs.make("voigt", precise=True)
voigt_gradient = _ufuncs.make("voigt_gradient", precise=True)
voigt_profile = _ufuncs.make("voigt_profile", precise=True)
wofz = _ufuncs.make("wofz", precise=True)
