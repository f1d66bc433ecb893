"""The sums of lines."""

from collections.abc import Callable
from typing import Any, Literal, TypeAlias, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._sum_arguments import (
    Array,
    MisuseError,
    check_spectrum,
    complex_parts,
    grid_array,
    is_second,
    line_columns,
    memory_order,
)
from ._units import strip_units

Method: TypeAlias = Literal["automatic", "direct"]
Accuracy: TypeAlias = Literal["standard", "precise"]
Progress: TypeAlias = Callable[[float], object]

FIELDS = ("center", "strength", "doppler_hwhm", "lorentz_hwhm")
SHAPE_FIELDS = ("gamma2", "delta2", "narrowing", "mixing")


class Options(TypedDict, total=False):
    """The keywords of every sum, other than `spectrum`."""

    cutoff: float | None
    cutoff_halfwidths: float | None
    threshold: float
    subtract_pedestal: bool
    method: Method
    accuracy: Accuracy
    threads: int
    progress: Progress | None


def add_lines(
    grid: ArrayLike,
    center: ArrayLike,
    strength: ArrayLike,
    doppler_hwhm: ArrayLike,
    lorentz_hwhm: ArrayLike,
    *,
    gamma2: ArrayLike = 0,
    delta2: ArrayLike = 0,
    narrowing: ArrayLike = 0,
    mixing: ArrayLike = 0,
    spectrum: Array | None = None,
    cutoff: float | None = None,
    cutoff_halfwidths: float | None = None,
    threshold: float = 0.0,
    subtract_pedestal: bool = False,
    method: Method = "automatic",
    accuracy: Accuracy = "standard",
    threads: int = 1,
    progress: Progress | None = None,
) -> Array:
    """Sum lines on a grid. Other Python threads run meanwhile, and Ctrl-C stops the sum.

    The grid, the centres, the widths and `cutoff` share one unit. Each of the line parameters
    has one dimension, or is a scalar that holds for every line. astropy's quantities are converted
    to the grid's unit, and the result then has the unit of `strength` over that of the grid.

    Parameters
    ----------
    grid : array_like
        Finite points that rise or fall, with any spacing.
    center : array_like
        The lines' positions, in any order, on or off the grid.
    strength : array_like
        The area under each line, of either sign.
    doppler_hwhm, lorentz_hwhm : array_like
        Half-widths at half maximum of the Gaussian and the Lorentzian. One of them may be zero.
    gamma2, delta2, narrowing : array_like
        Speed dependence and Dicke narrowing, as in `ht_profile`. `narrowing` may be complex.
    mixing : array_like
        Rosenkranz's Y. A line with all four at zero is a Voigt line; only those can be precise.
    spectrum : ndarray of float64, optional
        The sum is added to this array, so that a long list can come in chunks. By default it is a
        new array of zeros.
    cutoff : float, optional
        A line counts where |point - center| ≤ cutoff. With neither cutoff it counts everywhere.
    cutoff_halfwidths : float, optional
        The same, in units of the larger of the line's half-widths. With both, the wider holds.
    threshold : float
        The sum may leave out a line wherever the magnitude of its contribution is below this.
    subtract_pedestal : bool
        Lower each line by its value at its cutoff, so that it ends at zero. A line whose two ends
        differ is lowered by the straight line through them.
    method : {"automatic", "direct"}
        Merge lines and interpolate their wings wherever that is cheaper, or evaluate each line at
        each point.
    accuracy : {"standard", "precise"}
        An error of 2e-6, or of 1e-13, relative to the sum of the profiles' magnitudes. Precise sums
        are always direct.
    threads : int
        At most this many threads, or 0 for one a core. The result's bits do not depend on it.
    progress : callable, optional
        It is called on this thread with the fraction done: many times a second, and at last with 1.
        If it raises, the sum stops. As after Ctrl-C, `spectrum` is then unchanged.

    Returns
    -------
    ndarray
        `spectrum`.

    Raises
    ------
    ValueError
        For an argument outside these rules. The message names it, and nothing has been written.
    """
    return run_sum("add_lines", dict(locals()))


def add_lines_by_layer(
    grid: ArrayLike,
    center: ArrayLike,
    strength: ArrayLike,
    doppler_hwhm: ArrayLike,
    lorentz_hwhm: ArrayLike,
    *,
    spectrum: Array | None = None,
    **options: Unpack[Options],
) -> Array:
    """Sum one list of lines in each layer of an atmosphere, with that layer's own parameters.

    The four line parameters broadcast to (layers, lines): a row holds for every layer, and a column
    for every line. The result has the shape (layers, points), and the memory order of `spectrum`,
    or else that of the parameters. Everything else is as in `add_lines`.
    """
    return run_sum("add_lines_by_layer", dict(locals()))


def add_lines_binned(
    edges: ArrayLike,
    center: ArrayLike,
    strength: ArrayLike,
    doppler_hwhm: ArrayLike,
    lorentz_hwhm: ArrayLike,
    *,
    spectrum: Array | None = None,
    **options: Unpack[Options],
) -> Array:
    """The mean of a sum of lines over each bin, which conserves the area of the narrowest line.

    The n + 1 `edges` of the n bins strictly rise or fall. Everything else is as in `add_lines`.
    """
    return run_sum("add_lines_binned", dict(locals()))


DEFAULTS: dict[str, Any] = {
    key: value for key, value in (add_lines.__kwdefaults__ or {}).items() if key not in SHAPE_FIELDS
}


def run_sum(name: str, arguments: dict[str, Any]) -> Array:
    """The sum of that name, given its arguments by their names."""
    options = arguments.pop("options", {})
    if unknown := options.keys() - DEFAULTS.keys():
        raise TypeError(f"{name}() got an unexpected keyword argument {min(unknown)!r}")
    try:
        return checked_sum(name, DEFAULTS | arguments | options)
    except MisuseError as complaint:
        raise ValueError(f"simdvoigt::{name}: {complaint}") from None


def is_plain_zero(value: object) -> bool:
    return type(value) in (int, float) and value == 0


def checked_sum(name: str, given: dict[str, Any]) -> Array:
    """The same, with every option given. It raises MisuseError for what the library cannot see."""
    grid_name = "edges" if name == "add_lines_binned" else "grid"
    beyond_voigt = any(not is_plain_zero(given.get(key, 0)) for key in SHAPE_FIELDS)
    names = FIELDS + SHAPE_FIELDS if beyond_voigt else FIELDS
    measured = (grid_name, *names, "spectrum", "cutoff", "cutoff_halfwidths", "threshold")
    bare, unit = strip_units(grid_name, {key: given[key] for key in measured})
    grid = grid_array(grid_name, bare[grid_name])
    dimensions = 2 if name == "add_lines_by_layer" else 1
    fields: dict[str, Any] = {}
    for key in names:
        fields |= complex_parts(key, bare[key]) if key == "narrowing" else {key: bare[key]}
    columns, (*layers, line_count) = line_columns(fields, dimensions)
    options = (
        bare["cutoff"],
        bare["cutoff_halfwidths"],
        bare["threshold"],
        given["subtract_pedestal"],
        is_second("method", given["method"], "automatic", "direct"),
        is_second("accuracy", given["accuracy"], "standard", "precise"),
        given["threads"],
    )
    progress = given["progress"]
    if progress is not None and not callable(progress):
        raise TypeError(f"simdvoigt::{name}: progress = {progress!r} is not callable")

    spectrum: Array | None = given["spectrum"]
    if spectrum is None:
        points = max(grid.size - 1, 0) if grid_name == "edges" else grid.size
        sums = np.zeros((*layers, points), order=memory_order(columns))
    else:
        check_spectrum(spectrum, dimensions, grid_name, grid)
        if layers and (layers[0] not in (1, len(spectrum)) or spectrum.shape[1] != grid.size):
            raise MisuseError(
                f"spectrum has shape {spectrum.shape}, but needs {layers[0], grid.size}"
            )
        # The caller's array stays as it is until the sum can no longer be stopped.
        sums = np.array(spectrum, np.float64)
    _core.add_to_spectrum(name, grid, columns, line_count, sums, options, progress)
    if progress is not None:
        progress(1.0)

    if spectrum is None:
        return sums if unit is None else sums << unit
    np.asarray(spectrum)[...] = sums  # past any unit or mask
    return spectrum
