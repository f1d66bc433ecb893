"""Times sums of hot line lists beside ExoJAX's MODIT and RADIS's LDM, with each one's error.

It needs `pip install exojax radis` beside simdvoigt, and runs everything on one core. Each time is
for the step from the lines' final parameters to the spectrum, with JAX's compilation left out. The
errors are against direct precise sums at some of the grid's points, without a cutoff.
"""

# The rivals are no dependencies of the project, so mypy may not find them.
# mypy: disable-error-code="import-not-found, import-untyped, no-untyped-call"

import argparse
import os
import timeit
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from unittest.mock import Mock

if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

import jax
import numpy as np
import pandas
from exojax.opacity._common.set_ditgrid import ditgrid_log_interval
from exojax.opacity.initspec import init_modit
from exojax.opacity.modit.modit import xsvector_zeroscan
from numpy.typing import NDArray
from radis import SpectrumFactory

import simdvoigt

Array = NDArray[np.float64]
Sum = Callable[[], Array]

FIRST, LAST, POINTS = 2000.0, 2200.0, 200_000  # cm⁻¹
CHECKED_POINTS = 24


@dataclass
class Lines:
    center: Array
    strength: Array
    doppler_hwhm: Array
    lorentz_hwhm: Array


def hot_list(count: int, pressure: float) -> Lines:
    """Sorted lines of one isotopologue, since MODIT takes a single Doppler width."""
    random = np.random.default_rng(count)
    center = np.sort(random.uniform(FIRST + 1, LAST - 1, count))
    return Lines(
        center,
        10 ** random.uniform(-6, 0, count),
        center * (0.007 / 2100),
        pressure * random.uniform(0.02, 0.06, count),
    )


def ours(grid: Array, lines: Lines, precise: bool = False) -> Sum:
    fields = lines.center, lines.strength, lines.doppler_hwhm, lines.lorentz_hwhm
    return lambda: simdvoigt.add_lines(grid, *fields, accuracy="precise" if precise else "standard")


def modit(grid: Array, lines: Lines) -> Sum:
    """The grid is logarithmic. Placing the lines on it is not timed, as ExoJAX does it once."""
    share, index, resolution, signs = init_modit(lines.center, grid)
    per_step = resolution / lines.center
    sigma = float(lines.doppler_hwhm[0] * per_step[0] / np.sqrt(2 * np.log(2)))
    widths = lines.lorentz_hwhm * per_step
    width_grid = ditgrid_log_interval(widths, dit_grid_resolution=0.2)
    arguments = jax.device_put(
        (share, index, resolution, signs, sigma, widths, lines.strength, grid, width_grid)
    )
    compiled = jax.jit(xsvector_zeroscan)
    return lambda: np.asarray(compiled(*arguments))


def ldm(grid: Array, lines: Lines) -> Sum:
    """The grid is even. RADIS has no public call for this step alone."""
    factory = SpectrumFactory(
        FIRST,
        LAST,
        wstep=grid[1] - grid[0],
        broadening_method="fft",
        truncation=None,
        optimization="simple",
        verbose=0,
    )
    factory.wavenumber = factory.wavenumber_calc = grid
    factory.woutrange = 0, grid.size
    factory.dataframe_type = "pandas"
    factory.profiler = Mock()
    factory.params.sparse_ldm = False
    table = pandas.DataFrame({"hwhm_gauss": lines.doppler_hwhm, "hwhm_lorentz": lines.lorentz_hwhm})

    def run() -> Array:
        shapes, *widths = factory._calc_lineshape_LDM(table)
        _, spectrum = factory._apply_lineshape_LDM(
            lines.strength, shapes, lines.center, *widths, "simple"
        )
        return np.asarray(spectrum)

    return run


def measure(method: Callable[[Array, Lines], Sum], grid: Array, lines: Lines, repeat: int) -> str:
    """The best time in ms, and the worst relative error away from the grid's ends."""
    run = method(grid, lines)
    checked = np.linspace(0.05 * POINTS, 0.95 * POINTS, CHECKED_POINTS).astype(int)
    error = np.max(np.abs(run()[checked] / ours(grid[checked], lines, precise=True)() - 1))
    return f"{1e3 * min(timeit.repeat(run, number=1, repeat=repeat)):.0f} | {error:.0e}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("counts", type=float, nargs="*", default=[1e5, 1e6, 1e7], help="of lines")
    parser.add_argument("--repeat", type=int, default=3, help="timings of each sum")
    arguments = parser.parse_args()
    jax.config.update("jax_enable_x64", True)
    warnings.simplefilter("ignore")
    logarithmic = np.geomspace(FIRST, LAST, POINTS)
    even = np.linspace(FIRST, LAST, POINTS)
    print("| Lines | Widths | simdvoigt, ms | Error | MODIT, ms | Error | RADIS, ms | Error |")
    print("|--:|---|--:|--:|--:|--:|--:|--:|")
    for count in arguments.counts:
        for name, pressure in ("Broad", 1.0), ("Narrow", 1e-3):
            lines = hot_list(int(count), pressure)
            cells = [
                measure(ours, logarithmic, lines, arguments.repeat),
                measure(modit, logarithmic, lines, arguments.repeat),
                measure(ldm, even, lines, arguments.repeat),
            ]
            print(f"| {count:.0e} | {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
