"""Keeps borders away from round inputs.

An optimiser starts at round numbers and takes differences over steps of about 1e-8. Across a
border, where one approximation hands over to another, such a difference is mostly their mismatch.
"""

from bisect import bisect
from collections.abc import Iterator
from itertools import count
from math import sqrt

# The least relative distance from a border to a round input, with room for rounding to a float.
CLEARANCE = 1.05e-5
LN2 = 0.6931471805599453
# Inputs in standard deviations or in half-widths reach x and y through these factors.
SCALES = [sqrt(2.0**i * LN2**j) for i in (0, -1, 1) for j in (0, 1, -1)]


def fractions(largest: int) -> list[float]:
    """The ratios of two whole numbers up to `largest`, in rising order."""
    return sorted({p / q for p in range(1, largest + 1) for q in range(1, largest + 1)})


SHORT_FRACTIONS, LONG_FRACTIONS = fractions(12), fractions(100)


def decimals(digits: int, low: int, high: int) -> list[float]:
    """The numbers of so many digits from 10^low up to 10^high."""
    mantissas = range(10 ** (digits - 1), 10**digits)
    return [float(f"{m}e{k - digits + 1}") for k in range(low, high) for m in mantissas]


def near(value: float, digits: int, ratios: list[float]) -> list[float]:
    """The closest decimal of so many digits, and the ratios on each side."""
    index = bisect(ratios, value)
    return [float(f"{value:.{digits - 1}e}"), *ratios[max(index - 1, 0) : index + 1]]


def is_apart(border: float, value: float) -> bool:
    """Whether a border keeps its distance from a value."""
    return abs(value / border - 1) >= CLEARANCE


def height_is_clear(y: float, digits: int = 3) -> bool:
    """For a border in y, which is the ratio of two widths."""
    return all(
        is_apart(y, scale * value)
        for scale in SCALES
        for value in near(y / scale, digits, LONG_FRACTIONS)
    )


def square_is_clear(x2: float, digits: int) -> bool:
    """For a border in x²."""
    return all(
        is_apart(x2, (scale * x) ** 2)
        for scale in SCALES
        for x in near(sqrt(x2) / scale, digits, SHORT_FRACTIONS)
    )


def curve_is_clear(offset: float, slope: float, heights: list[tuple[float, int]]) -> bool:
    """For the curve x² + y² = offset + slope·y. Each round y comes with the digits of its x."""
    for scale in SCALES:
        for height, digits in heights:
            y = scale * height
            s = offset + slope * y
            xs = near(sqrt(max(s - y * y, 0)) / scale, digits, SHORT_FRACTIONS)
            if not all(is_apart(s, (scale * x) ** 2 + y * y) for x in xs):
                return False
    return True


def round_heights(low: int, high: int) -> list[tuple[float, int]]:
    """Pairs of longer numbers are too dense to avoid, so x and y have four digits between them."""
    return [
        *((y, 3) for y in decimals(1, low, high)),
        *((y, 2) for y in decimals(2, low, high) + SHORT_FRACTIONS),
    ]


def upward(start: float) -> Iterator[float]:
    """Candidates for a border, from just above `start`."""
    return (start * (1 + CLEARANCE * step) for step in count(1))


def clear_circle(start: float) -> float:
    """The first x² + y² above `start` that round inputs keep away from."""
    top = len(str(int(sqrt(start)))) + 1
    heights = round_heights(top - 5, top)
    return next(s for s in upward(start) if curve_is_clear(s, 0, heights))


def clear_slope(start: float) -> float:
    """The same for the curve x² + y² = slope·y, which ends at y = slope."""
    heights = [(y, 2) for y in decimals(2, 0, len(str(int(start)))) if y < start]
    return next(slope for slope in upward(start) if curve_is_clear(0, slope, heights))
