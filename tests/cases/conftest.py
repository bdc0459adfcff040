import os

import pytest

from support.case import Case
from support.understood import Folder

# Renders take seconds, so only their own tests ask for them.
os.environ["TWOSCALE_NO_RENDER"] = "1"


@pytest.fixture
def case(tmp_path):
    return Case(tmp_path / "case")


@pytest.fixture
def new_case(tmp_path):
    return lambda name: Case(tmp_path / name)


@pytest.fixture(autouse=True)
def trap_floating_point_errors(monkeypatch):
    monkeypatch.setenv("FOAM_SIGFPE", "true")


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
