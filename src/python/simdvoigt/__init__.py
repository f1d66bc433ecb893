"""The Voigt and Faddeeva functions, and sums of spectral lines, in SIMD lanes.

`voigt`, `voigt_profile`, `wofz` and `voigt_gradient` are NumPy ufuncs with a relative error of
1e-6; `simdvoigt.precise` has them at 1e-13, and `simdvoigt.special` stands in for SciPy's.
`voigt_profile_gradient` gives a fit its Jacobian.
`add_lines` sums a line list on a grid, `add_lines_by_layer` in each layer of an atmosphere, and
`add_lines_binned` in bins. `LineSum` is a plan for many sums on one grid, and for their
derivatives. They take half-widths at half maximum, which the `hwhm_from_*` ufuncs make from other
conventions. `ht_profile`, and the sums too, offer speed dependence and Dicke narrowing.

The functions take astropy's quantities. Numba can compile calls of the ufuncs, and JAX can
differentiate those of `simdvoigt.jax`.
"""

from . import _core, _import_hook, _ufuncs, precise, special
from ._library import get_include, get_library_dir
from ._line_sum import LineSum
from ._lines import add_lines, add_lines_binned, add_lines_by_layer

__all__ = [
    "LineSum",
    "active_isa",
    "add_lines",
    "add_lines_binned",
    "add_lines_by_layer",
    "fwhm",
    "get_include",
    "get_library_dir",
    "ht_profile",
    "hwhm_from_doppler_b",
    "hwhm_from_fwhm",
    "hwhm_from_sigma",
    "hwhm_from_temperature",
    "narrowing_correction",
    "precise",
    "special",
    "voigt",
    "voigt_gradient",
    "voigt_profile",
    "voigt_profile_gradient",
    "wofz",
]
__version__: str = _core.version

voigt = _ufuncs.make("voigt")
voigt_gradient = _ufuncs.make("voigt_gradient")
voigt_profile = _ufuncs.make("voigt_profile")
voigt_profile_gradient = _ufuncs.make("voigt_profile_gradient")
wofz = _ufuncs.make("wofz")

ht_profile = _ufuncs.make("ht_profile")
narrowing_correction = _ufuncs.make("narrowing_correction")

fwhm = _ufuncs.make("fwhm")
hwhm_from_doppler_b = _ufuncs.make("hwhm_from_doppler_b")
hwhm_from_fwhm = _ufuncs.make("hwhm_from_fwhm")
hwhm_from_sigma = _ufuncs.make("hwhm_from_sigma")
hwhm_from_temperature = _ufuncs.make("hwhm_from_temperature")

_import_hook.import_after("astropy.units", "simdvoigt._astropy")


def active_isa() -> str:
    """The instruction set in use: "avx512", "avx2", "sse2", "neon" or "scalar".

    It is the best that the processor has, unless the environment variable SIMDVOIGT_ISA names a
    lower one at the library's first use.
    """
    return _core.active_isa()
