"""What ./Allwmake and etc/bashrc do with the OpenFOAM that is sourced."""
import shutil

import pytest

from support.case import ROOT, Case


@pytest.mark.parametrize("setting, phrase", [
    ("WM_PROJECT_VERSION=11", "Foundation"),
    ("PKG_CONFIG_LIBDIR=/nonexistent PKG_CONFIG_PATH= PETSC_DIR=", "PETSc was not found")])
def test_allwmake_names_the_cure(setting, phrase):
    Case(ROOT).refuses(f"env {setting} ./Allwmake", phrase)


def test_a_release_that_cannot_be_built_against_is_refused(tmp_path):
    command = f"env WM_PROJECT_VERSION=v2412 WM_PROJECT_DIR={tmp_path}"
    Case(ROOT).refuses(command + " ./Allrun", str(tmp_path), "has no wmake")
    (tmp_path / "wmake").mkdir()
    Case(ROOT).refuses(command + " WM_PRECISION_OPTION=SP ./Allwmake", "double precision")
    Case(ROOT).refuses(command + " ./Allwmake", "has no headers")


def test_a_site_and_the_suite_see_each_others_functions(case, tmp_path):
    theirs = tmp_path / "openfoam/site/etc/caseDicts/postProcessing/theirs"
    theirs.parent.mkdir(parents=True)
    theirs.write_text("their function\n")
    found = Case(tmp_path).run(
        "env", "-u", "WM_PROJECT_SITE", f"WM_PROJECT_DIR={tmp_path}/openfoam",
        f"TWOSCALE_CACHE={tmp_path}/cache", "bash", "-euc",
        '. "$0"; . "$0"; cd "$WM_PROJECT_SITE/etc/caseDicts/postProcessing"; ls; cat theirs */eff*',
        ROOT / "etc/bashrc")
    ours = ROOT / "etc/caseDicts/postProcessing/twoScaleFoam/effectiveTensors"
    assert found == "theirs\ntwoScaleFoam\ntheir function\n" + ours.read_text()
    assert [file.name for file in theirs.parent.iterdir()] == ["theirs"]


def test_an_installed_copy_sources_its_own_release(tmp_path):
    shutil.copytree(ROOT / "etc", tmp_path / "suite/etc")
    release = tmp_path / "openfoam"
    (release / "etc").mkdir(parents=True)
    (release / "etc/bashrc").write_text(f'false; export WM_PROJECT_DIR={release} GIVEN="$*$UNSET"')
    (tmp_path / "suite/installed").write_text(f"sourced\n{release}\noptions\nWM_LABEL_SIZE=64\n")
    assert Case(tmp_path).run(
        "env", "-i", "PATH=/usr/bin:/bin", f"HOME={tmp_path}", "bash", "-euc",
        '. suite/etc/bashrc; echo "$WM_PROJECT_DIR $GIVEN $1"', "name", "-case"
    ) == f"{release} WM_LABEL_SIZE=64 -case\n"
