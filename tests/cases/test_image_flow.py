"""The cell problems of image cases."""
import itertools

import numpy as np
import pytest
from scipy import ndimage, sparse
from scipy.sparse.linalg import spsolve

from support.meshes import grains, grid, periodic_distance
from support.scans import (VOXEL, at_threshold, beside, image_case, noise, read_vti, rock,
                           solve, spanning, sphere_pack, throat)

BOUNDARIES = pytest.mark.parametrize("boundary", ["periodic", "mirror"])


def permeability(case, pore, *flags, ranks=1, **options):
    return solve(image_case(case, pore, **options), *flags, ranks=ranks)["permeability"] / VOXEL**2


def directly_solved(pore):
    """The permeability of a periodic image, from the assembled staggered equations."""
    axes, number = range(pore.ndim), np.arange(pore.size).reshape(pore.shape)
    unit = sparse.identity(pore.size, format="csr")
    viscous, gradients, faces = [], [], []
    for axis in axes:
        fluid = pore.astype(int) + np.roll(pore, 1, axis)
        matrix, is_open = 0 * unit, (fluid == 2).ravel()
        for other, step in itertools.product(axes, (1, -1)):
            in_solid = (np.roll(fluid, step, other) == 0).ravel() & (other != axis)
            matrix += sparse.diags(1.0 + in_solid) - unit[np.roll(number, step, other).ravel()]
        viscous.append(matrix.tocsr()[is_open][:, is_open])
        gradients.append((unit - unit[np.roll(number, 1, axis).ravel()])[is_open])
        faces += [axis] * is_open.sum()
    gradient = sparse.vstack(gradients)
    system = sparse.bmat([[sparse.block_diag(viscous), gradient], [gradient.T, -1e-11 * unit]])
    forces = np.equal.outer(faces + [-1] * pore.size, axes) * 1.0
    return forces.T @ spsolve(system.tocsc(), forces) / pore.size


@pytest.mark.parametrize("shape", [(70, 23), (9, 14, 11)])
def test_the_tensor_is_that_of_a_direct_solve(case, shape):
    pore = rock(shape, 0.7, 1, 1)
    expected = directly_solved(pore)
    found = permeability(case, pore, boundary="periodic")[:len(shape), :len(shape)]
    assert found == pytest.approx(expected, abs=1e-4 * expected.max())


@pytest.mark.parametrize("shape", [(31, 26), (1, 31, 26), (31, 1, 26), (13, 12, 9)])
def test_mirror_planes_give_the_mirrored_image(case, shape):
    pore = rock(shape, 0.75, 2, 1)
    mirrored = np.pad(pore, [(0, n * (n > 1)) for n in shape], "symmetric")
    expected = permeability(case, mirrored, boundary="periodic")
    assert np.count_nonzero(np.diag(expected)) == np.count_nonzero(np.subtract(shape, 1))
    assert permeability(case, pore) == pytest.approx(expected, abs=1e-4 * expected.max())


@BOUNDARIES
def test_a_slit(case, boundary):
    pore = np.zeros((5, 24, 4), bool)
    pore[:, 2:22] = True
    result = solve(image_case(case, pore, boundary))
    # The parabola's mean, with the midpoint rule's error
    exact = 20 / 24 * (20 ** 2 + 2) / 12 * VOXEL ** 2
    assert result["permeability"] == pytest.approx(np.diag([exact, 0, exact]), abs=1e-4 * exact)
    assert not result["permeability"][1].any() and result["porosity"] == pytest.approx(20 / 24)


def test_an_oblique_channel_conducts_along_itself(case):
    x, y = grid(120, 120)
    found = permeability(case, (x - y) % 1 < 0.5, boundary="periodic")
    exact = 0.5 * (60 / np.sqrt(2)) ** 2 / 12
    assert found[:2, :2] == pytest.approx(np.full((2, 2), exact / 2), rel=0.004)


def test_arrays_of_cylinders_and_spheres(case):
    # Sangani and Acrivos (1982), and Zick and Homsy (1982)
    cylinder = periodic_distance(grid(200, 200), (0.3, 0.4)) > np.sqrt(0.3 / np.pi)
    assert 200 ** 2 / permeability(case, cylinder, boundary="periodic")[0, 0] == pytest.approx(
        102.90, rel=0.01)
    radius = np.cbrt(0.216 * 3 / (4 * np.pi))
    found = permeability(case, sphere_pack([(0.3, 0.4, 0.5)], radius, 56), "-directions", "x",
                         boundary="periodic")[0, 0] / 56 ** 2
    assert 1 / (6 * np.pi * radius * found) == pytest.approx(7.442, rel=0.015)


def test_a_pack_needs_only_56_voxels(case):
    centres = np.random.default_rng(3).random((150, 3))
    coarse, middle, fine = (
        permeability(case, sphere_pack(centres, 0.135, n), "-directions", "x",
                     boundary="periodic")[0, 0] / n ** 2 for n in (56, 80, 160))
    print(coarse / fine, middle / fine)
    assert (coarse, middle) == pytest.approx((fine, fine), rel=0.015)


HARD = {
    "tight rock": lambda: spanning(rock((80,) * 3, 0.15, 1, 1.5)),
    "threshold": lambda: at_threshold(noise((56,) * 3, 1.5, 1)),
    "flat threshold": lambda: at_threshold(noise((250, 250), 3, 2)),
    "throat": lambda: throat((43, 36, 36), 11),
    "flat throat": lambda: throat((240, 240), 100)}


@pytest.mark.parametrize("name", HARD)
def test_the_default_tolerance_holds(case, name):
    pore = HARD[name]()
    if name == "tight rock":
        assert 0.05 < pore.mean() < 0.1
    loose, tight = (permeability(case, pore, "-directions", "x", tolerance=tolerance)[0, 0]
                    for tolerance in (None, 1e-8))
    assert loose == pytest.approx(tight, rel=1e-4) and tight > 0


@BOUNDARIES
@pytest.mark.parametrize("pore", [throat((30, 24, 24), 10), throat((160, 160), 60)],
                         ids=["3d", "2d"])
def test_the_mesh_solver_holds_its_tolerance_in_a_throat(case, pore, boundary):
    loose, tight = (permeability(case, pore, boundary=boundary, tolerance=tolerance, flags=())
                    for tolerance in (None, 1e-8))
    assert loose[0, 0] == pytest.approx(tight[0, 0], rel=1e-4)


def two_fluids(shape=(26, 22, 19)):
    pore = grains(shape, 2.5, 0.75, 1)
    return np.where(pore, 2 * (noise(shape, 1.5, 4) > 0), 1)


def no_slip(case):
    return case.edit("constant/transportProperties", interfaceModel="noSlip")


def assert_same(found, expected, order=(0, 1, 2), signs=(1, 1, 1)):
    for name in ("permeability", "K1", "K2"):
        turned = expected[name][np.ix_(order, order)] * np.outer(signs, signs)
        assert turned.diagonal().min() > 0
        assert found[name] == pytest.approx(turned, abs=2e-4 * turned.max())
    for name in ("saturation", "interfacialArea", "porosity"):
        assert found[name] == pytest.approx(expected[name], rel=1e-10)


@BOUNDARIES
def test_shifts_turns_and_ranks(case, boundary):
    labels = two_fluids()
    expected = solve(no_slip(image_case(case, labels, boundary)))
    for ranks in (2, 3):
        assert_same(solve(case, ranks=ranks), expected)
    assert not list(case.path.glob("processor*"))
    moved = np.roll(labels, (5, 11, 3), (0, 1, 2)) if boundary == "periodic" else labels
    turned = no_slip(image_case(case, moved.transpose(2, 0, 1)[::-1], boundary))
    assert_same(solve(turned), expected, (2, 0, 1), (-1, 1, 1))


def test_each_fluid_takes_the_other_for_a_wall(case):
    labels = two_fluids()
    result = solve(no_slip(image_case(case, labels, "periodic")))
    assert result["interfaceModel"] == "noSlip" and result["capillaryPressure"] is None
    assert result["saturation"] == pytest.approx(np.mean(labels[labels != 1] == 2), abs=1e-3)
    for k, label, viscosity in (("1", 2, 1e-3), ("2", 0, 2e-3)):
        alone = solve(image_case(case, labels == label, "periodic"))["permeability"]
        assert result["porosity"] * viscosity * result["K" + k] == pytest.approx(
            alone, abs=2e-4 * alone.max())
        assert result["kr" + k] == pytest.approx(alone @ np.linalg.inv(result["permeability"]),
                                                 abs=1e-4)
        assert np.array_equal(result["coupling"]["kr" + 2 * k], result["kr" + k])
    assert not (result["coupling"]["K12"].any() or result["coupling"]["K21"].any()
                or result["M1"].any())


@BOUNDARIES
def test_a_fluid_that_does_not_span_has_no_kr_at_all(case, boundary):
    labels = np.zeros((16, 12, 12), int)
    labels[:, 5:7, 5:7] = 1
    labels[4:8][labels[4:8] == 0] = 2
    result = solve(image_case(case, labels, boundary))
    for k in "12":
        assert not result["kr" + k][0].any() and not result["K" + k][:, 0].any()
        assert result["kr" + k][1, 1] > 0.01
    assert result["interfacialArea"] == pytest.approx(2 / 3 * 2 / (16 * VOXEL))


@pytest.mark.parametrize("seed", range(6))
def test_periodic_clusters_span_where_they_meet_their_own_images(case, seed):
    shape = (70, 9, 8)
    labels = np.random.default_rng(seed).choice(3, shape, p=(0.33, 0.34, 0.33))
    result = solve(image_case(case, labels, "periodic"), ranks=1 + seed % 3)
    for k, label in (("1", 2), ("2", 0)):
        parts, _ = ndimage.label(np.tile(labels == label, (5, 5, 5)))
        parts = parts.reshape(5, shape[0], 5, shape[1], 5, shape[2])
        middle = parts[2, :, 2, :, 2]
        met = np.array([period for period in np.ndindex(5, 5, 5) if np.any(
            (middle > 0) & (middle == parts[period[0], :, period[1], :, period[2]]))])
        assert np.array_equal(result["K" + k].diagonal() > 0, np.any(met != 2, axis=0))


@pytest.mark.parametrize("flags", [["-noMesh"], []], ids=["image", "mesh"])
def test_directions_that_are_left_out_are_null(case, flags):
    whole = solve(image_case(case, two_fluids((14, 12, 10)), flags=flags))
    part = solve(case, "-directions", "zx")
    if not flags:
        case.run("postProcess", "-func", "effectiveTensors", "-latestTime")
        part = case.result()
    for name in ("permeability", "K1", "kr2"):
        assert np.isnan(part[name][1]).all() and np.isnan(part[name][:, 1]).all()
        assert part[name][::2, ::2] == pytest.approx(whole[name][::2, ::2], rel=3e-4, abs=0)
    case.run("relPermSweep", "-directions", "z")
    columns = case.table("relPerm/relPerm.csv")
    assert {name.rpartition("_")[2] for name in columns if "_" in name} == {"zz", "z"}
    case.refuses("relPermSweep -directions x", "changed: directions")
    case.refuses("cellStokesFoam -directions xw", "-directions", "xyz")


@pytest.mark.parametrize("shape, ranks", [((26, 22, 19), 2), ((40, 30), 1)])
def test_the_fields_integrate_to_the_tensors(case, shape, ranks):
    labels = two_fluids(shape) if len(shape) == 3 else np.where(
        grid(*shape)[1] < 0.1, 1, 2 * (grid(*shape)[1] < 0.6))
    result = solve(no_slip(image_case(case, labels, "periodic")), "-writeFields", ranks=ranks)
    fields = read_vti(case.path / "postProcessing/fields/cell.vti")
    pore, first = fields["pore"] > 0, fields["alpha"] > 0
    assert np.array_equal(first, pore & (labels == 2)) and not fields["w_x"][~pore].any()
    for field, where, expected in (("wSingle_x", pore, result["permeability"] / pore.mean()),
                                   ("w_x", first, result["K1"]), ("w_x", ~first, result["K2"])):
        assert fields[field][where].sum(0) / pore.sum() == pytest.approx(
            expected[:, 0], abs=5e-3 * expected[0, 0])


def test_an_unconverged_result_says_so(case):
    image_case(case, rock((30,) * 3, 0.4, 1)).write("system/fvSolution",
                                                    dict(cellStokes=dict(maxIter=3)))
    case.refuses("cellStokesFoam", "NOT CONVERGED", "maxIter")
    assert case.result()["converged"] is False
    assert case.attempt("relPermSweep").returncode == 2
    assert not case.table("relPerm/relPerm.csv")["converged"].any()


def test_what_an_image_case_cannot_do_is_named(case):
    image_case(case, two_fluids((10, 10, 10))).fluids(mobility=1)
    assert "no effect on an image case: interfaceWidth, mobility, rho" in case.run(
        "cellStokesFoam")
    case.fluids(interfaceModel="permeable").refuses("cellStokesFoam", "interfaceModel", "noMesh")
    case.fluids(interfaceModel="noslp").refuses("cellStokesFoam", "interfaceModel", "noSlip")
    case.fluids().refuses("allenCahnFoam", "needs a mesh")
    case.write("system/fvSolution", dict(cellStokes=dict(solver="fast")))
    case.refuses("cellStokesFoam", "solver", "image, mesh")

    other = image_case(beside(case, "cut"), rock((10,) * 3, 0.6, 1))
    (other.path / "constant/image/solid.raw").write_bytes(bytes(500))
    other.refuses("cellStokesFoam", "solid.raw", "(10 10 10)")
