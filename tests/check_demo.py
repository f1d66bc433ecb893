#!/usr/bin/env python3
"""Holds the demo's hydrogen, which it derives from formulas, to tabulated atomic data.

check_demo.py DEMO
"""

import csv
import math
import subprocess
import sys
import tempfile
from pathlib import Path

# Lyman α and β: the wavelength in Å, the oscillator strength, and Einstein's A in 1/s, as
# codes for damped absorbers quote them from NIST.
LINES = [(1215.67, 0.41641, 6.2648e8), (1025.722, 0.079142, 1.6725e8)]
COLUMN_DENSITY = 2e20  # 1/cm²
LIGHT_SPEED = 2.99792458e18  # Å/s
CLASSICAL_CROSS_SECTION = 0.026540  # πe²/(mc), in cm²·Hz


def wings(angstrom: float) -> float:
    """The optical depth in the lines' damping wings."""
    depth = 0.0
    for center, f, rate in LINES:
        hertz = LIGHT_SPEED * (1 / angstrom - 1 / center)
        depth += COLUMN_DENSITY * CLASSICAL_CROSS_SECTION * f * rate / (2 * math.pi * hertz) ** 2
    return depth


def main(demo: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "demo.csv")
        subprocess.run([demo, table], check=True)
        _, *rows = csv.reader(table.read_text().splitlines())
    depth = {round(float(row[0]), 3): float(row[1]) for row in rows}
    for (center, _, _), distance in zip(LINES, [10, 2], strict=True):
        # The demo leaves out fine structure, which moves a line by 0.014 Å. That cancels between
        # its two wings.
        points = [round(center + side * distance, 2) for side in (-1, 1)]
        ratio = math.sqrt(math.prod(depth[point] / wings(point) for point in points))
        print(f"{center} Å: {ratio:.4f} of the tabulated depth")
        if not abs(ratio - 1) < 0.005:
            sys.exit("That is not within 0.5%.")


if __name__ == "__main__":
    main(sys.argv[1])
