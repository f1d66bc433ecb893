"""Encloses V = Re w in a box, with nothing from the library."""

from functools import cache
from math import comb

from flint import acb, arb, arb_poly

from .polynomials import DEGREE, Polynomial, within

# Series stop at about this relative remainder, which is counted whatever it is.
NEGLIGIBLE = 1e-10
MOST_TERMS = 16


@cache
def derivative_bound(n: int) -> arb:
    """Bounds |w⁽ⁿ⁾|/n! for y ≥ 0, since w = ∫₀^∞ exp(izt - t²/4) dt/√π."""
    return (arb(n) / 2 + 1).rgamma()


def taylor(x: arb, dx: arb, y: arb, dy: arb) -> Polynomial:
    """V(x + dx·ξ, y + dy·η), for y ≥ 0 and dy ≥ 0.

    This is Taylor's formula in η, and then in ξ for each of its terms. Every last coefficient is
    Lagrange's. On the axis V = exp(-x²), so a box that stands there has no absolute remainder.
    """
    small = (n for n in range(2, MOST_TERMS) if dy ** (n - 1) * derivative_bound(n) < 1e-12)
    height = next(small, MOST_TERMS)
    z = acb(x, y)
    w = (-z * z).exp() * (z * acb(0, -1)).erfc()
    # The coefficients w⁽ⁿ⁾/n! follow from w′ = 2i/√π - 2z·w.
    c = [w, acb(0, 2) / arb.pi().sqrt() - 2 * z * w]
    for n in range(1, DEGREE + height):
        c.append(-2 * (z * c[n] + c[n - 1]) / (n + 1))
    powers = [dx**i for i in range(DEGREE + 1)]
    rows = []
    for j in range(height):
        turn = acb(0, 1) ** j
        terms = [(turn * c[i + j]).real for i in range(DEGREE)]
        terms.append(within(derivative_bound(DEGREE + j)))
        rows.append(arb_poly([a * comb(i + j, j) * powers[i] for i, a in enumerate(terms)]) * dy**j)
    rows.append(arb_poly([within(derivative_bound(height)) * dy**height]))
    if y == 0:
        line = Polynomial.linear(x, dx)
        (rows[0],) = (-line * line).exp().rows
    return Polynomial(rows)


def asymptotic_remainder(n: int, s: arb) -> arb:
    """Bounds what n ≥ 1 terms leave of (V - exp(-s))·√π·s/y, from this s = |z|² outward.

    The series of w leaves R = i/(π·z²ⁿ)·∫ t²ⁿ·exp(-t²)/(z - t) dt. For y ≥ 0 the path may be
    Im t = -1/2, on which |z - t| ≥ 1/2. With M = ∫ |t²ⁿ·exp(-t²)| dt there,

        |R′| ≤ M/(π·sⁿ)·(4n/√s + 4).

    The series is imaginary on the axis, so Re R = exp(-s) at the point √s. The arc from there to
    z is at most π·y/2 long.
    """
    moments = (comb(n, k) * (k + arb(0.5)).gamma() / 4 ** (n - k) for k in range(n + 1))
    m = arb(0.25).exp() * sum(moments, arb(0))
    return arb.pi().sqrt() / 2 * m / s ** (n - 1) * (4 * n / s.sqrt() + 4)


def asymptotic(s: Polynomial, v: Polynomial) -> tuple[Polynomial, Polynomial]:
    """(V - exp(-s))/y as a numerator and a denominator, where s = |z|² > 0 and v = y²/s.

    With v = sin² φ, term k of the series gives (2k - 1)!!/(2s)^k·sin((2k + 1)·φ)/sin φ/(√π·s).
    """
    least = s.extremes()[0]
    small = (n for n in range(1, MOST_TERMS) if asymptotic_remainder(n, least) < NEGLIGIBLE)
    terms = next(small, MOST_TERMS)
    top = Polynomial.linear(1 + within(asymptotic_remainder(terms, least)))
    bottom = s * arb.pi().sqrt()
    before, sine, factor = Polynomial.linear(-1), Polynomial.linear(1), arb(1)
    for k in range(1, terms):
        before, sine = sine, sine * (v * -4 + 2) + -before
        factor *= k - 0.5
        top, bottom = top * s + sine * factor, bottom * s
    return top, bottom


def gaussian_share(s: arb, y: arb) -> arb:
    """Bounds exp(-|z|²)/V, from this s = |z|² ≥ 1/2 outward and from this y > 0 upward.

    V is y/√π times a Gaussian mean of 1/|z - t|². So V ≥ y/(√π·(s + 1/2)), by Jensen's inequality.
    """
    return (-s).exp() * arb.pi().sqrt() * (s + 0.5) / y
