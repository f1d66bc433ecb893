"""What every example promises: help, errors of one line, and whole outputs or none."""

import os

import numpy as np
import pytest
from numpy.testing import assert_allclose

from example_support import outputs, read_lines, uniform_grid

EXAMPLES = {"cross_section.py": [], "h2_slab.py": [], "opacity_table.py": ["-T", 296, "-p", 1]}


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


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_text_as_people_save_it(tmp_path, encoding, newline):
    (tmp_path / "text").write_text(" 1\n# in Å\n\n,,\n2", encoding, newline=newline)
    assert read_lines(tmp_path / "text") == [(1, " 1"), (5, "2")]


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
