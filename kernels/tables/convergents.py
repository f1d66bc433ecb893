"""The convergents of Laplace's continued fraction for w, in real arithmetic and exact fractions."""

from collections import defaultdict
from fractions import Fraction
from itertools import product
from math import comb

# A polynomial in z, lowest power first; and one in s = |z|² and y², keyed by the two powers.
Polynomial = list[Fraction]
Bivariate = dict[tuple[int, int], Fraction]


def complex_form(order: int) -> tuple[Polynomial, Polynomial]:
    """A and B of w ≈ (i/√π)·A(z)/B(z). Both obey p[k+1] = z·p[k] - (k/2)·p[k-1]."""

    def recur(last: Polynomial, current: Polynomial) -> Polynomial:
        zero = Fraction(0)
        for k in range(1, order):
            pairs = zip([zero, *current], [*last, zero, zero], strict=False)
            last, current = current, [a - Fraction(k, 2) * b for a, b in pairs]
        return current

    return recur([], [Fraction(1)]), recur([Fraction(1)], [Fraction(0), Fraction(1)])


def part_of_product(a: Polynomial, b: Polynomial, imaginary: bool) -> Bivariate:
    """One part of a(z)·conj(b(z)), less the factor x or y that all its terms share."""
    result: Bivariate = defaultdict(Fraction)
    for (j, aj), (k, bk) in product(enumerate(a), enumerate(b)):
        # z^j·conj(z)^k = s^min(j, k)·(x ± iy)^m, and x² = s - y².
        m = abs(j - k)
        sign = -1 if imaginary and j < k else 1
        for y_power in range(int(imaginary), m + 1, 2):
            term = aj * bk * sign * comb(m, y_power) * (-1) ** (y_power // 2)
            x_squares = (m - y_power) // 2
            for i in range(x_squares + 1):
                powers = (min(j, k) + x_squares - i, y_power // 2 + i)
                result[powers] += term * comb(x_squares, i) * (-1) ** i
    return {powers: c for powers, c in result.items() if c}


def real_form(order: int) -> dict[str, list[list[Fraction]]]:
    """P, R and Q of w ≈ (y·P + i·x·R)/(√π·Q): a row for each power of s, in powers of y²."""
    a, b = complex_form(order)

    def rows(polynomial: Bivariate, degree: int) -> list[list[Fraction]]:
        assert all(k + 2 * j <= degree for k, j in polynomial), "the kernel skips such terms"
        return [
            [polynomial.get((k, j), Fraction(0)) for j in range((degree - k) // 2 + 1)]
            for k in range(degree + 1)
        ]

    return {
        "real": rows(part_of_product(b, a, imaginary=True), order - 1),
        "imag": rows(part_of_product(a, b, imaginary=False), order - 1),
        "denominator": rows(part_of_product(b, b, imaginary=False), order),
    }
