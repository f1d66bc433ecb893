from pathlib import Path

import pytest

import simdvoigt


def pytest_addoption(parser):
    parser.addoption(
        "--data", default="", help="a folder of real line lists; tests skip those cases without it"
    )


@pytest.fixture(scope="session")
def data(request):
    folder = request.config.getoption("--data")
    if not folder:
        pytest.skip("needs real line lists: pass --data DIR")
    return Path(folder).resolve(strict=True)


@pytest.fixture(params=[simdvoigt, simdvoigt.precise], ids=["standard", "precise"])
def tier(request):
    """The module with the ufuncs of one accuracy."""
    return request.param
