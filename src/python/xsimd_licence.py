"""Print where xsimd's licence is. Its code is compiled into every wheel, so each must carry that.

Meson runs this with the project's root, and the folders that hold xsimd's headers.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

# Relative to the folder that holds include/: in xsimd's own tree, and in the distributions.
PLACES = (
    "share/doc/libxsimd-dev/copyright",
    "share/licenses/xsimd*/LICENSE*",
    "share/doc/xsimd*/LICENSE*",
    "share/xsimd/copyright",
    "LICENSE",
)


def candidates(root: Path, includes: list[Path]) -> Iterator[Path]:
    yield root / "LICENSE.xsimd"
    for prefix in (include.parent for include in includes):
        for place in PLACES:
            yield from prefix.glob(place)
        # conda leaves licences in its cache of packages.
        for record in prefix.glob("conda-meta/xsimd-*.json"):
            if folder := json.loads(record.read_bytes()).get("extracted_package_dir"):
                yield from Path(folder).glob("info/licenses/LICENSE*")


def is_xsimds(file: Path) -> bool:
    """A prefix may hold another program's LICENSE. xsimd's names the company behind it."""
    return file.is_file() and b"QuantStack" in file.read_bytes()


if __name__ == "__main__":
    root, *includes = map(Path, sys.argv[1:])
    licence = next(filter(is_xsimds, candidates(root, includes)), None)
    if licence is None:
        sys.exit(
            "A wheel must carry xsimd's licence, but this xsimd was installed without it. Copy it "
            f"to {root / 'LICENSE.xsimd'}, or let Meson download xsimd: give pip "
            "-Csetup-args=--force-fallback-for=xsimd"
        )
    print(licence)
