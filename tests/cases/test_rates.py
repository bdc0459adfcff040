"""Cells that are driven at a given rate: mode coupled, and sweeps of the capillary number."""
import numpy as np
import pytest

from support.driven import LAPLACE, PLUG_SIGMA, driven, plug, rates
from support.flow import angle, slit
from support.meshes import obstacle
from support.scans import scan_flags
from twoscale.report.flooding import read_runs


def test_a_plug_in_a_wavy_channel(case):
    table = rates(plug(case), [0.0097 * factor for factor in (0.01, 0.5, 2, 10)])
    threshold = table["mobilisingCa"][2] * PLUG_SIGMA / table["permeability_xx"][0]
    print(f"Mobilised at {threshold / LAPLACE:.3f} of Laplace's gradient")
    assert threshold == pytest.approx(LAPLACE, rel=0.05)
    assert list(table["moving"]) == [0, 0, 1, 1]
    flowing = table["apparentKr1_x"] + table["apparentKr2_x"]
    assert np.abs(flowing[:2]).max() < 1e-3 and 0.3 < flowing[2] < flowing[3] < 1


@pytest.mark.parametrize("mobility", [1e-6, 100])
def test_a_held_plug_does_not_leak(case, mobility):
    result = driven(plug(case, mobility=mobility), 0.5 * LAPLACE)
    assert not result["moving"] and "The interfaces are at rest" in case.log
    assert max(abs(result["apparentKr1"]), abs(result["apparentKr2"])) < 1e-3


def test_layers_in_a_slit_at_any_rate(case):
    ratio, share = 5, 0.5
    case.mesh(np.ones((4, 160), bool), (2.5e-6, 1e-4), ("cyclic", ("wall", "symmetryPlane")))
    case.fluids(mu=(1e-3, ratio * 1e-3), sigma=0.03, width=2e-6)
    case.set_shapes(dict(type="slab", centre=(0, 0, 0), normal=(0, 1, 0), thickness=1e-4))
    table = rates(case, [1e-6, 1e-3, 1])
    core = 1 - share
    exact = share ** 2 * (3 - share) / 2, core ** 3 + 1.5 * ratio * core * (1 - core ** 2)
    print(table["apparentKr1_x"] / exact[0], table["apparentKr2_x"] / exact[1])
    assert table["apparentKr1_x"] == pytest.approx(exact[0], rel=0.01)
    assert table["apparentKr2_x"] == pytest.approx(exact[1], rel=0.01)
    assert table["capillaryNumber"] == pytest.approx([1e-6, 1e-3, 1]) and not any(table["moving"])


def test_slow_fluids_that_both_span_flow_as_if_pinned(case):
    case.mesh(obstacle(64), (1e-4, 1e-4)).fluids(mu=(1e-3, 2e-3), sigma=0.03, width=5e-6)
    case.set_shapes(dict(type="slab", centre=(0, 0, 0), normal=(0, 1, 0), thickness=3e-5))
    table = rates(case, [1e-6, 1e-4])
    pinned = case.edit("constant/transportProperties", interfaceModel="pinned").solve()
    for fluid in "12":
        print(table[f"apparentKr{fluid}_x"] / pinned["kr" + fluid][0, 0])
        assert table[f"apparentKr{fluid}_x"] == pytest.approx(pinned["kr" + fluid][0, 0], rel=0.03)


@pytest.mark.full
def test_a_long_drop_follows_bretherton(case):
    """With the extension of Aussillous and Quere (2000) to thick films"""
    half = 5e-5
    case.mesh(np.ones((280, 40), bool), (7 * half, half), ("cyclic", ("symmetryPlane", "wall")))
    case.fluids(mu=(1e-2, 1e-4), sigma=0.03, width=half / 16)
    case.set_field("alpha", 0, walls=angle(5))
    case.set_shapes(*[dict(type="disc", centre=(x * half, 0, 0), radius=0.82 * half)
                      for x in np.linspace(2, 5, 13)], invert=True)
    result = driven(case, 0.1 * 0.03 / half ** 2 * 1.5)
    speed = result["darcyVelocity2"][0] / (1 - result["saturation"])
    excess = 1 - (result["darcyVelocity1"][0] + result["darcyVelocity2"][0]) / speed
    thin = 0.643 * (3 * 1e-2 * speed / 0.03) ** (2 / 3)
    print(f"Ca {1e-2 * speed / 0.03:.3f}: {excess:.4f} against {thin / (1 + 2.5 * thin):.4f}")
    assert result["moving"] and excess == pytest.approx(thin / (1 + 2.5 * thin), rel=0.1)


def test_a_sweep_of_the_rate_resumes_and_runs_on_two_ranks(case):
    values = [0.004, 0.003, 0.002]
    case.mesh(obstacle(32), (1e-4, 1e-4)).fluids(mu=(1e-3, 2e-3), sigma=0.03, width=1e-5)
    case.set_shapes(dict(type="slab", centre=(0, 0, 0), normal=(0, 1, 0), thickness=3e-5))
    whole = rates(case, values)
    file = case.path / "postProcessing/relPerm/relPerm.csv"
    file.unlink()
    case.kill("relPermSweep", when=file.exists)
    assert "Resuming" in case.run("relPermSweep")
    for table, error in ((case.table("relPerm/relPerm.csv"), 1e-6),
                         (rates(case.decompose(2), values, ranks=2), 2e-3)):
        assert table["apparentKr1_x"] == pytest.approx(whole["apparentKr1_x"], rel=error)


def test_bad_input(case):
    plug(case).write("system/relPermSweepDict", dict(
        variable="capillaryNumber", values=(0.01,), phaseProblem=dict(mode="equilibrium")))
    case.refuses("relPermSweep", "relPermSweepDict", "mode coupled")
    case.write("system/relPermSweepDict", dict(variable="capillaryNumber", values=(0.01, 0)))
    case.refuses("relPermSweep", "'values'", "positive")
    case.edit("system/relPermSweepDict", values=(0.02,), phaseProblem=dict(maxSteps=30))
    case.refuses("relPermSweep -directions y", "do not connect")
    case.refuses("relPermSweep -restart", "has not settled", "maxSteps")
    assert case.table("relPerm/relPerm.csv")["converged"] == [0]


def test_a_mirrored_picture_at_two_rates(case):
    pore = np.ones((12, 24), bool)
    pore[:, :3] = pore[:, -3:] = pore[:4, :5] = False
    command = ("scanToRelPerm", *scan_flags(case, pore[:, :, None]), "-states", 2, "-noRender",
               "-capillaryNumbers", "(0.3 1)", "-viscosities", "(1e-3 1e-3)", "-np", 1)
    log = case.run(*command)
    table = case.table("relPerm/relPermByRate.csv")
    assert table["capillaryNumber"] == pytest.approx([0.3, 1] * 5) and table["converged"].all()
    assert table["permeability_xx"] == pytest.approx(
        case.table("relPerm/relPerm.csv")["permeability_xx"][0], rel=0.02, abs=0)
    # With equal viscosities, surface tension alone keeps the sum from 1.
    total = (table["apparentKr1_x"] + table["apparentKr2_x"])[1::2]
    assert np.all((0.85 < total) & (total < 1.05))
    assert "relPermByRate.png" in log and "desaturation curve" in (
        case.path / "postProcessing/relPerm/report.html").read_text()
    case.run(*command)
    assert "2 of 2 states are done" in (case.path / "runs/rates3/log.relPermSweep").read_text()
    case.refuses("scanToRelPerm x.raw -capillaryNumbers '(0 1)'", "-capillaryNumbers", "positive")


def test_a_transient_is_plotted_across_its_restart(case):
    slit(case, 1e-3).edit("system/controlDict", endTime=2e-5, writeInterval=2e-5)
    case.run("allenCahnFoam")
    case.edit("system/controlDict", endTime=4e-5).run("allenCahnFoam")
    assert "history.png" in case.run("relPermReport")
    time = read_runs(case.path / "postProcessing/phaseFieldHistory")["time"]
    assert time[0] < 1e-6 and time[-1] == pytest.approx(4e-5) and np.all(np.diff(time) > 0)
