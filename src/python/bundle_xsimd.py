"""Put xsimd's headers and licence into an sdist, so that it builds without a download.

`meson dist` runs this with xsimd's version, its include folder and its licence.
"""

import os
import shutil
import sys
from pathlib import Path

MESON_BUILD = """project('xsimd', version: '{}', license: 'BSD-3-Clause')

meson.override_dependency('xsimd', declare_dependency(include_directories: 'include'))
"""


def bundle(version: str, include: Path, licence: Path, sdist: Path) -> None:
    if not (include / "xsimd").is_dir():
        print(f"Found no xsimd in {include}: this sdist will download it.")
        return
    subproject = sdist / "subprojects/xsimd"
    shutil.rmtree(subproject, ignore_errors=True)
    shutil.copytree(include / "xsimd", subproject / "include/xsimd")
    (subproject / "meson.build").write_text(MESON_BUILD.format(version))
    shutil.copyfile(licence, subproject / "LICENSE")
    shutil.copyfile(licence, sdist / "LICENSE.xsimd")  # for the wheels built from it


if __name__ == "__main__":
    version, include, licence = sys.argv[1:]
    bundle(version, Path(include), Path(licence), Path(os.environ["MESON_PROJECT_DIST_ROOT"]))
