"""allenCahnFoam's implicit steps: displacement at the rates of a reservoir."""
import re

import numpy as np
import pytest

from support.case import profile
from support.flow import CELL, MU, SIGMA, angle, fixed, flow_case, history, pushed, slit


def steps(log):
    return log.count("\nTime = "), log.count(", implicit")


@pytest.mark.parametrize("degrees, mobility, error", [
    (60, 0.3, 0.002), pytest.param(135, 3e-4, 0.005, marks=pytest.mark.full)])
def test_a_meniscus_at_a_capillary_number_of_one_in_a_million(case, degrees, mobility, error):
    count, implicit = steps(slit(case, 1e-6, degrees=degrees, mobility=mobility)
                            .run("allenCahnFoam"))
    rows = history(case)
    laplace = 2 * SIGMA * np.cos(np.radians(degrees)) / 40e-6
    print(f"{count} steps, {implicit} implicit; jump {-rows['pressureDrop'][-1] / laplace:.4f}")
    assert count < (200 if degrees == 60 else 400)
    assert -rows["pressureDrop"][-1] == pytest.approx(laplace, rel=error)
    assert rows["saturation"] == pytest.approx(
        case.field("alpha", "0").mean() + 3e-5 * rows["time"] / 120e-6, abs=1e-9)
    assert rows["maxSpeed"][-1] == pytest.approx(1.5 * 3e-5, rel=0.01)
    assert rows["capillaryNumber"] == pytest.approx(1e-6)
    assert rows["minAlpha"].min() > -1e-3 and rows["maxAlpha"].max() < 1 + 1e-3


def test_on_a_non_orthogonal_mesh(case):
    def wavy(p):
        return p + 2e-6 * np.sin(p[:, [1, 0, 2]] * np.pi / 15e-6) \
            * np.sin(p * np.pi / (90e-6, 30e-6, 1)) * (1, 1, 0)

    count, _ = steps(slit(case, 1e-6, (72, 24), warp=wavy).run("allenCahnFoam"))
    print(count, history(case)["pressureDrop"][-1])
    assert count < 400
    assert -history(case)["pressureDrop"][-1] == pytest.approx(SIGMA / 30e-6, rel=0.015)


@pytest.mark.full
def test_in_a_square_tube(case):
    # At 60 degrees the meniscus is a piece of a sphere, which leaves no water in the corners.
    count, _ = steps(slit(case, 1e-6, (30, 10, 10)).run("allenCahnFoam"))
    print(count, history(case)["pressureDrop"][-1])
    assert count < 1000
    assert -history(case)["pressureDrop"][-1] == pytest.approx(2 * SIGMA / 12.5e-6, rel=0.02)


def gmres_iterations(log):
    """The mean of a solve, in the last implicit step"""
    newton, gmres = re.findall(r"Newton: (\d+) iterations, .* (\d+) of GMRES", log)[-1]
    return int(gmres) / (int(newton) + 1)


@pytest.mark.parametrize("shape, properties", [
    ((21, 7, 7), {}),
    ((48, 16), dict(mu=(1e-3, 5e-2), volumeCorrection="cluster"))])
def test_the_iterative_solver_agrees_with_the_direct_one(new_case, shape, properties):
    cases = [slit(new_case(solver), 1e-6, shape, control=dict(implicitSolver=solver), **properties)
             for solver in ("direct", "iterative")]
    logs = [case.run("allenCahnFoam") for case in cases]
    print(gmres_iterations(logs[1]), *map(steps, logs))
    assert "GMRES" not in logs[0] and gmres_iterations(logs[1]) < 30
    assert steps(logs[1]) == pytest.approx(steps(logs[0]), rel=0.1)
    for name in ("alpha", "U", "p_rgh"):
        wanted, found = (case.field(name) for case in cases)
        print(name, abs(found - wanted).max() / abs(wanted).max())
        assert found == pytest.approx(wanted, abs=1e-3 * abs(wanted).max())


@pytest.mark.parametrize("mu", [(1e-3, 1e-3), (1e-3, 2e-2)])
def test_long_steps_agree_with_short_ones(new_case, mu):
    rows, counts = {}, {}
    for use in ("always", "never"):
        case = slit(new_case(use), 1e-3, (72, 24), 120, mu=mu, writes=4,
                    control=dict(implicitSteps=use))
        counts[use] = steps(case.run("allenCahnFoam"))
        rows[use] = history(case)
    long, short = rows["always"], rows["never"]
    late = long["time"] > 0.2 * long["time"][-1]
    assert counts["never"][1] == 0 and counts["always"][0] < counts["never"][0] / 2
    for name, error in (("saturation", 1e-6), ("pressureDrop", 0.01)):
        wanted = np.interp(long["time"], short["time"], short[name])
        print(name, np.abs(long[name] / wanted - 1)[late].max(), counts)
        assert long[name][late] == pytest.approx(wanted[late], rel=error)


def two_throats(case):
    """A channel of 32 cells that narrows smoothly to a half, beside a slender wedge. One meniscus
    alone could not jump, so that in the wedge gives way and feeds it."""
    def narrowed(p):
        x, y = p[:, :2].T / CELL
        throat = 16 + (y - 16) * (1 - np.exp(-((x - 56) / 20) ** 2) / 2)
        wedge = 50 + (y - 50) * np.interp(x, (8, 34, 104), (16, 8.2, 6.5)) / 16
        return np.column_stack([p[:, 0], CELL * np.where(y > 33, wedge, throat), p[:, 2]])

    pore = np.ones((104, 66), bool)
    pore[6:, 32:34] = False
    return pushed(case, pore, CELL, 3e-5, 0.85, 135, 36 * CELL, warp=narrowed, mobility=0.1,
                  mu=(3e-3, 3e-3))


@pytest.mark.full
def test_a_meniscus_jumps_at_the_entry_pressure(case):
    two_throats(case).run("allenCahnFoam")
    x = np.linspace(-1, 2, 1000)
    half, slope = 16 * CELL * (1 - np.exp(-x ** 2) / 2), 0.8 * x * np.exp(-x ** 2)
    entry = (SIGMA * np.cos(np.radians(45) - np.arctan(slope)) / half).max()
    rows = history(case)
    time, pressure, speed = (rows[name][rows["time"] > 0.01]
                             for name in ("time", "pressureDrop", "maxSpeed"))
    jump = time[speed.argmax()]
    print(f"peak over entry pressure {pressure.max() / entry:.4f}, {len(rows['time'])} steps; "
          f"jump at {jump:.3f}, {speed.max() / 3e-5:.0f} times the inflow's speed")
    assert pressure.max() == pytest.approx(entry, rel=0.004)
    assert time[pressure.argmax()] < jump and speed.max() > 1000 * 3e-5
    assert np.interp(jump + 1e-3, time, pressure) < 0.8 * entry


def test_flow_past_a_trapped_drop_is_that_of_a_pinned_interface(case):
    # A pocket of thin fluid lubricates the channel above it.
    pore = np.zeros((96, 44), bool)
    pore[:, 24:] = pore[12:84] = True
    flow_case(case, pore, 0.05, 1e-8, size=(96 * CELL, 44 * CELL), sides=("cyclic", "wall"),
              adjustTimeStep=True)
    case.set_field("alpha", profile(case.centres[:, 1] - 20 * CELL, 4 * CELL),
                   walls=angle(90), bottom=angle(90), top=angle(90))
    gradient = 1e3
    case.fluids(mu=(2e-4, 2e-3), rho=(1000, 1000), sigma=SIGMA, width=4 * CELL, mobility=0.27,
                volumeCorrection="cluster", pressureGradient=(-gradient, 0, 0))
    cell = case.copy("cell")
    case.run("allenCahnFoam")
    found = case.field("U")[:, 0].mean() / gradient
    cell.set_field("alpha", case.field("alpha"))
    ratios = {}
    for model in ("pinned", "noSlip", "permeable"):
        tensors = cell.edit("constant/transportProperties", interfaceModel=model).solve()
        ratios[model] = found / (tensors["K1"][0, 0] + tensors["K2"][0, 0])
    print(ratios)
    assert ratios["pinned"] == pytest.approx(1, abs=0.1)
    assert ratios["noSlip"] > 1.2 and ratios["permeable"] < 0.9


@pytest.mark.full
def test_lucas_washburn(case):
    # The slit is long, as the law knows no drag at the meniscus.
    width, length, start, thin = 16 * CELL, 800 * CELL, 200 * CELL, 1e-5
    pushed(case, np.ones((800, 16), bool), CELL, 0, 3.5e-3 * 5, 80, start, mu=(MU, thin),
           rho=(1, 1), mobility=3)
    case.set_field("U", (0, 0, 0)).set_field("p_rgh", 0, left=fixed(0), right=fixed(0))
    count, implicit = steps(case.run("allenCahnFoam"))
    rows = history(case)
    x = rows["saturation"] * length
    resistance = (MU - thin) * (x ** 2 - start ** 2) / 2 + thin * length * (x - start)
    ratio = resistance / (SIGMA * width * np.cos(np.radians(80)) / 6 * rows["time"])
    print(f"{count} steps, {implicit} implicit; {ratio[-1]:.4f} at {x[-1] / length:.2f}")
    assert x[-1] > 2 * start and implicit > count / 3
    assert ratio[x > 1.3 * start] == pytest.approx(1, abs=0.03)


def two_drops(case, **properties):
    """Two drops on the floor of a channel, in a slow stream of the other fluid"""
    pushed(case, np.ones((110, 40), bool), CELL, 3e-5, 0.5, 90, -1, mobility=0.3, **properties)
    x, y = case.centres[:, :2].T / CELL
    alpha = profile(np.minimum(np.hypot(x - 30, y) - 10, np.hypot(x - 80, y) - 20), 4)
    case.set_field("alpha", alpha, left=fixed(0), bottom=angle(90), top=angle(90))
    return x < 50


def test_a_small_drop_keeps_its_volume_beside_a_large_one(case):
    small = two_drops(case, volumeCorrection="cluster")
    count, _ = steps(case.run("allenCahnFoam"))
    kept = case.field("alpha")[small].sum() / case.field("alpha", "0")[small].sum()
    print(f"{count} steps, volume {kept - 1:.2g}, speed {history(case)['maxSpeed'][-1]:.3g}")
    assert kept == pytest.approx(1, abs=5e-5)
    assert count < 500 and history(case)["maxSpeed"][-1] < 4 * 3e-5


def test_a_drop_rests_for_a_million_capillary_times(case):
    centre = (0.503, 0.5085, 0)
    flow_case(case, np.ones((60, 60), bool), 1e4, 1e-3, adjustTimeStep=True)
    case.fluids(mu=(0.1, 0.1), width=4 / 60, mobility=0.1)
    case.set_shapes(dict(type="disc", centre=centre, radius=0.25))
    count, _ = steps(case.run("allenCahnFoam"))
    rows = history(case)
    late = 0.1 * rows["maxSpeed"][rows["time"] > 10]
    print(f"{count} steps, mu U/sigma {late.max():.2g}, at last {late[-1]:.2g}")
    assert count < 300 and late.max() < 1e-7
    assert np.ptp(rows["saturation"]) < 1e-10
    assert rows["capillaryPressure"][-1] == pytest.approx(-4, rel=0.02)
    assert (rows["centroid1_x"][-1], rows["centroid1_y"][-1]) == pytest.approx(centre[:2], abs=0.01)


@pytest.fixture
def creeping(case):
    pore = np.ones((56, 24), bool)
    pore[30:38, :6] = False
    return pushed(case, pore, CELL, 3e-4, 0.04, 120, 20 * CELL, writes=2, mu=(1e-3, 5e-3),
                  mobility=0.1, volumeCorrection="cluster", tight=True)


def assert_same_state(a, b, tolerance):
    assert a.times()[-1] == b.times()[-1] == "0.04"
    for name in ("alpha", "U", "p_rgh"):
        scale = np.abs(a.field(name)).max()
        print(name, np.abs(a.field(name) - b.field(name)).max() / scale)
        assert np.abs(a.field(name) - b.field(name)).max() < tolerance * scale, name


@pytest.mark.full
def test_two_ranks_and_a_restart_equal_one_run(creeping):
    parallel, broken = creeping.copy("parallel").decompose(2), creeping.copy("broken")
    assert steps(creeping.run("allenCahnFoam"))[1] > 10
    for end in (0.02, 0.04):
        broken.edit("system/controlDict", endTime=end).run("allenCahnFoam")
    assert_same_state(creeping, broken, 1e-8)
    parallel.run("allenCahnFoam", ranks=2)
    parallel.run("reconstructPar")
    assert_same_state(creeping, parallel, 1e-6)
    assert history(parallel)["pressureDrop"] == pytest.approx(history(creeping)["pressureDrop"])


def test_a_time_with_more_digits_is_named_with_its_cure(case):
    slit(case, 1e-6, (12, 4)).edit("system/controlDict", endTime=0.6916509)
    (case.path / "0").rename(case.path / "0.6916508")
    case.refuses("allenCahnFoam", "'timePrecision'", "timePrecision 9;")
    case.edit("system/controlDict", timePrecision=9).run("allenCahnFoam")
    assert case.table("phaseFieldHistory/0.6916508/history.csv")["time"][-1] > 0.6916508


def test_no_step_passes_over_a_pulse(case):
    slit(case, 1e-6, (48, 16)).edit("system/controlDict", endTime=10, writeInterval=10)
    pulse = "table ((0 (0 0 0)) (7 (0 0 0)) (7.01 (1e-3 0 0)) (7.02 (0 0 0)))"
    case.set_field("U", (0, 0, 0), left=dict(type="uniformFixedValue", uniformValue=pulse))
    assert steps(case.run("allenCahnFoam"))[0] < 400
    assert history(case)["time"][-1] == pytest.approx(10)
    assert np.ptp(history(case)["saturation"]) == pytest.approx(1e-5 / 60e-6, rel=1e-3)


def test_the_users_limits_hold(new_case):
    case = slit(new_case("courant"), 1e-5, (48, 16), control=dict(maxCo=0.1))
    case.run("allenCahnFoam")
    assert np.diff(history(case)["time"]).max() == pytest.approx(0.1 * CELL / 4.5e-4, rel=0.1)

    case = slit(new_case("mass"), 1e-4, (48, 16), continuity="quasiCompressible", rho=(1000, 900))
    log = case.edit("system/controlDict", endTime=2e-4, writeInterval=2e-4).run("allenCahnFoam")
    assert steps(log)[1] == 0 and log.count("cannot be implicit, as 'continuity'") == 1
    case.edit("system/controlDict", implicitSteps="yes").refuses(
        "allenCahnFoam", "controlDict", "'implicitSteps'", "always")


def test_a_flow_with_inertia_keeps_its_short_steps(new_case):
    counts = []
    for density in (1, 1e3):
        case = flow_case(new_case(str(density)), np.ones((4, 20), bool), 20, 1e-3,
                         sides=("cyclic", "wall"), size=(0.2, 1), adjustTimeStep=True)
        case.fluids(rho=(density,) * 2, width=0.2, mobility=0.1, pressureGradient=(-12, 0, 0))
        case.set_field("U", np.outer(6 * case.centres[:, 1] * (1 - case.centres[:, 1]), (1, 0, 0)))
        counts.append(steps(case.run("allenCahnFoam"))[1])
        assert case.field("U")[:, 0].mean() == pytest.approx(1, abs=0.01)
    assert counts[0] > 0 == counts[1]
