"""Times the ufuncs on 40,000 points, beside the C++ library and SciPy."""

import argparse
import ctypes
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import special

import simdvoigt

POINTS = 40_000
Call = Callable[[], object]


def best_times(calls: list[Call], rounds: int) -> list[float]:
    """Nanoseconds a point. The calls take turns, so that a change in load touches them all."""
    turns = [
        [min(timeit.repeat(call, number=1, repeat=5)) for call in calls] for _ in range(rounds)
    ]
    return [min(seconds) * 1e9 / POINTS for seconds in zip(*turns, strict=True)]


def library_call(
    library: ctypes.CDLL, x: NDArray[np.float64], gamma: float, out: NDArray[np.float64]
) -> Call:
    """profile_batch for sigma = 1, through the C interface, with its arguments made ready."""
    line = (ctypes.c_double * 4)(0, 1, simdvoigt.hwhm_from_sigma(1), gamma)
    points, results = (array.ctypes.data_as(ctypes.c_void_p) for array in (x, out))
    return partial(
        library.simdvoigt_profile_batch, points, ctypes.c_size_t(x.size), line, results, 0
    )


def scalar_widths(library: ctypes.CDLL, rounds: int) -> None:
    """The C++ time leaves out that of a call with no points, which is ctypes' own."""
    print("| x up to | gamma | C++ | simdvoigt | SciPy | simdvoigt / C++ | SciPy / simdvoigt |")
    print("|---" * 7 + "|")
    for reach in (10, 100, 1000):
        for gamma in (0.001, 0.5, 10):
            x, out = np.linspace(-reach, reach, POINTS), np.empty(POINTS)
            calls: list[Call] = [
                library_call(library, x[:0], gamma, out),
                library_call(library, x, gamma, out),
                partial(simdvoigt.voigt_profile, x, 1.0, gamma),
                partial(special.voigt_profile, x, 1.0, gamma),
            ]
            empty, full, ours, theirs = best_times(calls, rounds)
            np.testing.assert_array_equal(out, calls[2]())
            cpp = full - empty
            times = f"{cpp:.2f} | {ours:.2f} | {theirs:.0f}"
            print(f"| {reach} | {gamma} | {times} | {ours / cpp:.2f} | {theirs / ours:.0f} |")


def other_calls(rounds: int) -> None:
    """Each beside SciPy's voigt_profile on the same arguments, or else its wofz."""
    x = np.linspace(-10, 10, POINTS)
    y = np.random.default_rng(0).uniform(0.01, 1, POINTS)
    x32, y32 = x.astype(np.float32), y.astype(np.float32)
    fixed, varying = partial(special.wofz, x + 0.5j), partial(special.wofz, x + 1j * y)

    def profiles(ufunc: np.ufunc, *arguments: object) -> list[Call]:
        return [partial(ufunc, *arguments), partial(special.voigt_profile, *arguments)]

    cases: dict[str, list[Call]] = {
        "`voigt_profile`, strided x": profiles(simdvoigt.voigt_profile, x.repeat(2)[::2], 1, 0.5),
        "`voigt_profile`, arrays of widths": profiles(simdvoigt.voigt_profile, x, 1 + y, y),
        "`precise.voigt_profile`": profiles(simdvoigt.precise.voigt_profile, x, 1, 0.5),
        "`voigt`": [partial(simdvoigt.voigt, x, 0.5), fixed],
        "`voigt`, array of y": [partial(simdvoigt.voigt, x, y), varying],
        "`voigt`, float32": [partial(simdvoigt.voigt, x32, 0.5), fixed],
        "`voigt`, float32, array of y": [partial(simdvoigt.voigt, x32, y32), varying],
        "`voigt_gradient`": [partial(simdvoigt.voigt_gradient, x, 0.5), fixed],
        "`voigt_gradient`, array of y": [partial(simdvoigt.voigt_gradient, x, y), varying],
        "`wofz`, one Im z": [partial(simdvoigt.wofz, *fixed.args), fixed],
        "`wofz`, any Im z": [partial(simdvoigt.wofz, *varying.args), varying],
    }
    print("| Call | simdvoigt | SciPy | SciPy / simdvoigt |\n" + "|---" * 4 + "|")
    for name, calls in cases.items():
        ours, theirs = best_times(calls, rounds)
        print(f"| {name} | {ours:.2f} | {theirs:.0f} | {theirs / ours:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="as in build/src/libsimdvoigt.so")
    parser.add_argument("--rounds", type=int, default=20, help="of 5 calls each (%(default)s)")
    args = parser.parse_args()
    if not args.library.is_file():
        parser.error(f"{args.library} is not a file: build the shared library first")
    print(f"Nanoseconds a point, on {simdvoigt.active_isa()}\n")
    scalar_widths(ctypes.CDLL(args.library.resolve()), args.rounds)
    print()
    other_calls(args.rounds)


if __name__ == "__main__":
    main()
