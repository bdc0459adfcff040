"""Cases that a release has stored part of the way must go on to that release's results.

Each archive in tests/released is named after its commit. It holds the cases, and under
'expected' the tables that the release itself then wrote.
"""
import numpy as np
import pytest

from support.case import ROOT, Case

ARCHIVES = sorted((ROOT / "tests/released").glob("*.tar.xz"))
SWEEP = "relPerm/relPerm.csv"
COLUMNS = ("time", "saturation", "recovery", "volumeIn1", "pressureRange")


@pytest.fixture(params=ARCHIVES, ids=lambda file: file.name.split(".")[0])
def resume(request, tmp_path):
    def run(name, application, table):
        Case(tmp_path).run("tar", "--no-same-owner", "-xJf", request.param, f"./{name}",
                           f"./expected/{name}")
        case = Case(tmp_path / name)
        log = case.run(application)
        return case.table(table), Case(tmp_path / "expected" / name).table(table), log
    return run


def assert_same(found, expected, tolerance, names):
    for name in names:
        scale = np.nanmax(np.abs(expected[name]), initial=0)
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
