"""Both displacement models in rocks, packs and periodic cells: bulk states and the residual."""
import json

import numpy as np
import pytest
from scipy import ndimage

from support.case import Case
from support.ducts import SIGMA, flooded
from support.meshes import grid, periodic_distance
from support.scans import (VOXEL, beside, drainage, image_case, no_slip, oil_of, placed, rock,
                           scan_flags, spanning, sphere_pack, sweep)

MODELS = ["phaseField", "network"]
FOLDER = "postProcessing/relPerm"


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("centre", [(0.5, 0.5, 0.5), (0.125, 0.25, 0.75)])
def test_a_cubic_cell_is_the_same_along_all_axes(case, model, centre):
    no_slip(image_case(case, sphere_pack([centre], 0.45, 32), "periodic"))
    table = sweep(drainage(case, (1, 0.8, 0.5, 0.02), "none", model=model))
    assert list(table["equilibrium"][:3]) == [1, 0, 0]
    assert table["saturation"][:3] == pytest.approx((1, 0.8, 0.5), abs=1e-3)
    for name in ("kr1", "kr2"):
        along = table[name + "_xx"]
        assert table[name + "_yy"] == pytest.approx(along, abs=0.02)
        assert table[name + "_zz"] == pytest.approx(along, abs=0.02)
    # A drop in the pore blocks more than its share of the water's flow, and carries none.
    assert table["kr2_xx"][1] == 0 and np.all(table["kr1_xx"][1:3] < (0.5, 0.2))
    assert "Sw = 0.50 to 0.80 lie within jumps" in case.run("relPermReport")
    assert "no equilibrium" in (case.path / FOLDER / "report.html").read_text()


def reaches_a_side(oil):
    parts, _ = ndimage.label(oil)
    return oil & np.isin(parts, [part for axis in range(3)
                                 for part in np.unique(parts.take((0, -1), axis))])


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed, boundary, angles", [
    pytest.param(1, "mirror", dict(contactAngle=20), marks=pytest.mark.full),
    (2, "periodic", dict(contactAngle=55)),
    (3, "mirror", dict(contactAngle=30, agedAngle=140))])
def test_bulk_floods_of_random_rocks(case, model, seed, boundary, angles):
    pore = rock((53, 46, 45), 0.3, seed, 2.5)
    no_slip(image_case(case, spanning(pore) if boundary == "mirror" else pore, boundary, 1e-3))
    options = dict(keep=True, states=6, side="none", model=model, **angles)
    table = flooded(case, (0.7, 0.4, 0.2), **options)
    states = [oil_of(case, state) for state in range(1, 10)]
    if boundary == "mirror":
        # The network fills a pore on a side from its centre, so that oil gets there later.
        assert all(np.array_equal(oil, reaches_a_side(oil))
                   for oil in states[2 * (model == "network"):3])
        assert [spanning(oil).any() for oil in states] == list(table["kr2_xx"] > 0)
    # The network has not yet passed the one narrow way through the first rock.
    assert table["kr2_xx"][3] > 0 or (model, seed) == ("network", 1)
    assert table["kr2_xx"][-1] == 0 < table["kr1_xx"][-1]
    assert table["trappedSaturation"][-1] == pytest.approx(1 - table["saturation"][-1])
    assert np.all(np.diff(table["saturation"][2:]) > 0)
    assert np.all(np.diff(table["curvature"][2:]) <= 0)
    assert (table["curvature"][-1] < 0) == (max(angles.values()) > 90)
    assert np.all(np.diff(table["trappedSaturation"]) >= 0)
    assert all(np.all(earlier <= later) for earlier, later in zip(states[:2], states[1:]))
    assert all(np.all(later <= earlier) for earlier, later in zip(states[2:], states[3:]))

    other = flooded(case, (0.7, 0.4, 0.2), ranks=2 + seed % 2, **options)
    assert all(np.array_equal(oil_of(case, i), oil) for i, oil in enumerate(states, 1))
    for name in ("saturation", "curvature", "trappedSaturation", "cornerKr"):
        assert other[name] == pytest.approx(table[name], rel=2e-3)


def test_a_periodic_cells_residual_is_that_of_its_lattice(case):
    pore = rock((32,) * 3, 0.35, 4, 2.2)
    # Within the first jump the copies of a cell would hold different oil.
    residuals = [1 - flooded(no_slip(image_case(case, image, "periodic", 0.01)), 0.04, states=1,
                             side="none", contactAngle=20)["saturation"][-1]
                 for image in (pore, np.tile(pore, (2, 2, 2)), np.roll(pore, (10, 6), (0, 1)))]
    print(residuals)
    assert residuals == pytest.approx([residuals[0]] * 3, abs=0.02) and residuals[0] > 0.1


def test_a_lattices_front_stops_if_its_throats_snap_off(case):
    # Round chambers, joined by square ducts
    offsets = np.sort(np.abs(np.indices((36,) * 3) - 17.5), axis=0)
    pore = (np.linalg.norm(offsets, axis=0) < 13) | (offsets[1] < 3)
    no_slip(image_case(case, pore, "periodic", 0.01))
    wet, neutral = ([flooded(case, initial, states=3, side="none", contactAngle=angle)
                     for initial in (0.5, 0.3)] for angle in (10, 80))
    # Drainage stops within its first jump. The ducts snap off before a chamber gives way.
    for table in wet:
        assert table["trappedSaturation"][-1] > 0.95 * (1 - table["saturation"][0])
    for table in neutral:
        assert table["saturation"][-1] > 0.99
        assert np.ptp(table["curvature"][1:]) == 0 and not table["equilibrium"][:-1].any()


def test_the_residual_is_one_number(case):
    flags = scan_flags(case, spanning(rock((48,) * 3, 0.3, 1, 2.5)))
    residuals = []
    for states in (4, 9):
        case.run("scanToRelPerm", *flags, "-states", states, "-interfaceModel", "noSlip",
                 "-directions", "xyz", "-overwrite", "-np", 1)
        table = case.table("relPerm/relPerm.csv")
        residuals += [1 - table["saturation"][-1], table["trappedSaturation"][-1]]
        fits = json.loads((case.path / FOLDER / "fits.json").read_text())
        for axis in "xyz":
            rows = np.loadtxt(case.path / FOLDER / f"SWOF_{axis}_branch2.inc",
                              comments=("--", "SWOF", "/"))
            found = fits[axis + "_branch2"]
            residuals += [1 - rows[rows[:, 2] == 0][0, 0],
                          found["Land"]["parameters"]["residualOil"],
                          1 - found["Corey"]["parameters"]["oilTo"]]
    assert residuals == pytest.approx([residuals[0]] * len(residuals), abs=1e-6)
    page = (case.path / FOLDER / "report.html").read_text()
    assert f"a residual oil of {residuals[0]:.3f}." in page and "leaves a range of" in page
    for axis in "xyz":
        assert (table[f"kr2_{axis * 2}"][-2] == 0) == ("krow is carried on" in (
            case.path / FOLDER / f"SWOF_{axis}_branch2.inc").read_text())


def pillars():
    random, (x, y) = np.random.default_rng(3), np.indices((160, 120))
    centres = np.mgrid[10:160:20, 10:120:20].reshape(2, -1).T + random.uniform(-2, 2, (48, 2))
    return np.all([np.hypot(x - a, y - b) > random.uniform(5, 8) for a, b in centres], 0)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("flag", ["-agedAngle", "-floodAngle"])
def test_water_crosses_a_micromodel_from_its_inlet(case, model, flag):
    case.run("scanToRelPerm", *scan_flags(case, pillars()), flag, 140, "-displacement", model,
             "-states", 6, "-interfaceModel", "noSlip", "-writeFields")
    table = case.table("relPerm/relPerm.csv")
    assert table["kr1_xx"][-1] > 0.01 and table["kr2_xx"][-1] == 0
    water, _ = ndimage.label(pillars() & ~oil_of(case, 9))
    entered = oil_of(case, 6) & (water > 0)
    assert np.isin(water[entered], water[-1]).mean() > 0.95


def lattice(case, shear=0.0, jut=0.0, cells=20):
    """A lattice of spheres, with the mesh's points moved onto them. The period along y leans."""
    def move(points):
        offset = points / (cells * VOXEL) - 0.5
        radius = np.linalg.norm(offset, axis=1, keepdims=True)
        offset *= 1 + np.where(abs(radius - 0.35) < 0.9 / cells, 0.7 * (0.35 / radius - 1), 0)
        offset += jut * np.sin(2 * np.pi * np.roll(offset, 1, 1))
        offset[:, 0] += shear * offset[:, 1]
        return offset * cells * VOXEL

    case.mesh(periodic_distance(grid(*[cells] * 3), (0.5,) * 3) > 0.35, (cells * VOXEL,) * 3,
              warp=move, tolerance=1e-3)
    return case.fluids((1e-3, 1e-3), sigma=SIGMA, width=4 * VOXEL, interfaceModel="noSlip")


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.full
def test_a_meshs_sides_are_its_cyclic_patches(case, model):
    def pressures(mesh, *inlets):
        """Within the jump that fills the pore"""
        return np.array([sweep(drainage(mesh, (0.4,), inlet, model=model), "-directions", "x")[
            "capillaryPressure"][0] for inlet in inlets])

    plain = pressures(lattice(case), "none", "xMin")
    assert pressures(lattice(case, jut=0.005), "none", "yMin") == pytest.approx(plain, rel=0.05)
    assert pressures(lattice(case, shear=0.2), "none", "xMax") == pytest.approx(plain, rel=0.15)
    assert ("sees a mesh only as voxels" in case.log) == (model == "network")
    assert json.loads((case.path / FOLDER / "resolution.json").read_text())["resolved"]


@pytest.mark.full
def test_a_mesh_floods_alike_on_any_ranks(case):
    lattice(case, shear=0.2).decompose(2, 1)
    one, two = (flooded(case, (0.5, 0.05), ranks=ranks, states=2, side="none") for ranks in (1, 2))
    for name in ("saturation", "curvature", "trappedSaturation", "kr1_xx", "kr2_xx"):
        assert two[name] == pytest.approx(one[name], rel=1e-3, abs=1e-3)


def test_a_mesh_of_voxels_has_its_images_states(case):
    pore = spanning(rock((30, 24, 24), 0.4, 1, 2))
    image, mesh = (flooded(no_slip(image_case(one, pore, flags=flags)), [0.5, 0.2], states=3,
                           side="none")
                   for one, flags in ((beside(case, "image"), ["-noMesh"]), (case, [])))
    for name in ("curvature", "trappedSaturation", "equilibrium"):
        assert mesh[name] == pytest.approx(image[name])
    assert mesh["kr2_xx"] == pytest.approx(image["kr2_xx"], abs=0.06)


def test_a_state_within_a_jump_is_named(case):
    pore = sphere_pack([(0.5,) * 3], 0.45, 24)
    image_case(case, pore, "periodic")
    water = placed(case, pore.shape, 0.5, drainage=dict(inlet="none", wetting="fluid1"))
    assert water.sum() / pore.sum() == pytest.approx(0.5, abs=0.03)
    assert "within a jump" in case.run("setPhaseField")


def test_bad_displacements(case):
    pore = np.pad(np.ones((12, 6, 6), bool), ((0, 0), (1, 1), (1, 1)))
    image_case(case, pore)
    drainage(case, (0.5,), "none", model="spheres").refuses(
        "relPermSweep", "'model'", "network", "phaseField")
    drainage(case, (0.5,), "none; axis y").refuses("relPermSweep", "'axis'", "no pores span")
    drainage(case, (0.5,), "none", flood=dict(inlet="yMin")).refuses(
        "relPermSweep", "'inlet'", "'axis'")
    other = Case(case.path.parent / "command")
    words = " ".join(map(str, ["scanToRelPerm", *scan_flags(other, pore)]))
    other.refuses(words + " -displacement pores", "-displacement", "phaseField")
    other.refuses(words + " -inlet left", "-inlet", "xMin")
    other.refuses(words + " -inlet yMax", "no path along y")
