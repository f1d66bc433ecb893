"""What the examples share: option types, reading and writing files, and reporting errors."""

import argparse
import codecs
import contextlib
import math
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def run(main: Callable[[], None]) -> None:
    """Call main, and report bad input in one line."""
    try:
        main()
    except (OSError, ValueError, MemoryError) as error:
        file = getattr(error, "filename", None)
        text = f"{file}: {error.strerror}" if isinstance(error, OSError) and file else error
        sys.exit(f"{Path(sys.argv[0]).name}: error: {text}")


def positive(text: str) -> float:
    """The type of an option that is finite and above zero."""
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a number above zero")
    return float(text)


def uniform_grid(low: float, high: float, step: float) -> Array:
    """From low in equal steps, up to high itself where a step ends there."""
    if not -math.inf < low + step <= high < math.inf:
        raise ValueError(f"cannot go from {low:g} up to {high:g} in steps of {step:g}")
    return low + step * np.arange(int((high - low) / step + 1e-6) + 1, dtype=np.float64)


def read_lines(path: Path) -> list[tuple[int, str]]:
    """A text file's lines with their numbers, leaving out blank ones and # comments."""
    raw = path.read_bytes()
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Numbers and column names are ASCII, so a legacy code page need not be known.
    text = raw.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    if "\0" in text:
        raise ValueError(f"{path} is not text in UTF-8: unpack it, or save it as plain text")
    numbered = enumerate(text.splitlines(), 1)
    return [(n, line) for n, line in numbered if line.strip(" \t,;\x1a") and line[0] != "#"]


@contextlib.contextmanager
def outputs(source: Path, *paths: Path) -> Iterator[list[Path]]:
    """Give a draft to write for each path. The drafts take their places only if all goes well."""
    targets = [path.resolve() for path in paths]
    with contextlib.ExitStack() as stack:
        drafts = []
        for path, target in zip(paths, targets, strict=True):
            if [source.resolve(), *targets].count(target) > 1:
                raise ValueError(f"cannot write {path}: it is the input, or another output")
            if not target.parent.is_dir() or (target.exists() and not target.is_file()):
                raise ValueError(f"cannot write {path}: it is not a file in an existing folder")
            folder = stack.enter_context(tempfile.TemporaryDirectory(dir=target.parent))
            drafts.append(Path(folder, path.name))
        yield drafts
        for draft, target in zip(drafts, targets, strict=True):
            draft.replace(target)
    print("wrote", " and ".join(map(str, paths)))


def write_csv(path: Path, columns: dict[str, Array]) -> None:
    """A header of the columns' names, then their values."""
    table = np.column_stack(list(columns.values()))
    np.savetxt(path, table, fmt="%.12g", delimiter=",", header=",".join(columns), comments="")
