"""Drainage of image cases by the network, and its sweeps."""
import json
from functools import partial

import numpy as np
import pytest
from scipy import ndimage

from support import scans
from support.darcy import assert_balanced, flood
from support.scans import VOXEL, beside, image_case, placed, rock, spanning, sweep

SIGMA = 0.03
FROM_X = dict(inlet="xMin", wetting="fluid1", model="network")
drainage = partial(scans.drainage, model="network")
STATES = (1, 0.9, 0.75, 0.6, 0.45, 0.3, 0.15)


def tube(radius, offset, slope=0):
    """Round across its own axis, which rises along y."""
    x, y, z = np.indices((16, 2 * radius + 12, 2 * radius + 6))
    y, z = y - radius - 3 - offset[0] - slope * x, z - radius - 2 - offset[1]
    return y ** 2 / (1 + slope ** 2) + z ** 2 < radius ** 2


def entry_pressure(case, pore, angle=0):
    return sweep(drainage(image_case(case, pore), (0.5,), angle=angle))["capillaryPressure"][0]


@pytest.mark.parametrize("radius", range(3, 13))
def test_entry_into_round_tubes(case, radius):
    offsets = np.random.default_rng(radius).random((3, 2))
    errors = [entry_pressure(case, tube(radius, offset, slope)) * radius * VOXEL / (2 * SIGMA) - 1
              for offset, slope in zip([(0, 0), *offsets], (0, 0, 0, 0.3))]
    print(np.round(errors, 3))
    assert np.abs(errors).max() < 0.05


def test_the_angle_and_the_wetting_fluid(case):
    pore = tube(6, (0.2, 0.3))
    wet = entry_pressure(case, pore)
    assert entry_pressure(case, pore, 60) == pytest.approx(wet / 2, rel=1e-3)
    case.edit("system/relPermSweepDict", wetting="fluid2")
    assert sweep(case)["capillaryPressure"][0] == pytest.approx(-wet / 2, rel=1e-3)

    # It holds 29 diagonals, and so has a half-width of 10.25.
    channel = np.abs(np.subtract(*np.indices((40, 90))) * 1.0 + 25) < 10 * np.sqrt(2)
    assert entry_pressure(case, channel) == pytest.approx(SIGMA / (10.25 * VOXEL), rel=0.04)


def test_a_larger_angle_leaves_less_water_in_the_corners(case):
    pore = np.pad(np.ones((200, 40, 40), bool), ((0, 0), (2, 2), (2, 2)))
    image_case(case, pore)
    for angle in (0, 30, 50):
        # Behind the front of a half-drained square duct, each corner holds an arc.
        water = placed(case, pore.shape, 0.5, drainage=dict(FROM_X, contactAngle=angle))
        # Spheres reach to the solid voxels' centres, half a voxel beyond a flat wall.
        share = 19.5 / 20
        theta = min(np.arccos(share * np.cos(np.radians(angle))), np.pi / 4)
        corners = share ** 2 * (1 - np.tan(theta) - (np.pi / 4 - theta) / np.cos(theta) ** 2)
        assert water[20].sum() / 40 ** 2 == pytest.approx(corners, abs=0.005)


@pytest.mark.parametrize("shape", [(44, 40, 36), (150, 130)])
def test_the_states_lie_between_those_of_spheres_from_an_exact_distance_transform(case, shape):
    pore = spanning(rock(shape, 0.4 if len(shape) == 3 else 0.7, 1, 3))
    distance = ndimage.distance_transform_edt(pore)

    def invaded(radius):
        parts, _ = ndimage.label(distance >= radius)
        centres, covered = np.isin(parts, parts[0][parts[0] > 0]), np.zeros(shape, bool)
        for value in np.unique(distance[centres]):
            covered |= ndimage.distance_transform_edt(~(centres & (distance == value))) < value
        return covered

    values = (0.8, 0.5, 0.2)
    pressures = sweep(drainage(image_case(case, pore), values))["capillaryPressure"]
    for saturation, pressure in zip(values, pressures):
        oil = pore & ~placed(case, shape, saturation, drainage=FROM_X)
        radius = (len(shape) - 1) * SIGMA / (pressure * VOXEL)
        # Sections reach to the wall, which is half a voxel short of the solid's centres. And
        # the flattest takes half a sphere's pressure.
        assert np.all(oil >= invaded(radius + 0.7))
        assert np.all(oil <= invaded(radius / (len(shape) - 1) - 1))
        parts, count = ndimage.label(oil)
        assert set(range(1, count + 1)) <= set(parts[0].flat)


@pytest.mark.parametrize("boundary", ["periodic", "mirror"])
@pytest.mark.parametrize("distribution", [dict(drainage=dict(FROM_X, contactAngle=40)),
                                          dict(opening=dict(wetting="fluid1"))],
                         ids=["drainage", "opening"])
def test_shifts_turns_and_ranks_place_the_same_voxels(case, boundary, distribution):
    pore = rock((33, 38, 90), 0.5, 2, 2.5)
    pore[:, :, 30:70] |= rock((33, 38, 1), 0.7, 1, 9)
    image_case(case, pore, boundary)
    expected = placed(case, pore.shape, 0.45, **distribution)
    for ranks in (2, 3):
        assert np.array_equal(placed(case, pore.shape, 0.45, ranks, **distribution), expected)

    def moved(voxels):
        shifted = np.roll(voxels, (7, 12), (1, 2)) if boundary == "periodic" else voxels
        return shifted.transpose(2, 1, 0)[:, :, ::-1]

    if "drainage" in distribution:
        distribution = dict(drainage=dict(distribution["drainage"], inlet="zMax"))
    image_case(case, moved(pore), boundary)
    assert np.array_equal(placed(case, moved(pore).shape, 0.45, 3, **distribution),
                          moved(expected))


@pytest.mark.parametrize("seed, boundary", [(1, "mirror"), (2, "mirror"), (3, "periodic")])
def test_a_curve_is_monotone_and_meets_its_saturations(case, seed, boundary):
    pore = spanning(rock((44,) * 3, 0.33, seed)) if boundary == "mirror" else rock(
        (44,) * 3, 0.33, seed)
    table = sweep(drainage(image_case(case, pore, boundary), STATES), "-directions", "x")
    assert table["saturation"] == pytest.approx(STATES, abs=2e-3)
    assert table["kr1_xx"][0] == pytest.approx(1, abs=1e-12) and not table["kr2_xx"][:2].any()
    assert 0 < table["kr1_xx"][-1] == table["cornerKr"][-1] < 0.01 and table["kr2_xx"][-1] > 0.3
    assert np.all(np.diff([table["cornerKr"] - table["kr1_xx"], table["kr2_xx"],
                           table["capillaryPressure"]]) >= 0)
    assert np.all(table["kr1_xx"] + table["kr2_xx"] < 1 + 1e-12)
    assert table["capillaryPressure"][0] > 0 and np.all(table["branch"] == 1)
    assert "Wrote" in case.run("relPermReport") and (
        case.path / "postProcessing/relPerm/SWOF_x.inc").exists()

    # Each state has started from the last, and must not depend on it.
    for others in (sweep(case, "-directions", "x", ranks=seed),
                   sweep(case.edit("system/fvSolution", tolerance=1e-8), "-directions", "x")):
        for name in ("kr1_xx", "kr2_xx", "capillaryPressure", "interfacialArea"):
            assert others[name] == pytest.approx(table[name], rel=2e-4, abs=0)


def test_the_verdict(case):
    def verdict(pore):
        sweep(drainage(image_case(case, pore), (0.5,)), "-directions", "x")
        return json.loads((case.path / "postProcessing/relPerm/resolution.json").read_text())

    wide = tube(8, (0.3, 0.1))
    wide[6:10] = np.pad(tube(4, (0.3, 0.1)), ((0, 0), (4, 4), (4, 4)))[6:10]
    found = verdict(wide)
    assert found["throatWidth"] == pytest.approx(8, rel=0.05) and found["resolved"]
    assert "too small" in case.log and "too coarse" not in case.log
    assert f"is {found['throatWidth']:.3g} voxels wide" in case.run("cellStokesFoam",
                                                                    "-checkResolution")
    fine = rock((70,) * 3, 0.4, 1, 0.7)
    found = verdict(fine)
    chord = 3 * fine.sum() / sum(np.sum(np.diff(fine, axis=k, prepend=0) == 1) for k in range(3))
    assert found["sizeInPores"] == pytest.approx(70 / chord, rel=0.03)
    assert "too coarse" in case.log and "too small" not in case.log


def test_the_report_names_saturations_at_which_nothing_flows(case):
    drainage(image_case(case, tube(4, (0, 0))), (1, 0.7, 0.3, 0))
    table = sweep(case.edit("system/relPermSweepDict", contactAngle="0; cornerFlow false"))
    assert table["kr1_xx"] + table["kr2_xx"] == pytest.approx((1, 0, 0, 1))
    assert "Neither fluid spans the sample from Sw = 0.3" in case.run("relPermReport")


def test_bad_drainage(case):
    pore = np.zeros((20, 20, 8), bool)
    pore[:, 2:6, 1:4] = pore[8:12, :, 5:7] = True
    image_case(case, pore)
    drainage(case, (0.3,)).refuses("relPermSweep", "saturation", "reaches only 0.4")
    drainage(case, (0.5,), inlet="zMin").refuses("relPermSweep", "inlet", "no pore reaches")
    drainage(case, (0.5,), angle=120).refuses("relPermSweep", "contactAngle", "90")
    drainage(case, (0.5,), phaseProblem=dict(mode="equilibrium")).refuses(
        "relPermSweep", "mode", "no phase field")

    sweep(drainage(case, (0.5,)))
    stored = case.path / "constant/image/solid.raw"
    stored.write_bytes(stored.read_bytes()[::-1])
    case.refuses("relPermSweep", "changed: image")


def test_an_image_closes_the_darcy_scale_as_its_table_does(case):
    # Channels of many widths, so that one fluid or the other always spans
    widths = np.arange(2, 22)
    pore = np.tile(np.concatenate([np.arange(w + 1) > 0 for w in widths] + [[False]]), (6, 1))
    cell = image_case(beside(case, "pore"), pore, "periodic")
    sweep(drainage(cell, np.linspace(0, 1, 11)))
    results = []
    for name, closure in (
            ("table", dict(closure="table", file='"../pore/postProcessing/relPerm/relPerm.csv"')),
            ("cells", dict(closure="cellProblems", poreCase='"../pore"', saturationTolerance=0.1,
                           phaseProblem=dict(mode="none")))):
        core = flood(beside(case, name), 40, 0.2, deltaT=1e-3)
        core.write("constant/twoScaleProperties", dict(closure, porosity=0.5))
        core.run("twoScaleDarcyFoam")
        assert_balanced(core)
        results.append(core.field("S"))
    assert results[0].mean() > 0.1 and np.abs(results[0] - results[1]).mean() < 0.02
