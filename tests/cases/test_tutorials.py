"""The tutorials that no other test runs, with floating-point trapping on."""
import numpy as np
import pytest

from support.case import Case
from support.curves import mean_kr
from support.darcy import assert_balanced, history
from support.surfaces import gyroid_pores
from support.viewer import assert_paraview_reads

pytestmark = pytest.mark.full


def run(case, name, **options):
    case.tutorial(name).run("./Allrun", **options)
    assert_paraview_reads(case.path)
    return case


def test_liquid_bridge_has_the_pressure_of_its_throat(case):
    result = run(case, "cellPhaseFoam/equilibrium").result()
    assert result["saturation"] == pytest.approx(0.2, abs=1e-9)
    assert result["capillaryPressure"] > 0 and abs(result["M1"]).max() < 1e-5


def test_travelling_drop(case):
    result = run(case, "cellPhaseFoam/coupled").result()
    assert result["converged"] and not result["steady"]
    assert result["porosity"] * (10 * result["K1"][0, 0] - result["M1"][0]) == pytest.approx(
        result["darcyVelocity1"][0])


def test_the_residual_falls_with_the_rate(case):
    pack = Case(run(case, "scanToRelPerm/rates", timeout=2400).path / "runs/pack")
    table = pack.table("relPerm/relPermByRate.csv")
    assert len(table["converged"]) == 20 and table["converged"].all()
    held = ((1 - table["saturation"]) * (np.abs(table["apparentKr2_x"]) < 1e-3)).reshape(5, 4)
    print(residual := held.max(0))
    assert np.all(np.diff(residual) < 1e-6) and residual[0] > 0.2 and residual[-1] < 0.05


def test_grain_pack(case):
    result = run(case, "snappyHexMesh/grainPack").result()
    assert result["saturation"] == pytest.approx(0.5)
    # Kozeny and Carman's estimate for grains of about 30 micrometres
    estimate = result["porosity"] ** 3 * 3e-5 ** 2 / 180 / (1 - result["porosity"]) ** 2
    assert np.all(abs(np.log(np.linalg.eigvalsh(result["permeability"]) / estimate)) < 0.7)
    table = case.table("relPerm/relPerm.csv")
    assert list(table["branch"]) == [1] * 10 + [2] * 10 and table["kr2_xx"][-1] == 0
    assert table["trappedSaturation"][-1] == pytest.approx(1 - table["saturation"][-1])


def lattice(case, name):
    before = sorted(case.tutorial("meshToRelPerm/" + name).path.rglob("*"))
    case.run("./Allrun")
    folder = next((case.path / "runs").glob("*/system")).parent
    assert_paraview_reads(folder)
    table = Case(folder).table("relPerm/relPerm.csv")
    case.run("./Allclean")
    assert sorted(case.path.rglob("*")) == before
    return table


def test_hexagonal_lattice(case):
    table = lattice(case, "hexagonalLattice")
    assert table["porosity"][0] == pytest.approx(1 - np.pi * 0.38 ** 2 / 0.75 ** 0.5, rel=1e-3)
    # Its throats are squares.
    assert table["capillaryPressure"][1] == pytest.approx(
        (2 + np.pi ** 0.5) * 0.03 / 24e-6, rel=0.02)


def test_gyroid(case):
    table = lattice(case, "gyroid")
    assert table["porosity"][0] == pytest.approx(gyroid_pores(96).mean(), abs=0.003)
    assert mean_kr(table, 1)[0] == pytest.approx(1, abs=1e-5)
    # Each fluid blocks the other, and the oil flows only once it winds round a period.
    assert np.all((mean_kr(table, 1) + mean_kr(table, 2))[3:11] < 0.6)
    assert mean_kr(table, 2)[3] == 0 and mean_kr(table, 2)[11] > 0.3


def test_sandstone(case):
    rock = Case(run(case, "voxelToFoam/sandstone").path / "runs/rock")
    table = rock.table("relPerm/relPerm.csv")
    assert table["kr1_xx"][0] == pytest.approx(1, abs=1e-3)
    assert np.all(np.diff(table["kr1_xx"]) < 0)


def test_scan(case):
    before = sorted(case.tutorial("scanToRelPerm/sandstone").path.rglob("*"))
    assert "The resolution and the size are sufficient" in case.run("./Allrun")
    table = Case(case.path / "runs/rock").table("relPerm/relPerm.csv")
    assert table["kr1_xx"][[0, 11]] == pytest.approx((1, 0), abs=0.01) and table["kr2_xx"][11] > 0.5
    assert table["kr2_xx"][-1] == 0 and 0.25 < table["trappedSaturation"][-1] < 0.5
    case.run("./Allclean")
    assert sorted(case.path.rglob("*")) == before


def test_lubrication(case):
    before = sorted(case.tutorial("scanToRelPerm/lubrication").path.rglob("*"))
    case.run("./Allrun")
    oil = [Case(case.path / "runs" / name).table("relPerm/relPerm.csv")["kr2_xx"][-4:]
           for name in ("M0.02", "M1", "M50")]
    assert np.all(np.diff(oil, axis=0) < -0.01)
    case.run("./Allclean")
    assert sorted(case.path.rglob("*")) == before


@pytest.mark.parametrize("name", ["coreFlood", "fiveSpot", "drainageImbibition"])
def test_darcy_scale(case, name):
    assert_balanced(run(case, "twoScaleDarcyFoam/" + name))
    assert history(case)["recovery"].max() > 0.3 or np.ptp(history(case)["recovery"]) > 0.3


def test_a_core_follows_its_scans_curves(case):
    assert_balanced(run(case, "twoScaleDarcyFoam/steadyState"))
    rows = np.loadtxt(case.path / "runs/rock/postProcessing/relPerm/SWOF_branch2.inc",
                      comments=("--", "/", "SWOF"))
    for time, fraction in (("14400", 0.1), ("21600", 0.3), ("28800", 0.6)):
        at_inlet = case.field("S", time)[0]
        first, second = (np.interp(at_inlet, rows[:, 0], rows[:, k]) / k for k in (1, 2))
        assert first / (first + second) == pytest.approx(fraction, abs=0.03)


def test_the_finer_rock_holds_the_co2_back(case):
    assert_balanced(run(case, "twoScaleDarcyFoam/buoyantCO2"))
    rows, gas = history(case), 1 - case.field("S")
    assert rows["volume2"][-1] == pytest.approx(1e-5 * 4.3205e6) and gas[3000:].max() < 1e-9
    assert 0.3 < rows["trappedVolume2"][-1] / rows["volume2"][-1] < 1
