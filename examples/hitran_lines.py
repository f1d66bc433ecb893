"""From a HITRAN .par file to a cross-section.

HAPI (pip install hitran-api) reads the file and knows the masses and partition sums; simdvoigt does
the sum.
"""

import contextlib
import io
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import simdvoigt
from example_support import Array, read_lines

with contextlib.redirect_stdout(io.StringIO()):  # HAPI prints a banner
    import hapi

LineList = dict[str, NDArray[Any]]  # columns, under HAPI's names
COLUMNS = ["molec_id", "local_iso_id", "nu", "sw", "elower", "gamma_air", "n_air", "delta_air"]
# The molecule, the isotopologue, eight numbers, and the rest.
RECORD = re.compile(r"[ \d]\d[\dA-Z][-+ \d.EeD#]{64}.{93}")
REFERENCE_KELVIN = 296.0
C2 = 1.438776877  # the second radiation constant hc/k in cm·K, from CODATA


@contextlib.contextmanager
def hapi_table(path: Path) -> Iterator[str]:
    """Load the file into HAPI, quietly, and give the table's name."""
    records = read_lines(path)
    if not records:
        raise ValueError(f"{path} holds no lines")
    for number, record in records:
        if not RECORD.match(record):
            raise ValueError(f"{path}, line {number}: not a HITRAN record of 160 characters")
    # HAPI writes a header beside each file that it reads, so it gets a copy.
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        copy = Path(folder, Path(folder).name + ".par")
        copy.write_text("".join(text + "\n" for _, text in records), "ascii", "replace")
        try:
            hapi.db_begin(folder)
        except Exception as error:  # HAPI raises nothing narrower
            raise ValueError(f"HAPI cannot read {path}: {error}") from error
        try:
            yield copy.stem
        finally:
            hapi.dropTable(copy.stem)


def read_par(path: Path, molecule: int | None = None) -> LineList:
    """The lines of one molecule, which needs its HITRAN number only if the file has several."""
    with hapi_table(path) as table:
        columns = dict(zip(COLUMNS, hapi.getColumns(table, COLUMNS), strict=True))
    for name, column in columns.items():
        if np.ma.is_masked(column):
            raise ValueError(f"{path}: record {np.argmax(column.mask) + 1} has no {name}")
    present = np.unique(columns["molec_id"]).tolist()
    if molecule is None and len(present) == 1:
        molecule = present[0]
    if molecule not in present:
        raise ValueError(f"{path} has the molecules {present}: choose one with --molecule")
    chosen = columns["molec_id"] == molecule
    return {name: np.asarray(column[chosen]) for name, column in columns.items()}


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
        except Exception as error:
            raise ValueError(f"HAPI has no partition sum for {name}: {error}") from error
        ratio[number] = reference / actual
    return mass[isotopologues], ratio[isotopologues]


def cross_section(lines: LineList, grid: Array, kelvin: float, atm: float, **options: Any) -> Array:
    """In cm²/molecule, in air, on a grid in cm⁻¹. The options go to simdvoigt.add_lines."""
    nu = lines["nu"]
    mass, partition_ratio = isotopologue_data(lines, kelvin)
    boltzmann = np.exp(C2 * lines["elower"] * (1 / REFERENCE_KELVIN - 1 / kelvin))
    stimulated = np.expm1(-C2 * nu / kelvin) / np.expm1(-C2 * nu / REFERENCE_KELVIN)
    return simdvoigt.add_lines(
        grid,
        center=nu + atm * lines["delta_air"],
        strength=lines["sw"] * partition_ratio * boltzmann * stimulated,
        doppler_hwhm=simdvoigt.hwhm_from_temperature(nu, kelvin, mass),
        lorentz_hwhm=atm * lines["gamma_air"] * (REFERENCE_KELVIN / kelvin) ** lines["n_air"],
        **options,
    )
