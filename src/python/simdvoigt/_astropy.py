"""Importing this tells astropy what units the ufuncs take and give."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from astropy import units
from astropy.units.quantity_helper import UFUNC_HELPERS

import simdvoigt

from . import precise, special

Unit: TypeAlias = Any  # or None, for a bare number
# A function of an argument's values; None to leave them; or False to take only zero and infinity.
Converter: TypeAlias = Callable[[Any], Any] | bool | None
# For each argument, a converter; and the result's unit.
Plan: TypeAlias = tuple[list[Converter], Unit]


def converter(
    ufunc: np.ufunc, name: str, unit: Unit, wanted: Unit, equivalencies: Any = None
) -> Converter:
    """A bare number is taken to be in the wanted unit.

    Equivalencies that the user has enabled do not apply, since a spectral one would invert a width.
    """
    if unit is None or unit == wanted:
        return None
    if not unit.is_equivalent(wanted, equivalencies):
        target = f"'{wanted}'" if str(wanted) else "a pure number"
        raise units.UnitConversionError(
            f"simdvoigt.{ufunc.__name__}: {name} is in '{unit}', which does not convert to {target}"
        )
    return lambda values: unit.to(wanted, values, equivalencies)


def pure_numbers(*names: str) -> Callable[..., Plan]:
    """The rule of a ufunc whose arguments and results have no dimension."""

    def plan(ufunc: np.ufunc, *given: Unit) -> Plan:
        pairs = zip(names, given, strict=True)
        results = units.one if ufunc.nout == 1 else (units.one,) * ufunc.nout
        return [converter(ufunc, *pair, units.one) for pair in pairs], results

    return plan


def one_unit(*names: str, power: int = 1) -> Callable[..., Plan]:
    """The rule of a ufunc that works in the first unit it is given, and returns a power of it."""

    def plan(ufunc: np.ufunc, *given: Unit) -> Plan:
        wanted = next((unit for unit in given if unit is not None), units.one)
        has_dimension = not wanted.is_equivalent(units.one, None)
        if not has_dimension:
            wanted = units.one
        converters = [
            False if unit is None and has_dimension else converter(ufunc, name, unit, wanted)
            for name, unit in zip(names, given, strict=True)
        ]
        return converters, wanted**power

    return plan


def profile_and_slopes(ufunc: np.ufunc, *given: Unit) -> Plan:
    converters, profile = one_unit("x", "sigma", "gamma", power=-1)(ufunc, *given)
    return converters, (profile, *[profile**2] * 3)


def doppler_b(ufunc: np.ufunc, center: Unit, b: Unit) -> Plan:
    return [None, converter(ufunc, "b_km_s", b, units.km / units.s)], center


def temperature(ufunc: np.ufunc, center: Unit, kelvin: Unit, mass: Unit) -> Plan:
    to_kelvin = converter(ufunc, "kelvin", kelvin, units.K, units.temperature())
    to_dalton = converter(ufunc, "mass_da", mass, units.u, units.molar_mass_amu())
    return [None, to_kelvin, to_dalton], center


def narrowing_factor(ufunc: np.ufunc, doppler: Unit, narrowing: Unit, ratio: Unit) -> Plan:
    widths, _ = one_unit("doppler_hwhm", "narrowing")(ufunc, doppler, narrowing)
    return [*widths, converter(ufunc, "mass_ratio", ratio, units.one)], units.one


for module in (simdvoigt, precise):
    UFUNC_HELPERS[module.voigt] = UFUNC_HELPERS[module.voigt_gradient] = pure_numbers("x", "y")
    UFUNC_HELPERS[module.voigt_profile_gradient] = profile_and_slopes
for module in (simdvoigt, precise, special):
    UFUNC_HELPERS[module.wofz] = pure_numbers("z")
    UFUNC_HELPERS[module.voigt_profile] = one_unit("x", "sigma", "gamma", power=-1)
UFUNC_HELPERS[simdvoigt.ht_profile] = one_unit(
    "offset", "doppler_hwhm", "lorentz_hwhm", "gamma2", "delta2", "narrowing", power=-1
)
UFUNC_HELPERS[simdvoigt.narrowing_correction] = narrowing_factor
UFUNC_HELPERS[simdvoigt.fwhm] = one_unit("doppler_hwhm", "lorentz_hwhm")
UFUNC_HELPERS[simdvoigt.hwhm_from_sigma] = one_unit("sigma")
UFUNC_HELPERS[simdvoigt.hwhm_from_fwhm] = one_unit("full_width")
UFUNC_HELPERS[simdvoigt.hwhm_from_doppler_b] = doppler_b
UFUNC_HELPERS[simdvoigt.hwhm_from_temperature] = temperature
