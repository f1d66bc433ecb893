"""Hosts of the build under test, once it is installed."""

import os
import unittest

from harness import MESON, PROJECT, SOURCE_ROOT, HostTest, run
from installation import Installation
from snippets import LANGUAGES, copy_project, hosts, programs

KIND = os.environ["LIBRARY_KIND"]
STATIC = KIND == "static"


class Installed(HostTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.installed = Installation(os.environ["BUILD_ROOT"], cls.work)

    def test_every_program_in_the_docs_through_pkg_config(self):
        pages = [*SOURCE_ROOT.glob("README.md"), *sorted(SOURCE_ROOT.glob("docs/*.md"))]
        for page in pages:
            for snippet in programs(page):
                with self.subTest(page=page.name, language=snippet.fence):
                    source = snippet.write(self.work)
                    host = self.installed.build_with_pkg_config(snippet.language, source)
                    self.check_snippet(snippet, host, STATIC, LD_LIBRARY_PATH=self.installed.libdir)

    def test_each_language_through_cmake(self):
        for snippet in hosts():
            with self.subTest(language=snippet.fence):
                host = self.installed.build_with_cmake(
                    snippet.language, snippet.write(self.work), WANTED_VERSION="0.1"
                )
                self.check_snippet(snippet, host, STATIC)

    def test_each_language_through_meson(self):
        project, build = copy_project(self.work), self.work / "build"
        run(MESON, "setup", build, project, PKG_CONFIG_PATH=self.installed.libdir / "pkgconfig")
        run(MESON, "compile", "-C", build, *(f"host_{snippet.fence}" for snippet in hosts()))
        for snippet in hosts():
            host = build / f"host_{snippet.fence}"
            self.check_snippet(snippet, host, STATIC, LD_LIBRARY_PATH=self.installed.libdir)

    def test_cmake_serves_a_request_for_any_release(self):
        for version in "0.2", "0.3":
            self.installed.build_with_cmake(
                LANGUAGES["cpp"], PROJECT / "bits.cpp", WANTED_VERSION=version
            )

    def test_cmake_refuses_what_is_not_installed(self):
        cpp, source = LANGUAGES["cpp"], PROJECT / "bits.cpp"
        with self.assertRaisesRegex(AssertionError, 'requested version "99"'):
            self.installed.build_with_cmake(cpp, source, WANTED_VERSION="99")
        if KIND == "shared":
            with self.assertRaisesRegex(AssertionError, "No STATIC library is installed"):
                self.installed.build_with_cmake(cpp, source, simdvoigt_USE_STATIC_LIBS="ON")

    def test_a_cpp17_host_is_pointed_to_the_c_header(self):
        cpp, source = LANGUAGES["cpp"], self.work / "cpp17.cpp"
        names = ("faddeeva", "hartmann_tran", "lines", "voigt")
        source.write_text("".join(f"#include <simdvoigt/{name}.hpp>\n" for name in names))
        with self.assertRaisesRegex(AssertionError, "include <simdvoigt/simdvoigt.h>") as refusal:
            self.installed.build_with_pkg_config(cpp, source, "-std=c++17")
        self.assertEqual(str(refusal.exception).count("error: "), 1)

        source.write_text(
            "#include <simdvoigt/simdvoigt.h>\nint main() { return simdvoigt_v(1, 1) < 0.3; }"
        )
        host = self.installed.build_with_pkg_config(cpp, source, "-std=c++17", "-O3")
        run(host, LD_LIBRARY_PATH=self.installed.libdir)

    def test_cmakes_c_target_leaves_a_hosts_standard_alone(self):
        source = self.work / "standard.cpp"
        source.write_text(
            "#include <simdvoigt/simdvoigt.h>\n#include <cstdio>\n"
            'int main() { std::printf("%ld %.4f", __cplusplus, simdvoigt_v(1, 0.5)); }'
        )
        for target, standard in ("simdvoigt::c", 201703), ("simdvoigt::simdvoigt", 202002):
            host = self.installed.build_with_cmake(
                LANGUAGES["cpp"], source, CMAKE_CXX_STANDARD=17, LIBRARY=target
            )
            self.assertEqual(run(host), f"{standard} 0.3549")

    @unittest.skipIf(STATIC, "a static library has nothing to install with a host")
    def test_a_host_that_cmake_installs_with_the_library_runs(self):
        snippet = next(snippet for snippet in hosts() if snippet.fence == "c")
        for target in "simdvoigt::c", "simdvoigt::simdvoigt":
            host = self.installed.build_with_cmake(
                snippet.language, snippet.write(self.work), BUNDLE="ON", LIBRARY=target
            )
            prefix = self.installed.scratch()
            run("cmake", "--install", host.parent, "--prefix", prefix)
            self.assertIn(str(prefix), run("ldd", prefix / "bin/host"))
            self.check_snippet(snippet, prefix / "bin/host", static=False)

    def test_a_vectorised_loop_links_as_cpp(self):
        source = self.work / "loop.cpp"
        source.write_text(
            (SOURCE_ROOT / "tests" / "c" / "host_loop.c").read_text("utf-8")
            + "int main() { double v[64] = {}; loop_over_v(v, v, v, 64); return v[9] < 0.99; }"
        )
        host = self.installed.build_with_pkg_config(
            LANGUAGES["cpp"], source, "-O3", "-march=native"
        )
        run(host, LD_LIBRARY_PATH=self.installed.libdir)

    def test_a_fast_math_host_gets_the_same_bits(self):
        host = self.installed.build_with_pkg_config(
            LANGUAGES["cpp"], PROJECT / "bits.cpp", "-O1", "-ffast-math"
        )
        self.check_bits(host, flush_to_zero=True, LD_LIBRARY_PATH=self.installed.libdir)


if __name__ == "__main__":
    unittest.main(verbosity=2)
