"""Reads the standard tier's numbers from the headers that the library is compiled from."""

import ast
import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent


class Refusal(Exception):
    """The proof does not go through."""


def require(condition: bool, what: str) -> None:
    if not condition:
        raise Refusal(f"the proof needs that {what}")


@dataclass(frozen=True)
class Band:
    """The fit of V in the strip or in one band of the core."""

    y_end: float
    y_center: float
    t_center: float
    adds_gaussian: bool
    columns: list[list[float]]  # [k][j] multiplies (t - t_center)^k·(y - y_center)^j


@dataclass(frozen=True)
class Tables:
    """The numbers that kernels/tables/layout.hpp describes."""

    orders: list[int]
    borders: list[float]
    wing_slope: float
    edge_offset: float
    edge_slope: float
    last_edge: float
    height_shift: int
    strip_scale: float
    core_scale: float
    exp: list[float]
    strip: Band
    bands: list[Band]
    numerators: dict[int, list[list[float]]]  # by order; [k][j] multiplies s^k·y^2j
    denominators: dict[int, list[list[float]]]


@dataclass(frozen=True)
class Backend:
    """The settings that kernels/lanes/scalar.hpp describes."""

    fused: bool
    divides: bool
    is_avx512: bool


def constant(text: str, name: str) -> Any:
    """The initialiser of a constant, with lists for its braces."""
    found = re.findall(rf"static constexpr \S+ {name}(?:\[[^=]*\])? =([^;]*);", text)
    require(len(found) == 1, f"the header defines `{name}` once")
    value = re.sub(r"0x[\da-f.]+p[-+]\d+", lambda hit: repr(float.fromhex(hit[0])), found[0])
    for old, new in ("{", "["), ("}", "]"), ("U", ""), ("true", "True"), ("false", "False"):
        value = value.replace(old, new)
    try:
        return ast.literal_eval(value.strip())
    except (SyntaxError, ValueError):
        raise Refusal(f"the proof needs that `{name}` holds only plain numbers") from None


def code_of(path: Path) -> str:
    return re.sub(r"//.*", "", path.read_text(encoding="utf-8"))


def read_band(entry: list[Any], coefficients: list[float]) -> Band:
    y_end, y_center, t_center, adds_gaussian, ((offset, t_terms, y_terms), *_) = entry
    columns = [coefficients[offset + k :: t_terms][: y_terms[0]] for k in range(t_terms)]
    lengths = [length for length in y_terms for _ in range(2)]
    # Wide vectors run several columns to the length of the first.
    require(
        all(a >= b for a, b in pairwise(lengths))
        and not any(any(column[n:]) for column, n in zip(columns, lengths, strict=True)),
        f"the shorter columns of the fit below y = {y_end} are padded with zeros",
    )
    columns = [column[:n] for column, n in zip(columns, lengths, strict=True)]
    return Band(y_end, y_center, t_center, adds_gaussian, columns)


def read_tables(root: Path = ROOT) -> Tables:
    text = code_of(root / "kernels/tables/standard.hpp")
    fractions = code_of(root / "kernels/tables/convergents.hpp").split("struct Convergent<")[1:]
    by_order = {int(part.split(">")[0]): part for part in fractions}
    coefficients = constant(text, "coefficients")
    return Tables(
        orders=constant(text, "orders"),
        borders=constant(text, "borders"),
        wing_slope=constant(text, "wing_slope"),
        edge_offset=constant(text, "edge_offset"),
        edge_slope=constant(text, "edge_slope"),
        last_edge=constant(text, "last_edge"),
        height_shift=constant(text, "height_shift"),
        strip_scale=float(constant(text, "strip_scale")),
        core_scale=float(constant(text, "core_scale")),
        exp=constant(text, "exp"),
        strip=read_band(constant(text, "strip"), coefficients),
        bands=[read_band(entry, coefficients) for entry in constant(text, "bands")],
        numerators={order: constant(part, "real") for order, part in by_order.items()},
        denominators={order: constant(part, "denominator") for order, part in by_order.items()},
    )


def read_backends(root: Path = ROOT) -> dict[str, Backend]:
    backends = {}
    for path in sorted((root / "src/backends").glob("*.hpp")):
        macros = dict(re.findall(r"#define SIMDVOIGT_(\w+) *(.*)", code_of(path)))
        if "FUSED" in macros:
            fused, divides = macros["FUSED"] == "true", macros["DIVIDES"] == "true"
            backends[path.stem] = Backend(fused, divides, "AVX512" in macros)
    return backends
