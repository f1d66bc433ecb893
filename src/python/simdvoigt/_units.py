"""Takes the units off a sum's arguments, or refuses them. astropy is imported only if in use."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ._sum_arguments import MisuseError, refuse_masked

# What each argument is measured in. The rest share the grid's unit.
PURE_NUMBERS = {"cutoff_halfwidths", "mixing"}
LIKE_SPECTRUM = {"spectrum", "threshold"}

NEVER_WITH_UNITS = {np.ndarray, float, int, np.float64, type(None)}


def is_xarray(value: Any) -> bool:
    return type(value).__module__.startswith("xarray.") and hasattr(value, "data")


def units_within(value: Any) -> Iterator[Any]:
    """The units, of any library, of an array or of what a list or a labelled array holds."""
    if type(value) in NEVER_WITH_UNITS:
        return
    if isinstance(value, list | tuple):
        if not NEVER_WITH_UNITS.issuperset(map(type, value)):
            for item in value:
                yield from units_within(item)
        return
    # xarray keeps a quantity as its data, and pandas keeps pint's unit in the dtype.
    for holder in [value.data] if is_xarray(value) else [value, getattr(value, "dtype", None)]:
        for unit in (getattr(holder, "unit", None), getattr(holder, "units", None)):
            # A string is only a label, and a pandas Series offers its elements as attributes.
            if unit is not None and not np.isscalar(unit):
                yield unit


def to_quantity(name: str, value: Any) -> Any:
    """An astropy Quantity that shares the value's memory if it can, or else the bare value."""
    found = list(units_within(value))
    if not found:
        return value
    for unit in found:
        library = type(unit).__module__.partition(".")[0]
        if library != "astropy":
            raise MisuseError(
                f"{name} has a unit of {library}: pass astropy's quantities, or bare numbers in "
                "the grid's unit"
            )
    from astropy import units

    refuse_masked(name, value)
    if not all(isinstance(unit, units.UnitBase) for unit in found):
        raise MisuseError(f"{name} is in '{found[0]}', but needs a linear unit")
    # These are views of a table's column and of xarray's array.
    value = value.data if is_xarray(value) else getattr(value, "quantity", value)
    try:
        return value if isinstance(value, units.Quantity) else units.Quantity(value)
    except (TypeError, units.UnitsError) as error:
        raise MisuseError(f"{name} mixes units: {error}") from None


def in_unit(name: str, value: Any, wanted: Any, whose: str) -> Any:
    """The bare numbers of a value in the wanted unit. A bare value counts as dimensionless."""
    from astropy import units

    if not isinstance(value, units.Quantity):
        if value is None or wanted == units.one or fits_any_unit(value):
            return value
        if not wanted.is_equivalent(units.one, None):
            raise MisuseError(f"{name} has no unit, but {whose} is in '{wanted}'")
        value = units.Quantity(value)
    # Equivalencies that the user has enabled do not apply: a spectral one would invert a width.
    if not value.unit.is_equivalent(wanted, None):
        theirs = f"is in '{wanted}'" if str(wanted) else "has no unit"
        raise MisuseError(f"{name} is in '{value.unit}', but {whose} {theirs}")
    factor = value.unit.to(wanted, equivalencies=None)
    return (
        value.value
        if factor == 1
        else np.multiply(value.value, factor, dtype=np.result_type(value.dtype, float))
    )


def fits_any_unit(value: Any) -> bool:
    """Whether bare numbers are all zero or infinite."""
    array = np.asarray(value)
    return array.dtype.kind in "biufc" and bool(np.all((array == 0) | np.isinf(array)))


def strip_units(grid_name: str, arguments: dict[str, Any]) -> tuple[dict[str, Any], Any]:
    """The arguments as bare numbers, and the result's unit, or None if no argument has one."""
    if NEVER_WITH_UNITS.issuperset(map(type, arguments.values())):
        return arguments, None
    given = {name: to_quantity(name, value) for name, value in arguments.items()}
    if all(next(units_within(value), None) is None for value in given.values()):
        return arguments, None
    from astropy import units

    def unit_of(name: str) -> Any:
        return given[name].unit if isinstance(given[name], units.Quantity) else units.one

    grid_unit = unit_of(grid_name)
    if not isinstance(given[grid_name], units.Quantity):
        in_unit("strength", given["strength"], units.one, grid_name)
    result_unit = unit_of("strength") / grid_unit
    ratio = f"strength over {grid_name}"
    if given["spectrum"] is not None:
        if not unit_of("spectrum").is_equivalent(result_unit, None):
            has = f"is in '{unit_of('spectrum')}'" if str(unit_of("spectrum")) else "has no unit"
            raise MisuseError(f"spectrum {has}, but {ratio} is in '{result_unit}'")
        result_unit = unit_of("spectrum")

    def bare(name: str, value: Any) -> Any:
        if name == "strength":
            return in_unit(name, value, result_unit * grid_unit, "the area under spectrum")
        if name in LIKE_SPECTRUM:
            return in_unit(name, value, result_unit, ratio)
        if name in PURE_NUMBERS:
            return in_unit(name, value, units.one, "a ratio")
        return in_unit(name, value, grid_unit, grid_name)

    return {name: bare(name, value) for name, value in given.items()}, result_unit
