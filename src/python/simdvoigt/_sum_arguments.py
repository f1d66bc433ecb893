"""From the array-likes that a sum is given to the plain arrays that the library reads."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Column: TypeAlias = NDArray[np.float64] | NDArray[np.float32]
Columns: TypeAlias = dict[str, Column]
Shape: TypeAlias = tuple[int, ...]

REQUIRED_FIELDS = ("center", "strength", "doppler_hwhm", "lorentz_hwhm")
MOVING_FIELDS = (*REQUIRED_FIELDS, "mixing")
SHAPE_FIELDS = ("gamma2", "delta2", "narrowing", "mixing")
WINDOW_FIELDS = ("cutoff", "threshold")
FIELDS = (*REQUIRED_FIELDS, *SHAPE_FIELDS, "narrowing_shift", *WINDOW_FIELDS)

DIMENSIONS = {1: "one dimension", 2: "two dimensions"}


class MisuseError(Exception):
    """A complaint, which the sum raises under its own name."""

    public: type[Exception] = ValueError

    def of(self, function: str) -> Exception:
        return self.public(f"simdvoigt::{function}: {self}")


class WrongTypeError(MisuseError):
    public = TypeError


def refuse_masked(name: str, values: Any) -> None:
    """Converting NumPy's or astropy's masked arrays would uncover what their masks hide."""
    if isinstance(values, np.ndarray) and np.any(getattr(values, "mask", False)):
        raise MisuseError(f"{name} has masked elements: fill them or leave them out")


def as_array(name: str, values: Any) -> NDArray[Any]:
    if type(values) is np.ndarray:
        return values
    try:
        array = np.asanyarray(values)
    except (TypeError, ValueError) as error:  # a ragged list, or an array that JAX traces
        raise MisuseError(f"{name} is no array of numbers: {error}") from None
    if type(array) is not np.ndarray:
        refuse_masked(name, array)
    return np.asarray(array)


def real_array(name: str, values: ArrayLike, dimensions: int) -> Column:
    """Real numbers in at most so many dimensions. Native float64 and float32 are not copied."""
    array = as_array(name, values)
    if array.dtype.kind not in "biuf":
        raise MisuseError(f"{name} has dtype {array.dtype}, but needs real numbers")
    if array.ndim > dimensions:
        raise MisuseError(f"{name} has shape {array.shape}, but needs {DIMENSIONS[dimensions]}")
    dtype = array.dtype
    if dtype.char in "df" and dtype.isnative and dtype.alignment == dtype.itemsize:
        return array if array.flags.aligned else array.copy("K")
    return array.astype(np.float64)


def grid_array(name: str, values: ArrayLike) -> Array:
    """Contiguous points in one dimension."""
    points = real_array(name, values, 1)
    if points.ndim == 0:
        raise MisuseError(f"{name} is a scalar, but needs one dimension")
    return np.ascontiguousarray(points, np.float64)


def point_count(grid_size: int, bins: bool) -> int:
    return max(grid_size - 1, 0) if bins else grid_size


def check_names(owner: str, names: Iterable[object], known: tuple[str, ...]) -> None:
    for name in names:
        if name not in known:
            raise MisuseError(f"{owner} has {name!r}, which is none of {', '.join(known)}")


def named_columns(owner: str, table: Any, known: tuple[str, ...]) -> dict[str, Any]:
    """The columns of a mapping, a table or an array of records."""
    if hasattr(table, "keys"):
        names = list(table.keys())
    elif not (names := getattr(getattr(table, "dtype", None), "names", None) or []):
        raise WrongTypeError(f"{owner} is a {type(table).__name__}, but needs to be a dict")
    check_names(owner, names, known)
    return {name: table[name] for name in names}


def line_columns(fields: dict[str, Any], dimensions: int) -> tuple[Columns, Shape]:
    """An array for each field, and the shape they broadcast to: (lines,) or (layers, lines)."""
    columns = {}
    for name, values in fields.items():
        if name == "narrowing" and (values := as_array(name, values)).dtype.kind == "c":
            if "narrowing_shift" in fields:
                raise MisuseError("narrowing is complex, so narrowing_shift is given twice")
            columns[name] = real_array(name, values.real, dimensions)
            columns["narrowing_shift"] = real_array(name, values.imag, dimensions)
        else:
            columns[name] = real_array(name, values, dimensions)
    try:
        return columns, np.broadcast(*columns.values()).shape or (1,)
    except ValueError:
        measure = "size" if dimensions == 1 else "shape"
        sizes = ", ".join(f"{name} has {getattr(a, measure)}" for name, a in columns.items())
        raise MisuseError(f"the line parameters differ in {measure}: {sizes}") from None


def step_columns(steps: dict[str, Any], shape: Shape) -> Columns:
    """Steps for lines of this shape. They may have layers where the lines have not."""
    columns = {}
    for field, values in steps.items():
        column = columns[field] = real_array(f"steps.{field}", values, 2)
        try:
            common = np.broadcast_shapes(column.shape, shape)
        except ValueError:
            common = None
        if common is None or common[-1] != shape[-1]:
            raise MisuseError(
                f"steps.{field} has shape {column.shape}, which does not broadcast to {shape}"
            )
        shape = common
    return columns


def is_xarray(value: Any) -> bool:
    kind = type(value)  # Its module is None for the ctypes arrays that NumPy makes.
    return str(kind.__module__).startswith("xarray.") and hasattr(kind, "data")


def spectrum_array(spectrum: Any, shape: Shape, points: int) -> tuple[Array, bool]:
    """The values of a spectrum for lines of this shape, and whether they are its own memory.

    If they are not, as for a dataset in a file, the spectrum takes an assignment.
    """
    # xarray gives a new array each time for data that it does not keep in memory.
    if is_xarray(spectrum) and isinstance(data := spectrum.data, np.ndarray):
        spectrum = data if data is spectrum.data else spectrum
    in_place = isinstance(spectrum, np.ndarray) or has_buffer(spectrum)
    if not (in_place or (hasattr(spectrum, "dtype") and hasattr(spectrum, "__setitem__"))):
        raise MisuseError(f"spectrum is a {type(spectrum).__name__}, but needs to be a NumPy array")
    array = np.asarray(spectrum)  # past any unit or mask
    if array.dtype.type is not np.float64:
        raise MisuseError(f"spectrum has dtype {array.dtype}, but needs float64")
    if array.ndim != len(shape):
        raise MisuseError(f"spectrum has shape {array.shape}, but needs {DIMENSIONS[len(shape)]}")
    if not array.flags.writeable:
        # So is a Series from pandas 3 on. An assignment would not reach the frame that it is from.
        raise MisuseError("spectrum is read-only: leave it out, and add the result yourself")
    if array.ndim == 2 and (shape[0] not in (1, len(array)) or array.shape[1] != points):
        raise MisuseError(f"spectrum has shape {array.shape}, but needs {shape[0], points}")
    return array, in_place


def has_buffer(value: Any) -> bool:
    try:
        memoryview(value).release()
    except TypeError:
        return False
    return True
