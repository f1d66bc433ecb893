"""The C library and the headers inside the package."""

import ctypes
from importlib import resources
from pathlib import Path

from . import _core


def installed(*parts: str) -> Path:
    """A file of the package. In an editable install it lies in the source or the build folder."""
    return Path(str(resources.files("simdvoigt").joinpath("/".join(parts))))


def get_include() -> str:
    """The folder to give a compiler with -I, so that it finds <simdvoigt/simdvoigt.h>."""
    return str(installed("include", "simdvoigt", "simdvoigt.h").parents[1])


def get_library_dir() -> str:
    """The folder to give a linker with -L, so that it finds -lsimdvoigt."""
    return str(installed("lib", _core.library_file).parent)


def attach() -> None:
    """Load the library by its full path, and give it to the extension."""
    library = ctypes.CDLL(str(installed("lib", _core.library_file)))
    _core.attach(ctypes.addressof(ctypes.c_char.in_dll(library, "simdvoigt_python_private")))


attach()
