"""Cases that a release has stored part of the way must go on to that release's results,
or be refused if the model has changed since.

Each archive in tests/released is named after its commit. It holds the cases, and under
'expected' the tables that the release itself then wrote.
"""
import re
import shlex

import numpy as np
import pytest

from support.case import ROOT, Case

SWEEP = "relPerm/relPerm.csv"
SCAN = "scanToRelPerm ../rock.raw -dims 64,64,64 -voxelSize 5um -poreValue 0 "
COLUMNS = ("time", "saturation", "recovery", "volumeIn1", "pressureRange")


def unpacked(folder, release, name):
    Case(folder).run("tar", "--no-same-owner", "-xJf", ROOT / f"tests/released/{release}.tar.xz")
    return Case(folder / name)


@pytest.fixture
def resume(tmp_path):
    def run(name, command, table, release="9ebf2dc"):
        case = unpacked(tmp_path, release, name)
        log = case.run(*command.split())
        return case.table(table), Case(tmp_path / "expected" / name).table(table), log
    return run


def assert_same(found, expected, tolerance, names):
    for name in names:
        # A coupling is solved to the accuracy of the fluids' own terms, however small it is.
        own = re.sub("(?<=[rK])(12|21)_", "11_", name)
        scale = np.nanmax(np.abs([expected[name], expected[own]]), initial=0)
        assert found[name] == pytest.approx(expected[name], abs=tolerance * scale,
                                            nan_ok=True), name


def test_a_drop(resume):
    found, expected, _ = resume("drop", "allenCahnFoam", "phaseFieldHistory/1/history.csv")
    assert set(expected) <= set(found)
    for name in ("time", "saturation", "freeEnergy", "capillaryPressure"):
        assert found[name][-1] == pytest.approx(expected[name][-1], rel=1e-6), name


def darcy_flood(resume, name, start):
    found, expected, _ = resume(name, "twoScaleDarcyFoam", f"twoScaleDarcy/{start}/history.csv")
    assert set(expected) <= set(found)
    return found, expected


def test_a_darcy_flood(resume):
    found, expected = darcy_flood(resume, "flood", 500)
    for name in COLUMNS:
        assert found[name][-1] == pytest.approx(expected[name][-1], rel=1e-6, abs=0), name


def test_a_two_scale_flood_with_a_ramp(resume):
    found, expected = darcy_flood(resume, "twoScale", 1500)

    # That release sampled the rate and so injected too little. No more than that may change.
    exact = 1495 * 1e-8
    now, then = (np.ptp(rows["volumeIn1"] + rows["volumeIn2"]) for rows in (found, expected))
    assert now == pytest.approx(exact, rel=1e-9, abs=0)
    for name in COLUMNS:
        allowed = (1 - then / exact) * np.abs(expected[name]).max()
        assert found[name][-1] == pytest.approx(expected[name][-1], abs=allowed), name


def test_a_sweep(resume):
    found, expected, log = resume("loop", "relPermSweep", SWEEP)
    assert "Resuming" in log and set(expected) <= set(found)
    assert_same(found, expected, 3e-4, (
        "state", "converged", "saturation", "interfacialArea", "kr1_xx", "kr2_xx", "kr1_yy",
        "K1_xx", "K2_xx", "permeability_xx", "capillaryPressure"))


@pytest.mark.parametrize("release, name, command", [
    ("9ebf2dc", "rock", "relPermSweep"), ("737926e", "half", SCAN + "-states 8 -drainageOnly")])
def test_a_half_done_drainage_does_not_go_on_by_other_rules(tmp_path, release, name, command):
    case = unpacked(tmp_path, release, name)
    stored = (case.path / "postProcessing" / SWEEP).read_bytes()
    case.refuses(command, "relPerm.csv", "earlier release", "-restart")
    assert (case.path / "postProcessing" / SWEEP).read_bytes() == stored
    case.refuses("relPermReport", "unfinished")
    case.run("relPermSweep", "-restart")
    found, expected = case.table(SWEEP), Case(tmp_path / "expected" / name).table(SWEEP)
    assert_same(found, expected, 2e-3, ("state", "converged", "saturation", "permeability_xx"))


@pytest.mark.parametrize("release, name", [("737926e", "scan"), ("7aff8cc", "scan"),
                                           ("7aff8cc", "mesh")])
def test_a_finished_curve_stays_as_it_is(tmp_path, release, name):
    case = unpacked(tmp_path, release, name)
    stored = (case.path / "postProcessing" / SWEEP).read_bytes()
    words = shlex.split((case.path / "constant/scanCommand").read_text())
    assert "states are done" in Case(tmp_path).run(*words)
    assert (case.path / "postProcessing" / SWEEP).read_bytes() == stored
    table = case.table(SWEEP)
    assert f"residual oil of {1 - table['saturation'][-1]:.3f}" in (
        case.path / "postProcessing/relPerm/report.html").read_text()


@pytest.mark.parametrize("name, application", [("centrifuge", "twoScaleDarcyFoam"),
                                               ("refined", "allenCahnFoam")])
def test_a_centrifuge_and_a_refined_mesh(tmp_path, name, application):
    case, stored = unpacked(tmp_path, "7aff8cc", name), Case(tmp_path / "expected" / name)
    case.run(application)
    last = max(stored.path.glob("postProcessing/*/*/history.csv"),
               key=lambda file: float(file.parent.name))
    found, expected = (one.table("/".join(last.parts[-3:])) for one in (case, stored))
    assert_same(found, expected, 1e-5, ("time", "saturation"))


@pytest.mark.parametrize("name, application, table, columns", [
    ("co2", "twoScaleDarcyFoam", "twoScaleDarcy/6480000", ("pressureRange", "trappedVolume2")),
    ("meniscus", "allenCahnFoam", "phaseFieldHistory/0.0333333333333",
     ("capillaryPressure", "pressureDrop"))])
def test_hysteresis_and_implicit_steps(resume, name, application, table, columns):
    found, expected, _ = resume(name, application, table + "/history.csv", "737926e")
    assert set(expected) <= set(found)
    for column in ("time", "saturation", *columns):
        assert found[column][-1] == pytest.approx(expected[column][-1], rel=1e-5, abs=0), column


@pytest.mark.parametrize("release, name", [("737926e", "scan"), ("7aff8cc", "scan"),
                                           ("7aff8cc", "mesh")])
def test_an_earlier_record_still_guards_its_case(tmp_path, release, name):
    case, here = unpacked(tmp_path, release, name), Case(tmp_path)
    command = (case.path / "constant/scanCommand").read_text().strip()
    here.refuses(command + " -floodAngle 30", "-floodAngle", "-overwrite")
    case.edit("constant/transportProperties", sigma=0.05)
    here.refuses(command, "transportProperties", "edited")
    case.run("bash", "-c", f". '{ROOT}/etc/runFunctions'; cleanCase")
    assert not (case.path / "postProcessing").exists()
    here.refuses(command, "transportProperties", "edited")
