"""Races value_and_grad of 40 layers' cross-sections in their temperatures against ExoJAX.

It needs Linux, and `pip install exojax hitran-api` beside simdvoigt. Each contender has a process
of its own on one core, works in doubles, and cuts no wing. All get their lines' strengths and
widths from ExoJAX's formulae, with one mass and no pressure shift, as ExoJAX has them.

The gradient is checked in four layers from 1e-4 to 10 bar, for the sum of σ over some points. Its
error is relative to the sum of |∂σ/∂T| over them.
"""

# The rival is no dependency of the project, so mypy may not find it.
# mypy: disable-error-code="import-not-found, import-untyped, no-untyped-call"

import argparse
import contextlib
import io
import math
import multiprocessing
import os
import re
import resource
import signal
import sys
import time
import timeit
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from types import SimpleNamespace
from typing import Any

if sys.platform == "linux":
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
os.environ["JAX_ENABLE_X64"] = "1"
os.environ["TQDM_DISABLE"] = "1"
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "examples"))

import jax
import jax.numpy as jnp
import numpy as np
from exojax.opacity import OpaDirect, OpaModit, OpaPremodit
from exojax.opacity.modit.modit import exomol
from scipy.special import voigt_profile

import simdvoigt.jax
from example_support import Array, positive
from hitran_lines import LineList, isotopologue_data, read_par

Matrix = Callable[[Any, Any], Any]  # from temperatures and pressures to cross-sections

HWHM_PER_SIGMA = np.sqrt(2 * np.log(2))
# Half-way between the rows of the table of partition sums, where its slope is defined.
KELVIN = 600.5 + 20 * np.arange(40)
BAR = np.geomspace(1e-4, 10, KELVIN.size)
CHECKED_LAYERS, CHECKED_POINTS = np.arange(0, 40, 13), 100


@dataclass
class Limits:
    gigabytes: float
    seconds: float  # of the processor's time, for the setup and all the calls


@dataclass
class Case:
    lines: LineList
    mass: float
    grid: Array

    def database(self) -> SimpleNamespace:
        """What ExoJAX reads of an ExoMol list. The partition sum rises as T^1.5."""
        table = np.arange(1.0, 3000)
        sums = table**1.5
        return SimpleNamespace(
            dbtype="exomol",
            gpu_transfer=True,
            molmass=self.mass,
            nu_lines=self.lines["nu"],
            dev_nu_lines=self.lines["nu"],
            line_strength_ref_original=self.lines["sw"],
            logsij0=np.log(self.lines["sw"]),
            elower=self.lines["elower"],
            alpha_ref=self.lines["gamma_air"],
            n_Texp=self.lines["n_air"],
            A=np.zeros(self.lines["nu"].size),
            T_gQT=table,
            gQT=sums,
            qr_interp=lambda at, base: jnp.interp(at, table, sums) / jnp.interp(base, table, sums),
        )

    def fields(self, kelvin: Any, bar: Array) -> tuple[Any, Any, Any, Any]:
        center = self.lines["nu"]
        strength, lorentz, sigma = exomol(self.database(), kelvin, bar, 1.0, self.mass)
        return center, strength, HWHM_PER_SIGMA * sigma * center, lorentz * center

    @property
    def checked(self) -> Any:
        """Where errors are measured: at even steps, and on the strongest lines, off the ends."""
        even = (np.linspace(0.05, 0.95, CHECKED_POINTS // 2) * self.grid.size).astype(int)
        peaks = np.searchsorted(self.grid, self.lines["nu"][np.argsort(-self.lines["sw"])])
        return np.union1d(even, peaks[(even[0] < peaks) & (peaks < even[-1])][: even.size])


def made_up_lines(count: int) -> LineList:
    random = np.random.default_rng(count)
    return {
        "nu": np.sort(random.uniform(2000, 2050, count)),
        "sw": 10 ** random.uniform(-30, -22, count),
        "elower": random.uniform(0, 5000, count),
        "gamma_air": random.uniform(0.04, 0.08, count),
        "n_air": random.uniform(0.5, 0.7, count),
    }


def read_case(source: str, span: list[float] | None, resolution: float) -> Case:
    if Path(source).exists():
        lines = read_par(Path(source))
        mass = float(np.median(isotopologue_data(lines, 296)[0]))
    else:
        lines, mass = made_up_lines(int(float(source))), 18.0
    low, high = span or (np.floor(lines["nu"].min()), np.ceil(lines["nu"].max()))
    # MODIT drops the lines that are off its grid. An FFT is fastest at a round length.
    inside = (low < lines["nu"]) & (lines["nu"] < high)
    points = 2 ** round(np.log2(resolution * np.log(high / low)))
    lines = {name: column[inside] for name, column in lines.items()}
    return Case(lines, mass, np.geomspace(low, high, points))


def ours(case: Case) -> Matrix:
    return lambda kelvin, bar: simdvoigt.jax.add_lines(case.grid, *case.fields(kelvin, bar))


def lpf(case: Case) -> Any:
    return OpaDirect(case.database(), case.grid).xsmatrix


def modit(case: Case) -> Any:
    # A line at the very end of its grid of widths gets a wrong derivative, so the grid is wider.
    extremes = np.array([0.9 * KELVIN, 1.1 * KELVIN])
    return OpaModit(case.database(), case.grid, Tarr_list=extremes, Parr=BAR).xsmatrix


def premodit(case: Case) -> Any:
    return OpaPremodit(case.database(), case.grid, auto_trange=(KELVIN[0], KELVIN[-1])).xsmatrix


def by_layer(matrix: Matrix) -> Matrix:
    """Saves memory, but computes each layer a second time for its gradient."""
    layer = jax.checkpoint(lambda state: matrix(*state)[0])
    return lambda kelvin, bar: jax.lax.map(layer, (kelvin[:, None], bar[:, None]))


# MODIT has a grid of widths for each layer, so it takes them all at once.
CONTENDERS: dict[str, Callable[[Case], Matrix]] = {
    "simdvoigt": ours,
    "LPF": lpf,
    "LPF-by-layer": lambda case: by_layer(lpf(case)),
    "MODIT": modit,
    "PreMODIT": premodit,
    "PreMODIT-by-layer": lambda case: by_layer(premodit(case)),
}


def true_slopes(case: Case) -> Array:
    """∂σ/∂T in the checked layers and points, by differences of direct sums with SciPy."""

    def sums(change: float) -> Array:
        fields = case.fields(KELVIN[CHECKED_LAYERS] + change, BAR[CHECKED_LAYERS])
        center, strength, doppler, lorentz = map(np.asarray, fields)
        widths = doppler / HWHM_PER_SIGMA, lorentz
        profiles = (voigt_profile(point - center, *widths) for point in case.grid[case.checked])
        return np.column_stack([np.sum(strength * profile, axis=1) for profile in profiles])

    return (sums(0.01) - sums(-0.01)) / 0.02


def measure(name: str, case: Case, slopes: Array | None, gigabytes: float) -> str:
    """The cells of a contender's row."""
    start = time.process_time()
    matrix = CONTENDERS[name](case)
    weights = jnp.asarray(np.random.default_rng(0).normal(size=(KELVIN.size, case.grid.size)))
    function = jax.value_and_grad(lambda kelvin, weights: jnp.sum(weights * matrix(kelvin, BAR)))
    compiled: Any = jax.jit(function).lower(KELVIN, weights).compile()
    setup = time.process_time() - start
    if (scratch := compiled.memory_analysis().temp_size_in_bytes / 1e9) > gigabytes:
        return f"Not run: XLA asks for {scratch:.3g} GB | | |"

    # The direct sums can afford only some points, so this first call weighs those alone.
    sparse = np.zeros(weights.shape)
    sparse[:, case.checked] = 1
    gradient = np.asarray(compiled(KELVIN, sparse)[1])[CHECKED_LAYERS]
    error = ""
    if slopes is not None:
        errors = np.abs(gradient - slopes.sum(axis=1)) / np.abs(slopes).sum(axis=1)
        error = f"{errors.min():.0e} to {errors.max():.0e}"

    timer = timeit.Timer(lambda: jax.block_until_ready(compiled(KELVIN, weights)))
    times = [timer.timeit(1)]
    while len(times) < 9 and sum(times) < 2:
        times.append(timer.timeit(1))
    peak = int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])
    return f"{min(times):.3g} | {setup:.1f} | {peak * 1024 / 1e9:.2f} | {error}"


def contend(name: str, case: Case, slopes: Array | None, limits: Limits, pipe: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (int(limits.gigabytes * 1e9),) * 2)
    # At this limit the system kills the process, even inside XLA.
    resource.setrlimit(resource.RLIMIT_CPU, (math.ceil(limits.seconds),) * 2)
    warnings.simplefilter("ignore")
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # ExoJAX prints its settings
            pipe.send(measure(name, case, slopes, limits.gigabytes))
    except (MemoryError, jax.errors.JaxRuntimeError) as error:
        if not (isinstance(error, MemoryError) or re.search("(?i)out of memory", str(error))):
            raise
        pipe.send(f"Failed: needs over {limits.gigabytes:g} GB | | |")


def row_of(name: str, case: Case, slopes: Array | None, limits: Limits) -> str:
    context = multiprocessing.get_context("spawn")
    ours_end, theirs_end = context.Pipe()
    process = context.Process(target=contend, args=(name, case, slopes, limits, theirs_end))
    process.start()
    theirs_end.close()
    try:
        return str(ours_end.recv())
    except EOFError:
        process.join()
        if process.exitcode == -signal.SIGKILL:
            return f"Failed: killed, with a limit of {limits.seconds:g} s | | |"
        return f"Failed: exit status {process.exitcode} | | |"
    finally:
        process.join()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("list", help="a HITRAN .par file, or a number of lines to make up")
    add("--range", type=positive, nargs=2, metavar=("LOW", "HIGH"), help="in cm-1 (all the lines)")
    add("--resolution", type=positive, default=7e5, help="roughly ν/Δν of the grid (%(default)g)")
    add("--only", nargs="+", choices=CONTENDERS, default=list(CONTENDERS), help="of the contenders")
    add("--gigabytes", type=positive, default=8, help="for each contender (%(default)s)")
    add("--seconds", type=positive, default=90, help="for each contender (%(default)s)")
    add("--no-errors", action="store_true", help="skip the direct sums, which are slow")
    args = parser.parse_args()
    case = read_case(args.list, args.range, args.resolution)
    slopes = None if args.no_errors else true_slopes(case)
    limits = Limits(args.gigabytes, args.seconds)
    print(f"{case.lines['nu'].size} lines on {case.grid.size} points\n")
    print("| Code | A call, s | Setup, s | Peak memory, GB | Gradient's error |")
    print("|---|--:|--:|--:|--:|")
    for name in args.only:
        print(f"| {name} | {row_of(name, case, slopes, limits)} |", flush=True)


if __name__ == "__main__":
    main()
