"""What held interfaces must do in any rock, and how they are used."""
import re

import numpy as np
import pytest

from support.darcy import assert_balanced, flood
from support.flow import angle
from support.held import PAIRS, coefficients, held, held_case, random_fluids, slit, wavy
from support.meshes import grid
from support.scans import VOXEL, beside, read_vti, sweep

KINDS = pytest.mark.parametrize("kind", ["image", "mesh"])
BOUNDARIES = pytest.mark.parametrize("boundary", ["periodic", "mirror"])
SHAPE = (20, 22, 24)


def block(result):
    return np.block([[result["coupling"][f"K{k}{forced}"] for forced in "12"] for k in "12"])


def assert_same(found, expected, tolerance):
    scale = np.sqrt(np.outer(*[np.diag(expected)] * 2))
    assert np.all(np.abs(found - expected) <= tolerance * scale)


@KINDS
@pytest.mark.parametrize("boundary, seed, ratio, ranks", [
    ("periodic", 1, 0.2, 3), ("periodic", 2, 30, 2), ("mirror", 1, 30, 2), ("mirror", 2, 0.2, 2)])
def test_symmetry_swapping_and_ranks(case, kind, boundary, seed, ratio, ranks):
    pore, distance = random_fluids(SHAPE, seed)
    result = held(held_case(case, kind, pore, distance, boundary), ratio)
    K = block(result)
    assert np.count_nonzero(np.diag(K)) >= 3
    assert_same(K.T, K, 1e-9)
    assert np.linalg.eigvalsh(K).min() >= -1e-6 * K.max()
    assert result["K1"] == pytest.approx(K[:3, :3] + K[:3, 3:], abs=1e-9 * K.max())
    assert not result["M1"].any() and not result["M2"].any()

    assert_same(block(held(case, ratio, ranks=ranks)), K, 2e-4)
    swapped = held_case(beside(case, "swapped"), kind, pore, lambda *at: -distance(*at), boundary)
    assert_same(np.roll(block(held(swapped, 1 / ratio)), 3, (0, 1)) / ratio, K, 2e-4)


@KINDS
def test_a_turned_and_shifted_rock_gives_the_turned_tensors(case, kind):
    pore, distance = random_fluids(SHAPE, 1)
    K = block(held(held_case(case, kind, pore, distance), 0.2))
    turned = held_case(beside(case, "turned"), kind, np.roll(pore, 5, 0).transpose(2, 0, 1),
                       lambda z, x, y: distance(x - 5, y, z))
    order = [2, 0, 1, 5, 3, 4]
    assert_same(block(held(turned, 0.2)), K[np.ix_(order, order)], 3e-3)


def test_a_mesh_is_reciprocal_before_its_tensors_are_made_symmetric(case):
    held(held_case(case, "mesh", *random_fluids(SHAPE, 1), tolerance=1e-7), 5)
    first = np.array([case.field("alphaW2_" + axis).mean(0) for axis in "xyz"])
    second = np.array([(case.field("w1_" + axis) - case.field("alphaW1_" + axis)).mean(0)
                       for axis in "xyz"])
    assert first == pytest.approx(second.T, abs=1e-5 * first.max())
    assert first.T == pytest.approx(case.result()["coupling"]["K12"], abs=1e-5 * first.max())


@KINDS
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_no_slip_is_the_lower_bound_and_the_stiff_limit(case, kind, seed):
    held_case(case, kind, *random_fluids(SHAPE, seed))
    bound = coefficients(held(case, 1, "noSlip", "x"))
    kr = np.array([coefficients(held(case, ratio, directions="x"))
                   for ratio in (1e-3, 0.1, 1, 10, 1e3)])
    assert bound.max() > 0.03 and not bound[1:3].any()
    assert np.all(np.diff(kr[:, 0]) >= 0) and np.all(np.diff(kr[:, 3]) <= 0)
    assert kr[[0, -1], [0, 3]] - bound[[0, 3]] == pytest.approx(7e-4, abs=1e-3)


def test_an_image_and_a_mesh_agree(case):
    fluids = random_fluids((48,) * 3, 1, 4.5)
    image, mesh = (held_case(beside(case, kind), kind, *fluids) for kind in ("image", "mesh"))
    for ratio in (0.1, 10):
        found = [coefficients(held(one, ratio, directions="x")) for one in (image, mesh)]
        print(found)
        assert found[0] == pytest.approx(found[1], abs=0.01) and found[0][[0, 3]].min() > 0.03


@KINDS
@BOUNDARIES
@pytest.mark.parametrize("thickness", [1, 9])
def test_a_meniscus_across_a_channel_stops_all_flow(case, kind, boundary, thickness):
    pore = grid(30, 16)[1] > 0.1
    held_case(case, kind, pore, lambda x, y: abs(x - 12.01 - 0.4 * y) - thickness / 2, boundary)
    for model in ("pinned", "noSlip"):
        assert not block(held(case, 3, model)).any()


@KINDS
def test_a_fluid_that_does_not_span_has_no_kr_but_lubricates(case, kind):
    held_case(case, kind, grid(40, 24)[1] > 0.1, lambda x, y: np.hypot(x - 20, y - 2) - 10)
    kr = [coefficients(held(case, ratio, directions="x")) for ratio in (100, 0.01)]
    assert not np.array(kr)[:, :3].any() and kr[1][3] > 1.3 * kr[0][3] > 0


@KINDS
def test_one_fluid_alone_has_a_kr_of_one(case, kind):
    held_case(case, kind, *random_fluids(SHAPE, 1))
    held(case, 7, directions="x")
    table = sweep(case.write("system/relPermSweepDict", dict(
        variable="saturation", values=[0, 1],
        distribution=dict(opening=dict(wetting="fluid1")))), "-directions", "x")
    assert np.array([table[f"kr{pair}_xx"] for pair in PAIRS]).T == pytest.approx(
        np.array([[0, 0, 0, 1], [1, 0, 0, 0]]), abs=2e-4)


@pytest.mark.parametrize("ratio", [1e-3, 1, 1e3])
def test_slivers_and_interfaces_through_vertices(case, ratio):
    """Diamonds at 45 degrees: through the vertices and the centres, and just beside them."""
    found = []
    for size in (12, 12 + 1e-9, 12 - 1e-5, 12.01):
        held_case(case, "mesh", grid(32, 32)[1] > 0.1,
                  lambda x, y: (abs(x - 16) + abs(y - 3) - size) / 2 ** 0.5)
        found.append(coefficients(held(case, ratio, directions="x"))[3])
        assert max(map(int, re.findall(r"converged in (\d+)", case.log))) < 80
    # Where a row of centres changes its fluid, a free surface is only first-order accurate.
    assert found == pytest.approx([found[0]] * 4, rel=0.06 if ratio < 1 else 0.02)


@KINDS
def test_iterations_grow_little_with_the_viscosity_ratio(case, kind):
    held_case(case, kind, *random_fluids((32,) * 3, 2, 3))
    for ratio in (1e-3, 1e-2, 1, 100, 1e3):
        held(case, ratio, directions="x")
        alone, both = map(int, re.findall(r"converged in (\d+)", case.log))
        print(ratio, alone, both)
        assert both <= 3.5 * alone


@pytest.mark.parametrize("model", ["pinned", "noSlip"])
def test_the_function_object_integrates_the_stored_fields(case, model):
    held_case(case, "mesh", grid(24, 24)[1] > 0.1,
              lambda x, y: 12 + 2 * np.sin(x * np.pi / 12) - y, warp=wavy(24))
    expected = block(held(case, 4, model))
    (case.path / "postProcessing/effectiveTensors/1/effectiveTensors.json").unlink()
    case.run("postProcess", "-func", "effectiveTensors", "-time", 1)
    assert block(case.result()) == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())
    total = case.field("w_x")
    assert case.field("w1_x") + case.field("w2_x") == pytest.approx(total, abs=1e-9 * total.max())
    case.fluids(width=3 * VOXEL)
    assert "is not the one that time 1 was solved with" in case.attempt(
        "postProcess", "-func", "effectiveTensors", "-time", 1).stdout


def test_an_image_shows_each_force_its_own_flow(case):
    pore, distance, _ = slit(60, 0)
    result = held(held_case(case, "image", pore, distance), 3, ranks=2, flags=["-writeFields"])
    fields = read_vti(case.path / "postProcessing/fields/cell.vti")
    first = fields["alpha"] > 0
    found = [fields[f"w{forced}_x"][where, 0].sum() / pore.sum()
             for where in (first, ~first) for forced in "12"]
    assert np.array(found) == pytest.approx(coefficients(result, "K"), rel=3e-3)
    assert fields["w_x"] == pytest.approx(fields["w1_x"] + fields["w2_x"], rel=1e-5, abs=1e-12)


def layered_cell(case, model):
    pore, distance, _ = slit(60, 0)
    held_case(case, "mesh", pore, distance).fluids(
        mu=(1e-3, 4e-3), rho=(1000, 800), width=3 * VOXEL, interfaceModel=model)
    return case.write("system/setPhaseFieldDict", dict(
        invert=True, shapes=dict(core=dict(type="slab", centre=(0, 24 * VOXEL, 0),
                                           normal=(0, 1, 0), thickness=12 * VOXEL))))


def test_a_sweep_and_the_darcy_closure_give_the_layers(case):
    pore = layered_cell(beside(case, "pore"), "pinned").write("system/relPermSweepDict", {
        "variable": "saturation", "from": 0, "to": 1, "states": 11, "throughFlow": True})
    log = pore.run("relPermSweep")
    assert log.count("'rho' have no effect") == log.count("'throughFlow' has no effect") == 1
    table = pore.table("relPerm/relPerm.csv")
    film = table["saturation"]
    core = 1 - film
    assert table["kr12_xx"] == pytest.approx(1.5 * film ** 2 * core, abs=0.01)
    assert table["kr22_xx"] == pytest.approx(core ** 3 + 12 * core ** 2 * film, abs=0.03)
    pore.run("relPermReport")

    found = []
    for name, closure in (
            ("table", dict(closure="table", file='"../pore/postProcessing/relPerm/relPerm.csv"')),
            ("cells", dict(closure="cellProblems", poreCase='"../pore"', saturationTolerance=0.1,
                           phaseProblem=dict(mode="none")))):
        flooded = flood(beside(case, name), 40, 0.2, deltaT=1e-3)
        flooded.write("constant/twoScaleProperties", dict(closure, porosity=0.5))
        flooded.run("twoScaleDarcyFoam")
        assert_balanced(flooded)
        found.append(flooded.field("S"))
    assert found[0].mean() > 0.1 and np.abs(found[0] - found[1]).mean() < 0.01


def test_a_relaxed_drop_is_held_by_cell_phase_foam(case):
    held_case(case, "mesh", grid(40, 24)[1] > 0.1, lambda x, y: np.hypot(x - 20, y - 2) - 10)
    case.set_field("alpha", case.field("alpha", "0"), walls=angle(60))
    before = coefficients(held(case, 1, directions="x"))
    assert case.log.count("'theta0' of alpha has no effect") == 1
    case.write("system/cellPhaseDict", dict(mode="equilibrium"))
    after = coefficients(case.solve(application="cellPhaseFoam"))
    assert "theta0" not in case.log and not after[:3].any() and 1.1 * before[3] < after[3] < 1


def test_bad_input(case):
    layered_cell(case, "pined").refuses("cellStokesFoam", "interfaceModel", "permeable", "pinned",
                                        "noSlip")
    layered_cell(case, "permeable").write("system/relPermSweepDict", dict(
        variable="saturation", values=[0.5],
        distribution=dict(drainage=dict(inlet="xMin", wetting="fluid1"))))
    assert "not one that a laboratory would measure" in case.run("relPermSweep")
    for kind in ("image", "mesh"):
        free = held_case(beside(case, kind), kind, np.ones((8, 8), bool), lambda x, y: y - 4)
        free.fluids(width=3 * VOXEL, interfaceModel="pinned")
        free.refuses("cellStokesFoam", "no walls with friction")
