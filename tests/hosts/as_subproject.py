"""The library as a subproject of a Meson host that turns on fast maths and -march=native for all.

The library is compiled once. Relinking its objects gives each kind of library, to run in the host
and then to install.
"""

import unittest

from harness import MESON, PROJECT, SOURCE_ROOT, HostTest, needed_libraries, run
from installation import Installation
from snippets import LANGUAGES, copy_project, hosts

FAST_MATH = "-Ofast -ffast-math -funsafe-math-optimizations"


class Subproject(HostTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.project = copy_project(cls.work)
        cls.build = cls.project / "build"
        (cls.project / "subprojects").mkdir()
        (cls.project / "subprojects" / "simdvoigt").symlink_to(SOURCE_ROOT)
        options = ["--buildtype=release", "--force-fallback-for=simdvoigt"]
        flags = {"CXXFLAGS": f"{FAST_MATH} -march=native", "LDFLAGS": FAST_MATH}
        run(MESON, "setup", cls.build, cls.project, *options, **flags)

    def build_and_run(self, kind):
        """Checks the host's programs with this kind of library, and returns it installed."""
        run(MESON, "configure", self.build, f"-Dsimdvoigt:default_library={kind}")
        run(MESON, "compile", "-C", self.build)
        for snippet in hosts():
            self.check_snippet(snippet, self.build / f"host_{snippet.fence}", kind == "static")
        self.check_bits(self.build / "bits", flush_to_zero=True)
        print(kind, "with flush-to-zero:", run(self.build / "underflow"))
        return Installation(self.build, self.work / kind)

    def check_static_hosts(self, installed, flags, definitions):
        for snippet in hosts():
            language, source = snippet.language, self.project / snippet.language.file_name
            with self.subTest(language=snippet.fence):
                host = installed.build_with_pkg_config(language, source, *flags)
                self.check_snippet(snippet, host, static=True)
                host = installed.build_with_cmake(language, source, **definitions)
                self.check_snippet(snippet, host, static=True)

    def test_static_library_alone(self):
        self.check_static_hosts(self.build_and_run("static"), [], {})

    def test_both_libraries(self):
        installed = self.build_and_run("both")
        self.check_static_hosts(installed, ["-static"], {"simdvoigt_USE_STATIC_LIBS": "ON"})

        # Built for a fast-maths host, the shared library still leaves an ordinary one exact.
        host = installed.build_with_cmake(LANGUAGES["cpp"], PROJECT / "bits.cpp")
        self.assertIn("libsimdvoigt", needed_libraries(host))
        self.check_bits(host, flush_to_zero=False)
        self.assertNotIn("libgfortran", needed_libraries(installed.libdir / "libsimdvoigt.so"))


if __name__ == "__main__":
    unittest.main(verbosity=2)
