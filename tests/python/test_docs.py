"""Every fenced Python block of the documentation runs as it stands."""

import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
FENCED = re.compile(r"^ *```py(?:thon)?\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
BLOCKS = {
    f"{page.name}-{number}": textwrap.dedent(code)
    for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
    for number, code in enumerate(FENCED.findall(page.read_text(encoding="utf-8")), 1)
}


def test_blocks_are_found():
    assert "python.md-1" in BLOCKS


@pytest.mark.parametrize("name", BLOCKS)
def test_block_runs(name, tmp_path):
    command = [sys.executable, "-W", "error", "-c", BLOCKS[name]]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")
