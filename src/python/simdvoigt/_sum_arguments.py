"""From the array-likes that a sum is given to the arrays that the library reads."""

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]

DIMENSIONS = {1: "one dimension", 2: "two dimensions"}


class MisuseError(Exception):
    """A complaint, which the sum raises as a ValueError under its own name."""


def refuse_masked(name: str, values: Any) -> None:
    """Converting NumPy's or astropy's masked arrays would uncover what their masks hide."""
    if isinstance(values, np.ndarray) and np.any(getattr(values, "mask", False)):
        raise MisuseError(f"{name} has masked elements: fill them or leave them out")


def real_array(name: str, values: ArrayLike, dimensions: int) -> Array:
    """Real numbers in at most so many dimensions. An array of float64 is not copied."""
    if type(values) is not np.ndarray:
        refuse_masked(name, values)
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise MisuseError(f"{name} has dtype {array.dtype}, but needs real numbers")
    if array.ndim > dimensions:
        raise MisuseError(f"{name} has shape {array.shape}, but needs {DIMENSIONS[dimensions]}")
    return array.astype(np.float64, copy=not array.flags.aligned)


def grid_array(name: str, values: ArrayLike) -> Array:
    """Contiguous points in one dimension."""
    points = real_array(name, values, 1)
    if points.ndim == 0:
        raise MisuseError(f"{name} is a scalar, but needs one dimension")
    return np.ascontiguousarray(points)


def complex_parts(name: str, values: ArrayLike) -> dict[str, Any]:
    """Views of the real part, under that name, and of the imaginary part, as name_shift."""
    refuse_masked(name, values)
    array = np.asarray(values)
    return {name: array.real, f"{name}_shift": array.imag if array.dtype.kind == "c" else 0.0}


def line_columns(fields: dict[str, Any], dimensions: int) -> tuple[list[Array], tuple[int, ...]]:
    """An array for each field, and the shape they broadcast to: (lines,) or (layers, lines)."""
    arrays = {name: real_array(name, values, dimensions) for name, values in fields.items()}
    columns = [
        array[(np.newaxis,) * (dimensions - array.ndim) + (...,)] for array in arrays.values()
    ]
    try:
        return columns, np.broadcast(*columns).shape
    except ValueError:
        measure = "size" if dimensions == 1 else "shape"
        sizes = ", ".join(f"{name} has {getattr(a, measure)}" for name, a in arrays.items())
        raise MisuseError(f"the line parameters differ in {measure}: {sizes}") from None


def is_second(name: str, value: str, first: str, second: str) -> bool:
    """Which of its two values an option has."""
    if value not in (first, second):
        raise MisuseError(f"{name} = {value!r} is neither {first!r} nor {second!r}")
    return value == second


def memory_order(columns: list[Array]) -> Literal["C", "F"]:
    """Fortran's, if every field that varies with both the layer and the line has that order."""
    tables = [column for column in columns if column.ndim == 2 and min(column.shape) > 1]
    return "F" if tables and all(table.flags.f_contiguous for table in tables) else "C"


def check_spectrum(spectrum: object, dimensions: int, grid_name: str, grid: Array) -> None:
    """Refuse what cannot take the sum in place."""
    if not isinstance(spectrum, np.ndarray):
        raise MisuseError(f"spectrum is a {type(spectrum).__name__}, but needs to be a NumPy array")
    if spectrum.dtype.type is not np.float64:
        raise MisuseError(f"spectrum has dtype {spectrum.dtype}, but needs float64")
    if spectrum.ndim != dimensions:
        raise MisuseError(
            f"spectrum has shape {spectrum.shape}, but needs {DIMENSIONS[dimensions]}"
        )
    if not spectrum.flags.writeable:
        raise MisuseError("spectrum is read-only")
    if spectrum.flags.forc and np.may_share_memory(np.asarray(spectrum), grid):
        raise MisuseError(f"spectrum overlaps {grid_name}")
