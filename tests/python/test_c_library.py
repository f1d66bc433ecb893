"""The C library and the headers that the package holds."""

import ctypes
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import simdvoigt

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses GNU's linker flags")

FOLDER = simdvoigt.get_library_dir()
LINK = [f"-I{simdvoigt.get_include()}", f"-L{FOLDER}", "-lsimdvoigt"]

HOST = """
#include <simdvoigt/simdvoigt.h>
#include <stdio.h>

int main(void) {
  const double x[] = {0, 1, 20};
  double v[3];
  const int status = simdvoigt_voigt_batch(x, 3, 0.5, v, SIMDVOIGT_STANDARD);
  printf("%a %a %a\\n", v[0], v[1], v[2]);
  return status;
}
"""


def compile_c(folder, source, output, *flags):
    (folder / "source.c").write_text(source)
    command = [os.environ.get("CC", "cc"), "-std=c99", "source.c", "-o", output, *flags]
    subprocess.run(command, cwd=folder, check=True)
    return folder / output


def test_a_c_program(tmp_path):
    host = compile_c(tmp_path, HOST, "host", *LINK, f"-Wl,-rpath,{FOLDER}")
    values = map(float.fromhex, subprocess.check_output(host, text=True).split())
    assert list(values) == simdvoigt.voigt([0, 1, 20], 0.5).tolist()


def test_an_extension_shares_the_copy_that_the_package_loaded(tmp_path):
    plugin = ctypes.CDLL(compile_c(tmp_path, HOST, "plugin.so", "-shared", "-fPIC", *LINK))
    assert plugin.main() == 0
    mapped = Path("/proc/self/maps").read_text().splitlines()
    assert len({line.split(maxsplit=5)[-1] for line in mapped if "libsimdvoigt" in line}) == 1


def test_the_extension_holds_no_kernels():
    library = Path(FOLDER, "libsimdvoigt.so")
    assert list(library.parent.iterdir()) == [library]
    assert Path(simdvoigt._core.__file__).stat().st_size < library.stat().st_size / 10


def test_another_libsimdvoigt_is_never_called(python, tmp_path, monkeypatch):
    """The other has the same names, is found first, is loaded first, and ends the process."""
    listing = subprocess.check_output(["nm", "-DP", "--defined-only", f"{FOLDER}/libsimdvoigt.so"])
    names = [line.split()[0] for line in listing.decode().splitlines()]
    source = "#include <stdlib.h>\n" + "".join(
        f"void {name}(void) {{ exit(9); }}\n" for name in names
    )
    other = compile_c(tmp_path, source, "libsimdvoigt.so", "-shared", "-fPIC")
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    code = f"""
        import ctypes
        ctypes.CDLL({other.name!r}, ctypes.RTLD_GLOBAL)
        import simdvoigt as s
        print(s.voigt_profile([0, 1], 1, 1)[0], s.add_lines([0], 0, 1, 1, 1)[0], s.active_isa())
    """
    expected = simdvoigt.voigt_profile(0, 1, 1), simdvoigt.add_lines([0], 0, 1, 1, 1)[0]
    assert python(code).split() == [*map(str, expected), simdvoigt.active_isa()]


@pytest.mark.parametrize("progress", [None, lambda fraction: None], ids=["plain", "progress"])
@pytest.mark.parametrize("name", ["add_lines", "add_lines_binned", "add_lines_by_layer"])
@pytest.mark.parametrize("order", ["C", "F"])
def test_sums_have_the_bits_of_the_c_functions(name, order, progress):
    layers = 3 if name == "add_lines_by_layer" else 1
    rng = np.random.default_rng(10)
    columns = rng.uniform([0, 0.1, 0.002, 0.01], [20, 2, 0.03, 0.1], (layers, 30_000, 4))
    grid = np.linspace(0, 20, 5001)
    size = grid.size - (name == "add_lines_binned")
    expected = np.array(rng.random((layers, size)), order=order)
    spectrum = expected.copy(order)

    lines = np.ascontiguousarray(columns if order == "C" else columns.swapaxes(0, 1))
    shape = [ctypes.c_size_t(layers), order == "F"] if layers > 1 else []
    function = getattr(ctypes.CDLL(f"{FOLDER}/libsimdvoigt.so"), f"simdvoigt_{name}")
    counts = ctypes.c_size_t(size), ctypes.c_size_t(lines.size // 4)
    assert (
        function(grid.ctypes, counts[0], lines.ctypes, counts[1], *shape, expected.ctypes, None)
        == 0
    )

    rows = slice(None) if layers > 1 else 0
    fields = [columns[rows, :, field].copy() for field in range(4)]
    getattr(simdvoigt, name)(grid, *fields, spectrum=spectrum[rows], progress=progress)
    assert_array_equal(spectrum, expected)
