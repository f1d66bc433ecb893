"""The choices behind each tier's tables. Every other number follows from these."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Tier:
    """An accuracy at a precision. The errors are relative, and leave room for rounding."""

    name: str
    bits: int  # of the significand
    convergents: tuple[int, ...]  # the orders in use, from the far wing inward
    convergent_error: float
    gaussian_error: float  # both for dropping exp(-x²) and for its polynomial
    fit_error: float
    gradient_error: float | None  # None: the tier gives V alone
    strip_height_log2: int  # the first-order Taylor series holds below this y
    strip_scale: int  # c in t = c/(x² + c), chosen for the fewest terms
    core_scale: int
    band_edges: tuple[float, ...]  # in y, above the strip; borders.py lowers each a little
    gaussian_below: float  # from this y, fitting V whole is cheaper than adding exp(-x²)
    samples: tuple[int, int]  # in t and in y, for each band


TIERS: tuple[Tier, ...] = (
    Tier(
        name="standard",
        bits=53,
        convergents=(1, 2, 3, 4, 5),
        convergent_error=9e-7,
        gaussian_error=5e-8,
        fit_error=8e-7,
        gradient_error=8e-6,
        strip_height_log2=-24,
        strip_scale=6,
        core_scale=24,
        band_edges=(2**-19, 2**-15, 2**-11, 2**-7, 2**-4, 0.25, 0.5, 1, 1.5, 2.25, 3.25, 4.5),
        gaussian_below=2**-19,
        samples=(96, 12),
    ),
    Tier(
        name="precise",
        bits=53,
        convergents=(1, 2, 3, 4, 6, 8, 11),
        convergent_error=6e-14,
        gaussian_error=5e-15,
        fit_error=5e-14,
        gradient_error=5e-12,
        strip_height_log2=-28,
        strip_scale=24,
        core_scale=32,
        band_edges=(2**-17, 2**-10, 2**-6, 2**-3, 0.5, 1, 1.5, 2.25, 3.25, 4.5, 6),
        gaussian_below=2**-6,
        samples=(128, 18),
    ),
    Tier(
        name="single",
        bits=24,
        convergents=(1, 2, 3, 4, 5),
        convergent_error=3.5e-6,
        gaussian_error=3e-7,
        fit_error=2.5e-6,
        gradient_error=None,
        strip_height_log2=-16,
        strip_scale=10,
        core_scale=16,
        band_edges=(2**-10, 2**-6, 2**-3, 0.25, 0.5, 1, 1.5, 2.25, 3.25, 4.5),
        gaussian_below=0.25,
        samples=(96, 12),
    ),
)

# The core of kernels/lines/derivatives.hpp. Its w″ = -2(w + z·w′) magnifies the error of w′ by 10,
# and leaves the sums of lines most of their 1e-4.
TIERS += (replace(TIERS[0], name="curvature", gradient_error=2.5e-6),)
