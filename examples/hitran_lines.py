"""From a HITRAN .par file to a cross-section, in chunks of lines, so that memory stays small.

HAPI (pip install hitran-api) knows the masses and partition sums, and simdvoigt does the sum.
"""

import contextlib
import io
import itertools
import math
import re
import tempfile
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

import simdvoigt
from example_support import Array, Progress, stream_lines

with contextlib.redirect_stdout(io.StringIO()):  # HAPI prints a banner
    import hapi

LineList = dict[str, NDArray[Any]]  # columns, under HAPI's names
# The fields that start a record, with their widths.
FIELDS = {
    "molec_id": 2,
    "local_iso_id": 1,
    "nu": 12,
    "sw": 10,
    "a": 10,
    "gamma_air": 5,
    "gamma_self": 5,
    "elower": 10,
    "n_air": 4,
    "delta_air": 8,
}
NUMBERS = ["nu", "sw", "gamma_air", "gamma_self", "elower", "n_air", "delta_air"]
# The molecule, the isotopologue, eight numbers, and the rest.
RECORD = re.compile(r"([ \d]\d[\dA-Z][-+ \d.EeD#]{64}).{93}", re.ASCII)
CHUNK_LINES = 100_000
REFERENCE_KELVIN = 296.0
C2 = 1.438776877  # the second radiation constant hc/k in cm·K, from CODATA


def fortran_number(cell: bytes) -> float:
    """Fortran may write an exponent with a D, or with no letter. A missing value gives NaN."""
    if cell.strip() in (b"", b"#"):
        return math.nan
    return float(re.sub(rb"(?<=\d)(?=[-+]\d)|D", b"E", cell))


def to_numbers(cells: NDArray[np.bytes_], line_numbers: list[int], name: str, path: Path) -> Array:
    """One field of each record."""
    with contextlib.suppress(ValueError):
        return cells.astype(np.float64)
    values = np.empty(cells.size)
    for index, cell in enumerate(cells.tolist()):
        try:
            values[index] = fortran_number(cell)
        except ValueError:
            place = f"{path}, line {line_numbers[index]}"
            fault = f"{name} is {cell.decode()!r}, not a number"
            raise ValueError(f"{place}: {fault}; even HAPI cannot read {path}") from None
    return values


def parse_chunks(path: Path, progress: Progress | None) -> Iterator[LineList]:
    """All the records. The column "record" counts them from 1."""
    lines = stream_lines(path, progress)
    for first in itertools.count(1, CHUNK_LINES):
        line_numbers, starts = [], []
        for number, line in itertools.islice(lines, CHUNK_LINES):
            if not (record := RECORD.match(line)):
                raise ValueError(f"{path}, line {number}: not a HITRAN record of 160 characters")
            line_numbers.append(number)
            starts.append(record[1])
        if not starts:
            return
        layout = [(name, f"S{width}") for name, width in FIELDS.items()]
        cells = np.frombuffer("".join(starts).encode(), layout)
        chunk: LineList = {
            name: to_numbers(cells[name], line_numbers, name, path) for name in NUMBERS
        }
        chunk["molec_id"] = cells["molec_id"].astype(np.int8)
        # The isotopologues are 1 to 9, then 0, then the letters.
        code = cells["local_iso_id"].view(np.int8)
        digit = np.where(code == ord("0"), 10, code - ord("0"))
        chunk["local_iso_id"] = np.where(code >= ord("A"), code - ord("A") + 11, digit)
        chunk["record"] = first + np.arange(cells.size)
        yield chunk


def check_values(lines: LineList, names: list[str], path: Path | str) -> None:
    """Refuse a record that lacks one of these fields, or has a negative width."""
    for name in names:
        usable = np.isfinite(lines[name]) & ((lines[name] >= 0) | ("gamma" not in name))
        if not usable.all():
            bad = usable.argmin()
            fault = f"no {name}" if np.isnan(lines[name][bad]) else f"{name} = {lines[name][bad]}"
            raise ValueError(f"{path}: record {lines['record'][bad]} has {fault}")


@dataclass
class ParsedLines:
    """The lines of one molecule, kept on disk. Each pass over them yields the same chunks."""

    file: IO[bytes]
    chunks: int = 0
    count: int = 0
    first: float = math.inf  # the lowest wavenumber
    last: float = -math.inf

    def append(self, lines: LineList) -> None:
        layout = [(name, column.dtype) for name, column in lines.items()]
        np.save(self.file, np.rec.fromarrays(list(lines.values()), layout))
        self.chunks += 1
        self.count += lines["nu"].size
        self.first = min(self.first, lines["nu"].min())
        self.last = max(self.last, lines["nu"].max())

    def __iter__(self) -> Iterator[LineList]:
        self.file.seek(0)
        for _ in range(self.chunks):
            table = np.load(self.file)
            yield {name: table[name].copy() for name in table.dtype.names}


@contextlib.contextmanager
def open_par(
    path: Path, molecule: int | None = None, progress: Progress | None = None
) -> Iterator[ParsedLines]:
    """Read and check the whole file. Of several molecules, one is chosen by its HITRAN number."""
    with tempfile.TemporaryFile() as file:
        parsed, present, left_out = ParsedLines(file), set(), 0
        for chunk in parse_chunks(path, progress):
            present |= set(np.unique(chunk["molec_id"]).tolist())
            chosen = chunk["molec_id"] == (min(present) if molecule is None else molecule)
            # Such a line has no Doppler width, and its strength cannot be scaled.
            at_zero = chosen & (chunk["nu"] <= 0)
            left_out += int(at_zero.sum())
            lines = {name: column[chosen & ~at_zero] for name, column in chunk.items()}
            check_values(lines, [name for name in NUMBERS if name != "gamma_self"], path)
            if lines["nu"].size:
                parsed.append(lines)
        if len(present) > 1 if molecule is None else present and molecule not in present:
            choice = "choose one with --molecule"
            raise ValueError(f"{path} has the molecules {sorted(present)}: {choice}")
        if not parsed.count:
            raise ValueError(f"{path} holds no lines" + (" above 0 cm-1" if left_out else ""))
        if left_out:
            lines_are = "1 line is" if left_out == 1 else f"{left_out} lines are"
            warnings.warn(f"{path}: {lines_are} at 0 cm-1 or below, and left out", stacklevel=3)
        yield parsed


def read_par(path: Path, molecule: int | None = None) -> LineList:
    """The same lines at once, for a list that fits in memory."""
    with open_par(path, molecule) as parsed:
        chunks = list(parsed)
    return {name: np.concatenate([chunk[name] for chunk in chunks]) for name in chunks[0]}


def isotopologue_data(lines: LineList, kelvin: float) -> tuple[Array, Array]:
    """For each line: the mass in daltons, and the ratio of partition sums Q(296 K)/Q(T)."""
    molecule, isotopologues = int(lines["molec_id"][0]), lines["local_iso_id"]
    mass, ratio = np.zeros((2, isotopologues.max() + 1))
    for number in np.unique(isotopologues).tolist():
        name = f"isotopologue {number} of molecule {molecule}"
        try:
            mass[number] = hapi.molecularMass(molecule, number)
            reference, actual = hapi.partitionSum(molecule, number, [REFERENCE_KELVIN, kelvin])
        except KeyError:
            raise ValueError(f"HAPI does not know {name}") from None
        except Exception as error:  # HAPI raises nothing narrower
            raise ValueError(f"HAPI has no partition sum for {name}: {error}") from error
        if not min(reference, actual) > 0:
            raise ValueError(
                f"HAPI's partition sum for {name} ({hapi.moleculeName(molecule)}) is zero, "
                "so its lines cannot be scaled to a temperature"
            )
        ratio[number] = reference / actual
    return mass[isotopologues], ratio[isotopologues]


def warn_of_unknown_energies(chunks: Iterable[LineList], kelvin: float) -> None:
    """HITRAN marks an unknown lower-state energy with a negative one. 296 K needs none."""
    if kelvin == REFERENCE_KELVIN:
        return
    if count := sum(np.count_nonzero(lines["elower"] < 0) for lines in chunks):
        warnings.warn(
            f"the lower-state energy of {count} of the lines is unknown (below 0), so their "
            f"strength at {kelvin:g} K may be far off",
            stacklevel=3,
        )


def line_parameters(
    lines: LineList, kelvin: float, atm: float, self_fraction: float = 0, warn: bool = True
) -> dict[str, Array]:
    """The arguments of simdvoigt.add_lines, for the gas at this mole fraction in air.

    A caller that has warned of unknown energies for the whole list turns `warn` off.
    """
    if warn:
        warn_of_unknown_energies([lines], kelvin)
    nu = lines["nu"]
    mass, partition_ratio = isotopologue_data(lines, kelvin)
    boltzmann = np.exp(C2 * lines["elower"] * (1 / REFERENCE_KELVIN - 1 / kelvin))
    stimulated = np.expm1(-C2 * nu / kelvin) / np.expm1(-C2 * nu / REFERENCE_KELVIN)
    # A record has no shift or exponent for the gas itself. As in HAPI, they are zero and air's.
    gamma = (1 - self_fraction) * lines["gamma_air"]
    if self_fraction:
        check_values(lines, ["gamma_self"], "self-broadening")
        gamma += self_fraction * lines["gamma_self"]
    return {
        "center": nu + atm * (1 - self_fraction) * lines["delta_air"],
        "strength": lines["sw"] * partition_ratio * boltzmann * stimulated,
        "doppler_hwhm": simdvoigt.hwhm_from_temperature(nu, kelvin, mass),
        "lorentz_hwhm": atm * gamma * (REFERENCE_KELVIN / kelvin) ** lines["n_air"],
    }


def cross_section(
    lines: LineList,
    grid: Array,
    kelvin: float,
    atm: float,
    self_fraction: float = 0,
    binned: bool = False,
    warn: bool = True,
    **options: Any,
) -> Array:
    """In cm²/molecule, on a grid in cm⁻¹. The options go to simdvoigt's sum.

    If `binned`, the values are means over bins around the grid's points, which are evenly spaced.
    """
    options |= line_parameters(lines, kelvin, atm, self_fraction, warn)
    if not binned:
        return simdvoigt.add_lines(grid, **options)
    half_step = (grid[-1] - grid[0]) / (grid.size - 1) / 2
    return simdvoigt.add_lines_binned(np.append(grid - half_step, grid[-1] + half_step), **options)
