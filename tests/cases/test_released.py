"""Cases that a release has stored part of the way must go on to that release's results.

Each archive in tests/released is named after its commit. It holds the cases, and under
'expected' the tables that the release itself then wrote.
"""
import re

import numpy as np
import pytest

from support.case import ROOT, Case

SWEEP = "relPerm/relPerm.csv"
COLUMNS = ("time", "saturation", "recovery", "volumeIn1", "pressureRange")


@pytest.fixture
def resume(tmp_path):
    def run(name, command, table, release="9ebf2dc"):
        Case(tmp_path).run("tar", "--no-same-owner", "-xJf",
                           ROOT / f"tests/released/{release}.tar.xz")
        case = Case(tmp_path / name)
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


@pytest.mark.parametrize("name", ["loop", "rock"])
def test_a_sweep(resume, name):
    found, expected, log = resume(name, "relPermSweep", SWEEP)
    assert "Resuming" in log and set(expected) <= set(found)
    assert_same(found, expected, 3e-4, (
        "state", "converged", "saturation", "interfacialArea", "kr1_xx", "kr2_xx", "kr1_yy",
        "K1_xx", "K2_xx", "permeability_xx"))

    # That release gave drainage the pressure of its diffuse profile, which was wrong.
    if name == "loop":
        assert_same(found, expected, 3e-4, ["capillaryPressure"])


@pytest.mark.parametrize("name, flags", [("half", "-states 8 -drainageOnly"),
                                         ("scan", "-states 6")])
def test_a_scan(resume, tmp_path, name, flags):
    found, expected, log = resume(
        name, "scanToRelPerm ../rock.raw -dims 64,64,64 -voxelSize 5um -poreValue 0 " + flags,
        SWEEP, "737926e")
    assert "Resuming" in log and set(expected) == set(found)
    assert_same(found, expected, 1e-3, expected)

    case = Case(tmp_path / name)
    case.run("relPermSweep", "-restart")
    assert_same(case.table(SWEEP), expected, 1e-3, expected)


@pytest.mark.parametrize("name, application, table, columns", [
    ("co2", "twoScaleDarcyFoam", "twoScaleDarcy/6480000", ("pressureRange", "trappedVolume2")),
    ("meniscus", "allenCahnFoam", "phaseFieldHistory/0.0333333333333",
     ("capillaryPressure", "pressureDrop"))])
def test_hysteresis_and_implicit_steps(resume, name, application, table, columns):
    found, expected, _ = resume(name, application, table + "/history.csv", "737926e")
    assert set(expected) <= set(found)
    for column in ("time", "saturation", *columns):
        assert found[column][-1] == pytest.approx(expected[column][-1], rel=1e-5, abs=0), column
