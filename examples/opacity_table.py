"""A table of cross-sections over temperatures and pressures, computed on a Dask cluster."""

import contextlib
import itertools
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from distributed import Client, LocalCluster, progress

import example_support
import hitran_lines
from cross_section import lines_and_grid, plot, spectrum_parser
from example_support import Array, outputs, positive, run
from hitran_lines import LineList, cross_section, isotopologue_data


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
    client: Client, lines: LineList, grid: Array, kelvin: Array, atm: Array, cutoff: float
) -> Array:
    """Cross-sections indexed by temperature, pressure and wavenumber, with a task for each pair."""
    # The large arguments are sent once, and not with each task.
    shared = client.scatter([lines, grid], hash=False)
    tasks = [
        client.submit(cross_section, *shared, *state, cutoff=cutoff)
        for state in itertools.product(kelvin.tolist(), atm.tolist())
    ]
    progress(tasks)
    print()
    return np.reshape(client.gather(tasks), (kelvin.size, atm.size, grid.size))


def main() -> None:
    parser = spectrum_parser(__doc__, Path("opacity_table.npz"))
    add = parser.add_argument
    add("-T", "--temperatures", type=positive, nargs="+", required=True, metavar="K", help="in K")
    add("-p", "--pressures", type=positive, nargs="+", required=True, metavar="ATM", help="in atm")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, help="processes of the local cluster (one a core)")
    where.add_argument("--scheduler", help="the address of a running cluster, as tcp://HOST:PORT")
    args = parser.parse_args()
    if args.workers is not None and args.workers < 1:
        parser.error("--workers needs at least 1")
    kelvin, atm = np.array(args.temperatures), np.array(args.pressures)

    with outputs(args.file, args.output, args.plot) as (archive, picture):
        lines, grid = lines_and_grid(args)
        for extreme in (kelvin.min(), kelvin.max()):
            isotopologue_data(lines, extreme)  # refuses a temperature before any work starts
        with connect(args.scheduler, args.workers) as client:
            table = opacity_table(client, lines, grid, kelvin, atm, args.cutoff)
        with archive.open("wb") as file:
            np.savez(file, temperature=kelvin, pressure=atm, wavenumber=grid, cross_section=table)
        hot_and_cold = kelvin.argmax(), kelvin.argmin()
        corners = [(i, j) for j in (atm.argmin(), atm.argmax()) for i in hot_and_cold]
        curves = {f"{kelvin[i]:g} K, {atm[j]:g} atm": table[i, j] for i, j in corners}
        plot(picture, f"{args.file.name}: the corners of the table", grid, curves)


if __name__ == "__main__":
    run(main)
