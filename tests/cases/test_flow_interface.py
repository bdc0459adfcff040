"""allenCahnFoam: interfaces at rest, and the Allen-Cahn equation itself."""
import numpy as np
import pytest

from support.case import profile
from support.flow import angle, block_field, fit_circle, flow_case, history, interface


def pressure_jump(case):
    p, alpha = case.field("p_rgh"), case.field("alpha")
    return p[alpha > 1 - 1e-4].mean() - p[alpha < 1e-4].mean()


def speed(case):
    return np.linalg.norm(case.field("U"), axis=1).max()


@pytest.mark.parametrize("centre", [(0.5, 0.5, 0), (0.503, 0.5085, 0), (0.0021, 0.9, 0)])
def test_drop_has_no_spurious_currents(case, centre):
    case.tutorial("allenCahnFoam/drop").edit("system/setPhaseFieldDict", centre=centre)
    case.run("./Allrun")
    print(f"mu U/sigma {0.1 * speed(case):.2g}, jump {pressure_jump(case):.4f}")
    assert case.times()[-1] == "2"
    assert 0.1 * speed(case) < 3e-7
    assert pressure_jump(case) == pytest.approx(4, rel=0.015)
    assert history(case)["capillaryPressure"][-1] == pytest.approx(-4, rel=0.015)


def test_drop_on_a_non_orthogonal_mesh(case):
    def wavy(p):
        return p + 0.04 * np.sin(2 * np.pi * p[:, [1, 0, 2]]) * (1, 1, 0)

    flow_case(case, np.ones((80, 80), bool), 2, 0.01, warp=wavy)
    case.fluids(mu=(0.1, 0.1), width=0.05, mobility=1)
    case.set_shapes(dict(type="disc", centre=(0.47, 0.52, 0), radius=0.25))
    case.run("allenCahnFoam")
    print(f"mu U/sigma {0.1 * speed(case):.2g}, jump {pressure_jump(case):.4f}")
    assert 0.1 * speed(case) < 2.5e-6
    assert pressure_jump(case) == pytest.approx(4, rel=0.015)


def test_laplace_law_in_3d_at_micrometres(case):
    flow_case(case, np.ones((30, 30, 30), bool), 2e-5, 1e-7, size=(3e-5,) * 3,
              sides=(("symmetryPlane", "wall"),) * 3, adjustTimeStep=True)
    case.fluids(mu=(1e-3, 5e-3), rho=(1000, 800), sigma=0.03, width=4e-6, mobility=10)
    case.set_shapes(dict(type="sphere", centre=(0, 0, 0), radius=1.9e-5))
    case.run("allenCahnFoam")
    assert pressure_jump(case) == pytest.approx(2 * 0.03 / 1.9e-5, rel=0.02)
    assert 5e-3 * speed(case) / 0.03 < 1e-5


def test_flat_profile_converges_at_second_order(new_case):
    errors = []
    for n in (40, 80, 160):
        case = flow_case(new_case(str(n)), np.ones((2, n), bool), 2, 0.1,
                         sides=("cyclic", "wall"))
        y = case.centres[:, 1] - 0.5
        case.fluids(width=0.1, mobility=1).set_field("alpha", 1.0 * (y < 0))
        case.run("allenCahnFoam")
        errors.append(np.abs(case.field("alpha") - profile(y, 0.1)).max())
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize("width", [0.04, 0.06])
def test_uncorrected_drop_shrinks_by_its_curvature(case, width):
    flow_case(case, np.ones((64, 64), bool), 0.5, 0.01, size=(0.5, 0.5),
              sides=("symmetryPlane",) * 2, adjustTimeStep=True)
    case.fluids(sigma=0, width=width, mobility=1, volumeCorrection="none")
    case.set_shapes(dict(type="disc", centre=(0, 0, 0), radius=0.35))
    case.run("allenCahnFoam")
    _, radius = fit_circle(interface(case.field("alpha").reshape(64, 64), 0.5 / 64))
    assert 0.35 ** 2 - radius ** 2 == pytest.approx(2 * width * 0.5, rel=0.03)


def blob_on_a_wall(case, degrees, rho=(1, 1), **properties):
    flow_case(case, np.ones((48, 32), bool), 0.3, 1e-3, size=(1.5, 1),
              sides=("wall", "wall"), tight=True, adjustTimeStep=True)
    case.set_field("alpha", 0, walls=angle(degrees))
    case.fluids(mu=(0.05, 0.02), rho=rho, width=0.125, mobility=0.5, **properties)
    case.set_shapes(dict(type="ellipsoid", centre=(0.7, 0.1, 0), halfAxes=(0.3, 0.5, 1)))
    return case


@pytest.mark.parametrize("degrees", [20, 90, 160])
@pytest.mark.parametrize("correction", ["interface", "uniform"])
def test_volume_bounds_and_energy(case, degrees, correction):
    blob_on_a_wall(case, degrees, volumeCorrection=correction).run("allenCahnFoam")
    rows = history(case)
    assert np.abs(rows["saturation"] / case.field("alpha", "0").mean() - 1).max() < 1e-9
    assert np.all(np.diff(rows["freeEnergy"] + rows["kineticEnergy"]) < 0)
    assert rows["kineticEnergy"].max() > 1e-4 * np.ptp(rows["freeEnergy"])
    if correction == "interface":
        assert rows["minAlpha"].min() > -1e-3 and rows["maxAlpha"].max() < 1 + 1e-3


@pytest.mark.parametrize("ratio", [0.2, 10])
def test_quasi_compressible_mass_balances_in_every_cell(case, ratio):
    blob_on_a_wall(case, 60, rho=(ratio, 1), continuity="quasiCompressible")
    case.edit("system/controlDict", adjustTimeStep=False, deltaT=0.005, endTime=0.1,
              writeInterval=0.005).run("allenCahnFoam")
    mesh = case.path / "constant/polyMesh"
    owner, neighbour = (np.array((mesh / name).read_text().split("(")[1][:-2].split(), int)
                        for name in ("owner", "neighbour"))

    def divergence(flux):
        return (np.bincount(owner[:len(flux)], flux, 48 * 32)
                - np.bincount(neighbour, flux, 48 * 32)) * 32 ** 3

    gain = (ratio - 1) * (case.field("alpha") - case.field("alpha", "0.095")) / 0.005
    assert np.abs(divergence(case.field("phi"))).max() > 0.01
    assert np.abs(gain + divergence(case.field("rhoPhi"))).max() < 1e-6 * np.abs(gain).max()
    assert np.ptp(history(case)["saturation"]) < 1e-10


def sessile_angle(case, degrees):
    case.tutorial("allenCahnFoam/sessileDrop").edit("0.orig/alpha", theta0=degrees)
    case.run("./Allrun")
    points = interface(block_field(case, "alpha", (96, 56)), 1.25e-5)
    centre, radius = fit_circle(points[points[:, 1] > 5e-5])
    return np.degrees(np.arccos(-centre[1] / radius))


@pytest.mark.parametrize("degrees", [60] + [
    pytest.param(degrees, marks=pytest.mark.full) for degrees in (30, 90, 120, 150)])
def test_sessile_drop(case, degrees):
    found = sessile_angle(case, degrees)
    print(f"angle {found:.2f}")
    assert found == pytest.approx(degrees, abs=2)
