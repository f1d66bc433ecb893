#!/usr/bin/env python3
"""The build option `backends`. Usage: check_option.py ONE_BACKEND ITS_NAME MESON SOURCE_ROOT"""

import os
import re
import signal
import subprocess
import sys
import tempfile
import unittest

PROGRAM, ISA, MESON, SOURCE_ROOT = sys.argv[1:]


def run(*command, **variables):
    environment = os.environ | variables
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


class Backends(unittest.TestCase):
    def test_one_back_end_runs_or_says_what_it_needs(self):
        # Forcing a back end that was left out changes neither outcome.
        for forced in ["", "neon" if ISA == "scalar" else "scalar"]:
            result = run(PROGRAM, ISA, SIMDVOIGT_ISA=forced)
            if result.stdout.startswith("present"):
                assert result.stdout.split() == ["present", ISA, "0.3549"]
                assert ("SIMDVOIGT_ISA=" in result.stderr) == (forced != "")
            else:
                assert result.returncode == -signal.SIGABRT
                assert f"this build needs a processor with {ISA}" in result.stderr

    def refusal(self, names):
        with tempfile.TemporaryDirectory() as build:
            result = run(MESON, "setup", build, SOURCE_ROOT, f"-Dbackends={names}")
        assert result.returncode != 0
        return result.stdout

    def test_an_unknown_name_is_refused(self):
        assert re.search("avx3.*avx512", self.refusal("scalar,avx3"))

    def test_an_empty_list_is_refused(self):
        assert re.search("backends is .*must name one of.*scalar", self.refusal(""))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
