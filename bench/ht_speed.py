"""Times the Hartmann–Tran profile of one line, beside HAPI's pcqsdhc."""

import argparse
import contextlib
import ctypes
import io
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

POINTS = 5000
WING = 25.0  # cm⁻¹
DOPPLER_HWHM = 0.006
# lorentz_hwhm, gamma2, delta2 and narrowing, in cm⁻¹/atm. hartmann_tran.cpp has the same.
PER_ATM = (0.075, 0.0066, 0.0005, 0.01)


def nanoseconds(call: Callable[[], object], number: int) -> float:
    """The best time for a point."""
    return min(timeit.repeat(call, number=number, repeat=15)) / number / POINTS * 1e9


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="the file libsimdvoigt.so")
    try:
        profile = ctypes.CDLL(str(parser.parse_args().library.resolve())).simdvoigt_ht_profile_batch
    except (OSError, AttributeError) as error:
        parser.error(str(error))
    profile.argtypes = [ctypes.c_void_p, ctypes.c_size_t, ctypes.c_void_p, ctypes.c_void_p]
    with contextlib.redirect_stdout(io.StringIO()):  # its banner
        import hapi

    print("| Grid | atm | HAPI (ns) | simdvoigt (ns) | Ratio | Largest relative difference |")
    print("|---" + "|--:" * 5 + "|")
    for name in ("core", "window"):
        for atm in (1, 0.03, 2.5e-5):
            gamma0, gamma2, delta2, narrowing = (atm * value for value in PER_ATM)
            reach = WING if name == "window" else 2 * (DOPPLER_HWHM + gamma0)
            grid, out = np.linspace(-reach, reach, POINTS), np.empty(POINTS)
            line = np.array([0, 1, DOPPLER_HWHM, gamma0, gamma2, delta2, narrowing, 0, 0])
            ours = partial(profile, grid.ctypes.data, POINTS, line.ctypes.data, out.ctypes.data)
            theirs = partial(
                hapi.pcqsdhc, 0, DOPPLER_HWHM, gamma0, gamma2, 0, delta2, narrowing, 0, grid
            )
            if ours() != 0:
                raise RuntimeError("the library refused the line")
            difference = np.max(abs(theirs()[0] / out - 1))
            slow, fast = nanoseconds(theirs, 2), nanoseconds(ours, 50)
            times = f"{slow:.0f} | {fast:.1f} | {slow / fast:.0f}"
            print(f"| {name} | {atm:g} | {times} | {difference:.0e} |")


if __name__ == "__main__":
    main()
