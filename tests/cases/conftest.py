import os
import shutil

import pytest

from support.case import ROOT, Case
from support.understood import Folder

# Renders take seconds, so only their own tests ask for them.
os.environ["TWOSCALE_NO_RENDER"] = "1"
# The commands start ranks of their own, which share the cores with other tests.
os.environ["OMPI_MCA_mpi_yield_when_idle"] = "1"


@pytest.fixture
def case(tmp_path):
    return Case(tmp_path / "case")


@pytest.fixture
def new_case(tmp_path):
    return lambda name: Case(tmp_path / name)


@pytest.fixture(scope="session")
def user_library(tmp_path_factory):
    """The entry 'libs' for a library that is built as a user would"""
    library = Case(shutil.copytree(ROOT / "tests/userLibrary",
                                   tmp_path_factory.mktemp("user") / "library"))
    library.run("wmake")
    return f'("{library.path}/libuserParts.so")'


@pytest.fixture(autouse=True)
def trap_floating_point_errors(monkeypatch):
    monkeypatch.setenv("FOAM_SIGFPE", "true")


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
