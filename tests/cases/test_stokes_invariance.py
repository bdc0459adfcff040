"""What must not change the effective tensors, on seeded random geometries."""
import numpy as np
import pytest

from support.case import profile
from support.meshes import grains, grid, obstacle, periodic_distance

TENSORS = ("permeability", "K1", "K2", "M1", "M2", "kr1", "kr2")
SHAPES = [(40, 40), (14, 14, 14)]


def sample(shape, seed=3):
    pore = grains(shape, shape[0] / 8, 0.75, seed)
    width = 4 / shape[0]
    centre = np.random.default_rng(seed).random(len(shape))
    return pore, profile(periodic_distance(grid(*shape), centre) - 0.3, width), width


def solve(case, pore, alpha, width, ranks=1, size=None, sides=None, **fluids):
    case.mesh(pore, size=size, sides=sides, tolerance=1e-8)
    case.fluids(**dict(dict(mu=(5, 1), rho=(2, 1), width=width), **fluids))
    return case.set_field("alpha", alpha[pore]).solve(ranks)


def assert_same(a, b, names=TENSORS, tolerance=1e-6):
    for name in names:
        assert np.array_equal(np.isnan(a[name]), np.isnan(b[name]))
        error = np.nanmax(np.abs(a[name] - b[name]))
        assert error <= tolerance * np.nanmax(np.abs(a[name])), name


@pytest.fixture(params=SHAPES, ids=["2d", "3d"])
def base(request, case):
    setting = sample(request.param)
    return setting, solve(case, *setting)


def test_periodic_shift_and_doubling(base, new_case):
    (pore, alpha, width), result = base
    moved = [np.roll(a, (7, 3), (0, 1)) for a in (pore, alpha)]
    assert_same(result, solve(new_case("shifted"), *moved, width))
    doubled = [np.concatenate([a, a]) for a in (pore, alpha)]
    size = (2, 1, 1)[:pore.ndim]
    assert_same(result, solve(new_case("doubled"), *doubled, width, size=size))


@pytest.mark.parametrize("side, fluids, ranks", [
    ("cyclic", {}, 2), ("symmetryPlane", {}, 1), ("cyclic", dict(mu=(1, 1), rho=(1, 1)), 1)])
def test_a_large_mesh_whose_problems_are_solved_in_turn(new_case, side, fluids, ranks):
    pore, alpha, width = sample((40, 40))
    small = solve(new_case("small"), pore, alpha, width, sides=(side,) * 2, **fluids)
    mode = "wrap" if side == "cyclic" else "symmetric"
    tiled = [np.pad(a, (0, 7 * 40), mode) for a in (pore, alpha)]
    case = new_case("large")
    large = solve(case, *tiled, width, ranks, size=(8, 8), sides=(side,) * 2, **fluids)
    assert "from problem 3" in case.log
    assert_same(small, large, ("permeability", "K1", "K2", "kr1", "kr2"))
    assert large["M1"] == pytest.approx(small["M1"], rel=1e-5)


def test_quarter_turn(base, new_case):
    (pore, alpha, width), result = base
    turned = solve(new_case("turned"), np.rot90(pore), np.rot90(alpha), width)
    turn = np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
    expected = {name: turn @ result[name] @ turn.T for name in TENSORS[:3]}
    expected.update(M1=turn @ result["M1"])
    assert_same(expected, turned, expected)


def test_water_and_oil_at_100_micrometres(base, new_case):
    (pore, alpha, width), result = base
    small = solve(new_case("small"), pore, alpha, width * 1e-4,
                  size=(1e-4,) * pore.ndim, mu=(5e-3, 1e-3), rho=(1600, 800),
                  sigma=0.03)
    factors = (1e-8, 1e-5, 1e-5, 30, 30, 1, 1)
    assert_same({n: result[n] * f for n, f in zip(TENSORS, factors)}, small)
    assert small["interfacialArea"] == pytest.approx(1e4 * result["interfacialArea"])


def test_renumbering_and_ranks(base, case):
    _, result = base
    for ranks in (2, 3):
        parallel = case.solve(ranks)
        assert_same(result, parallel)
        assert_same(result["throughFlow"], parallel["throughFlow"], ("K1", "K2"))
    case.run("renumberMesh", "-overwrite", "-time", 0)
    assert_same(result, case.solve())


def test_swapping_the_fluids(base, new_case):
    (pore, alpha, width), result = base
    swapped = solve(new_case("swapped"), pore, 1 - alpha, width, mu=(1, 5), rho=(1, 2))
    other = str.maketrans("12", "21")
    assert_same(result, {name: swapped[name.translate(other)] for name in TENSORS})


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(4))
def test_equal_fluids_act_as_one(case, shape, seed):
    result = solve(case, *sample(shape, seed), mu=(2, 2), rho=(1, 1))
    total = result["K1"] + result["K2"]
    assert total == pytest.approx(total.T, abs=1e-7 * total.max())
    assert 2 * result["porosity"] * total == pytest.approx(
        result["permeability"], abs=1e-7 * total.max())
    assert np.linalg.eigvalsh(result["permeability"]).min() >= 0
    d = len(shape)
    assert (result["kr1"] + result["kr2"])[:d, :d] == pytest.approx(np.eye(d), abs=1e-7)


@pytest.mark.parametrize("shape", SHAPES)
def test_mirror_planes_equal_the_mirrored_cell(new_case, shape):
    pore, alpha, width = sample(shape)
    d = len(shape)
    planes = new_case("planes")
    result = solve(planes, pore, alpha, width, sides=("symmetryPlane",) * d)
    whole = [np.pad(a, [(0, n) for n in shape], "symmetric") for a in (pore, alpha)]
    mirrored = solve(new_case("whole"), *whole, width, size=(2,) * d)
    assert_same(result, mirrored, ("permeability", "K1", "K2", "kr1", "kr2"))
    assert_same(result["throughFlow"], mirrored["throughFlow"], ("K1", "K2"), 2e-3)
    assert np.all(result["M1"] == 0) and np.abs(mirrored["M1"]).max() < 1e-8
    assert_same(result, planes.solve(2))


@pytest.mark.parametrize("m, r", [
    (1e3, 1), (1e-3, 1), (1, 1e3), (1, 1e-3), (1e3, 1e3), (1e-3, 1e3), (1e3, 1e-3)])
def test_defaults_reach_their_tolerance_at_any_contrast(new_case, m, r):
    results = []
    for name, tolerance in (("default", None), ("tight", 1e-8)):
        case = new_case(name).mesh(obstacle(80), tolerance=tolerance)
        case.fluids(mu=(m, 1), rho=(r, 1), width=0.06)
        case.set_shapes(dict(type="disc", centre=(0.05, 0.1, 0), radius=0.35))
        results.append(case.solve())
    assert_same(*results, ("permeability", "K1", "K2", "kr1", "kr2"), 1e-4)


def test_closed_pores_change_only_the_porosity(new_case):
    pore = obstacle(40)
    plain = new_case("plain").mesh(pore, tolerance=1e-8).solve()
    pore[14:19, 14:26] = pore[23, 23] = True
    holed = new_case("holed").mesh(pore, tolerance=1e-8)
    assert_same(plain, holed.solve(), ["permeability"])
    assert_same(plain, holed.solve(3), ["permeability"])
    assert holed.result()["porosity"] == pytest.approx(pore.mean())
    assert "2 of 3 pores are closed" in holed.log


@pytest.mark.parametrize("ranks", [1, 2])
def test_cyclic_ami_with_unmatched_faces(new_case, ranks):
    def slide(p):
        return p + np.outer(0.004 * p[:, 0] * np.sin(2 * np.pi * p[:, 1])
                            * (abs(p[:, 0] - 0.5) > 0.3), (0, 1, 0))

    plain = new_case("plain").mesh(obstacle(80)).solve()
    case = new_case("ami").mesh(obstacle(80), sides=("cyclicAMI", "cyclic"), warp=slide)
    assert_same(plain, case.solve(ranks), ["permeability"], 1e-3)
