"""The absorption cross-section of a gas, from a HITRAN .par file."""

import argparse
import contextlib
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from example_support import (
    Array,
    fraction,
    is_undersampled,
    not_negative,
    outputs,
    positive,
    progress_bar,
    run,
    uniform_grid,
    write_csv,
)
from hitran_lines import (
    ParsedLines,
    cross_section,
    line_parameters,
    open_par,
    warn_of_unknown_energies,
)


def spectrum_parser(description: str, output: Path) -> argparse.ArgumentParser:
    """The options for the line list, the grid, the sum and the files to write."""
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    add("file", type=Path, help="a line list in HITRAN's format of 160 characters, plain or packed")
    add("--molecule", type=int, help="its HITRAN number, if the file has several")
    add("--range", type=float, nargs=2, metavar=("LOW", "HIGH"), help="in cm-1 (all the lines)")
    add("--step", type=positive, default=0.01, help="of the grid, in cm-1 (%(default)s)")
    add("--cutoff", type=positive, default=25, help="of each wing, in cm-1 (%(default)s)")
    add("--binned", action="store_true", help="give the mean over each step, which conserves area")
    add(
        "--self-fraction",
        type=fraction,
        default=0,
        metavar="X",
        help="the gas's mole fraction in air, for self-broadening: 1 is the pure gas (%(default)s)",
    )
    add("--accuracy", choices=["standard", "precise"], default="standard", help="of the sum")
    add("--output", type=Path, default=output, help="the numbers (%(default)s)")
    add("--plot", type=Path, default=output.with_suffix(".png"), help="the figure (%(default)s)")
    return parser


def sum_options(args: argparse.Namespace) -> dict[str, Any]:
    """Those that go to cross_section. check_state gives its warning, once for all the chunks."""
    names = "self_fraction", "binned", "cutoff", "accuracy"
    return {name: getattr(args, name) for name in names} | {"warn": False}


@contextlib.contextmanager
def lines_and_grid(args: argparse.Namespace) -> Iterator[tuple[ParsedLines, Array]]:
    """What the options describe."""
    with contextlib.ExitStack() as stack:
        with progress_bar("reading") as progress:
            lines = stack.enter_context(open_par(args.file, args.molecule, progress))
        first, last = lines.first, lines.last
        low, high = args.range or (np.floor(first), np.floor(last) + 1)
        grid = uniform_grid(low, high, args.step)
        if low > last + args.cutoff or high < first - args.cutoff:
            raise ValueError(f"no line reaches the range: they lie from {first:g} to {last:g} cm-1")
        print(f"{lines.count} lines, on {grid.size} points from {low:g} to {high:g} cm-1")
        yield lines, grid


def check_state(
    args: argparse.Namespace, lines: ParsedLines, grid: Array, kelvin: float, atm: float
) -> None:
    """Before any sum: refuse a state that the lines cannot take, and warn of a doubtful one."""
    narrow = 0
    for chunk in lines:
        parameters = line_parameters(chunk, kelvin, atm, args.self_fraction, warn=False)
        center, _, *widths = parameters.values()
        on_grid = (grid[0] <= center) & (center <= grid[-1])
        narrow += int(np.sum(on_grid & is_undersampled(args.step, *widths)))
    warn_of_unknown_energies(lines, kelvin)
    if narrow and not args.binned:
        warnings.warn(
            f"at {kelvin:g} K and {atm:g} atm, a step of {args.step:g} cm-1 is too coarse for "
            f"{narrow} of the lines, so their area comes out wrong: --binned conserves it, and a "
            "smaller --step resolves them",
            stacklevel=2,
        )


def outline(grid: Array, values: Array) -> tuple[Array, Array]:
    """The least and the greatest value in each stretch narrower than a pixel, to save memory."""
    starts = np.arange(0, grid.size, max(grid.size // 5000, 1))
    extremes = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
    return grid[starts].repeat(2), np.ravel(extremes, order="F")


def plot(path: Path, title: str, grid: Array, curves: dict[str, Array]) -> None:
    """Cross-sections on a logarithmic axis."""
    figure = Figure(figsize=(10, 4.5), dpi=150, layout="constrained")
    axes = figure.subplots()
    for label, values in curves.items():
        axes.plot(*outline(grid, values), linewidth=0.5, label=label)
    axes.set(title=title, xlabel="Wavenumber (cm⁻¹)", ylabel="Cross-section (cm²/molecule)")
    axes.set_xlim(grid[0], grid[-1])
    if any(values.any() for values in curves.values()):
        axes.set_yscale("log")
        # Gaussian wings would stretch the axis over 300 decades.
        peak = max(values.max() for values in curves.values())
        if axes.get_ylim()[0] < 1e-16 * peak:
            axes.set_ylim(1e-16 * peak, 5 * peak)
    figure.legend(loc="outside lower center", ncols=len(curves))
    figure.savefig(path, format=path.suffix[1:] or "png")


def main() -> None:
    parser = spectrum_parser(__doc__, Path("cross_section.csv"))
    add = parser.add_argument
    add("-T", "--temperature", type=positive, default=296, help="in K (%(default)s)")
    add("-p", "--pressure", type=not_negative, default=1, help="in atm (%(default)s)")
    args = parser.parse_args()
    kelvin, atm = args.temperature, args.pressure

    with (
        outputs(args.file, args.output, args.plot) as (table, picture),
        lines_and_grid(args) as (lines, grid),
    ):
        check_state(args, lines, grid, kelvin, atm)
        sigma, options = np.zeros(grid.size), sum_options(args)
        with progress_bar("summing") as progress:
            for index, chunk in enumerate(lines):
                options["progress"] = lambda done, index=index: progress(
                    (index + done) / lines.chunks
                )
                sigma += cross_section(chunk, grid, kelvin, atm, **options)
        print(f"peak of {sigma.max():.4g} cm2/molecule at {grid[sigma.argmax()]:.10g} cm-1")
        write_csv(table, {"wavenumber_cm-1": grid, "cross_section_cm2": sigma})
        plot(picture, args.file.name, grid, {f"{kelvin:g} K, {atm:g} atm": sigma})


if __name__ == "__main__":
    run(main)
