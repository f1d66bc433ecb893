"""Sums of lines: from array-likes and keywords to what the library takes."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core


def add_lines(
    grid: ArrayLike,
    center: ArrayLike,
    strength: ArrayLike,
    doppler_hwhm: ArrayLike,
    lorentz_hwhm: ArrayLike,
    *,
    spectrum: NDArray[np.float64] | None = None,
    cutoff: float | None = None,
    cutoff_halfwidths: float | None = None,
    subtract_pedestal: bool = False,
    method: Literal["automatic", "direct"] = "automatic",
    accuracy: Literal["standard", "precise"] = "standard",
    threads: int = 1,
) -> NDArray[np.float64]:
    """Sum Voigt lines on a grid. Other Python threads run meanwhile.

    The grid, the centres, the widths and `cutoff` share one unit. Each of the four line parameters
    has one dimension, or is a scalar that holds for every line.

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
    spectrum : ndarray of float64, optional
        The sum is added to this array, so that a long list can come in chunks. By default it is a
        new array of zeros.
    cutoff : float, optional
        A line counts where |point - center| ≤ cutoff. With neither cutoff it counts everywhere.
    cutoff_halfwidths : float, optional
        The same, in units of the larger of the line's half-widths. With both, the wider holds.
    subtract_pedestal : bool
        Lower each line by its value at its cutoff, so that it ends at zero.
    method : {"automatic", "direct"}
        Interpolate far wings wherever that is cheaper, or evaluate each line at each point.
    accuracy : {"standard", "precise"}
        An error of 2e-6, or of 1e-13, relative to the sum of the profiles' magnitudes. Precise sums
        are always direct.
    threads : int
        At most this many threads, or 0 for one a core. The result's bits do not depend on it.

    Returns
    -------
    ndarray
        `spectrum`.

    Raises
    ------
    ValueError
        For an argument outside these rules. The message names it, and nothing has been written.
    """
    points = np.require(real_array("grid", grid), np.float64, ["C", "A"])
    if points.ndim != 1:
        raise misuse("grid is a scalar, but needs one dimension")
    lines = pack(
        center=center, strength=strength, doppler_hwhm=doppler_hwhm, lorentz_hwhm=lorentz_hwhm
    )
    direct = is_second("method", method, "automatic", "direct")
    precise = is_second("accuracy", accuracy, "standard", "precise")
    if spectrum is None:
        spectrum = np.zeros(points.size)
    check_spectrum(spectrum)

    sums = np.require(spectrum, np.float64, ["C", "A"])
    _core.add_lines(
        points, lines, sums, cutoff, cutoff_halfwidths, subtract_pedestal, direct, precise, threads
    )
    if sums is not spectrum:
        spectrum[:] = sums
    return spectrum


def misuse(complaint: str) -> ValueError:
    """An error in the form of the library's own."""
    return ValueError(f"simdvoigt::add_lines: {complaint}")


def real_array(name: str, values: ArrayLike) -> NDArray[np.float64]:
    """Real numbers in at most one dimension. With more, a column would broadcast against a row."""
    if np.ma.is_masked(values):
        raise misuse(f"{name} has masked elements: fill them or leave them out")
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise misuse(f"{name} has dtype {array.dtype}, but needs real numbers")
    if array.ndim > 1:
        raise misuse(f"{name} has shape {array.shape}, but needs one dimension")
    return array.astype(np.float64, copy=False)


def pack(**fields: ArrayLike) -> NDArray[np.float64]:
    """A row for each line, with a column for each field."""
    columns = {name: real_array(name, values) for name, values in fields.items()}
    try:
        lines = np.empty((np.broadcast(*columns.values()).size, len(columns)))
    except ValueError:
        sizes = ", ".join(f"{name} has {column.size}" for name, column in columns.items())
        raise misuse(f"the line parameters differ in size: {sizes}") from None
    for index, column in enumerate(columns.values()):
        lines[:, index] = column
    return lines


def is_second(name: str, value: str, first: str, second: str) -> bool:
    """Which of its two values an option has."""
    if value not in (first, second):
        raise misuse(f"{name} = {value!r} is neither {first!r} nor {second!r}")
    return value == second


def check_spectrum(spectrum: object) -> None:
    """Refuse what cannot take the sum in place."""
    if not isinstance(spectrum, np.ndarray):
        raise misuse(f"spectrum is a {type(spectrum).__name__}, but needs to be a NumPy array")
    if spectrum.dtype.type is not np.float64:
        raise misuse(f"spectrum has dtype {spectrum.dtype}, but needs float64")
    if spectrum.ndim != 1:
        raise misuse(f"spectrum has shape {spectrum.shape}, but needs one dimension")
    if not spectrum.flags.writeable:
        raise misuse("spectrum is read-only")
