"""Times LineSum: a small fit's call beside C's, and a list in chunks beside one call."""

import ctypes
import os
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import simdvoigt
from turns import ratio, take_turns

Array = NDArray[np.float64]
CALLS = 1000

# The loop is in C, so that its time has none of ctypes'.
HOST = """
#include <simdvoigt/simdvoigt.h>
#include <string.h>

int repeat(int calls, const double* grid, size_t points, const double* table, size_t lines,
           double* spectrum) {
  static simdvoigt_line_sum* plan;
  int status = plan ? 0 : simdvoigt_line_sum_at_points(grid, points, NULL, &plan);
  const simdvoigt_column columns[] = {
      simdvoigt_doubles(SIMDVOIGT_CENTER, table, 1, 0),
      simdvoigt_doubles(SIMDVOIGT_STRENGTH, table + lines, 1, 0),
      simdvoigt_doubles(SIMDVOIGT_DOPPLER_HWHM, table + 2 * lines, 1, 0),
      simdvoigt_doubles(SIMDVOIGT_LORENTZ_HWHM, table + 3 * lines, 1, 0)};
  while (calls-- > 0 && status == 0) {
    memset(spectrum, 0, points * sizeof *spectrum);
    status = simdvoigt_line_sum_add(plan, columns, 4, lines, 1, SIMDVOIGT_LAYERS_OUTERMOST,
                                    spectrum);
  }
  return status;
}
"""


def compiled_host() -> ctypes.CDLL:
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "host.so")
        paths = f"-I{simdvoigt.get_include()}", f"-L{simdvoigt.get_library_dir()}"
        command = [os.environ.get("CC", "cc"), "-O2", "-shared", "-fPIC", "-xc", "-", *paths]
        subprocess.run([*command, "-lsimdvoigt", "-o", library], input=HOST.encode(), check=True)
        return ctypes.CDLL(str(library))


def as_dict(table: Array) -> dict[str, Array]:
    return dict(zip(("center", "strength", "doppler_hwhm", "lorentz_hwhm"), table, strict=True))


def report(title: str, unit: float, names: list[str], times: Array) -> None:
    print(f"| {title} | Time | Over the first |\n|---|--:|--:|")
    for name, row in zip(names, times, strict=True):
        print(f"| {name} | {np.median(row) / unit:.3g} | {ratio(row, times[0]):.2f} |")
    print()


def many_times(call: Callable[[], object]) -> None:
    for _ in range(CALLS):
        call()


def small_fit() -> None:
    """Seven components of a metal's absorption line, in km/s."""
    grid, spectrum = np.linspace(-200, 200, 319), np.empty(319)
    table = np.random.default_rng(1).uniform([-120, 1, 3, 0.005], [120, 30, 12, 0.02], (7, 4))
    table = table.T.copy()
    plan, lines = simdvoigt.LineSum(grid), as_dict(table)
    sizes = ctypes.c_size_t(grid.size), ctypes.c_size_t(table.shape[1])
    arguments = grid.ctypes, sizes[0], table.ctypes, sizes[1], spectrum.ctypes
    in_c = partial(compiled_host().repeat, CALLS, *arguments)
    if in_c() != 0 or not np.array_equal(spectrum, plan.add(lines)):
        raise RuntimeError("C and Python disagree")
    calls = {
        "C's plan": in_c,
        "`plan.add`": partial(many_times, partial(plan.add, lines)),
        "`add_lines`": partial(many_times, partial(simdvoigt.add_lines, grid, *table)),
    }
    report("7 lines on 319 points, in µs", 1e3 * CALLS, [*calls], take_turns([*calls.values()], 15))


def chunks() -> None:
    count, size, random = 1_000_000, 1000, np.random.default_rng(2)
    center = np.sort(random.uniform(2000, 12_000, count))
    strength, lorentz = 10 ** random.uniform(-6, 0, count), random.uniform(0.02, 0.06, count)
    table = np.array([center, strength, center * 1.2e-6, lorentz])
    grid = np.linspace(2000, 12_000, 10_000_000)
    plan, spectrum = simdvoigt.LineSum(grid, cutoff=25), np.zeros(grid.size)

    def in_chunks() -> None:
        for start in range(0, count, size):
            plan.add(as_dict(table[:, start : start + size]), spectrum)

    calls: dict[str, Callable[[], object]] = {
        "One `add_lines`": partial(simdvoigt.add_lines, grid, *table, cutoff=25),
        "One `plan.add`": partial(plan.add, as_dict(table), spectrum),
        "`plan.add` of 1,000 at a time": in_chunks,
    }
    report("1e6 lines on 1e7 points, in ms", 1e6, [*calls], take_turns([*calls.values()], 5))


if __name__ == "__main__":
    small_fit()
    chunks()
