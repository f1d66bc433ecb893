"""The kernels of V in kernels/regions/, operation for operation, and the choice among them.

Each +, - and * here is one rounded operation there. The names are those of the C++.
"""

import math
import struct
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Generic, NamedTuple, Protocol, Self, TypeVar

from .headers import Band, Tables

EPSILON = 2.0**-52
INV_SQRT_PI = 0.5641895835477563
LN2 = 0.6931471805599453
LOG2_E = 1.4426950408889634

LARGEST_SQUARABLE = 2.0**510
SPECIAL_BORDER = 2.0**1020
SHRINK_STEP = 2.0**-257

HEADROOM = 61
SHIFTER = 1.5 * 2.0**52 + 1023 + HEADROOM


def bits_of(a: float) -> int:
    return int(struct.unpack("Q", struct.pack("d", a))[0])


def from_bits(bits: int) -> float:
    return float(struct.unpack("d", struct.pack("Q", bits % 2**64))[0])


# The constants of kernels/lanes/reciprocal.hpp.
LOW = math.sqrt(2) / 2
HIGH = (1 + math.sqrt(2)) * (1 + math.sqrt(2)) / 8
C, H = (HIGH + LOW) / 2, (HIGH - LOW) / 2
ORIGIN = bits_of(1.0) + bits_of(LOW)
SHIFT = 4 * C / 3
LINEAR = 2 * C * C / 3 - H * H
CONSTANT = 2 * C / 3 * (10 * C * C / 9 - H * H)
LEADING = 1 / (C * C * (C * C - H * H) + H * H * H * H / 8)


def estimate(d: float) -> float:
    """About 0.72/d."""
    return from_bits(ORIGIN - bits_of(d))


def gaussian_power(minus_k: float) -> float:
    """The factor that turns scaled_exp() into exp(-x²)."""
    return from_bits(bits_of(SHIFTER - minus_k) << 52)


class Number(Protocol):
    def __add__(self, other: Self | float, /) -> Self: ...
    def __mul__(self, other: Self | float, /) -> Self: ...
    def __neg__(self) -> Self: ...


N = TypeVar("N", bound=Number)


class Model(ABC, Generic[N]):
    """An arithmetic supplies the abstract operations."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables

    @abstractmethod
    def number(self, a: float) -> N: ...
    @abstractmethod
    def fma(self, a: N, b: N | float, c: N | float) -> N: ...
    @abstractmethod
    def at_least(self, a: N, least: float) -> N: ...
    @abstractmethod
    def over(self, a: N, d: N) -> N:
        """a·(1/d) or rough_over(), as the back end decides."""

    @abstractmethod
    def reciprocal_beside_work(self, d: N) -> N:
        """1/d or rough_over(), as the back end decides."""

    @abstractmethod
    def gaussian(self, x: N) -> N:
        """scaled_exp()·gaussian_power(), with -k = x²·log₂ e rounded to an integer."""

    def rough_over(self, a: N, d: N, r: N) -> N:
        """a/d, given r = estimate(d)."""
        u = self.fma(-d, r, SHIFT)
        return a * LEADING * r * self.fma(self.fma(u, u, LINEAR), u, CONSTANT)

    def horner(self, coefficients: Sequence[N | float], t: N) -> N:
        top = coefficients[-1]
        total = self.number(top) if isinstance(top, float | int) else top
        for coefficient in reversed(coefficients[:-1]):
            total = self.fma(total, t, coefficient)
        return total

    def polynomial(self, coefficients: Sequence[N | float], t: N) -> N:
        t2 = t * t
        return self.fma(self.horner(coefficients[1::2], t2), t, self.horner(coefficients[::2], t2))

    def scaled_exp(self, x: N, minus_k: N) -> N:
        r = self.fma(-x, x, minus_k * LN2)
        return self.horner([c * 2.0**-HEADROOM for c in self.tables.exp], r)

    def square_of_height(self, y: N) -> N:
        raised = self.at_least(y, EPSILON)
        return raised * raised

    def strip(self, x: N, y: N) -> N:
        scale, band = self.tables.strip_scale, self.tables.strip
        t = self.reciprocal_beside_work(self.fma(x, x, scale)) * scale
        fitted = t * self.polynomial([column[0] for column in band.columns], t + -band.t_center)
        return self.fma(y, fitted, self.gaussian(x))

    def core(self, band: Band, x: N, y: N) -> N:
        scale = self.tables.core_scale
        t_over_c = self.reciprocal_beside_work(self.fma(x, x, scale))
        eta = y + -band.y_center
        collapsed = [self.horner(column, eta) for column in band.columns]
        fitted = t_over_c * self.polynomial(collapsed, self.fma(t_over_c, scale, -band.t_center))
        return self.fma(y, fitted, self.gaussian(x)) if band.adds_gaussian else fitted

    def convergent(self, order: int, x: N, y: N) -> N:
        y2 = self.square_of_height(y)
        s = self.fma(x, x, y2)
        factor = y * INV_SQRT_PI
        p = [self.horner(row, y2) * factor for row in self.tables.numerators[order]]
        # Q is monic. Its first step, s + q, has the bits of fma(1, s, q).
        q = [self.horner(row, y2) for row in self.tables.denominators[order][:-1]]
        return self.horner(p, s) * self.reciprocal_beside_work(self.horner([*q, 1.0], s))

    def first_convergent(self, x: N, y: N) -> N:
        return self.over(y * INV_SQRT_PI, self.fma(x, x, self.square_of_height(y) + -1.5))

    def special_case(self, shrink: float, x: N, y: N) -> N:
        return self.first_convergent(x * shrink, y * shrink) * shrink

    def kernel(self, name: str) -> Callable[[N, N], N]:
        """The kernel that kernels_at() calls by this name."""
        match name.split():
            case ["strip"]:
                return self.strip
            case ["core", band]:
                return partial(self.core, self.tables.bands[int(band)])
            case ["convergent", "1"]:
                return self.first_convergent
            case ["convergent", order]:
                return partial(self.convergent, int(order))
            case ["special", steps]:
                return partial(self.special_case, SHRINK_STEP ** int(steps))
        raise KeyError(name)


class Span(NamedTuple):
    low: float
    high: float


class Place(NamedTuple):
    """What the choice of a kernel depends on, at one point or throughout a box."""

    s: Span  # x² + y², as computed
    y: Span
    larger: Span  # of |x| and y
    past_slope: Span  # has the sign of s - wing_slope·y, as computed


def inner_edge(tables: Tables, y: float) -> float:
    exponent = ((bits_of(y) + tables.height_shift) >> 52) - 1023
    edge = tables.edge_offset - exponent * tables.edge_slope
    return max(min(edge, tables.last_edge), tables.borders[-1])


def kernels_at(tables: Tables, place: Place) -> Iterator[str]:
    """Every kernel that kernels/passes/point.hpp may choose. A single point has exactly one."""
    s, y, larger, past_slope = place
    borders = tables.borders
    if s.high >= SPECIAL_BORDER:
        if larger.low * SHRINK_STEP < LARGEST_SQUARABLE:
            yield "special 1"
        if larger.high * SHRINK_STEP >= LARGEST_SQUARABLE:
            yield "special 2"
    if y.low < tables.strip.y_end and s.low < inner_edge(tables, y.low):
        yield "strip"
    if s.low < borders[-1]:
        heights = [tables.strip.y_end, *(band.y_end for band in tables.bands[:-1]), math.inf]
        for band in range(len(tables.bands)):
            if y.high >= heights[band] and y.low < heights[band + 1]:
                yield f"core {band}"
    if s.high >= inner_edge(tables, y.high) and s.low < SPECIAL_BORDER:
        if s.high >= borders[0] or (s.high >= borders[1] and past_slope.high >= 0):
            yield "convergent 1"
        for i in range(1, len(borders)):
            if s.high >= borders[i] and s.low < borders[i - 1] and (i > 1 or past_slope.low < 0):
                yield f"convergent {tables.orders[i]}"
