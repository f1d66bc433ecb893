"""What the examples share: option types, reading and writing files, and reporting to the user."""

import argparse
import bz2
import codecs
import contextlib
import gzip
import io
import lzma
import math
import sys
import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Progress = Callable[[float], object]  # takes the fraction done

# By the bytes that a file starts with, so that its name does not matter.
UNPACKERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
UNPACKING_ERRORS = EOFError, OSError, RuntimeError, lzma.LZMAError, zipfile.BadZipFile, zlib.error


def run(main: Callable[[], None]) -> None:
    """Call main, and report bad input, each warning and Ctrl-C in one line."""
    name = Path(sys.argv[0]).name
    warnings.showwarning = lambda text, *_: print(f"{name}: warning: {text}", file=sys.stderr)
    try:
        main()
    except (OSError, ValueError, MemoryError) as error:
        file = getattr(error, "filename", None)
        text = f"{file}: {error.strerror}" if isinstance(error, OSError) and file else error
        sys.exit(f"{name}: error: {text}")
    except KeyboardInterrupt:
        # Python then ends by the signal, which tells a shell's loop to stop too.
        sys.excepthook = lambda *_: print(f"{name}: interrupted", file=sys.stderr)
        raise


@contextlib.contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """Give a function that moves a bar. It shows only on a terminal, and if tqdm is installed."""
    try:
        from tqdm import tqdm
    except ImportError:
        yield lambda fraction: None
        return
    layout = "{l_bar}{bar}| {elapsed}<{remaining}"
    with tqdm(desc=label, total=1, bar_format=layout, disable=None, leave=False, miniters=0) as bar:
        yield lambda fraction: bar.update(fraction - bar.n)


def positive(text: str) -> float:
    """The type of an option that is finite and above zero."""
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a number above zero")
    return float(text)


def not_negative(text: str) -> float:
    """The type of an option that is finite, and zero or above."""
    if not 0 <= float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a number from zero up")
    return float(text)


def fraction(text: str) -> float:
    """The type of an option from 0 to 1."""
    if not 0 <= float(text) <= 1:
        raise argparse.ArgumentTypeError(f"{text} is not a number from 0 to 1")
    return float(text)


def uniform_grid(low: float, high: float, step: float) -> Array:
    """From low in equal steps, up to high itself where a step ends there."""
    if not -math.inf < low + step <= high < math.inf:
        raise ValueError(f"cannot go from {low:g} up to {high:g} in steps of {step:g}")
    return low + step * np.arange(int((high - low) / step + 1e-6) + 1, dtype=np.float64)


def is_undersampled(step: Array | float, doppler_hwhm: Array, lorentz_hwhm: Array) -> NDArray[Any]:
    """For each line, whether samples this far apart can miss its area by more than 1%."""
    # By Poisson's formula, the error is twice the profile's Fourier transform at 1/step.
    exponent = 2 * np.pi * lorentz_hwhm / step + (np.pi * doppler_hwhm / step) ** 2 / np.log(2)
    return np.asarray(2 * np.exp(-exponent) > 0.01)


def unpacked(file: io.BufferedReader, path: Path) -> Any:
    """A stream of what a gzip, bzip2, xz or zip file holds, or else the file itself."""
    start = file.peek(8)
    if not start.startswith(b"PK\x03\x04"):
        unpack = next((UNPACKERS[mark] for mark in UNPACKERS if start.startswith(mark)), None)
        return unpack(file) if unpack else file
    archive = zipfile.ZipFile(file)
    # macOS adds files of its own to an archive.
    names = [name for name in archive.namelist() if not name.startswith("__MACOSX/")]
    names = [name for name in names if not name.endswith(("/", ".DS_Store"))]
    if len(names) != 1:
        raise ValueError(f"{path} is an archive of {len(names)} files: give one, as plain text")
    return archive.open(names[0])


def encoding_of(start: bytes) -> str:
    """Numbers and column names are ASCII, so a legacy code page can pass for UTF-8."""
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without that mark, UTF-16 shows by the zero in each ASCII character.
    pattern = [byte == 0 for byte in start[:4]]
    for encoding in ("utf-16-le", "utf-16-be"):
        if pattern == [byte == 0 for byte in "ab".encode(encoding)]:
            return encoding
    return "utf-8-sig"


def stream_lines(path: Path, progress: Progress | None = None) -> Iterator[tuple[int, str]]:
    """A text file's lines with their numbers, leaving out blank ones and # comments."""
    with path.open("rb") as file:
        size = path.stat().st_size if progress and file.seekable() else 0
        try:
            stream = unpacked(file, path)
            with io.TextIOWrapper(stream, encoding_of(stream.peek(4)), errors="replace") as text:
                for number, line in enumerate(text, 1):
                    if "\0" in line:
                        raise ValueError(f"{path} is not text: unpack it, or save it as plain text")
                    if line.strip(" \t,;\x1a\n") and line[0] != "#":
                        yield number, line.rstrip("\n")
                    if progress and size and number % 10_000 == 0:
                        progress(file.tell() / size)
        except UNPACKING_ERRORS as error:
            raise ValueError(f"{path} cannot be read ({error}): try to unpack it") from error


def read_lines(path: Path) -> list[tuple[int, str]]:
    """All of those lines at once."""
    return list(stream_lines(path))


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
