"""Each way to install gives the package and nothing else, working outside the checkout."""

import os
import subprocess
import sys
import sysconfig

import pytest

pytestmark = pytest.mark.install

CHECK = "import simdvoigt; print(simdvoigt.__file__, simdvoigt.voigt_profile(0, 1, 1), sep='\\n')"


def run(*command, cwd, **variables):
    # Meson is among this interpreter's scripts, whose environment may not be activated.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    environment |= {"PATH": path, **variables}
    result = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def checkout(pytestconfig, tmp_path_factory):
    """A repository of the source tree as it is now, since an sdist holds only what is committed."""
    folder = tmp_path_factory.mktemp("checkout")
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    root = pytestconfig.rootpath
    run("git", "init", cwd=folder)
    run("git", f"--git-dir={folder}/.git", "--work-tree=.", "add", "--all", cwd=root)
    run("git", *author, "commit", "--no-gpg-sign", "--no-verify", "-m", "Snapshot", cwd=folder)
    run("git", "reset", "--hard", cwd=folder)
    return folder


@pytest.mark.parametrize("way", ["folder", "git", "wheel from the sdist"])
def test_install(checkout, tmp_path, way):
    source = f"git+{checkout.as_uri()}" if way == "git" else checkout
    if way == "wheel from the sdist":
        run(sys.executable, "-m", "build", "--no-isolation", "-o", "dist", checkout, cwd=tmp_path)
        (source,) = tmp_path.glob("dist/*.whl")
    site = tmp_path / "site"
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir", "--no-compile"]
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, source, cwd=tmp_path)

    package = {path.name for path in (checkout / "src/python/simdvoigt").iterdir()}
    package |= {"_core" + sysconfig.get_config_var("EXT_SUFFIX"), "include", "lib", "LICENSE.xsimd"}
    assert {path.name for path in site.iterdir() if path.suffix != ".dist-info"} == {"simdvoigt"}
    assert {path.name for path in (site / "simdvoigt").iterdir()} == package
    headers = {path.name for path in (checkout / "include/simdvoigt").glob("*.h*")}
    assert {path.name for path in (site / "simdvoigt/include/simdvoigt").iterdir()} == headers

    output = run(sys.executable, "-c", CHECK, cwd=tmp_path, PYTHONPATH=str(site))
    file, value = output.splitlines()
    assert file == str(site / "simdvoigt/__init__.py")
    assert float(value) == pytest.approx(0.2087092805203677, rel=1e-6)
