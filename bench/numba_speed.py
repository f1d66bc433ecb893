"""Times a loop of scalar calls that Numba compiles, beside the same loop in C."""

import ctypes
import os
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

import simdvoigt
from turns import Call, ratio, take_turns

Array = NDArray[np.float64]
POINTS, ROUNDS = 64_000, 31
C_LOOPS = """
#include <simdvoigt/simdvoigt.h>
#define LOOP(name, body) \\
  void name(const double* x, const double* y, double* out, int n) { \\
    for (int i = 0; i < n; ++i) { body; } \\
  }
LOOP(voigt, out[i] = simdvoigt_v(x[i], y[i]))
LOOP(precise_voigt, out[i] = simdvoigt_v_precise(x[i], y[i]))
LOOP(wofz, double w[2]; simdvoigt_w(x[i], y[i], w); out[i] = w[1])
"""


def voigt(x: Array, y: Array, out: Array) -> None:
    for i in range(x.size):
        out[i] = simdvoigt.voigt(x[i], y[i])


def precise_voigt(x: Array, y: Array, out: Array) -> None:
    for i in range(x.size):
        out[i] = simdvoigt.precise.voigt(x[i], y[i])


def wofz(x: Array, y: Array, out: Array) -> None:
    for i in range(x.size):
        out[i] = simdvoigt.wofz(complex(x[i], y[i])).imag


def compile_c_loops() -> ctypes.CDLL:
    """Kept to scalar calls, which the compiler would otherwise turn into calls on vectors."""
    flags = ["-O2", "-fno-tree-vectorize", "-shared", "-fPIC", f"-I{simdvoigt.get_include()}"]
    link = [f"-L{simdvoigt.get_library_dir()}", "-lsimdvoigt"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "loops.c").write_text(C_LOOPS)
        command = [os.environ.get("CC", "cc"), *flags, "loops.c", "-o", "loops.so", *link]
        subprocess.run(command, cwd=folder, check=True)
        return ctypes.CDLL(f"{folder}/loops.so")


def main() -> None:
    library = compile_c_loops()
    y = np.tile(np.geomspace(2e-3, 0.4, 64), POINTS // 64)
    print(f"Nanoseconds a call, with a new y each time, on {simdvoigt.active_isa()}\n")
    print("| Function | x up to | C | Numba | Numba / C |\n" + "|---" * 5 + "|")
    for loop in (voigt, precise_voigt, wofz):
        compiled: Any = numba.njit(loop)
        name = loop.__name__
        for reach in (5, 80):
            x, (from_c, from_numba) = np.linspace(-reach, reach, POINTS), np.empty((2, POINTS))
            calls: list[Call] = [
                partial(getattr(library, name), x.ctypes, y.ctypes, from_c.ctypes, POINTS),
                partial(compiled, x, y, from_numba),
            ]
            c, ours = take_turns(calls, ROUNDS) / POINTS
            np.testing.assert_array_equal(from_numba, from_c)
            times = f"{np.median(c):.1f} | {np.median(ours):.1f} | {ratio(ours, c):.2f}"
            print(f"| `{name.replace('_', '.')}` | {reach} | {times} |")


if __name__ == "__main__":
    main()
