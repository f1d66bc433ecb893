"""The model in Taylor models that hold whatever any back end computes within a box.

Rounding to nearest turns a into a·(1 + δ) + μ, with |δ| ≤ 2⁻⁵³ and |μ| ≤ 2⁻¹⁰⁷⁵. A fused
multiply-add is an unfused one whose product has δ = μ = 0, so one enclosure serves both.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from flint import arb

from . import model
from .headers import Tables
from .model import Model
from .polynomials import Polynomial, TooWide, greatest_ratio, within

ROUNDOFF = 1 + within(2.0**-53)
UNDERFLOW = arb(2) ** -1075
OVERFLOW = arb(2) ** 1023

# The relative errors that the lemmas prove.
RECIPROCAL_ERROR = 6.5e-9
GAUSSIAN_ERROR = 8e-8


@dataclass(frozen=True)
class Value:
    """A number of magnitude at most `size`, which lies within `loose` of top·√root/bottom.

    The root lets y stand as a factor, so that errors stay relative to it all the way to zero.
    Underflow alone is not relative, and goes into `loose`. The operators round.
    """

    top: Polynomial
    size: arb
    loose: arb
    root: Polynomial | None = None
    bottom: Polynomial | None = None

    @staticmethod
    def exact(a: "Value | Polynomial | float") -> "Value":
        if isinstance(a, Value):
            return a
        if isinstance(a, Polynomial):
            return Value(a, max(end.abs_upper() for end in a.extremes()), arb(0))
        return Value(Polynomial.linear(a), arb(abs(a)), arb(0))

    @staticmethod
    def root_of(square: Polynomial) -> "Value":
        return Value(Polynomial.linear(1), Value.exact(square).size.sqrt(), arb(0), root=square)

    @staticmethod
    def truth(
        top: Polynomial, root: Polynomial | None = None, bottom: Polynomial | None = None
    ) -> "Value":
        """A function to compare with. Its root and its bottom are not negative."""
        return Value(top, arb.pos_inf(), arb(0), root, bottom)

    def rounded(self, factor: arb = ROUNDOFF, underflows: int = 1) -> "Value":
        size = self.size * factor + underflows * UNDERFLOW
        if not size < OVERFLOW:
            raise TooWide
        loose = self.loose * factor + underflows * UNDERFLOW
        return Value(self.top * factor, size, loose, self.root, self.bottom)

    def __neg__(self) -> "Value":
        return replace(self, top=-self.top)

    def __add__(self, other: "Value | float") -> "Value":
        b = Value.exact(other)
        if self.root is not b.root or self.bottom or b.bottom:
            raise TypeError("these terms have no sum of this form")
        return Value(self.top + b.top, self.size + b.size, self.loose + b.loose, b.root).rounded()

    def __mul__(self, other: "Value | float") -> "Value":
        b = Value.exact(other)
        top, root = self.top * b.top, self.root or b.root
        if self.root and self.root is b.root:
            top, root = top * self.root, None
        elif (self.root and b.root) or (self.bottom and b.bottom):
            raise TypeError("these factors have no product of this form")
        loose = self.loose * (b.size + b.loose) + self.size * b.loose
        return Value(top, self.size * b.size, loose, root, self.bottom or b.bottom).rounded()

    def whole(self) -> Polynomial:
        """The same as one polynomial."""
        if self.root or self.bottom:
            raise TypeError("this is no polynomial")
        return self.top + within(self.loose)

    def error(self, truth: "Value", floor: float) -> arb:
        """An e for which |self - truth| ≤ e·max(truth, floor) throughout the box."""
        if self.root is not truth.root or truth.loose != 0:
            raise TypeError("these cannot be compared")
        ours = self.top * truth.bottom if truth.bottom else self.top
        true = truth.top * self.bottom if self.bottom else truth.top
        return greatest_ratio(ours + -true, true) + self.loose / floor


def linear_pieces(low: float, high: float) -> Iterator[tuple[float, float]]:
    """The intervals on which estimate(d) is linear, and which meet low ≤ d ≤ high.

    It is linear in the bits of d, so it bends only where d or its estimate is a power of two.
    """
    bend = model.from_bits(model.bits_of(1.0) + model.ORIGIN % 2**52)
    for exponent in range(math.frexp(low)[1] - 1, math.frexp(high)[1]):
        for start, end in (1, bend), (bend, 2):
            piece = math.ldexp(start, exponent), math.ldexp(end, exponent)
            if piece[0] <= high and low <= piece[1]:
                yield piece


class Enclosures(Model[Value]):
    """Takes each quotient and each Gaussian from its lemma."""

    def number(self, a: float) -> Value:
        return Value.exact(a)

    def fma(self, a: Value, b: Value | float, c: Value | float) -> Value:
        return a * b + c

    def at_least(self, a: Value, least: float) -> Value:
        """For a ≥ 0, max(a, least)² exceeds a² by at most least²."""
        if not a.root or a.bottom:
            raise TypeError("this takes a multiple of y")
        square = a.top * a.top * a.root + within(arb(least) ** 2)
        return Value(Polynomial.linear(1), a.size + least, a.loose, root=square)

    def over(self, a: Value, d: Value) -> Value:
        bottom = d.whole()
        low, high = bottom.extremes()
        if a.bottom or not (low >= 1 and high <= 1.25 * 2.0**1021):
            raise TooWide
        if not a.size * model.LEADING < OVERFLOW:  # rough_over() multiplies by it first
            raise TooWide
        quotient = Value(a.top, a.size / low, a.loose / low, a.root, bottom)
        # Up to three products may underflow, and the lemma shows that no later factor exceeds 1.
        return quotient.rounded(1 + within(RECIPROCAL_ERROR), underflows=4)

    def reciprocal_beside_work(self, d: Value) -> Value:
        return self.over(self.number(1), d)

    def gaussian(self, x: Value) -> Value:
        square = x.whole() * x.whole()
        if not square.extremes()[1] <= self.tables.last_edge + 1:
            raise TooWide
        return Value.exact((-square).exp()).rounded(1 + within(GAUSSIAN_ERROR))


class InnerEnclosures(Enclosures):
    """Follows a reciprocal exactly, since the core's polynomials magnify its error.

    It divides, or else takes estimate(d) to lie on the given one of its linear pieces.
    """

    def __init__(self, tables: Tables, piece: tuple[float, float] | None = None) -> None:
        super().__init__(tables)
        self.piece = piece
        self.pieces_met: set[tuple[float, float]] = set()

    def estimate(self, d: Value) -> Value:
        assert self.piece
        start, end = self.piece
        slope = (arb(model.estimate(end)) - model.estimate(start)) / (arb(end) - start)
        return Value.exact((d.whole() + -start) * slope + model.estimate(start))

    def reciprocal_beside_work(self, d: Value) -> Value:
        if self.piece:
            return Value.exact(self.rough_over(self.number(1), d, self.estimate(d)).whole())
        low, high = d.whole().extremes()
        if not (low >= 2 and high <= 2.0**1000):
            raise TooWide
        self.pieces_met.update(
            linear_pieces(math.nextafter(float(low), 0), math.nextafter(float(high), math.inf))
        )
        return Value.exact(d.whole().reciprocal()).rounded()
