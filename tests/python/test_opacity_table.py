import socket
import subprocess
import sys

import numpy as np
import psutil
from matplotlib.image import imread
from numpy.testing import assert_array_equal

import hitran_lines
from hitran_lines import cross_section, open_par, read_par
from opacity_table import connect, opacity_table

SCRIPT = "examples/opacity_table.py"
KELVIN, ATM = [220, 296, 1000], [1, 0.01]
STATES = ["-T", *KELVIN, "-p", *ATM]

# A cluster that cannot import the examples. It lives until its standard input closes.
CLUSTER = """
import sys
from distributed import LocalCluster
quiet = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
with LocalCluster(n_workers=2, host="127.0.0.1", **quiet) as cluster:
    print(cluster.scheduler_address, flush=True)
    sys.stdin.read()
"""


def check_against_the_serial_result(folder, par_file, **options):
    lines, options = read_par(par_file), {"cutoff": 25, **options}
    with np.load(folder / "opacity_table.npz") as table:
        grid = table["wavenumber"]
        serial = [[cross_section(lines, grid, t, p, **options) for p in ATM] for t in KELVIN]
        assert_array_equal(table["cross_section"], serial)
        assert (table["temperature"].tolist(), table["pressure"].tolist()) == (KELVIN, ATM)
    assert imread(folder / "opacity_table.png").std() > 0


def test_two_local_workers_on_a_real_list(script, data, tmp_path):
    par_file = data / "hitran/co_2000_2300.par"
    result = script(SCRIPT, par_file, *STATES, "--workers", 2)
    assert "100% Completed" in result.stdout
    check_against_the_serial_result(tmp_path, par_file)


def test_a_cluster_given_by_its_address(script, par_file, tmp_path):
    command, pipe = [sys.executable, "-c", CLUSTER], subprocess.PIPE
    with subprocess.Popen(command, cwd=tmp_path, stdin=pipe, stdout=pipe, text=True) as cluster:
        arguments = SCRIPT, par_file, *STATES, "--scheduler", cluster.stdout.readline().strip()
        assert "--binned" in script(*arguments).stderr
        check_against_the_serial_result(tmp_path, par_file)
        result = script(*arguments, "--binned", "--self-fraction", 0.4, "--accuracy", "precise")
    assert "--binned" not in result.stderr
    options = {"binned": True, "self_fraction": 0.4, "accuracy": "precise"}
    check_against_the_serial_result(tmp_path, par_file, **options)


def test_chunks_and_repeated_states_add_up(par_file, monkeypatch):
    monkeypatch.setattr(hitran_lines, "CHUNK_LINES", 1)
    grid, kelvin, atm = np.linspace(2100, 2102, 201), np.array([296.0, 296]), np.array([0, 1.0])
    with open_par(par_file) as lines, connect(None, 1) as client:
        row = [sum(cross_section(chunk, grid, 296, p) for chunk in lines) for p in atm]
        assert_array_equal(opacity_table(client, lines, grid, kelvin, atm), [row, row])


def test_the_local_cluster_is_processes_on_loopback():
    with connect(None, 2) as client:
        workers = list(client.run(lambda: psutil.Process().pid).values())
        processes = [psutil.Process(), *map(psutil.Process, workers)]
        sockets = [each for process in processes for each in process.net_connections()]
    assert len(set(processes)) == 3
    assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_a_scheduler_that_does_not_answer(script, par_file, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "200ms")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        error = script(SCRIPT, par_file, *STATES, "--scheduler", address, status=1).stderr
    assert address in error
    assert "Traceback" not in error
