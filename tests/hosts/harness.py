"""What the host tests share. meson.build passes the settings in the environment."""

import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

MESON = os.environ["MESON"]
PROJECT = Path(__file__).resolve().parent / "project"
SOURCE_ROOT = PROJECT.parents[2]

# Meson points this at its build folder, whose library would then stand in for those under test.
os.environ.pop("LD_LIBRARY_PATH", None)


def run(*command, cwd=None, **variables):
    """Returns the command's standard output. A failure raises AssertionError with all it wrote."""
    words = [str(word) for word in command]
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    result = subprocess.run(
        words, cwd=cwd, env=environment, capture_output=True, text=True, check=False
    )
    if result.returncode != 0:
        raise AssertionError(
            f"{shlex.join(words)} gave {result.returncode}:\n{result.stdout}{result.stderr}"
        )
    return result.stdout


def needed_libraries(binary):
    """The names of the shared libraries that a binary asks for, such as "libm"."""
    return re.findall(r"NEEDED.*\[([^.]+)\.", run("readelf", "--dynamic", binary))


class HostTest(unittest.TestCase):
    """Gives each class an empty folder, `work`, outside the source tree."""

    maxDiff = None

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="simdvoigt-hosts-")
        cls.addClassCleanup(folder.cleanup)
        cls.work = Path(folder.name)

    def check_snippet(self, snippet, binary, static, **variables):
        """The program prints what its page says, and holds or loads the library as asked."""
        output = run(binary, cwd=binary.parent, **variables)
        if snippet.prints is not None:
            self.assertEqual(output.split(), snippet.prints.split())
        self.assertEqual("libsimdvoigt" not in needed_libraries(binary), static)

    def check_bits(self, binary, flush_to_zero, **variables):
        """A build of project/bits.cpp gets the bits that the build under test gives."""
        state, *digests = run(binary, **variables).splitlines()
        self.assertEqual(state, "flush-to-zero " + ("on" if flush_to_zero else "off"))
        self.assertEqual(digests, run(os.environ["REFERENCE_BITS"]).splitlines()[1:])
