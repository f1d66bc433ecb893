"""Taylor models in two variables, ξ and η, which both run from 0 to 1.

A polynomial with balls for coefficients encloses a function if, at each (ξ, η), some choice from
the balls gives the function's value there. The choice may differ from point to point, so a
remainder or a rounding error is only a wider ball. Sums and products enclose sums and products.
"""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import zip_longest
from math import comb

from flint import arb, arb_mat, arb_poly, ctx

ctx.prec = 128

DEGREE = 22  # in ξ; the degree in η is never cut


class TooWide(Exception):
    """This box gives no bound. A smaller one may."""


def within(radius: arb | float) -> arb:
    return arb(0, 1) * radius


class Polynomial:
    def __init__(self, rows: Iterable[arb_poly]) -> None:
        """Row j multiplies η^j. Higher powers of ξ are swept into the ball of ξ^DEGREE."""
        self.rows = [
            row
            if row.degree() <= DEGREE
            else row.truncate(DEGREE)
            + arb_poly([row.right_shift(DEGREE)(within(1))]).left_shift(DEGREE)
            for row in rows
        ]

    @staticmethod
    def linear(value: arb | float, in_xi: arb | float = 0, in_eta: arb | float = 0) -> "Polynomial":
        rows = [arb_poly([value, in_xi]), arb_poly([in_eta])]
        return Polynomial(rows[:1] if in_eta == 0 else rows)

    def __add__(self, other: "Polynomial | arb | float") -> "Polynomial":
        if not isinstance(other, Polynomial):
            return Polynomial([self.rows[0] + other, *self.rows[1:]])
        pairs = zip_longest(self.rows, other.rows, fillvalue=arb_poly([]))
        return Polynomial(a + b for a, b in pairs)

    def __neg__(self) -> "Polynomial":
        return Polynomial(-row for row in self.rows)

    def __mul__(self, other: "Polynomial | arb | float") -> "Polynomial":
        if not isinstance(other, Polynomial):
            return Polynomial(row * other for row in self.rows)
        rows = [arb_poly([])] * (len(self.rows) + len(other.rows) - 1)
        for i, a in enumerate(self.rows):
            for j, b in enumerate(other.rows):
                rows[i + j] = rows[i + j] + a * b
        return Polynomial(rows)

    def shape(self) -> tuple[int, int]:
        return len(self.rows), max(1, *(row.length() for row in self.rows))

    def bernstein(self, height: int, width: int) -> list[arb]:
        """The coefficients in a basis whose members are never negative, and sum to 1."""
        rows = self.rows + [arb_poly([])] * (height - len(self.rows))
        monomial = arb_mat([row.coeffs() + [arb(0)] * (width - row.length()) for row in rows])
        balls = (to_bernstein(height) * monomial * to_bernstein(width).transpose()).entries()
        if not all(ball.is_finite() for ball in balls):
            raise TooWide
        return list(balls)

    def extremes(self) -> tuple[arb, arb]:
        """Exact numbers, between which all values lie."""
        balls = self.bernstein(*self.shape())
        return min(ball.lower() for ball in balls), max(ball.upper() for ball in balls)

    def through(self, coefficient: Callable[[int, arb], arb]) -> "Polynomial":
        """f(self), where coefficient(k, a) = f⁽ᵏ⁾(a)/k!, with Lagrange's remainder."""
        center = self.rows[0](arb(0)).mid()
        low, high = self.extremes()
        step = self + -center
        total = Polynomial.linear(coefficient(DEGREE, center.union(low).union(high)))
        for k in reversed(range(DEGREE)):
            total = total * step + coefficient(k, center)
        return total

    def exp(self) -> "Polynomial":
        return self.through(lambda k, a: a.exp() / arb.fac_ui(k))

    def reciprocal(self) -> "Polynomial":
        """Its coefficients are not finite if zero is in reach."""
        return self.through(lambda k, a: (-1 / a) ** k / a)


@cache
def to_bernstein(size: int) -> arb_mat:
    return arb_mat(
        [[arb(comb(k, i)) / comb(size - 1, i) for i in range(size)] for k in range(size)]
    )


def greatest_ratio(top: Polynomial, bottom: Polynomial) -> arb:
    """A bound on |top|/bottom, which also shows that bottom > 0.

    Both are means of their Bernstein coefficients with the same weights, so what bounds the ratio
    of each pair bounds theirs. Hence bottom may vary by any factor within a box.
    """
    height, width = map(max, top.shape(), bottom.shape())
    above, below = top.bernstein(height, width), bottom.bernstein(height, width)
    if not all(b > 0 for b in below):
        raise TooWide
    return max((a.abs_upper() / b.lower()).upper() for a, b in zip(above, below, strict=True))
