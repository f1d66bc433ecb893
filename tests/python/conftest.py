import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import simdvoigt

# JAX reads this once, when it starts.
os.environ["JAX_NUM_CPU_DEVICES"] = "4"


def pytest_addoption(parser):
    parser.addoption(
        "--data", default="", help="a folder of real line lists; tests skip those cases without it"
    )


@pytest.fixture(scope="session")
def data(request):
    folder = request.config.getoption("--data")
    if not folder:
        pytest.skip("needs real line lists: pass --data DIR")
    return Path(folder).resolve(strict=True)


@pytest.fixture(params=[simdvoigt, simdvoigt.precise], ids=["standard", "precise"])
def tier(request):
    """The module with the ufuncs of one accuracy."""
    return request.param


@pytest.fixture
def script(pytestconfig, tmp_path):
    """Runs one of the project's scripts from tmp_path, and checks its exit status."""

    def run(name, *arguments, status=0):
        command = [sys.executable, pytestconfig.rootpath / name, *map(str, arguments)]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == status, result.stderr
        return result

    return run


@pytest.fixture
def python(tmp_path):
    """Runs code in a new interpreter from tmp_path, and returns what it prints."""

    def run(code):
        command = [sys.executable, "-c", textwrap.dedent(code)]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stdout.strip()

    return run


@pytest.fixture
def par_file(tmp_path):
    """Two made-up lines of carbon monoxide in HITRAN's format, alone in their folder."""
    starts = [
        " 51 2100.000000 2.000E-19 1.000E+01.06000.070  100.00000.70-.003000",
        " 52 2101.500000 1.000E-19 1.000E+01.05000.070  900.00000.750.002000",
    ]
    end = "000000 0 0 0 0 0 0     3.0    1.0"
    path = tmp_path / "input" / "two lines.par"
    path.parent.mkdir()
    path.write_text("".join(start.ljust(160 - len(end)) + end + "\n" for start in starts))
    return path
