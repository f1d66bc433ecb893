"""The options of the sums: their types, their defaults and their checks."""

import operator
from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict

from ._sum_arguments import MisuseError, WrongTypeError, as_array

Method: TypeAlias = Literal["automatic", "direct"]
Accuracy: TypeAlias = Literal["standard", "precise"]
Progress: TypeAlias = Callable[[float], object]
# cutoff, cutoff_halfwidths, threshold, subtract_pedestal, direct, precise and threads.
CoreOptions: TypeAlias = tuple[float | None, float | None, float, bool, bool, bool, int]


class CommonOptions(TypedDict, total=False):
    """Those that are never given line by line."""

    cutoff_halfwidths: float | None
    subtract_pedestal: bool
    method: Method
    accuracy: Accuracy
    threads: int
    progress: Progress | None


DEFAULTS: dict[str, Any] = {
    "cutoff": None,
    "cutoff_halfwidths": None,
    "threshold": 0.0,
    "subtract_pedestal": False,
    "method": "automatic",
    "accuracy": "standard",
    "threads": 1,
    "progress": None,
}
MOST_THREADS = 2**31 - 1  # a C int


def with_defaults(
    function: str, options: Mapping[str, Any], defaults: dict[str, Any] = DEFAULTS
) -> dict[str, Any]:
    if unknown := options.keys() - defaults.keys():
        raise TypeError(f"{function}() got an unexpected keyword argument {min(unknown)!r}")
    return {**defaults, **options}


def is_column(name: str, value: Any) -> bool:
    """Whether a cutoff or a threshold is given line by line, or layer by layer."""
    return value is not None and type(value) is not float and as_array(name, value).ndim > 0


def number(name: str, value: Any) -> float:
    if type(value) is float:
        return value
    array = as_array(name, value)
    if array.size != 1:
        raise WrongTypeError(f"{name} has shape {array.shape}, but needs to be one number")
    # NumPy holds a Fraction, a Decimal or a huge integer as an object.
    if array.dtype.kind in "biuf" or (array.dtype == object and hasattr(value, "__float__")):
        return float(array.item())
    raise WrongTypeError(f"{name} = {value!r} is not a real number")


def flag(name: str, value: Any) -> bool:
    """A string such as "no" would count as true."""
    if value is None or isinstance(value, int):
        return bool(value)
    array = as_array(name, value)
    if array.size != 1 or array.dtype.kind not in "biuf":
        raise WrongTypeError(f"{name} = {value!r} is neither True nor False")
    return bool(array.item())


def is_second(name: str, value: Any, first: str, second: str) -> bool:
    """Which of its two values an option has."""
    if not isinstance(value, str) or value not in (first, second):
        raise MisuseError(f"{name} = {value!r} is neither {first!r} nor {second!r}")
    return value == second


def thread_count(value: Any) -> int:
    try:
        count = operator.index(value)
    except TypeError:
        raise WrongTypeError(f"threads = {value!r} is not an integer") from None
    if count < 0:
        raise MisuseError(f"threads = {count} is negative")
    return min(count, MOST_THREADS)


def checked_progress(progress: Progress | None) -> Progress | None:
    if progress is not None and not callable(progress):
        raise WrongTypeError(f"progress = {progress!r} is not callable")
    return progress


def core_options(options: dict[str, Any]) -> CoreOptions:
    """All the options, without units, as the library takes them. It checks their ranges."""
    cutoff, halfwidths = options["cutoff"], options["cutoff_halfwidths"]
    return (
        None if cutoff is None else number("cutoff", cutoff),
        None if halfwidths is None else number("cutoff_halfwidths", halfwidths),
        number("threshold", options["threshold"]),
        flag("subtract_pedestal", options["subtract_pedestal"]),
        is_second("method", options["method"], "automatic", "direct"),
        is_second("accuracy", options["accuracy"], "standard", "precise"),
        thread_count(options["threads"]),
    )
