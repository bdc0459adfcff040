"""The diffusion cell problem, against exact solutions and invariants."""
import json

import numpy as np
import pytest

from support.case import Case, profile
from support.meshes import grid, obstacle, periodic_distance
from support.scans import (at_threshold, drainage, image_case, noise, read_vti, rock, scan_flags,
                           sweep)


def rayleigh(c):
    """A square array of insulating cylinders, to 0.1 % up to c = 0.5"""
    return 1 - 2 * c / (1 + c - 0.305827 * c ** 4)


def diffuse(case, *flags, ranks=1):
    case.run("cellDiffusionFoam", *flags, ranks=ranks)
    result = case.result()
    assert result["converged"] is True
    return result


def along(direction):
    return np.outer(direction, direction) / np.dot(direction, direction)


def test_cylinders_on_a_mesh(case):
    case.tutorial("cellStokesFoam/cylinders").run("blockMesh")
    result = diffuse(case)
    exact = rayleigh(1 - result["porosity"])
    print("Cylinders on a mesh:", result["diffusivity"][0, 0] / exact - 1)
    assert result["diffusivity"] == pytest.approx(np.diag([exact, exact, 0]), rel=3e-3, abs=1e-5)
    assert result["permeability"] is None and result["diffusivity1"] is None


@pytest.mark.parametrize("fraction, boundary", [(0.1, "periodic"), (0.5, "mirror")])
def test_cylinders_as_pixels(case, fraction, boundary):
    pore = periodic_distance(grid(200, 200), (0.5, 0.5)) ** 2 > fraction / np.pi
    found = np.diag(diffuse(image_case(case, pore, boundary))["diffusivity"])[:2]
    print("Cylinders as pixels:", found / rayleigh(fraction) - 1)
    assert found == pytest.approx(rayleigh(fraction), rel=0.01)


@pytest.mark.parametrize("normal", [(1, 1), (1, 2), (3, -1), (1, 2, 2)])
def test_layers_at_an_angle_in_an_image(case, normal):
    """Solid, fluid 1 and fluid 2 follow each other."""
    place = (np.tensordot(normal, grid(*[96 if len(normal) == 2 else 72] * len(normal)), 1)
             + 1e-3) % 1
    labels = np.select([place < 0.25, place < 0.625], [1, 2], 0)
    result = diffuse(image_case(case, labels, "periodic"))
    plane = np.eye(len(normal)) - along(normal)
    for name, region in (("", labels != 1), ("1", labels == 2), ("2", labels == 0)):
        found = result["diffusivity" + name][:len(normal), :len(normal)]
        print("Layers in an image:", normal, np.trace(found) / np.trace(plane) / region.mean() - 1)
        assert found == pytest.approx(region.mean() * plane, rel=0.01, abs=1e-12)


def wavy(points):
    return points + 0.04 * np.sin(2 * np.pi * points[:, [1, 0, 2]]) * (1, 1, 0)


@pytest.mark.parametrize("warp", [None, wavy])
def test_layers_at_an_angle_on_a_mesh(case, warp):
    case.mesh(np.ones((48, 48), bool), warp=warp).fluids(width=0.07)
    place = (case.centres[:, 0] + 2 * case.centres[:, 1]) % 1
    result = diffuse(case.set_field("alpha", profile((abs(place - 0.5) - 0.2) / 5 ** 0.5, 0.07)))
    assert result["diffusivity"] == pytest.approx(np.diag([1, 1, 0]), abs=2e-4)
    for name, share in (("1", 0.4), ("2", 0.6)):
        found = result["diffusivity" + name]
        print("Layers on a mesh:", np.trace(found) / share - 1)
        assert found == pytest.approx(share * along((2, -1, 0)), rel=0.01, abs=1e-12)


@pytest.mark.parametrize("flags", [("-noMesh",), ()], ids=["image", "mesh"])
def test_a_duct_and_a_drop_that_does_not_span(case, flags):
    labels = np.pad(np.zeros((12, 7, 5), int), [(0, 0), (1, 2), (2, 1)], constant_values=1)
    labels[4:7, 3:6, 3:6] = 2
    result = diffuse(image_case(case, labels, "mirror", flags=flags))
    assert result["diffusivity"] == pytest.approx(np.diag([result["porosity"], 0, 0]), abs=1e-5)
    assert not result["diffusivity1"].any() and not result["diffusivity2"][1:].any()
    assert 0.6 < result["diffusivity2"][0, 0] / result["porosity"] < 1 - result["saturation"]


@pytest.mark.parametrize("flags", [("-noMesh",), ()], ids=["image", "mesh"])
@pytest.mark.parametrize("boundary", ["periodic", "mirror"])
def test_ranks_and_tolerance_change_nothing(case, flags, boundary):
    labels = np.where(rock((22, 20, 24), 0.55, 3), 2 * (noise((22, 20, 24), 3, 4) > 0), 1)
    first = diffuse(image_case(case, labels, boundary, flags=flags))
    case.edit("system/fvSolution", tolerance=1e-6)
    second = diffuse(case if flags else case.decompose(3), ranks=3)
    for name in ("diffusivity", "diffusivity1", "diffusivity2"):
        assert first[name] == pytest.approx(second[name], abs=2e-4 * second[name].max())
    # Each fluid alone has fewer ways than the pores have.
    assert np.linalg.eigvalsh(first["diffusivity"] - first["diffusivity1"]
                              - first["diffusivity2"]).min() > 0


@pytest.mark.parametrize("flags", [("-noMesh",), ()], ids=["image", "mesh"])
def test_a_rock_at_its_percolation_threshold_meets_the_tolerance(case, flags):
    image_case(case, at_threshold(noise((40, 40, 40), 1.5, 2)), flags=flags)
    usual = diffuse(case, "-directions", "x")["diffusivity"][0, 0]
    case.edit("system/fvSolution", tolerance=1e-6)
    assert usual == pytest.approx(diffuse(case, "-directions", "x")["diffusivity"][0, 0], rel=1e-4)


def test_mirror_planes_stand_for_the_mirrored_image(case, new_case):
    pore = rock((14, 12, 10), 0.5, 1, 1.5)
    unfolded = np.pad(pore, [(0, side) for side in pore.shape], "symmetric")
    whole = diffuse(image_case(new_case("whole"), unfolded, "periodic"))["diffusivity"]
    assert diffuse(image_case(case, pore))["diffusivity"] == pytest.approx(whole, abs=1e-4)


def test_unresolved_pores_conduct_in_series(case):
    labels = np.zeros((20, 6, 6), "u1")
    labels[8:13], labels[:, 0] = 3, 1
    image_case(case, labels, flags=("-noMesh", "-unresolved", "(3 0.2 1e-15)"))
    result = diffuse(case, "-directions", "x", "-writeFields")
    assert result["diffusivity"][0, 0] == pytest.approx(5 / 6 * 20 / (15 + 5 / 0.2 ** 2), rel=1e-3)
    assert np.isnan(result["diffusivity"][1, 1])
    assert np.ptp(read_vti(case.path / "postProcessing/fields/diffusion.vti")["chi_x"]) > 0


def test_both_solvers_share_one_result(case):
    case.mesh(obstacle(40)).fluids(width=0.08)
    disc = dict(type="disc", centre=(0, 0, 0), radius=0.2)
    flow = case.set_shapes(disc).solve()
    both = diffuse(case)
    assert np.array_equal(both["kr1"], flow["kr1"], equal_nan=True)
    assert case.solve()["diffusivity2"] == pytest.approx(both["diffusivity2"])
    case.run("postProcess", "-func", "effectiveTensors", "-latestTime")
    for name in ("permeability", "diffusivity", "diffusivity2"):
        assert case.result()[name] == pytest.approx(both[name], rel=1e-9, abs=1e-12)
    # The flow of another state is not carried over.
    assert diffuse(case.set_shapes(dict(disc, radius=0.15)))["kr1"] is None
    case.run("postProcess", "-func", "effectiveTensors", "-latestTime")
    assert case.result()["kr1"] is None and case.result()["diffusivity2"][0, 0] > 0.4


def test_an_unconverged_solve_says_so(case):
    image_case(case, rock((24, 24, 24), 0.4, 1)).write(
        "system/fvSolution", dict(cellStokes=dict(maxIter=1)))
    assert case.attempt("cellDiffusionFoam").returncode == 2 and not case.result()["converged"]


def test_water_in_a_ducts_corners_conducts_by_its_area(case):
    """In a straight duct the resistivity index is 1/Sw, however little of the water is resolved.
    The corners are those of a polygon that is fitted to the voxels, so this is an estimate."""
    image_case(case, np.pad(np.ones((40, 12, 12), bool), [(0, 0), (1, 1), (1, 1)]))
    table = sweep(drainage(case, (0.05, 0.02), "none", diffusivity=True))
    print("Corners:", table["diffusivity1_xx"] / table["diffusivity_xx"] / table["saturation"])
    assert table["diffusivity1_xx"] / table["diffusivity_xx"] == pytest.approx(
        table["saturation"], rel=0.35)


def test_a_scans_report_has_archies_exponents(case):
    case.run("scanToRelPerm", *scan_flags(case, rock((40, 40, 40), 0.35, 2, 2.5)), "-diffusivity",
             "-states", 6, "-drainageOnly", "-interfaceModel", "noSlip", "-np", 1)
    table, folder = case.table("relPerm/relPerm.csv"), case.path / "postProcessing/relPerm"
    index = table["diffusivity_xx"] / table["diffusivity1_xx"]
    assert index[0] == pytest.approx(1, abs=2e-3) and np.all(np.diff(index) > 0) and index[-1] < 1e3
    assert table["diffusivity_xx"][0] == pytest.approx(
        diffuse(Case(case.path))["diffusivity"][0, 0], rel=1e-3)
    logs = np.log([table["saturation"], index])
    fits = json.loads((folder / "fits.json").read_text())["x"]
    assert fits["Archie"]["parameters"]["n"] == pytest.approx(
        -logs[0] @ logs[1] / (logs[0] @ logs[0]), rel=1e-3)
    assert 1 < fits["Bruggeman"]["parameters"]["n"] < 6
    assert "Formation factor" in (folder / "report.html").read_text()
