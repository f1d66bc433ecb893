"""The ufuncs of `simdvoigt` with a relative error of 1e-13."""

from . import _ufuncs

__all__ = ["voigt", "voigt_gradient", "voigt_profile", "voigt_profile_gradient", "wofz"]

voigt = _ufuncs.make("precise.voigt")
voigt_gradient = _ufuncs.make("precise.voigt_gradient")
voigt_profile = _ufuncs.make("precise.voigt_profile")
voigt_profile_gradient = _ufuncs.make("precise.voigt_profile_gradient")
wofz = _ufuncs.make("precise.wofz")
