"""The network's entry pressures, snap-off, trapping and wettability, on images and meshes."""
from functools import partial

import numpy as np
import pytest
from scipy import ndimage

from support import ducts, scans
from support.ducts import ENTRY, SIGMA, constriction, doublet, duct, section, two_tubes
from support.scans import (VOXEL, beside, image_case, no_slip, oil_of, placed, rock, scan_flags,
                           spanning, sweep)

FROM_X = dict(inlet="xMin", wetting="fluid1", model="network")
drainage, flooded = (partial(run, model="network") for run in (scans.drainage, ducts.flooded))
MESH = dict(flags=())


def entry(case, **angles):
    case.write("system/relPermSweepDict", dict(
        variable="saturation", values=[0.7],
        distribution=dict(drainage=dict(FROM_X, **angles))))
    return sweep(case, "-directions", "x")["capillaryPressure"][0] * VOXEL / SIGMA


def cut_off(oil, periodic):
    """The oil that has no way back to where it came in."""
    repeats = 5 if periodic else 1
    parts, _ = ndimage.label(np.tile(oil, (1, repeats, repeats)))
    joined = np.isin(parts, parts[0]).reshape(len(oil), repeats, -1, repeats, oil.shape[2])
    return oil & ~joined.any(axis=(1, 3))


@pytest.mark.parametrize("shape", ENTRY)
def test_entry_allows_for_the_shape(case, shape):
    poses = [(0, (0, 0))] + [(17, (0.3, 0.1)), (45, (0.2, 0.4))] * (shape != "slit")
    errors = [8 * entry(image_case(case, duct(section(shape, 8, *pose)))) / ENTRY[shape] - 1
              for pose in poses]
    errors.append(8 * entry(no_slip(image_case(case, duct(section(shape, 8)), **MESH)))
                  / ENTRY[shape] - 1)
    print(np.round(errors, 3))
    assert np.abs(errors).max() < (0.07 if shape == "slit" else 0.04)


def test_entry_into_a_square_at_an_angle(case):
    image_case(case, duct(section("square", 8)))
    for degrees in (20, 40, 70):
        # Mason and Morrow (1991); past 45 degrees the corners hold no water
        theta = np.radians(degrees)
        exact = np.cos(theta) + np.sqrt(np.pi / 4 - theta + np.sin(2 * theta) / 2
                                        if degrees < 45 else np.cos(theta) ** 2)
        assert 8 * entry(case, contactAngle=degrees) == pytest.approx(exact, rel=0.02)


def test_the_flatter_of_two_equal_throats_drains_first(case):
    pore = np.pad(duct(section("circle", 6)), ((0, 0), (0, 16), (0, 30)))
    pore[:, -14:-2, 2:-2] = True
    oil = pore & ~placed(image_case(case, pore), pore.shape, 0.5, drainage=FROM_X)
    assert oil[:, -14:].any() and not oil[:, :-14].any()


@pytest.mark.parametrize("degrees", [0, 15, 30, 47, 60])
def test_snap_off_in_a_square_constriction(case, degrees):
    # The wide parts fill at cos(theta) / 16 or less, and so later than it snaps off.
    table = flooded(no_slip(image_case(case, constriction(4, 8, 90))), 0.1, contactAngle=degrees,
                    states=6)
    first = np.argmax(table["kr2_xx"] == 0)
    theta = np.radians(degrees)
    print(table["curvature"][first] * 4 / (np.cos(theta) - np.sin(theta)))
    if degrees < 45:
        assert 4 * table["curvature"][first] == pytest.approx(np.cos(theta) - np.sin(theta),
                                                              rel=0.08)
        assert table["trappedSaturation"][-1] > 0.2
    else:
        assert table["saturation"][-1] > 0.995


@pytest.mark.parametrize("flat, options", [(True, {}), (False, {}), (True, MESH)],
                         ids=["2-D", "3-D", "mesh"])
def test_a_doublet_traps_the_oil_in_its_wide_arm(case, flat, options):
    pore, wide = doublet(flat)
    table = flooded(no_slip(image_case(case, pore, **options)), 0.01, keep=True, states=3)
    if options:
        oil = np.zeros(pore.T.shape, bool)
        oil[pore.T] = case.field("alpha") < 0.5
        oil = oil.T
    else:
        oil = oil_of(case, 4).reshape(pore.shape)
    assert oil[wide].mean() > 0.9 and oil[:, :25].sum() < 20 and table["kr2_xx"][-1] == 0
    assert table["trappedSaturation"][-1] == pytest.approx(1 - table["saturation"][-1], abs=1e-6)


def random_rock(seed, boundary="mirror"):
    pore = rock((56, 48, 48), 0.3, seed, 2.5)
    return spanning(pore) if boundary == "mirror" else pore


@pytest.mark.parametrize("seed, boundary, angles", [
    pytest.param(1, "mirror", dict(contactAngle=20), marks=pytest.mark.full),
    (2, "periodic", dict(contactAngle=55)),
    pytest.param(3, "mirror", dict(contactAngle=90), marks=pytest.mark.full),
    pytest.param(4, "mirror", dict(contactAngle=150), marks=pytest.mark.full),
    (5, "mirror", dict(contactAngle=30, agedAngle=140))])
def test_floods_of_random_rocks(case, seed, boundary, angles):
    no_slip(image_case(case, random_rock(seed, boundary), boundary))
    steps = np.linspace(0.95, 0.15, 9)
    table = flooded(case, steps, keep=True, states=7, **angles)
    flood = table["branch"] == 2
    assert list(table["branch"]) == [1] * 9 + [2] * 7 and table["kr2_xx"][-1] == 0
    assert np.all(np.diff(table["saturation"][8:]) > 0)
    assert np.all(np.diff(table["curvature"][8:]) <= 0)
    assert np.all(table["curvature"][flood] < np.interp(
        table["saturation"][flood], steps[::-1], table["curvature"][8::-1]))
    assert (table["curvature"][-1] < 0) == (max(angles.values()) >= 90)

    states = [oil_of(case, state) for state in range(9, 17)]
    pores = states[0].sum() / (1 - table["saturation"][8] + table["cornerSaturation"][8])
    trapped = [cut_off(oil, boundary == "periodic") for oil in states]
    for i in range(7):
        assert np.all(states[i + 1] <= states[i]) and np.all(trapped[i + 1] >= trapped[i])
        corners = trapped[i + 1].sum() / pores - table["trappedSaturation"][9 + i]
        assert -1e-9 < corners < table["cornerSaturation"][-1] + 1e-9
    assert corners == pytest.approx(table["cornerSaturation"][-1])
    assert np.array_equal(trapped[-1], states[-1])

    other = flooded(case, steps, keep=True, ranks=2 + seed % 2, states=7, **angles)
    assert all(np.array_equal(oil_of(case, 9 + i), oil) for i, oil in enumerate(states))
    for name in ("curvature", "trappedSaturation", "cornerKr", "kr1_xx", "kr2_xx"):
        assert other[name] == pytest.approx(table[name], rel=3e-4)


@pytest.mark.full
def test_more_initial_oil_and_smaller_angles_leave_more(case):
    residuals, wetter = [], []
    for seed in (1, 2, 3):
        no_slip(image_case(case, spanning(rock((64,) * 3, 0.3, seed)), tolerance=0.01))
        residuals.append([1 - flooded(case, initial, states=1)["saturation"][-1]
                          for initial in (0.85, 0.7, 0.5, 0.15)])
        wetter.append(1 - flooded(case, 0.15, states=1, contactAngle=0)["saturation"][-1])
    print(np.round(residuals, 3))
    # One pore more or less decides much in so small a rock, when the steps are short.
    assert np.all(np.diff(np.mean(residuals, 0)) > 0)
    assert np.all(np.diff(np.delete(residuals, 2, 1)) > 0)
    assert np.mean(wetter) > np.mean(residuals, 0)[-1]


@pytest.mark.full
def test_the_residual_has_no_cliff_at_ninety_degrees(case):
    residuals = []
    for seed in (1, 2, 3):
        no_slip(image_case(case, spanning(rock((64,) * 3, 0.3, seed)), tolerance=0.01))
        residuals.append([1 - flooded(case, 0.15, states=1, contactAngle=angle)["saturation"][-1]
                          for angle in (40, 75, 89, 91)])
    wet, weak, below, above = np.mean(residuals, 0)
    print(np.round(residuals, 3))
    assert weak < wet and abs(above - below) < 0.05
    assert "more than 60 degrees" in case.log and "phaseField" in case.log


def test_a_flood_from_the_drainages_own_inlet_traps_the_other_side(case):
    pore = constriction(3, 4)
    no_slip(image_case(case, pore))
    for side, inlet in ((slice(21, None), "xMax"), (slice(21), "xMin")):
        flooded(case, 0.1, keep=True, contactAngle=0, states=1, inlet=inlet)
        oil = oil_of(case, 2)
        assert oil[side].sum() > 0.95 * oil.sum() > 0.2 * pore.sum()


@pytest.mark.parametrize("shape", ENTRY)
def test_a_straight_duct_is_swept_clean_at_its_entry_pressure(case, shape):
    table = flooded(no_slip(image_case(case, duct(section(shape, 6), 80))), 0.3, contactAngle=0,
                    states=5)
    assert table["saturation"][-1] > 0.99
    assert 6 * table["curvature"][2:] == pytest.approx(ENTRY[shape], rel=0.06)


def test_each_mineral_has_its_angle(case):
    labels = two_tubes()
    image_case(case, labels)
    plain = entry(case)
    assert entry(case, angles=[(3, 60)]) == pytest.approx(plain / 2, rel=0.05)
    table = flooded(case, 0.01, keep=True, states=4, contactAngle=0, angles=[(1, 180)])
    assert table["curvature"][[1, -2]] == pytest.approx((plain, -plain), rel=0.02)
    oil = oil_of(case, 3)
    assert oil[labels == 0].mean() == pytest.approx(0.5, abs=0.02)
    assert not oil[:, labels.shape[1] // 2:].any()

    other = beside(case, "command")
    other.run("scanToRelPerm", *scan_flags(other, labels), "-floodAngle", 0, "-states", 4,
              "-mineralAngles", "(1 180)", "-initialSaturation", 0.01, "-inlet", "xMin",
              "-displacement", "network")
    assert other.table("relPerm/relPerm.csv")["capillaryPressure"][-4:] == pytest.approx(
        table["capillaryPressure"][-4:])


def test_a_mesh_is_flooded_as_its_image_is(case):
    pore = spanning(rock((30, 24, 24), 0.4, 1, 2))
    expected = flooded(no_slip(image_case(beside(case, "image"), pore)), [0.5, 0.2], states=3)
    no_slip(image_case(case, pore, **MESH)).decompose(2)
    for ranks in (1, 2):
        table = flooded(case, [0.5, 0.2], ranks=ranks, states=3)
        for name in ("branch", "curvature", "trappedSaturation"):
            assert table[name] == pytest.approx(expected[name])
        assert table["saturation"] == pytest.approx(expected["saturation"], abs=1e-3)
        assert table["kr2_xx"] == pytest.approx(expected["kr2_xx"], abs=0.06)
        assert table["kr2_xx"][-1] == 0


@pytest.mark.parametrize("model, resistance", [("noSlip", 246.7), ("pinned", 91.37)])
def test_water_flows_in_a_squares_unresolved_corners(case, model, resistance):
    # At this pressure the corners' arcs have a radius of half a voxel or so.
    image_case(case, duct(section("square", 8))).edit(
        "constant/transportProperties", interfaceModel=model, fluid2=dict(mu=1e-6))
    table = sweep(drainage(case, (0.001,)), "-directions", "x")
    arc = SIGMA / (table["capillaryPressure"][0] * VOXEL)
    corners = 4 * (1 - np.pi / 4) * arc ** 4 / resistance
    assert table["kr1_xx"][0] == table["cornerKr"][0]
    assert table["kr1_xx"][0] == pytest.approx(corners / (0.035144 * 16 ** 4), rel=0.15)
    case.edit("system/relPermSweepDict", contactAngle="0; cornerFlow false")
    assert sweep(case, "-directions", "x")["kr1_xx"][0] == 0


def test_bad_floods(case):
    image_case(case, two_tubes())
    for flood, phrases in ((dict(contactAngle=190), ("contactAngle", "190", "180")),
                           (dict(agedAngle=-5), ("agedAngle", "-5")),
                           (dict(angles=[(2, 30)]), ("angles", "names 2", "1, 3")),
                           (dict(angles=[1]), ("angles", "pair")),
                           (dict(inlet="yMin"), ("inlet", "opposite"))):
        drainage(case, (0.2,), flood=flood).refuses("relPermSweep", *phrases)

    pore, _ = doublet(True)
    image_case(case, pore).write("system/setPhaseFieldDict", dict(
        drainage=FROM_X, flood=dict(initialSaturation=0.05)))
    case.refuses("setPhaseField -saturation 0.99", "saturation", "flood runs from 0.05 to 0.")

    other = beside(case, "command")
    words = " ".join(map(str, ["scanToRelPerm", *scan_flags(other, two_tubes())]))
    other.refuses(words + " -floodAngle 181", "-floodAngle", "180")
    other.refuses(words + " -mineralAngles '(2 30)'", "label 2", "1, 3")
