"""Times the ufuncs on 40,000 points, beside the C library, SciPy and an earlier simdvoigt."""

import argparse
import ctypes
import importlib.util
import operator
import sys
from functools import partial
from pathlib import Path
from types import ModuleType

import numpy as np
import scipy.special
from numpy.typing import NDArray

import simdvoigt
from turns import Call, ratio, take_turns

POINTS = 40_000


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
    """The C time leaves out that of a call with no points, which is ctypes' own."""
    print("| x up to | gamma | C | simdvoigt | SciPy | simdvoigt / C | SciPy / simdvoigt |")
    print("|---" * 7 + "|")
    for reach in (10, 1000):
        for gamma in (0.001, 0.5, 10):
            x, out = np.linspace(-reach, reach, POINTS), np.empty(POINTS)
            calls: list[Call] = [
                library_call(library, x[:0], gamma, out),
                library_call(library, x, gamma, out),
                partial(simdvoigt.voigt_profile, x, 1.0, gamma),
                partial(scipy.special.voigt_profile, x, 1.0, gamma),
            ]
            empty, full, ours, theirs = take_turns(calls, rounds) / POINTS
            np.testing.assert_array_equal(out, calls[2]())
            c = full - empty
            times = f"{np.median(c):.2f} | {np.median(ours):.2f} | {np.median(theirs):.0f}"
            ratios = f"{ratio(ours, c):.2f} | {ratio(theirs, ours):.0f}"
            print(f"| {reach} | {gamma} | {times} | {ratios} |")


def workloads() -> dict[str, tuple[object, ...]]:
    """A ufunc's name and a description, with its arguments."""
    x, wing = np.linspace(-10, 10, POINTS), np.linspace(-80, 80, POINTS)
    long = np.linspace(-10, 10, 1_000_000)
    y = np.random.default_rng(0).uniform(0.01, 1, POINTS)
    # One line through 64 layers, at each of 625 frequencies.
    layers = np.tile(np.geomspace(2e-3, 0.4, 64), POINTS // 64)
    inputs = {"random y": (x, y), "layers, core": (x / 2, layers), "layers, wing": (wing, layers)}
    cases: dict[str, tuple[object, ...]] = {
        "`voigt`": (x, 0.5),
        "`voigt`, float32": (x.astype("f"), 0.5),
        "`voigt_gradient`": (x, 0.5),
        "`wofz`": (x + 0.5j,),
        "`voigt_profile`, strided x": (x.repeat(2)[::2], 1, 0.5),
    }
    for label, (a, b) in inputs.items():
        cases[f"`voigt`, {label}"] = a, b
        cases[f"`voigt`, float32, {label}"] = a.astype("f"), b.astype("f")
        cases[f"`voigt_gradient`, {label}"] = a, b
        cases[f"`voigt_profile`, {label}"] = a, 1 + b, b
    return cases | {
        "`wofz`, random y": (x + 1j * y,),
        "`special.voigt_profile`": (x, 1.0, 0.5),
        "`special.voigt_profile`, wing": (wing, 1.0, 0.5),
        "`special.voigt_profile`, random y": (x, 1 + y, y),
        "`special.wofz`": (x + 0.5j,),
        "`special.wofz`, wing": (wing + 0.5j,),
        "`special.wofz`, random y": (x + 1j * y,),
        "`special.voigt_profile`, a million points": (long, 1.0, 0.5),
        "`special.wofz`, a million points": (long + 0.5j,),
        "`special.voigt_profile`, one point": (1.0, 1.0, 0.5),
        "`special.wofz`, one point": (1 + 0.5j,),
        "`special.wofz`, one point of the wing": (50 + 0.5j,),
    }


def other_calls(earlier: ModuleType | None, rounds: int) -> None:
    """Each beside SciPy's function of the same name, or else its wofz."""
    columns = [
        "Call",
        "simdvoigt",
        "SciPy / simdvoigt",
        *(["Earlier / simdvoigt"] if earlier else []),
    ]
    print("| " + " | ".join(columns) + " |\n" + "|---" * len(columns) + "|")
    for label, arguments in workloads().items():
        name = label.split("`")[1]
        theirs = getattr(scipy.special, name.removeprefix("special."), None)
        calls: list[Call] = [
            partial(operator.attrgetter(name)(simdvoigt), *arguments),
            partial(theirs, *arguments) if theirs else wofz_call(*arguments),
        ]
        if earlier:
            # The first release has no `special`.
            known = name if hasattr(earlier, "special") else name.replace("special", "precise")
            function = operator.attrgetter(known)(earlier)
            calls.append(partial(function, *arguments))
        ours, *others = take_turns(calls, rounds) / np.asarray(arguments[0]).size
        ratios = " | ".join(f"{ratio(other, ours):.2f}" for other in others)
        print(f"| {label} | {np.median(ours):.2f} | {ratios} |")


def wofz_call(*parts: object) -> Call:
    x, y = (np.asarray(part, float) for part in parts)
    return partial(scipy.special.wofz, x + 1j * y)


def load_package(folder: Path) -> ModuleType:
    """The simdvoigt in that folder, under another name."""
    spec = importlib.util.spec_from_file_location("earlier", folder / "simdvoigt/__init__.py")
    assert spec is not None
    assert spec.loader is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    # It finds its library by the package's usual name, and would otherwise load today's.
    sys.modules["simdvoigt"] = module
    spec.loader.exec_module(module)
    sys.modules["simdvoigt"] = simdvoigt
    return module


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add, own = parser.add_argument, Path(simdvoigt.get_library_dir(), "libsimdvoigt.so")
    add("library", type=Path, nargs="?", default=own, help="the C library (the package's own)")
    add("--against", type=Path, metavar="DIR", help="where pip --target put an earlier release")
    add("--rounds", type=int, default=9, help="in which the calls take turns (%(default)s)")
    args = parser.parse_args()
    if not args.library.is_file():
        parser.error(f"{args.library} is not a file: build the shared library first")
    if args.against and not (args.against / "simdvoigt").is_dir():
        parser.error(f"{args.against} holds no package simdvoigt")
    print(f"Nanoseconds a point, on {simdvoigt.active_isa()}\n")
    scalar_widths(ctypes.CDLL(args.library.resolve()), args.rounds)
    print()
    other_calls(args.against and load_package(args.against), args.rounds)


if __name__ == "__main__":
    main()
