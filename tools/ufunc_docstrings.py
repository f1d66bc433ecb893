"""A Griffe extension that shows the ufuncs as functions, without building the package."""

import re
import runpy
from pathlib import Path

import griffe

DOCS = Path(__file__).resolve().parents[1] / "src/python/simdvoigt/_ufunc_docs.py"
MADE = re.compile(r"_ufuncs\.make\('([\w.]+)'\)")
SIGNED = re.compile(r"\w+\(([^)]*)\): (.)(.*)", re.DOTALL)


class Ufuncs(griffe.Extension):
    def on_module_members(self, *, mod: griffe.Module, **_: object) -> None:
        if mod.name.startswith("_"):
            return
        docstring = runpy.run_path(str(DOCS))["docstring"]
        for name, member in list(mod.members.items()):
            if isinstance(member, griffe.Attribute) and (made := MADE.fullmatch(str(member.value))):
                mod.set_member(name, as_function(member, docstring(made[1])))


def as_function(ufunc: griffe.Attribute, text: str) -> griffe.Function:
    """The text starts with the ufunc's signature."""
    parts = SIGNED.fullmatch(text)
    if parts is None:
        raise ValueError(f"the docstring of {ufunc.name} does not start with its signature")
    kind = griffe.ParameterKind.positional_only
    parameters = (griffe.Parameter(name, kind=kind) for name in parts[1].split(", "))
    function = griffe.Function(
        ufunc.name,
        parameters=griffe.Parameters(*parameters),
        lineno=ufunc.lineno,
        docstring=griffe.Docstring(parts[2].upper() + parts[3], parser="numpy"),
    )
    function.labels.add("ufunc")
    return function
