"""The phase field's displacement in ducts and cells, whose pressures are known."""
import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from support.ducts import (ENTRY, ENTRY_AT_40, SIGMA, doublet, duct, duct_mesh, flooded, inside,
                           section, tilted, two_tubes)
from support.scans import VOXEL, drainage, image_case, no_slip, oil_of, sphere_pack, sweep

BULK = dict(side="none", model="phaseField")


def quick(case, pore, *more, **options):
    """For tests of the fluids' places and pressures alone."""
    return no_slip(image_case(case, pore, *more, tolerance=0.01, **options))


def entry(case, angle, inlet="none"):
    table = sweep(drainage(case, (0.6,), inlet, angle, "phaseField"), "-directions", "x")
    return table["capillaryPressure"][0] * VOXEL / SIGMA


def entry_errors(case, shape, radius, inlet="none"):
    return [radius * entry(case, angle, inlet) / exact[shape] - 1
            for angle, exact in ((0, ENTRY), (40, ENTRY_AT_40))]


@pytest.mark.parametrize("radius", [2.5, pytest.param(4, marks=pytest.mark.full),
                                    pytest.param(8, marks=pytest.mark.full)])
@pytest.mark.parametrize("shape", ENTRY_AT_40)
def test_entry_into_tilted_ducts(case, shape, radius):
    errors = [entry_errors(quick(case, tilted(shape, radius, turn, slopes)), shape, radius, inlet)
              for turn, slopes, inlet in ((17, (0.3, 0.17), "none"), (6, (0.1, 0), "xMax"),
                                          (40, (0.5, 0.4), "none"))]
    print(np.round(errors, 3))
    assert np.abs(errors).max() < 0.08


@pytest.mark.parametrize("shape, radius", [
    ("circle", 8), pytest.param("square", 12, marks=pytest.mark.full),
    pytest.param("triangle", 12, marks=pytest.mark.full)])
@pytest.mark.full
def test_entry_into_smooth_ducts(case, shape, radius):
    errors = entry_errors(duct_mesh(case, shape, radius, 4 * radius), shape, radius)
    print(np.round(errors, 3))
    assert np.abs(errors).max() < 0.02


def test_entry_between_touching_spheres(case):
    # Mayer, Stowe and Princen's meniscus in the throat of a cubic array: the least perimeter
    # over area, with arcs of this radius in the four cusps
    def curvature(arc):
        turn = np.arccos(1 / (1 + arc))
        cusp = np.tan(turn) - turn - arc ** 2 * (np.pi / 2 - turn)
        return (2 * np.pi - 8 * turn + 4 * arc * (np.pi - 2 * turn)) / (4 - np.pi - 4 * cusp)

    exact = minimize_scalar(curvature, bounds=(0.05, 0.4), method="bounded").fun
    found = 24 * entry(quick(case, sphere_pack([(0.5,) * 3], 0.5, 48), "periodic"), 0)
    print(found, exact)
    # That takes the throat for a straight duct, and so is itself an estimate.
    assert found == pytest.approx(exact, rel=0.06)


def snap_off_errors(case, radius, initial=0.045):
    """Only the corners hold water, so no front can come first."""
    errors = []
    for angle in (10, 25, 40):
        table = flooded(case, initial, states=8, contactAngle=angle, **BULK)
        cut = 1 + np.argmax(table["kr2_xx"][1:] == 0)
        theta = np.radians(angle)
        errors.append(radius * table["curvature"][cut] - np.cos(theta) + np.sin(theta))
    print(np.round(errors, 3))
    return np.abs(errors)


@pytest.mark.parametrize("turn", [0, 6, 45] + [pytest.param(turn, marks=pytest.mark.full)
                                               for turn in (3, 12, 20, 30, 40)])
def test_snap_off_in_a_turned_square_duct(case, turn):
    pore = duct(section("square", 16, turn, (0.13, 0.37)), 4)
    assert snap_off_errors(quick(case, pore, "periodic"), 16).max() < 0.15


@pytest.mark.full
def test_snap_off_in_a_tilted_square_duct(case):
    x, y, z = np.indices((200, 50, 50))
    pore = inside("square", ((y - x / 4 + 0.1) % 50 - 25) / np.hypot(1, 0.25), z - 24.3, 16, 10)
    assert snap_off_errors(quick(case, pore, "periodic"), 16).max() < 0.15


@pytest.mark.full
def test_snap_off_in_a_smooth_square_duct(case):
    assert snap_off_errors(duct_mesh(case, "square", 24, 3), 24).max() < 0.15


@pytest.mark.parametrize("side", ["none", "xMin"])
@pytest.mark.parametrize("boundary", ["mirror", "periodic"])
@pytest.mark.parametrize("shape", ["slit", "circle"])
def test_a_smooth_duct_traps_no_oil(case, shape, boundary, side):
    quick(case, duct(section(shape, 4, 0, (0, 0.3)), 48), boundary)
    for angle in (20, 55, 140):
        table = flooded(case, 0.15, states=4, contactAngle=angle, side=side, model="phaseField")
        assert table["saturation"][-1] > 0.98
        assert 4 * table["curvature"][2] == pytest.approx(
            ENTRY[shape] * np.cos(np.radians(angle)), rel=0.08)
        if side == "none":
            # Each fluid plugs the duct for the other.
            assert table["kr1_xx"][:3] == pytest.approx(table["cornerKr"][:3], abs=1e-12)
            assert not table["kr2_xx"].any()
            assert list(table["equilibrium"]) == [0, 0, 0, 0, 1]


def test_a_doublet_traps_the_oil_in_its_wide_arm(case):
    pore, wide = doublet(False)
    table = flooded(quick(case, pore), 0.01, keep=True, states=3, model="phaseField")
    oil = oil_of(case, 4)
    assert oil[wide].mean() > 0.9 and oil[:, :25].sum() < 20 and table["kr2_xx"][-1] == 0
    assert table["trappedSaturation"][-1] == pytest.approx(1 - table["saturation"][-1], abs=1e-6)


def test_each_mineral_has_its_angle_and_ages(case):
    labels = two_tubes()
    quick(case, labels)
    for angles in (dict(contactAngle=0, angles=[(1, 140)]),
                   dict(contactAngle=0, agedAngles=[(1, 140)])):
        table = flooded(case, 0.001, keep=True, states=4, **BULK, **angles)
        assert 5 * table["curvature"][[1, 4]] == pytest.approx(
            (2, -ENTRY_AT_40["circle"]), rel=0.06)
        oil = oil_of(case, 3)
        assert oil[labels == 0].mean() == pytest.approx(0.5, abs=0.02)
        assert not oil[:, labels.shape[1] // 2:].any()
