"""twoScaleDarcyFoam with two pressures, against exact and published solutions."""
import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

from support.cores import (BAR, G, HOUR, OPEN_FACE, SOLVER, add_zone, at_times, constant_field,
                           core, layered_flood, loop_curves, opm_deck, opm_recovery, sca_case,
                           steps)
from support.darcy import PROPERTIES, assert_balanced, history, write_table
from support.flow import fixed

S = np.linspace(0.2, 0.8, 61)
REDUCED = (S - 0.2) / 0.6
COREY = dict(saturation=S, krw=0.4 * REDUCED ** 2, kro=0.9 * (1 - REDUCED) ** 2)


def test_the_core_flood_comparison(case):
    sca_case(case).run(SOLVER)
    assert_balanced(case)
    # SCORES, on 100 cells
    saturations = at_times(case, "saturation", HOUR * np.array([2, 4, 8, 23]))
    drops = at_times(case, "pressureDrop", (8 * HOUR - 1e-3, 23 * HOUR)) / BAR
    print(saturations - (0.2395, 0.2878, 0.5265, 0.7166), drops, len(history(case)["time"]),
          "steps")
    assert saturations == pytest.approx((0.2395, 0.2878, 0.5265, 0.7166), abs=0.004)
    assert drops == pytest.approx((2, 1.85), rel=0.02)


def test_counter_current_imbibition(new_case):
    saturation = np.linspace(0.02, 0.999, 400)
    s = (saturation - 0.02) / 0.979
    curves = dict(saturation=saturation, krw=s ** (11 / 3), kro=(1 - s) ** 2 * (1 - s ** (5 / 3)),
                  Pc=5000 * np.maximum(s, 1e-3) ** (-1 / 3))
    errors = []
    for cells in (50, 100, 200):
        case = core(new_case(str(cells)), (cells, 1), (1, 1), 1000, curves, porosity=0.15,
                    permeability=1e-10, sides=(("patch", "wall"), "wall"), deltaT=0.01)
        case.set_field("S", 0.05, left=fixed(0.8)).set_field("p", 0, left=fixed(0)).run(SOLVER)
        assert_balanced(case)
        # McWhorter and Sunada (1990)
        errors.append(history(case)["volumeIn1"][-1] * cells / (2 * 3.848e-4 * 1000 ** 0.5) - 1)
    print(errors)
    assert abs(errors[2]) < 0.005 and np.all(np.diff(np.abs(errors)) < 0)


def test_the_steady_end_effect(case):
    pressure = 2e4 * (0.7 - S)
    core(case, (200, 1), (0.1, 1), 1e6, dict(COREY, Pc=pressure), deltaT=10)
    speed, share = 2e-7, 0.1
    case.set_field("S", 0.3, right=OPEN_FACE).set_field("p", 0, right=fixed(0), left=dict(
        type="fixedRate", rate=speed * 0.1 / 200, fraction1=share)).run(SOLVER)
    # Upstream from Pc = 0, dPc/dx is the difference of the fluids' pressure gradients.
    s = np.linspace(0.7, 0.2, 20001)[:-1]
    water, oil = (part * speed * mu / 1e-13 / np.interp(s, S, COREY[name])
                  for part, mu, name in ((share, 1e-3, "krw"), (1 - share, 5e-3, "kro")))
    ahead = oil > water
    distance = cumulative_trapezoid(-2e4 / (oil - water)[ahead], s[ahead], initial=0)
    exact = np.interp(0.1 - case.centres[:, 0], distance, s[ahead])
    drop = np.interp(0.1, distance, cumulative_trapezoid(water[ahead], distance, initial=0))
    print(np.abs(case.field("S") / exact - 1)[[0, 100, -5, -1]],
          case.field("S").mean() / exact.mean())
    assert case.field("S")[:-10] == pytest.approx(exact[:-10], rel=0.0006)
    assert history(case)["pressureDrop1"][-1] == pytest.approx(drop, rel=0.01)
    assert history(case)["pressureDrop"][-1] == pytest.approx(drop + 2e4 * (0.7 - exact[0]),
                                                              rel=0.002)


def test_an_open_face_imbibes_until_the_pressure_is_zero(case):
    core(case, (20, 1), (0.02, 1), 1e6, dict(COREY, Pc=2e4 * (0.63 - S)), deltaT=1,
         sides=(("patch", "wall"), "wall"))
    case.set_field("S", 0.2, left=OPEN_FACE).set_field("p", 0, left=fixed(1e5)).run(SOLVER)
    assert_balanced(case)
    assert case.field("S") == pytest.approx(0.63, abs=6e-4)


def skew(points):
    x, y, _ = points.T
    return points + np.outer(0.08 * np.sin(np.pi * x) * np.sin(2 * np.pi * y), (1, 0.8, 0))


def centroid_heights(corners):
    a, b, c, d = corners[:-1, :-1], corners[:-1, 1:], corners[1:, 1:], corners[1:, :-1]
    areas = [np.cross(b - a, c - a)[..., 2], np.cross(c - a, d - a)[..., 2]]
    return np.average([(a + b + c)[..., 1] / 3, (a + c + d)[..., 1] / 3], 0, areas).T.ravel()


@pytest.mark.parametrize("warp, ranks", [(None, 1), (skew, 2)], ids=["plain", "skewed"])
def test_gravity_and_capillarity_balance_across_two_rocks(case, warp, ranks):
    pressure = 400 + 1000 * (1 - REDUCED) ** 2
    core(case, (8, 30), (1, 1), 1e9, dict(COREY, Pc=pressure), rho=(1000, 700), warp=warp,
         sides=("wall", "wall"), permeability=(4e-12, 1e-12, 0, 2e-12, 0, 3e-12), deltaT=100)
    corners = np.mgrid[:31, :9, :1].reshape(3, -1).T[:, [1, 0, 2]] / (8, 30, 1)
    height = centroid_heights((warp or np.array)(corners).reshape(31, 9, 3))
    fine = np.arange(len(height)) % 30 >= 18
    add_zone(case, "fine", fine, permeability=0.75e-12, porosity=0.16)
    case.edit(PROPERTIES, leverett=dict(permeability=3e-12, porosity=0.25)).set_field("S", 0.5)
    if ranks > 1:
        case.decompose(ranks, 1).run(SOLVER, ranks=ranks)
        case.run("reconstructPar")
    else:
        case.run(SOLVER)
    found, scale = case.field("S"), np.where(fine, 1.6, 1)
    mixed = np.abs(found - 0.5) < 0.25
    level = np.mean((scale * np.interp(found, S, pressure) - 300 * G * height)[mixed])
    exact = np.interp(-(level + 300 * G * height) / scale, -pressure, S)
    print(np.abs(found - exact).max(), np.abs(case.field("U1")).max())
    assert found == pytest.approx(exact, abs=1e-6) and mixed[fine].any() and mixed[~fine].any()
    rows = history(case)
    assert rows["volume1"][-1] == pytest.approx(rows["volume1"][0], rel=1e-9)

    # Buoyancy alone would give 1e-6 m/s.
    case.set_field("S", exact).edit("system/controlDict", startFrom="startTime", endTime=1e5,
                                    writeInterval=1e5).run(SOLVER)
    assert max(np.abs(case.field(name, "100000")).max() for name in ("U1", "U2")) < 1e-14


def test_cross_mobilities_and_a_tensor_on_a_skewed_mesh(case):
    drag = 0.2 * REDUCED * (1 - REDUCED)
    curves = dict(saturation=S, kr11_xx=COREY["krw"], kr12_xx=drag / 5, kr21_xx=drag,
                  kr22_xx=COREY["kro"], kr1_xx=COREY["krw"] + drag / 5, kr2_xx=COREY["kro"] + drag)
    core(case, (8, 8), (1, 1), 100, curves, rho=(1000, 700), warp=skew, sides=("cyclic",) * 2)
    constant_field(case, "K", np.tile((3e-13, 1e-13, 0, 2e-13, 0, 1e-13), (64, 1)))
    case.set_field("S", 0.5).run(SOLVER)
    for name, force in (("U1", (0.1 * 1000 + 0.01 * 700) / 1e-3),
                        ("U2", (0.05 * 1000 + 0.225 * 700) / 5e-3)):
        assert case.field(name)[:, :2] / (-G * force
                                          * np.array([1e-13, 2e-13])) == pytest.approx(1, rel=1e-6)


@pytest.mark.parametrize("initial", [0.2, 0.45, 0.7])
def test_a_flood_leaves_lands_residual(case, initial):
    curves = loop_curves()
    del curves["Pc"]
    core(case, (4, 1), (0.1, 1), 1e7, curves, deltaT=1, writeInterval=5e6)
    case.set_field("S", initial).set_field("p", 0, right=fixed(0), left=dict(
        type="fixedRate", rate=1e-7, fraction1=steps((0, 5e6), (1, 0)))).run(SOLVER)
    assert_balanced(case)
    residual = (1 - initial) / (1 + (1 / 0.3 - 1 / 0.8) * (1 - initial))
    assert 1 - case.field("S", "5e+06") == pytest.approx(residual, abs=1e-5)
    assert case.field("trappedS2", "5e+06") == pytest.approx(residual, abs=1e-5)
    assert case.field("S") == pytest.approx(0.2, abs=1e-3)


def test_scanning_curves_lie_between_the_branches(case):
    curves = loop_curves()
    curves["Pc"] = curves["Pc"] - np.equal(curves["branch"], 2) * 3e4 * (curves["saturation"] - 0.2)
    core(case, (60, 1), (1, 1), 1e-9, curves, sides=("wall", "wall"))
    flood = np.equal(curves["branch"], 2)
    for least in (0.2, 0.3, 0.5):
        saturation = np.linspace(least, 0.7, 60)
        case.set_field("S", saturation).set_field("minS", least)
        case.edit("system/controlDict", startFrom="startTime").run(SOLVER)
        found = case.field("pc")
        lower, upper = (np.interp(saturation, curves["saturation"][rows], curves["Pc"][rows])
                        for rows in (flood, ~flood))
        assert found[0] == pytest.approx(upper[0]) and np.all(np.diff(found) < 0)
        assert np.all((found > lower - 1) & (found < upper + 1))
        assert found[-1] < (upper[-1] + lower[-1]) / 2
        assert least > 0.2 or found == pytest.approx(lower, abs=5)


def test_ranks_and_restarts_with_hysteresis(case):
    layered_flood(case, (6, 6, 6))
    case.edit("system/controlDict", writeInterval=200 * 86400)
    parallel, broken = case.copy("parallel").decompose(2), case.copy("broken")
    case.run(SOLVER)
    assert_balanced(case)
    assert 0.2 <= case.field("S").min() and case.field("minS").max() <= 0.4
    parallel.run(SOLVER, ranks=2)
    parallel.run("reconstructPar")
    for days in (200, 400):
        broken.edit("system/controlDict", endTime=days * 86400).run(SOLVER)
    for other, bound in ((parallel, 1e-6), (broken, 1e-7)):
        for name in ("S", "minS"):
            print(np.abs(other.field(name) - case.field(name)).max())
            assert other.field(name) == pytest.approx(case.field(name), abs=bound)


@pytest.mark.full
def test_a_layered_flood_beside_opm_flow(case):
    shape = (20, 20, 12)
    permeability, saturation = layered_flood(case, shape)
    case.run(SOLVER)
    case.run(*opm_deck(case, shape, permeability, saturation, 200))
    print(history(case)["recovery"][-1], opm_recovery(case, saturation))
    assert history(case)["recovery"][-1] == pytest.approx(opm_recovery(case, saturation), rel=0.01)


def test_bad_rocks(case):
    core(case, (4, 3), (1, 1), 1, dict(COREY, Pc=1e4 * (1 - S) + 200 * (S > 0.495)),
         rho=(1000, 700))
    case.set_field("S", 0.5).refuses(SOLVER, "relPerm.csv", "row 32", "rises with the saturation")
    write_table(case, **COREY).refuses(SOLVER, "'capillarity'", "no capillary pressure")
    case.edit(PROPERTIES, capillarity=False)
    tensors = np.tile((1e-13, 0, 0, 1e-13, 0, 1e-13), (12, 1))
    tensors[7, 1] = 2e-13
    constant_field(case, "K", tensors).refuses(SOLVER, "constant/K", "cell 7", "positive definite")
    constant_field(case, "K", np.full(12, 1e-13)).set_field("S", 0.1)
    case.refuses(SOLVER, "from 0.2 to 0.8", "cell 0")
    case.edit(PROPERTIES, fluid2=dict(mu=1e-3)).refuses(SOLVER, "fluid2", "'rho'", "constant/g")


def test_a_run_that_cannot_go_on_keeps_its_last_time(case):
    core(case, (10, 1), (0.1, 1), 100, dict(COREY, Pc=2e4 * (0.7 - S)), deltaT=7,
         adjustTimeStep=False,
         writeControl="runTime")
    # Nothing may enter through the outlet, so nothing can be drawn out at the inlet.
    case.set_field("S", 0.4, right=OPEN_FACE).set_field("p", 0, right=fixed(0), left=dict(
        type="fixedRate", rate=steps((0, 30), (1e-9, -1e-9))))
    case.refuses(SOLVER, "cannot go on from time", "has been kept")
    assert float(case.times()[-1]) == pytest.approx(30, abs=2e-3)
    assert case.field("S").mean() == pytest.approx(history(case)["saturation"][-1])
