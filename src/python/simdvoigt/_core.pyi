from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

version: str
library_file: str

# Takes the address of the Library of library.hpp. The other functions need that first.
def attach(address: int, /) -> None: ...
def active_isa() -> str: ...

# The ufunc of that name in loops.cpp.
def make_ufunc(name: str, doc: str, /) -> np.ufunc: ...

# Those of its inner loop for one type, and of its function of one point, or else 0.
def addresses(name: str, type_char: str, /) -> tuple[int, int]: ...

# See broadcast.hpp.
def address_of_run_over_axes() -> int: ...

# cutoff, cutoff_halfwidths, threshold, subtract_pedestal, direct, precise and threads.
Options: TypeAlias = tuple[float | None, float | None, float, bool, bool, bool, int]

# Runs the sum of that name. `lines` has an array for each field of a simdvoigt::Line or, for
# add_lines, of an HtLine. Each has any strides, and broadcasts to `line_count` lines in each layer
# of the spectrum. The grid and the spectrum are contiguous. If a signal's handler or `progress`
# raises, it is left partly written.
def add_to_spectrum(
    name: str,
    grid: NDArray[np.float64],
    lines: list[NDArray[np.float64]],
    line_count: int,
    spectrum: NDArray[np.float64],
    options: Options,
    progress: Callable[[float], object] | None,
    /,
) -> None: ...
