#!/usr/bin/env python3
"""Checks the library's symbol tables.

check_symbols.py NM exports SHARED_LIBRARY INCLUDE_FOLDER
check_symbols.py OBJDUMP exports DLL INCLUDE_FOLDER
check_symbols.py NM back-ends ARCHIVE...
check_symbols.py NM vector-calls ARCHIVE LETTER
"""

import re
import subprocess
import sys
from itertools import product
from pathlib import Path

# Back ends built with flags beyond the baseline, whose code must never run in another's place.
FLAGGED = ("avx2", "avx512")
# It holds two calls and no arithmetic.
HARMLESS = {"__clang_call_terminate"}
# The instruction sets of x86-64's vector ABI.
REGISTER_BYTES = {"b": 16, "c": 32, "d": 32, "e": 64}
ALLOCATORS = re.compile(r"operator new|^(malloc|calloc|realloc|aligned_alloc|posix_memalign|mmap)$")


def symbols(nm: str, path: str, kinds: str, *options: str) -> set[str]:
    """The demangled names whose type letter is among `kinds`."""
    listing = subprocess.run(
        [nm, "--demangle", *options, path], check=True, capture_output=True, text=True
    ).stdout
    return set(re.findall(rf"^[0-9a-f ]+ [{kinds}] (.+)$", listing, re.MULTILINE))


def dll_exports(objdump: str, path: str) -> set[str]:
    """The demangled names in a DLL's table of exports."""
    listing = subprocess.check_output([objdump, "-p", path], text=True)
    table = listing.partition("[Ordinal/Name Pointer] Table")[2].partition("\n\n")[0]
    names = re.findall(r"\] (\S+)$", table, re.MULTILINE)
    return set(subprocess.check_output(["c++filt", *names], input="", text=True).splitlines())


def check_exports(nm: str, library: str, include: str) -> list[str]:
    """The exported functions are those that the public headers declare."""
    headers = "".join(path.read_text("utf-8") for path in Path(include).glob("simdvoigt/*.h*"))
    declared = set(re.findall(r"(?<!#define )SIMDVOIGT_EXPORT\s[\w\s:*<>]*?(\w+)\(", headers))
    if library.endswith(".dll"):
        names = dll_exports(nm, library)
    else:
        names = symbols(nm, library, "A-Za-z", "--dynamic", "--defined-only")
    exported = {re.split(r"[(\[]", name)[0].rpartition("::")[2] for name in names}
    if "_ZGVbN2vv_simdvoigt_v" in exported:
        vectorisable = re.findall(r"VECTORISABLE SIMDVOIGT_EXPORT (\w+) (\w+)\(", headers)
        for (kind, name), (letter, size) in product(vectorisable, REGISTER_BYTES.items()):
            declared.add(f"_ZGV{letter}N{size // (4 if kind == 'float' else 8)}vv_{name}")
    if "voigt_batch" not in declared:
        return [f"found no declarations under {include}"]
    return [f"exported, but not public: {name}" for name in sorted(exported - declared)] + [
        f"public, but not exported: {name}" for name in sorted(declared - exported)
    ]


def check_back_ends(nm: str, *archives: str) -> list[str]:
    """No back end allocates, or has a weak function that the linker could give to other code."""
    paths = {Path(path).stem.removeprefix("libsimdvoigt_"): path for path in archives}
    weak = {name: symbols(nm, path, "W") - HARMLESS for name, path in paths.items()}
    faults = []
    for name, path in paths.items():
        if name == "front":
            continue
        if name.startswith("vector_abi"):
            faults += [f"{name} defines {s}" for s in weak[name]]
            continue
        if f"simdvoigt::{name}::table" not in symbols(nm, path, "DR"):
            faults.append(f"{path} lacks its table")
        faults += [f"{name} calls {s}" for s in symbols(nm, path, "U") if ALLOCATORS.search(s)]
        if name in FLAGGED:
            # A name that does not tell its instruction set may also be defined by the host.
            faults += [f"{name} defines {s}" for s in weak[name] if name not in s]
            for other in weak.keys() - {name}:
                faults += [f"{name} and {other} share {s}" for s in weak[name] & weak[other]]
    return faults


def check_vector_calls(nm: str, archive: str, letter: str) -> list[str]:
    """A host's loops call the vector variants of their instruction set."""
    called = "\n".join(symbols(nm, archive, "U"))
    return [
        f"{archive} calls no variant {letter} of {name}"
        for name in ("simdvoigt_v", "simdvoigt_v_precise", "simdvoigt_v_float")
        if not re.search(rf"^_ZGV{letter}N\d+vv_{name}$", called, re.MULTILINE)
    ]


if __name__ == "__main__":
    program, mode, *arguments = sys.argv[1:]
    checks = {
        "exports": check_exports,
        "back-ends": check_back_ends,
        "vector-calls": check_vector_calls,
    }
    sys.exit("\n".join(checks[mode](program, *arguments)) or 0)
