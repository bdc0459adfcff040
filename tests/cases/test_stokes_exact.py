"""cellStokesFoam against exact solutions."""
import numpy as np
import pytest

from support.case import profile
from support.exact import layered_flow
from support.meshes import grid


def slit(case, n, **options):
    return case.mesh(np.ones((4, n), bool), sides=("cyclic", "wall"),
                     tolerance=1e-9, **options)


def orders(errors):
    return np.log2(np.abs(errors[:-1]) / np.abs(errors[1:]))


@pytest.mark.parametrize("slip", [0, 0.1])
def test_slit_converges_at_second_order(new_case, slip):
    errors = []
    for n in (10, 20, 40):
        case = slit(new_case(str(n)), n)
        case.set_field("U", (0, 0, 0), walls=dict(type="navierSlip", slipLength=slip))
        errors.append(case.solve()["permeability"][0, 0] - (1 / 12 + slip / 2))
    assert orders(errors) == pytest.approx(2, abs=0.02)


@pytest.mark.parametrize("ratio, slip", [(0.01, (0, 0)), (100, (0, 0)), (5, (0.1, 0))])
def test_layers_converge_at_second_order(new_case, ratio, slip):
    def alpha(y):
        return profile(y - 0.4, 0.1)

    errors = []
    for n in (50, 100, 200):
        case = slit(new_case(str(n)), n).fluids(mu=(ratio, 1), width=0.1)
        case.set_field("alpha", alpha(case.centres[:, 1]))
        case.set_field("U", (0, 0, 0), walls=dict(
            type="navierSlip", slipLength1=slip[0], slipLength2=slip[1]))
        result = case.solve()
        errors.append([result["K1"][0, 0], result["K2"][0, 0]]
                      / layered_flow(alpha, (ratio, 1), slip) - 1)
    assert np.all(orders(np.array(errors)) > 1.9)
    assert np.abs(errors[-1]).max() < 1e-3


def test_each_fluid_is_measured_against_its_own_slip(case):
    slit(case, 20).fluids(mu=(3, 1))
    case.set_field("U", (0, 0, 0), walls=dict(
        type="navierSlip", slipLength1=0.2, slipLength2=0.05))
    for alpha, name in ((1, "kr1"), (0, "kr2")):
        assert case.set_field("alpha", alpha).solve()[name][0, 0] == pytest.approx(1)


def test_forcing_across_a_slit_moves_nothing(case):
    slit(case, 40).fluids(mu=(10, 1), rho=(3, 1), width=0.1)
    case.set_field("alpha", profile(case.centres[:, 1] - 0.4, 0.1))
    result = case.solve()
    assert np.abs(case.field("w_y")).max() == 0
    assert np.abs(case.field("w_0")).max() < 1e-9
    assert case.field("q_y") == pytest.approx(case.centres[:, 1] - 0.5)
    assert result["permeability"][1, 1] == 0
    assert np.isnan(result["kr1"][1, 1]) and np.isfinite(result["kr1"][0, 0])
    assert "does not percolate along y" in case.log


@pytest.mark.parametrize("slip", [0, 0.1])
def test_slit_at_45_degrees_gives_the_rotated_tensor(new_case, slip):
    turn = np.array([[1, -1, 0], [1, 1, 0], [0, 0, 2 ** 0.5]]) / 2 ** 0.5
    results = []
    for name, warp in (("straight", None), ("turned", lambda p: p @ turn.T)):
        case = slit(new_case(name), 20, warp=warp)
        case.set_field("U", (0, 0, 0), walls=dict(type="navierSlip", slipLength=slip))
        results.append(case.solve()["permeability"])
    assert results[1] == pytest.approx(turn @ results[0] @ turn.T, abs=1e-8)


def test_diagonal_staircase_slit_conducts_along_the_diagonal(case):
    i, j = np.indices((160, 160))
    result = case.mesh((j - i) % 160 < 80).solve()
    exact = 0.5 * (0.5 / 2 ** 0.5) ** 2 / 12 / 2
    assert result["permeability"][:2, :2] == pytest.approx(exact, rel=0.002)
    assert abs(np.linalg.det(result["permeability"][:2, :2])) < 1e-12 * exact ** 2


def test_distorted_mesh_converges_at_second_order(new_case):
    def wavy(p):
        bump = 0.06 * np.sin(2 * np.pi * p[:, 0]) * np.sin(2 * np.pi * p[:, 1])
        return p + np.outer(bump, (1, 1, 0))

    errors = [new_case(str(n)).mesh(np.ones((n, n), bool), sides=("cyclic", "wall"),
                                    warp=wavy, tolerance=1e-8)
              .solve()["permeability"][0, 0] - 1 / 12 for n in (16, 32, 64)]
    assert np.all(orders(errors) > 1.8)


def test_square_duct_in_3d(case):
    case.mesh(np.ones((32, 32, 2), bool), sides=("wall", "wall", "cyclic"))
    n = np.arange(1, 100, 2)
    exact = (1 - 192 / np.pi ** 5 * np.sum(np.tanh(n * np.pi / 2) / n ** 5)) / 12
    assert case.solve()["permeability"][2, 2] == pytest.approx(exact, rel=0.005)


def test_pressure_of_a_drop_obeys_laplace(case):
    x, y = grid(100, 100)
    case.mesh(np.maximum(abs(x - 0.5), abs(y - 0.5)) > 0.1)\
        .fluids(sigma=3, width=0.06)
    case.set_shapes(dict(type="disc", centre=(0, 0, 0), radius=0.25)).solve()
    q, alpha = case.field("q_0"), case.field("alpha")
    jump = q[alpha < 1e-4].mean() - q[alpha > 1 - 1e-4].mean()
    assert jump == pytest.approx(3 / 0.25, rel=0.02)
