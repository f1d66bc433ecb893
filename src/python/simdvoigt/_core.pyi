from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from ._sum_arguments import Array
from ._sum_options import CoreOptions, Progress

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

# A contiguous grid, whether it holds the edges of bins, and the options.
Setting: TypeAlias = tuple[Array, bool, CoreOptions]

class Plan: ...  # a capsule

def make_plan(function: str, setting: Setting, /) -> Plan: ...

# A read-only view of the plan's own copy.
def grid_of_plan(plan: Plan, /) -> Array: ...

# Adds the sum, or with `steps` its jvp, to the spectrum or to new zeros. `function` starts each
# message. It returns None, having done nothing, unless the arguments are plain (see columns.hpp)
# and fit each other. If a signal's handler or `progress` raises, the spectrum is unchanged, unless
# `restores` is false.
def add_to_spectrum(
    function: str,
    target: Plan | Setting,
    lines: Mapping[str, object],
    steps: Mapping[str, object] | None,
    spectrum: Array | None,
    progress: Progress | None,
    restores: bool = True,
    /,
) -> Array | None: ...

# The vjp. Each gradient has a number for each line in each layer, in the weights' memory order.
def write_gradients(
    function: str,
    plan: Plan,
    lines: Mapping[str, object],
    weights: Array,
    gradients: dict[str, Array],
    progress: Progress | None,
    /,
) -> None: ...
