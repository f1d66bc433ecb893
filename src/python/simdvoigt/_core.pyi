import numpy as np
from numpy.typing import NDArray

version: str

def active_isa() -> str: ...

# The ufunc of that name in loops.cpp.
def make_ufunc(name: str, precise: bool, doc: str, /) -> np.ufunc: ...

# The arrays are contiguous, and each row of `lines` holds the fields of a simdvoigt::Line.
def add_lines(
    grid: NDArray[np.float64],
    lines: NDArray[np.float64],
    spectrum: NDArray[np.float64],
    cutoff: float | None,
    cutoff_halfwidths: float | None,
    subtract_pedestal: bool,
    direct: bool,
    precise: bool,
    threads: int,
    /,
) -> None: ...
