"""Times the step from parsed HITRAN lines to a cross-section, beside HAPI's own."""

import argparse
import contextlib
import io
import statistics
import sys
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

import numpy as np

import simdvoigt

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "examples"))
import hitran_lines
from example_support import read_lines, run, uniform_grid

KELVIN, ATM = 296.0, 1.0
STEP, WING = 0.01, 25.0  # cm⁻¹


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="a HITRAN .par file of one molecule")
    path = parser.parse_args().file
    lines = hitran_lines.read_par(path)
    import hapi  # by now its banner has gone by unseen

    grid = uniform_grid(np.floor(lines["nu"].min()), np.ceil(lines["nu"].max()), STEP)
    # HAPI writes a header beside each file that it reads, so it gets a copy.
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        Path(folder, "lines.par").write_text("".join(text + "\n" for _, text in read_lines(path)))
        hapi.db_begin(folder)
        start = time.perf_counter()
        _, expected = hapi.absorptionCoefficient_Voigt(
            SourceTables="lines",
            Environment={"T": KELVIN, "p": ATM},
            WavenumberGrid=grid,
            WavenumberWing=WING,
            WavenumberWingHW=0,
        )
        theirs = time.perf_counter() - start

    print(f"{lines['nu'].size} lines, {grid.size} points, one thread, {simdvoigt.active_isa()}\n")
    print("| Code | Time (ms) | HAPI / code | Largest difference, over the peak |")
    print("|---" * 4 + f"|\n| HAPI | {theirs * 1000:.0f} | | |")
    for accuracy in ("standard", "precise"):
        state = lines, grid, KELVIN, ATM
        call = partial(hitran_lines.cross_section, *state, cutoff=WING, accuracy=accuracy)
        ours = statistics.median(timeit.repeat(call, number=1, repeat=11))
        difference = np.max(abs(call() - expected)) / expected.max()
        times = f"{ours * 1000:.1f} | {theirs / ours:.0f}"
        print(f"| simdvoigt, {accuracy} | {times} | {difference:.0e} |")


if __name__ == "__main__":
    run(main)
