"""Put xsimd's headers and licence into an sdist, so that it builds without a download.

`meson dist` runs this with xsimd's version, and its include folder if the system provides it.
"""

import os
import shutil
import sys
from pathlib import Path

MESON_BUILD = """project('xsimd', version: '{}', license: 'BSD-3-Clause')

meson.override_dependency('xsimd', declare_dependency(include_directories: 'include'))
"""
# Relative to the folder that holds include/: in xsimd's own tree, and in the distributions.
LICENCES = ("LICENSE", "share/doc/libxsimd-dev/copyright", "share/licenses/xsimd*/LICENSE")


def bundle(version: str, include: Path, sdist: Path) -> None:
    licences = [file for pattern in LICENCES for file in include.parent.glob(pattern)]
    if not licences or not (include / "xsimd").is_dir():
        print(f"Found no xsimd with its licence at {include.parent}: this sdist will download it.")
        return
    subproject = sdist / "subprojects/xsimd"
    shutil.rmtree(subproject, ignore_errors=True)
    shutil.copytree(include / "xsimd", subproject / "include/xsimd")
    (subproject / "meson.build").write_text(MESON_BUILD.format(version))
    shutil.copyfile(licences[0], subproject / "LICENSE")
    shutil.copyfile(licences[0], sdist / "LICENSE.xsimd")  # for the wheels built from it


if __name__ == "__main__":
    subproject = Path(os.environ["MESON_PROJECT_SOURCE_ROOT"], "subprojects/xsimd/include")
    bundle(
        sys.argv[1], Path(sys.argv[2] or subproject), Path(os.environ["MESON_PROJECT_DIST_ROOT"])
    )
