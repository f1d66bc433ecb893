"""An installed copy of the library, and the ways in which a host builds against it."""

import json
import re
import shlex
import tempfile
from pathlib import Path

from harness import MESON, PROJECT, run


class Installation:
    """Lies away from its configured prefix, as after a move."""

    def __init__(self, build, folder):
        self.folder = folder
        run(MESON, "install", "-C", build, "--no-rebuild", "--tags=runtime,devel", DESTDIR=folder)
        listed = json.loads(run(MESON, "introspect", build, "--buildoptions"))
        options = {option["name"]: option["value"] for option in listed}
        self.prefix = folder / options["prefix"].lstrip("/")
        self.libdir = self.prefix / options["libdir"]
        # Unlike the CMake package, the pkg-config file has to be told of the move.
        pc = self.libdir / "pkgconfig" / "simdvoigt.pc"
        pc.write_text(re.sub(r"(?m)^prefix=.*", f"prefix={self.prefix}", pc.read_text()))

    def pkg_config(self, *arguments):
        # With no other folder to search, a needless Requires line fails.
        output = run(
            "pkg-config",
            *arguments,
            "simdvoigt",
            PKG_CONFIG_LIBDIR=self.libdir / "pkgconfig",
            PKG_CONFIG_PATH="",
        )
        return shlex.split(output)

    def scratch(self):
        return Path(tempfile.mkdtemp(dir=self.folder))

    def build_with_pkg_config(self, language, source, *flags):
        """Returns the program. The flag -static also asks pkg-config for a static link."""
        folder = self.scratch()
        is_fortran = language.cmake_name == "Fortran"
        module = self.pkg_config("--variable=fortran_source") if is_fortran else []
        link = self.pkg_config("--cflags", "--libs", *(["--static"] if "-static" in flags else []))
        strict = [language.standard, "-Wall", "-Wextra", "-pedantic", "-Werror"]
        run(*language.compiler, *strict, *flags, *module, source, *link, "-o", "host", cwd=folder)
        return folder / "host"

    def build_with_cmake(self, language, source, **definitions):
        """Returns the program, from a project that has this language alone."""
        folder = self.scratch()
        definitions |= {
            "CMAKE_PREFIX_PATH": self.prefix,
            "LANGUAGE": language.cmake_name,
            "SOURCE": source,
        }
        settings = [f"-D{name}={value}" for name, value in definitions.items()]
        run("cmake", "-GNinja", "-S", PROJECT, "-B", folder, *settings)
        run("cmake", "--build", folder)
        return folder / "host"
