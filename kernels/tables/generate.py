"""Write the tables beside this file, or with --check confirm that they are current."""

import argparse
import sys
import textwrap
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import approximations
import hartmann_tran
from borders import EDGE_SLOPE, SHIFT_BITS, borders
from convergents import real_form
from fitting import Vector
from headers import header
from mpmath import mp, mpf
from tiers import TIERS, Tier


def literal(value: mpf | Decimal, bits: int) -> str:
    """The value rounded to `bits`, as a C++ hexadecimal float."""
    digits, exponent = float(mpf(str(value), prec=bits)).hex().split("p")
    return f"{digits.rstrip('0').rstrip('.')}p{exponent}{'F' if bits == 24 else ''}"


def wrapped(text: str) -> str:
    """The text in indented lines."""
    indent = " " * 4
    return textwrap.fill(
        text, 100, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
    )


def block(values: Vector, bits: int) -> str:
    """One row of a table."""
    return wrapped(" ".join(literal(v, bits) + "," for v in values))


def convergents_source() -> str:
    """One specialisation of Convergent for each order past the first that a tier uses."""

    def row(coefficients: list[Fraction]) -> str:
        assert all(Fraction(float(c)) == c for c in coefficients)
        return "    {" + ", ".join(repr(float(c)) for c in coefficients) + "},\n"

    text = ""
    for order in sorted({order for tier in TIERS for order in tier.convergents} - {1}):
        text += f"template <> struct Convergent<{order}> {{\n"
        for name, rows in real_form(order).items():
            text += f"  static constexpr double {name}[{len(rows)}][{len(rows[0])}] = {{\n"
            text += "".join(map(row, rows)) + "  };\n"
        text += "};\n"
    return header(text)


def inverse_pi_source() -> str:
    """Enough words for the product of the two largest doubles, and 192 bits after its point."""
    words = (2 * (1024 - 53) + 192) // 32 + 2
    with mp.workprec(32 * words + 64):
        bits = int(mp.ldexp(1 / mp.pi, 32 * words))
    text = " ".join(f"{bits >> 32 * k & 0xFFFFFFFF:#010x}," for k in reversed(range(words)))
    return header(
        "// The bits of 1/π after the point, 32 to a word.\n"
        f"inline constexpr unsigned inverse_pi[] = {{\n{wrapped(text)}\n}};\n"
    )


def tier_source(tier: Tier) -> str:
    """The struct that holds one tier's borders, bands and coefficients."""
    bits = tier.bits
    edges = borders(tier)
    bands = [approximations.strip(tier, edges), *approximations.core_bands(tier, edges)]
    entries, blocks, offset = [], [], 0
    for band in bands:
        fits = []
        for part, rows in zip(("V", "Im w", "dV/dx", "dV/dy"), band.fits, strict=False):
            y_terms = [sum(row[k] != 0 for row in rows) for k in range(0, len(rows[0]), 2)]
            fits.append(f"{{{offset}, {len(rows[0])}, {{{', '.join(map(str, y_terms))}}}}}")
            blocks.append(f"    // {part} below y = {float(band.y_end):g}")
            blocks += [block(row, bits) for row in rows]
            offset += len(rows) * len(rows[0])
        numbers = ", ".join(literal(v, bits) for v in (band.y_end, band.y_center, band.t_center))
        shapes = ",\n      ".join(fits)
        entries.append(f"{{{numbers}, {str(band.adds_gaussian).lower()},\n     {{{shapes}}}}}")
    most_terms = max(len(rows[0]) for band in bands for rows in band.fits)
    line = ",\n    "
    text = f"""struct {tier.name.title()} {{
  using Real = {"float" if bits == 24 else "double"};
  static constexpr int orders[] = {{{", ".join(map(str, tier.convergents))}}};
  static constexpr Real borders[] = {{{", ".join(f"{b:.8g}" for b in edges.circles)}}};
  static constexpr Real wing_slope = {edges.wing_slope:.8g};
  static constexpr Real edge_offset = {edges.edge_offset:.8g};
  static constexpr Real edge_slope = {EDGE_SLOPE};
  static constexpr Real last_edge = {edges.last_edge:.8g};
  static constexpr auto height_shift = {edges.height_shift << (bits - 1 - SHIFT_BITS):#x}U;
  static constexpr Real strip_scale = {tier.strip_scale};
  static constexpr Real core_scale = {tier.core_scale};
  static constexpr int most_terms = {most_terms};
  static constexpr double tolerance = {tier.fit_error};
  static constexpr Real exp[] = {{
{block(approximations.exp_polynomial(tier), bits)}
  }};
  static constexpr Band<Real> strip =
    {entries[0]};
  static constexpr Band<Real> bands[] = {{
    {line.join(entries[1:])},
  }};
  static constexpr Real coefficients[{offset} + widest_vector] = {{
{chr(10).join(blocks)}
  }};
}};
"""
    return header(text)


def main() -> int:
    """Return the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="compare, and write nothing")
    check = parser.parse_args().check
    with ProcessPoolExecutor() as pool:
        jobs = {tier.name: pool.submit(tier_source, tier) for tier in TIERS}
        jobs["hartmann_tran"] = pool.submit(hartmann_tran.source)
        sources = {name: job.result() for name, job in jobs.items()}
    sources["convergents"] = convergents_source()
    sources["inverse_pi"] = inverse_pi_source()
    stale = []
    for name, source in sources.items():
        path = Path(__file__).with_name(f"{name}.hpp")
        if not check:
            path.write_text(source, encoding="utf-8")
        elif not path.exists() or path.read_text(encoding="utf-8") != source:
            stale.append(path.name)
    if stale:
        print(f"out of date: {', '.join(stale)}", file=sys.stderr)
    return 1 if stale else 0


if __name__ == "__main__":
    sys.exit(main())
