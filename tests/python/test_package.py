"""The installed package as a whole: its names, types, environment and threads."""

import importlib.metadata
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
