"""The sums of lines."""

from typing import Any, Unpack

from numpy.typing import ArrayLike

from . import _sum_calls
from ._sum_arguments import (
    REQUIRED_FIELDS,
    SHAPE_FIELDS,
    WINDOW_FIELDS,
    Array,
    MisuseError,
    grid_array,
    line_columns,
    point_count,
)
from ._sum_options import (
    DEFAULTS,
    Accuracy,
    CommonOptions,
    Method,
    Progress,
    checked_progress,
    core_options,
    is_column,
    with_defaults,
)
from ._units import strip_units


class Options(CommonOptions, total=False):
    """The keywords of every sum, other than `spectrum`."""

    gamma2: ArrayLike
    delta2: ArrayLike
    narrowing: ArrayLike
    mixing: ArrayLike
    cutoff: ArrayLike | None
    threshold: ArrayLike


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
    cutoff: ArrayLike | None = None,
    cutoff_halfwidths: float | None = None,
    threshold: ArrayLike = 0.0,
    subtract_pedestal: bool = False,
    method: Method = "automatic",
    accuracy: Accuracy = "standard",
    threads: int = 1,
    progress: Progress | None = None,
) -> Array:
    """Sum lines on a grid. Other Python threads run meanwhile, and Ctrl-C stops the sum.

    The grid, the centres, the widths and `cutoff` share one unit. Each of the line parameters,
    `cutoff` and `threshold` among them, has one dimension, or is a scalar that holds for every
    line. astropy's quantities are converted to the grid's unit, and the result then has the unit of
    `strength` over that of the grid.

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
    cutoff : array_like, optional
        A line counts where |point - center| ≤ cutoff. With neither cutoff, or an infinite one, it
        counts everywhere.
    cutoff_halfwidths : float, optional
        The same, in units of the larger of the line's half-widths. With both, the wider holds.
    threshold : array_like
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

    The line parameters broadcast to (layers, lines): a row holds for every layer, and a column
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


KEYWORDS = DEFAULTS | dict.fromkeys(SHAPE_FIELDS, 0)


def run_sum(name: str, arguments: dict[str, Any]) -> Array:
    """The sum of that name, given its arguments by their names."""
    options = with_defaults(name, arguments.pop("options", {}), KEYWORDS)
    try:
        return checked_sum(name, options | arguments)
    except MisuseError as complaint:
        raise complaint.of(name) from None


def is_plain_zero(value: object) -> bool:
    return type(value) in (int, float) and value == 0


def checked_sum(name: str, given: dict[str, Any]) -> Array:
    """The same, with every option given. It raises MisuseError for what the library cannot see."""
    bins, by_layer = name == "add_lines_binned", name == "add_lines_by_layer"
    grid_name = "edges" if bins else "grid"
    names = [*REQUIRED_FIELDS, *(key for key in SHAPE_FIELDS if not is_plain_zero(given[key]))]
    measured = (grid_name, *names, "spectrum", "cutoff", "cutoff_halfwidths", "threshold")
    bare, units = strip_units(grid_name, {key: given[key] for key in measured})
    grid = grid_array(grid_name, bare[grid_name])
    fields, options = {key: bare[key] for key in names}, given | bare
    for key in WINDOW_FIELDS:
        if is_column(key, bare[key]):
            fields[key], options[key] = bare[key], DEFAULTS[key]
    columns, shape = line_columns(fields, 2 if by_layer else 1)
    if by_layer and len(shape) == 1:
        columns["center"], shape = columns["center"].reshape(1, -1), (1, *shape)
    setting = grid, bins, core_options(options)
    progress = checked_progress(given["progress"])

    spectrum: Array | None = given["spectrum"]
    if spectrum is None:
        sums = _sum_calls.add(name, setting, columns, None, None, progress)
        return sums if units is None else sums << units.result
    points = point_count(grid.size, bins)
    _sum_calls.add_to_any(name, setting, columns, shape, points, spectrum, progress)
    return spectrum
