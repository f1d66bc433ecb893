"""Takes the units off a sum's arguments, or refuses them. astropy is imported only if in use."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ._sum_arguments import Array, MisuseError, is_xarray, refuse_masked

# What each argument is measured in. The rest share the grid's unit.
PURE_NUMBERS = {"cutoff_halfwidths", "mixing"}

NEVER_WITH_UNITS = {np.ndarray, float, int, np.float64, type(None)}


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


def split_unit(name: str, value: Any) -> tuple[Any, Any]:
    """A value's bare numbers, and its unit or None."""
    if next(units_within(value), None) is None:
        return value, None
    quantity = to_quantity(name, value)
    return quantity.value, quantity.unit


class Units:
    """The units in which one call is worked out. A step in a field is named steps.field."""

    def __init__(self, grid_name: str, given: dict[str, Any]) -> None:
        from astropy import units

        self.one, self.grid_name = units.one, grid_name
        self.given = {key: a.unit for key, a in given.items() if isinstance(a, units.Quantity)}
        if grid_name not in self.given:
            in_unit("strength", given.get("strength"), self.one, grid_name)
        self.grid = self.of(grid_name)
        self.result: Any = self.of("strength") / self.grid
        if given.get("spectrum") is not None:
            unit = self.of("spectrum")
            if not unit.is_equivalent(self.result, None):
                has = f"is in '{unit}'" if str(unit) else "has no unit"
                raise MisuseError(
                    f"spectrum {has}, but strength over {grid_name} is in '{self.result}'"
                )
            self.result = unit

    def of(self, name: str) -> Any:
        return self.given.get(name, self.one)

    def wanted(self, name: str) -> tuple[Any, str]:
        """The unit that an argument is converted to, and whose that is."""
        field = name.removeprefix("steps.")
        if field == "strength":
            return self.result * self.grid, "the area under spectrum" if name == field else field
        if field == "threshold":
            return self.result, f"strength over {self.grid_name}"
        if field in PURE_NUMBERS:
            return self.one, "a ratio"
        if field == "weights":
            return self.of(field), field
        return self.grid, self.grid_name

    def gradient(self, field: str, values: Array) -> Any:
        """A bare gradient as a quantity, for a unit step in the column as it was given."""
        used = self.wanted(field)[0]
        own = self.given.get(field, used)
        values *= own.to(used, equivalencies=None)
        return values << self.of("weights") * self.result / own


def strip_units(grid_name: str, arguments: dict[str, Any]) -> tuple[dict[str, Any], Units | None]:
    """The arguments as bare numbers, and their units, or None if no argument has one."""
    if NEVER_WITH_UNITS.issuperset(map(type, arguments.values())):
        return arguments, None
    given = {name: to_quantity(name, value) for name, value in arguments.items()}
    if all(next(units_within(value), None) is None for value in given.values()):
        return arguments, None
    units = Units(grid_name, given)
    # A spectrum is in the result's unit already, and may be too large to read.
    given.pop("spectrum", None)
    return {name: in_unit(name, a, *units.wanted(name)) for name, a in given.items()}, units
