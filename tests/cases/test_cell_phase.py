"""cellPhaseFoam, and the through-flow mask."""
import numpy as np
import pytest

from support.case import Case, profile
from support.flow import angle, flow_case, history
from support.meshes import cross, obstacle


def solve(case, ranks=1, **settings):
    return case.write("system/cellPhaseDict", settings).solve(ranks, "cellPhaseFoam")


@pytest.mark.parametrize("degrees", [30, 60, 135])
def test_meniscus_in_a_slit(case, degrees):
    case.mesh(np.ones((120, 40), bool), size=(3e-4, 1e-4), sides=("cyclic", "wall"))
    case.fluids(mu=(1e-3, 5e-3), sigma=0.03, width=1e-5)
    case.set_field("alpha", 0, walls=angle(degrees))
    case.set_shapes(dict(type="slab", centre=(0, 0, 0), normal=(1, 0, 0), thickness=1e-4))
    result = solve(case, mode="equilibrium", saturation=0.45)
    exact = 2 * 0.03 * np.cos(np.radians(degrees)) / 1e-4
    print(f"off by {result['capillaryPressure'] / exact - 1:.2%}")
    assert case.field("alpha").mean() == pytest.approx(0.45, abs=1e-9)
    assert result["capillaryPressure"] == pytest.approx(exact, rel=0.002)


@pytest.mark.parametrize("shape", [(60, 60), (40, 40, 4)])
def test_drift_vanishes_at_equilibrium(case, shape):
    pore = obstacle(shape[0])
    case.mesh(pore if len(shape) == 2 else np.dstack([pore] * 4), size=(1, 1, 0.1)[:len(shape)])
    case.fluids(mu=(2, 1), width=0.09).set_field("alpha", 0, walls=angle(70))
    case.set_shapes(dict(type="disc", centre=(0.35, 0.15, 0), radius=0.25))
    before = case.copy("before").solve()
    after = solve(case, mode="equilibrium", tolerance=1e-7)
    assert after["saturation"] == pytest.approx(before["saturation"], abs=1e-9)
    assert np.abs([after["M1"], after["M2"]]).max() < 1e-4 * np.abs(before["M2"]).max()
    assert solve(case, 2, mode="equilibrium")["K1"] == pytest.approx(
        after["K1"], abs=2e-4 * after["K1"].max())


def test_a_free_drop_settles_on_a_graded_slanted_mesh(case):
    def settle(name, grading):
        def move(points):
            points[:, :2] += grading * points[:, :2] * (points[:, :2] - 1)
            return points @ np.array([(1, 0, 0), (0.5, np.sqrt(0.75), 0), (0, 0, 1)])

        cell = Case(case.path / name).mesh(np.ones((32, 32), bool), warp=move)
        cell.fluids(width=0.18, interfaceModel="pinned")
        cell.set_shapes(dict(type="disc", centre=(0.7, 0.45, 0)), saturation=0.25)
        return solve(cell, mode="equilibrium", maxSteps=100)["capillaryPressure"]

    assert settle("graded", 0.1) == pytest.approx(settle("even", 0), rel=0.005)


def test_relaxation_is_allen_cahn_foam_without_flow(case):
    flow_case(case, obstacle(40), 0.2, 0.05).fluids(sigma=0, width=0.1, mobility=1)
    case.set_shapes(dict(type="disc", centre=(0.35, 0.15, 0), radius=0.25), steepness=5)
    cell = case.copy("cell")
    case.run("allenCahnFoam")
    solve(cell, mode="relaxation", time=0.2)
    assert np.abs(cell.field("alpha") - cell.field("alpha", "0")).max() > 0.2
    assert cell.field("alpha") == pytest.approx(case.field("alpha"), abs=1e-3)


@pytest.mark.parametrize("steady, shape, gradient, end", [
    (True, dict(type="slab", centre=(0, 0.5, 0), normal=(0, 1, 0), thickness=0.35), -2, 40),
    (False, dict(type="disc", centre=(0, 0, 0), radius=0.17), -10, 25)],
    ids=["bridge", "drop"])
def test_coupled_mode_agrees_with_allen_cahn_foam(case, steady, shape, gradient, end):
    flow_case(case, obstacle(40), end, 1e-3, adjustTimeStep=True, maxCo=0.8)
    case.fluids(mu=(2, 1), rho=(1e-3, 1e-3), sigma=0.3, width=0.1, mobility=0.05,
                pressureGradient=(gradient, 0, 0))
    case.set_field("alpha", 0, walls=angle(50 if steady else 130))
    case.set_shapes(shape)
    cell = case.copy("cell")
    result = solve(cell, mode="coupled", pressureGradient=(gradient, 0, 0),
                   time=end * (10 if steady else 1))
    assert result["steady"] is steady and ("The interfaces travel" in cell.log) is not steady

    case.run("allenCahnFoam")
    rows = history(case)
    late = np.sin(np.pi * np.clip(2 * rows["time"] / end - 1, 0, 1)) ** 2
    weights = late * np.gradient(rows["time"])
    resolved = [0, (1 - result["saturation"]) * np.average(rows["velocity2_x"], weights=weights)]
    if not steady:
        # The drop goes round the cell in each period of the flow.
        wave = rows["velocity2_x"] - np.average(rows["velocity2_x"], weights=weights)
        rises = [np.interp(0, wave[i:i + 2], rows["time"][i:i + 2])
                 for i in np.flatnonzero((wave[:-1] < 0) & (wave[1:] >= 0))]
        resolved[0] = result["saturation"] / (rises[-1] - rises[-2])
    for k, exact in zip("12", resolved):
        upscaled = -result["K" + k][0, 0] * gradient - result["M" + k][0]
        print(f"fluid {k}: {upscaled:.5f} against {exact:.5f}")
        assert [upscaled, result["darcyVelocity" + k][0] / result["porosity"]] == pytest.approx(
            [exact] * 2, rel=0.006, abs=1e-12)


def test_bad_input_and_no_convergence(case):
    case.mesh(obstacle(40)).fluids(width=0.1)
    case.set_shapes(dict(type="disc", centre=(0.3, 0.1, 0), radius=0.3))
    case.write("system/cellPhaseDict", dict(mode="equilibrium", maxSteps=2))
    case.refuses("cellPhaseFoam", "NOT CONVERGED", "maxSteps")
    assert case.result()["converged"] is False
    case.edit("system/cellPhaseDict", saturation=1.2)
    case.refuses("cellPhaseFoam", "cellPhaseDict", "'saturation'")


@pytest.mark.parametrize("centre", [(0, 0.5, 0), (0.5, 0, 0)])
def test_through_flow_leaves_out_the_side_channels(case, centre):
    case.mesh(cross(200)).fluids(mu=(2, 1))
    result = case.set_shapes(dict(type="disc", centre=centre, radius=0.2)).solve()
    mask, away = case.field("throughFlow_x"), abs(case.centres[:, 1] - 0.5)
    assert np.all(mask[away < 0.15] == 1) and np.all(mask[away > 0.3] == 0)
    through = result["throughFlow"]
    change = (through["K1"] + through["K2"])[0, 0] / (result["K1"] + result["K2"])[0, 0]
    print(f"the sum moves by {change - 1:.3%}")
    assert change == pytest.approx(1, abs=0.0005)
    assert through["kr1"][0, 0] >= 0 and through["kr2"][0, 0] >= 0
    if centre[0]:
        assert result["kr1"][0, 0] < 0 and "is negative" in case.log


@pytest.mark.parametrize("shape", [(20, 30), (8, 12, 8)])
def test_through_flow_keeps_all_of_a_slit(case, shape):
    case.mesh(np.ones(shape, bool), sides=("cyclic", "wall", "cyclic")[:len(shape)])
    case.fluids(mu=(5, 1), width=0.3)
    case.set_field("alpha", profile(case.centres[:, 1] - 0.4, 0.3)).solve()
    assert np.all(case.field("throughFlow_x") == 1)
    assert np.all(case.field("throughFlow_y") == 0)
