"""The whole programs among the fenced blocks of a Markdown page."""

import os
import re
import shlex
import shutil
from dataclasses import dataclass

from harness import PROJECT, SOURCE_ROOT


@dataclass(frozen=True)
class Language:
    cmake_name: str
    file_name: str
    variable: str  # Names the compiler, here as for Meson and CMake.
    standard: str

    @property
    def compiler(self):
        """The command, or an empty list if the build has no compiler for the language."""
        return shlex.split(os.environ.get(self.variable, ""))


LANGUAGES = {
    "cpp": Language("CXX", "host.cpp", "CXX", "-std=c++20"),
    "c": Language("C", "host.c", "CC", "-std=c99"),
    "fortran": Language("Fortran", "host.f90", "FC", "-std=f2008"),
}


@dataclass(frozen=True)
class Snippet:
    fence: str
    text: str

    @property
    def language(self):
        return LANGUAGES[self.fence]

    @property
    def prints(self):
        """The output that a comment "Prints: ..." promises, or None."""
        promise = re.search(r"(?://|!) Prints: (.*)", self.text)
        return promise[1] if promise else None

    def write(self, folder):
        path = folder / self.language.file_name
        path.write_text(self.text, encoding="utf-8")
        return path


def programs(page):
    """Those in the languages that have a compiler."""
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
    return [
        Snippet(fence, text)
        for fence, text in blocks
        if fence in LANGUAGES
        and LANGUAGES[fence].compiler
        and re.search(r"^(int main\(|program )", text, re.M)
    ]


def hosts():
    """The program of "Getting started" for each language that has a compiler."""
    found = programs(SOURCE_ROOT / "docs" / "start.md")
    wanted = [fence for fence, language in LANGUAGES.items() if language.compiler]
    assert [snippet.fence for snippet in found] == wanted
    assert all(snippet.prints for snippet in found)
    return found


def copy_project(folder):
    """Returns a copy of the outside project, completed with those programs."""
    project = shutil.copytree(PROJECT, folder / "project")
    for snippet in hosts():
        snippet.write(project)
    return project
