"""A table of cross-sections over temperatures and pressures, computed on a Dask cluster."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from distributed import Client, LocalCluster, as_completed

import example_support
import hitran_lines
from cross_section import check_state, lines_and_grid, plot, spectrum_parser, sum_options
from example_support import Array, not_negative, outputs, positive, progress_bar, run
from hitran_lines import ParsedLines, cross_section


@contextlib.contextmanager
def connect(scheduler: str | None, workers: int | None) -> Iterator[Client]:
    """A client of the scheduler at an address, or else of new processes on this computer."""
    if scheduler:
        with Client(scheduler) as client:
            for module in (example_support, hitran_lines):
                client.upload_file(module.__file__)
            yield client
        return
    # Whoever reaches a scheduler can run code on it, so every port stays on loopback.
    cluster = LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )
    with cluster, Client(cluster) as client:
        yield client


def opacity_table(
    client: Client, lines: ParsedLines, grid: Array, kelvin: Array, atm: Array, **options: Any
) -> Array:
    """Cross-sections indexed by temperature, pressure and wavenumber.

    One chunk of lines is on the cluster at a time, with a task for each temperature and pressure.
    """
    table = np.zeros((kelvin.size, atm.size, grid.size))
    # The large arguments are sent once, and not with each task.
    (points,) = client.scatter([grid], hash=False)
    with progress_bar("summing") as progress:
        for index, chunk in enumerate(lines):
            (shared,) = client.scatter([chunk], hash=False)
            tasks = {}
            for i, j in np.ndindex(kelvin.size, atm.size):
                state = kelvin.item(i), atm.item(j)
                task = client.submit(cross_section, shared, points, *state, pure=False, **options)
                tasks[task] = i, j
            for task in as_completed(list(tasks)):
                table[tasks.pop(task)] += task.result()
                task.release()
                progress((index + 1 - len(tasks) / (kelvin.size * atm.size)) / lines.chunks)
            if not sys.stderr.isatty():  # A batch job's log gets lines in place of the bar.
                print(f"{(index + 1) / lines.chunks:.0%} Completed", flush=True)
    return table


def main() -> None:
    parser = spectrum_parser(__doc__, Path("opacity_table.npz"))
    add = parser.add_argument
    add("-T", "--temperatures", type=positive, nargs="+", required=True, metavar="K", help="in K")
    add(
        "-p",
        "--pressures",
        type=not_negative,
        nargs="+",
        required=True,
        metavar="ATM",
        help="in atm",
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, help="processes of the local cluster (one a core)")
    where.add_argument("--scheduler", help="the address of a running cluster, as tcp://HOST:PORT")
    args = parser.parse_args()
    if args.workers is not None and args.workers < 1:
        parser.error("--workers needs at least 1")
    kelvin, atm = np.array(args.temperatures), np.array(args.pressures)

    with (
        outputs(args.file, args.output, args.plot) as (archive, picture),
        lines_and_grid(args) as (lines, grid),
    ):
        for extreme in np.unique([kelvin.min(), kelvin.max()]):
            check_state(args, lines, grid, extreme, atm.min())
        with connect(args.scheduler, args.workers) as client:
            table = opacity_table(client, lines, grid, kelvin, atm, **sum_options(args))
        with archive.open("wb") as file:
            np.savez(file, temperature=kelvin, pressure=atm, wavenumber=grid, cross_section=table)
        hot_and_cold = kelvin.argmax(), kelvin.argmin()
        corners = [(i, j) for j in (atm.argmin(), atm.argmax()) for i in hot_and_cold]
        curves = {f"{kelvin[i]:g} K, {atm[j]:g} atm": table[i, j] for i, j in corners}
        plot(picture, f"{args.file.name}: the corners of the table", grid, curves)


if __name__ == "__main__":
    run(main)
