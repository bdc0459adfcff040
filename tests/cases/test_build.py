"""What ./Allwmake says when it cannot build."""
import pytest

from support.case import ROOT, Case


@pytest.mark.parametrize("setting, phrase", [
    ("WM_PROJECT_VERSION=11", "Foundation"),
    ("PKG_CONFIG_LIBDIR=/nonexistent PKG_CONFIG_PATH= PETSC_DIR=", "PETSc was not found")])
def test_allwmake_names_the_cure(setting, phrase):
    Case(ROOT).refuses(f"env {setting} ./Allwmake", phrase)
