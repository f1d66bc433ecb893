"""Derives where one tier's regions and bands meet."""

from dataclasses import dataclass
from itertools import count
from math import frexp, ldexp

from convergents import complex_form
from mpmath import mp, mpc, mpf
from round_numbers import clear_circle, clear_slope, height_is_clear, square_is_clear, upward
from tiers import Tier

mp.dps = 40

# Stands in for x = 0 and y = 0 where a quotient is taken in the limit.
NEAR_ZERO = mpf(2) ** -40
# How fast the strip's outer edge moves with -log2(y): ln 2, and a little for the wing's own decay.
EDGE_SLOPE = 45 / 64
# The significand's bits that a float and a double share.
SHIFT_BITS = 23


@dataclass
class Borders:
    """The numbers that layout.hpp describes."""

    circles: list[float]
    wing_slope: float
    edge_offset: float
    last_edge: float
    height_shift: int  # in units of 2^-SHIFT_BITS
    heights: list[float]  # the top of the strip, and of each band but the last


def faddeeva(z: mpc) -> mpc:
    """w(z)."""
    return mp.exp(-z * z) * mp.erfc(-1j * z)


def convergent_border(tier: Tier, order: int) -> mpf:
    """The |z|² from which a convergent holds. Its error is worst beside the real axis."""
    a, b = ([mpf(c.numerator) / c.denominator for c in p] for p in complex_form(order))
    low, high = mpf(20), mpf(10) ** 15
    with mp.workdps(80):
        while high > low * 1.001:
            s = mp.sqrt(low * high)
            z = mpc(mp.sqrt(s), NEAR_ZERO)
            powers = [z**k for k in range(order + 1)]
            convergent = 1j / mp.sqrt(mp.pi) * mp.fdot(a, powers) / mp.fdot(b, powers)
            error = abs(convergent.real / (faddeeva(z) - mp.exp(-z * z)).real - 1)
            low, high = (low, s) if error <= tier.convergent_error else (s, high)
    return mp.ceil(high)


def lowered(y: float, shift: int) -> float:
    """The number whose bits are those of y less the shift."""
    fraction, exponent = frexp(y)
    return ldexp(fraction - ldexp(shift, -SHIFT_BITS - (2 if fraction == 0.5 else 1)), exponent)


def strip_exponents(tier: Tier) -> range:
    """The steps of the strip's outer edge, which is a staircase in y."""
    return range(tier.strip_height_log2, -1023 if tier.bits == 53 else -127, -1)


def height_shift(tier: Tier) -> int:
    """The least shift that takes every border in y off the round numbers."""
    # A thousand steps cannot all avoid long decimals, and a tiny y is seldom given as one.
    heights = [(y, 3) for y in (2.0**tier.strip_height_log2, *tier.band_edges)]
    heights += [(2.0**k, 2 if k > -100 else 1) for k in strip_exponents(tier)]
    # These steps move every border by about the clearance, or by more.
    shifts = count(1024, 64)
    return next(s for s in shifts if all(height_is_clear(lowered(y, s), n) for y, n in heights))


def edge_offset(tier: Tier, shift: int, last_edge: float) -> float:
    """An offset for which exp(-x²) is negligible from x² = offset - slope·⌊log2 y⌋."""
    offsets = []
    for exponent in strip_exponents(tier):
        u = mpf(last_edge)
        for _ in range(8):
            # The wing is y/(√π·x²). In ∂V/∂x the Gaussian weighs x² times more than in V.
            weight = 1 / mpf(tier.gaussian_error)
            if tier.gradient_error:
                weight = max(weight, 4 * u / tier.gradient_error)
            u = mp.log(weight * mp.sqrt(mp.pi) * u / lowered(1, shift)) - exponent * mp.ln2
        offsets.append(u + EDGE_SLOPE * exponent)
    steps = [(-EDGE_SLOPE * k, 3 if k > -68 else 2) for k in strip_exponents(tier)]
    return next(
        offset
        for offset in upward(float(max(offsets)))
        if all(square_is_clear(offset + step, digits) for step, digits in steps)
    )


def borders(tier: Tier) -> Borders:
    """Each border lies where the cheaper kernel holds, and then clear of round inputs."""
    # From this x², exp(-x²) rounds to zero.
    last_edge = clear_circle({53: 746, 24: 104}[tier.bits])
    shift = height_shift(tier)
    offset = edge_offset(tier, shift, last_edge)
    # The shifted Lorentzian's error is 2y²/|z|⁴, so it holds from |z|² = slope·y.
    slope = clear_slope(float(mp.ceil(mp.sqrt(2 / mpf(tier.convergent_error)))))
    circles = [slope**2, *(float(convergent_border(tier, k)) for k in tier.convergents[1:])]
    # The last convergent also clears the Gaussian above the strip.
    circles[-1] = max(circles[-1], offset - EDGE_SLOPE * tier.strip_height_log2)
    heights = [lowered(y, shift) for y in (2.0**tier.strip_height_log2, *tier.band_edges)]
    return Borders([*map(clear_circle, circles)], slope, offset, last_edge, shift, heights)
