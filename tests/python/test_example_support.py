"""What every example promises: help, errors of one line, and whole outputs or none."""

import bz2
import contextlib
import gzip
import io
import lzma
import os
import subprocess
import sys
import zipfile

import numpy as np
import pytest
from numpy.testing import assert_allclose

from example_support import outputs, read_lines, uniform_grid

EXAMPLES = {
    "cross_section.py": [],
    "h2_slab.py": [],
    "opacity_table.py": ["-T", 296, "-p", 1],
    "retrieval.py": [],
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_help(script, name):
    assert "--plot" in script(f"examples/{name}", "--help").stdout


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("text", [None, "a shopping list\n"], ids=["missing", "wrong"])
def test_a_bad_file_gives_one_line_and_no_output(script, tmp_path, name, text):
    if text:
        (tmp_path / "given").write_text(text)
    error = script(f"examples/{name}", "given", *EXAMPLES[name], status=1).stderr
    assert error.startswith(f"{name}: error: given")
    assert error.count("\n") == 1
    assert os.listdir(tmp_path) == (["given"] if text else [])


def test_a_failure_leaves_earlier_results_alone(tmp_path):
    table = tmp_path / "table"
    table.write_text("earlier")

    def fail_halfway():
        with outputs(tmp_path / "input", table, tmp_path / "plot") as drafts:
            drafts[0].write_text("later")
            raise OSError("full")

    with pytest.raises(OSError, match="full"):
        fail_halfway()
    assert os.listdir(tmp_path) == ["table"]
    assert table.read_text() == "earlier"


@pytest.mark.parametrize("name", ["input", "table", "folder", "pipe", "absent/plot"])
def test_outputs_that_are_refused(tmp_path, name):
    (tmp_path / "folder").mkdir()
    os.mkfifo(tmp_path / "pipe")
    paths = tmp_path / "input", tmp_path / "table", tmp_path / name
    with pytest.raises(ValueError, match="cannot write"), outputs(*paths):
        pass
    assert sorted(os.listdir(tmp_path)) == ["folder", "pipe"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_text_as_people_save_it(tmp_path, encoding, newline):
    (tmp_path / "text").write_text(" 1\n# in Å\n\n,,\n2", encoding, newline=newline)
    assert read_lines(tmp_path / "text") == [(1, " 1"), (5, "2")]


def zipped(content, names=("folder/", "folder/lines", "__MACOSX/._lines")):
    with zipfile.ZipFile(memory := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, content)
    return memory.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zipped])
def test_packed_files_whole_and_damaged(tmp_path, pack):
    path, lines = tmp_path / "packed", [(n, str(n**3)) for n in range(1, 300)]
    packed = pack("\r\n".join(text for _, text in lines).encode("utf-16"))
    path.write_bytes(packed)
    assert read_lines(path) == lines
    middle = len(packed) // 2
    for damaged in (packed[:middle], packed[:middle] + bytes(20) + packed[middle + 20 :]):
        path.write_bytes(damaged)
        with pytest.raises(ValueError, match=r"packed .*unpack it"):
            read_lines(path)


def test_an_archive_of_several_files(tmp_path):
    (tmp_path / "two").write_bytes(zipped(b"1", ["a", "b"]))
    with pytest.raises(ValueError, match="an archive of 2 files"):
        read_lines(tmp_path / "two")


def test_a_terminal_shows_a_bar(par_file, pytestconfig, tmp_path):
    pty, termios = pytest.importorskip("pty"), pytest.importorskip("termios")
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    command = [sys.executable, pytestconfig.rootpath / "examples/cross_section.py", par_file]
    subprocess.run(command, cwd=tmp_path, stderr=terminal, check=True)
    os.close(terminal)
    shown = b""
    with open(screen, "rb", buffering=0) as file, contextlib.suppress(OSError):
        while text := file.read(4096):
            shown += text
    assert b"summing:   0%|" in shown


def test_a_binary_file_is_refused(tmp_path):
    (tmp_path / "packed").write_bytes(b"\x1f\x8b\x08\0")
    with pytest.raises(ValueError, match="unpack it"):
        read_lines(tmp_path / "packed")


def test_a_grid_reaches_its_end_without_passing_it():
    assert_allclose(uniform_grid(0, 0.3, 0.1), [0, 0.1, 0.2, 0.3])
    assert_allclose(uniform_grid(0, 0.29, 0.1), [0, 0.1, 0.2])


@pytest.mark.parametrize("ends", [(2, 1), (1, 1), (1, np.inf), (-np.inf, 1), (np.nan, 1)])
def test_ranges_that_are_refused(ends):
    with pytest.raises(ValueError, match="cannot go from"):
        uniform_grid(*ends, 0.1)
