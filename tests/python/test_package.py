"""The installed package as a whole: its names, types, environment and threads."""

import importlib.metadata
import importlib.resources
import os
import subprocess
import sys
import threading

import numpy as np
import pytest

import simdvoigt


def test_the_public_names_are_listed_and_documented(tier):
    names = {name for name in vars(tier) if not name.startswith("_")}
    # Listed, the module jax would be imported by `from simdvoigt import *`.
    assert sorted(names - {"jax"}) == tier.__all__
    for name in tier.__all__:
        assert len(getattr(tier, name).__doc__) > 50
    assert ("1e-6" if tier is simdvoigt else "1e-13") in tier.voigt.__doc__


def test_no_optional_package_is_imported(python):
    code = """
        import sys
        from simdvoigt import *
        add_lines([0, 1], [0], 1, 1, 1)
        print({"astropy", "jax", "numba", "scipy"} & sys.modules.keys())
    """
    assert python(code) == "set()"


def test_version():
    assert simdvoigt.__version__ == importlib.metadata.version("simdvoigt")


def test_the_instruction_set_can_be_forced():
    command = [sys.executable, "-c", "import simdvoigt; print(simdvoigt.active_isa())"]
    output = subprocess.check_output(command, env=os.environ | {"SIMDVOIGT_ISA": "scalar"})
    assert output.split() == [b"scalar"]


@pytest.mark.skipif(sys.platform != "linux", reason="reads an ELF file")
def test_the_extension_exports_only_its_entry_point():
    listing = subprocess.check_output(["nm", "-D", "--defined-only", simdvoigt._core.__file__])
    assert [line.split()[-1] for line in listing.splitlines()] == [b"PyInit__core"]


@pytest.fixture
def no_forced_switches():
    """No thread is made to give up the GIL: another runs only if it releases the GIL, or ends."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    yield
    sys.setswitchinterval(interval)


@pytest.mark.usefixtures("no_forced_switches")
@pytest.mark.parametrize(
    "work",
    [
        lambda x, out: simdvoigt.precise.voigt(x, 0.5, out=out),
        lambda x, out: simdvoigt.add_lines(x, [0] * 10, 1, 1, 1, spectrum=out),
    ],
    ids=["ufunc", "add_lines"],
)
def test_other_threads_run_during_a_call(work):
    # Imports on first use and NumPy's allocations release the GIL too, so both come first.
    x, out = np.linspace(0, 5, 100_000), np.zeros(100_000)
    work(x, out)
    main_thread_ran = threading.Event()
    seen = []

    def keep_working():
        for _ in range(20_000):
            work(x, out)
            if main_thread_ran.is_set():
                seen.append(True)
                return

    worker = threading.Thread(target=keep_working)
    worker.start()
    main_thread_ran.set()
    worker.join()
    assert seen


def test_xsimds_licence_is_carried_and_declared():
    text = (importlib.resources.files(simdvoigt) / "LICENSE.xsimd").read_text("utf-8")
    assert "QuantStack" in text
    assert "Redistributions in binary form" in text
    declared = importlib.metadata.metadata("simdvoigt")["License-Expression"]
    assert declared == "MIT AND BSD-3-Clause"


def test_a_build_takes_no_other_licence_for_xsimds(script, tmp_path):
    (tmp_path / "prefix").mkdir()
    (tmp_path / "prefix/LICENSE").write_text("Another program's")
    command = "src/python/xsimd_licence.py", tmp_path, tmp_path / "prefix/include"
    assert "--force-fallback-for=xsimd" in script(*command, status=1).stderr
    (tmp_path / "LICENSE.xsimd").write_text("Copyright QuantStack")
    assert script(*command).stdout.strip() == str(tmp_path / "LICENSE.xsimd")


@pytest.mark.parametrize("order", ["simdvoigt, astropy.units", "astropy.units, simdvoigt"])
@pytest.mark.parametrize("failure", ["ImportError", "AttributeError"])
def test_astropy_outlives_our_adapter(python, order, failure):
    code = f"""
        import sys, warnings
        import pytest

        class Broken:
            def find_spec(self, name, path, target=None):
                if name == "simdvoigt._astropy":
                    raise {failure}("no UFUNC_HELPERS")

        sys.meta_path.insert(0, Broken())
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            import {order}
            from astropy import units as u

            assert (2 * u.km).to_value(u.m) == 2000
            for x in (1 * u.km, [1, 2] * u.km):
                with pytest.raises(TypeError):
                    simdvoigt.voigt_profile(x, 300 * u.m, 0 * u.m)
            assert simdvoigt.voigt(0, 0) == pytest.approx(1)
            # The sums need no adapter.
            total = simdvoigt.add_lines([1] * u.km, 1000 * u.m, 1, 0, 1 * u.m)
            assert total.to_value(1 / u.m) == pytest.approx(0.3183099)
        print(*(warning.message for warning in caught), sep="\\n")
    """
    (warning,) = python(code).splitlines()
    assert "will refuse the quantities of astropy.units" in warning
    assert "no UFUNC_HELPERS" in warning
