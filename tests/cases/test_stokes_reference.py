"""cellStokesFoam against published values and an independent solver.

The two-fluid figures come from a staggered-grid solve on 240 x 240 cells, and
the two permeabilities from its extrapolation over three grids.
"""
import numpy as np
import pytest

from support import meshes

CENTRES = {"obstacle": (0, 0, 0), "cross": (0, 0.5, 0)}


@pytest.mark.parametrize("name, porosity, permeability", [
    ("obstacle", 0.7975, 0.01777), ("cross", 0.51, 0.002560)])
def test_tutorial_permeability(case, name, porosity, permeability):
    case.tutorial("cellStokesFoam/" + name).run("./Allrun")
    result = case.result()
    assert result["porosity"] == pytest.approx(porosity)
    assert np.diag(result["permeability"])[:2] == pytest.approx(permeability, rel=0.006)
    # The disc is symmetric, so surface tension drives no net flow.
    speed = np.abs(case.field("w_0")).max()
    assert np.abs([result["M1"], result["M2"]]).max() < 1e-4 * speed


@pytest.mark.parametrize("name, radius, m, r, saturation, kr", [
    ("obstacle", 0.30, 1, 1, 0.3558, (0.499, 0.501) * 2),
    ("obstacle", 0.50, 2, 1, 0.9199, (1.032, 0.0213) * 2),
    ("obstacle", 0.45, 100, 1, 0.7795, (1.291, 0.0021) * 2),
    ("obstacle", 0.30, 1, 2, 0.3558, (0.341, 0.560) * 2),
    ("obstacle", 0.30, 1, 10, 0.3558, (0.106, 0.663) * 2),
    ("cross", 0.30, 2, 1, 0.3376, (0.720, 0.257, 0.003, 0.993)),
    ("cross", 0.38, 1, 10, 0.4366, (0.488, 1.314, 0.014, 0.908)),
])
def test_relative_permeability(case, name, radius, m, r, saturation, kr):
    case.mesh(getattr(meshes, name)(200)).fluids(mu=(m, 1), rho=(r, 1))
    case.set_shapes(dict(type="disc", centre=CENTRES[name], radius=radius))
    result = case.solve()
    assert result["saturation"] == pytest.approx(saturation, abs=2e-4)
    found = [result[k][i, i] for i in (0, 1) for k in ("kr1", "kr2")]
    print(f"largest difference {np.abs(np.subtract(found, kr)).max():.4f}")
    assert found == pytest.approx(kr, abs=0.001)


def test_capillary_drift_of_an_ellipse(case):
    case.mesh(meshes.obstacle(200)).fluids().set_shapes(dict(
        type="ellipsoid", centre=(0.1, 0.02, 0), halfAxes=(0.26, 0.14, 1), angle=-20))
    result = case.solve()
    assert result["saturation"] == pytest.approx(0.1458, abs=2e-4)
    print(result["M1"], result["M2"])
    assert result["M1"][:2] == pytest.approx((0.00128, 0.00282), rel=0.014)
    assert result["M2"][:2] == pytest.approx((0.0122, 0.0102), rel=0.014)


# Sangani & Acrivos (1982): the cell's area over the permeability
@pytest.mark.parametrize("solid, drag", [
    (0.1, 24.83), (0.2, 51.53), (0.3, 102.90), (0.4, 217.89), (0.5, 532.55),
    (0.6, 1763)])
def test_cylinder_array(case, solid, drag):
    case.tutorial("cellStokesFoam/cylinders")
    case.edit("system/blockMeshDict", solidFraction=solid).run("./Allrun")
    found = 1 / np.diag(case.result()["permeability"])[:2]
    print("off by", found / drag - 1)
    assert found == pytest.approx(drag, rel=0.0016)
