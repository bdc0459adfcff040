"""Pinned and no-slip interfaces against exact solutions, on images and meshes."""
import numpy as np
import pytest

from support.held import (PAIRS, coefficients, held, held_case, slit, slit_mobilities,
                          tube_mobilities, wavy)
from support.scans import VOXEL

KINDS = pytest.mark.parametrize("kind", ["image", "mesh"])
RATIOS = (0.01, 1, 100)

# L^2 / (mu2 K22) for a square array of held drops, by area fraction, at those ratios
DROPS = {0.1: (13.82, 17.71, 24.64), 0.3: (34.24, 51.62, 100.9)}


def assert_converges(errors, bound):
    """Errors from coarse to fine. Those below a tenth of the bound need not fall."""
    print(np.round(100 * np.array(errors), 2))
    coarse, fine = (np.abs(errors[i]).max() for i in (0, -1))
    assert fine < bound and fine < max(0.7 * coarse, 0.1 * bound)


@KINDS
@pytest.mark.parametrize("slope", [0, 2, 1])
def test_layers_in_a_slit(case, kind, slope):
    errors = []
    for side in (60, 120):
        pore, distance, width = slit(side, slope)
        held_case(case, kind, pore, distance)
        errors.append([])
        for ratio in RATIOS:
            result = held(case, ratio)
            found = np.array([np.trace(result["coupling"]["K" + pair]) for pair in PAIRS])
            errors[-1].append(1e-3 * found / ((width * VOXEL) ** 2 / 12)
                              / slit_mobilities(1 - result["saturation"], ratio) - 1)
    assert_converges(errors, 0.025 if slope == 2 else 0.003)


@KINDS
def test_core_and_annulus_in_a_tube(case, kind):
    errors = []
    for radius in (20, 60):
        def distance(x, y, z):
            return 0.6 * radius - np.hypot(y - radius - 1.2, z - radius - 1.1)

        pore = distance(*(np.indices((2, 2 * radius + 3, 2 * radius + 3)) + 0.5)) > -0.4 * radius
        held_case(case, kind, pore, distance)
        errors.append([])
        for ratio in RATIOS:
            result = held(case, ratio, directions="x")
            kappa = pore[0].sum() * VOXEL ** 2 / (8 * np.pi)
            errors[-1].append(1e-3 * coefficients(result, "K") / kappa
                              / tube_mobilities(1 - result["saturation"], ratio) - 1)
    assert_converges(errors, 0.025)


@pytest.mark.parametrize("fraction", DROPS)
@pytest.mark.parametrize("kind, skewed", [("image", False), ("mesh", False), ("mesh", True)])
def test_held_drops(case, kind, skewed, fraction):
    errors = []
    for cells in (20, 40):
        side = round(cells * np.sqrt(np.pi / fraction))
        radius = side * np.sqrt(fraction / np.pi)
        held_case(case, kind, np.ones((side, side), bool),
                  lambda x, y: np.hypot(x - side / 2 - 0.3, y - side / 2 - 0.1) - radius,
                  warp=wavy(side) if skewed else None)
        results = [held(case, ratio, directions="x") for ratio in RATIOS]
        errors.append([(side * VOXEL) ** 2 / (1e-3 * result["coupling"]["K22"][0, 0] * exact) - 1
                       for result, exact in zip(results, DROPS[fraction])])
    assert_converges(errors, 0.03)
    assert results[0]["permeability"] is None and np.isnan(results[0]["kr2"]).all()
    assert not results[0]["K1"][0, 0]


@KINDS
@pytest.mark.parametrize("model, ratio, resistance", [("pinned", 1e3, 91.37), ("noSlip", 1, 246.7)])
def test_flow_in_the_corners_of_a_square_tube(case, kind, model, ratio, resistance):
    radius = 40
    pore = np.pad(np.ones((2, 2 * radius, 2 * radius), bool), [(0, 0), (1, 1), (1, 1)])
    held_case(case, kind, pore, lambda x, y, z: radius - np.hypot(y - radius - 1, z - radius - 1))
    found = held(case, ratio, model, "x")["coupling"]["K11"][0, 0] * 1e-3 * ratio
    exact = (1 - np.pi / 4) * (radius * VOXEL) ** 2 / resistance
    print(found / exact - 1)
    assert found / exact == pytest.approx(1, abs=0.04)


@pytest.mark.parametrize("model", ["pinned", "noSlip"])
def test_walls_slip_under_a_held_interface(case, model):
    pore, distance, width = slit(60, 0)
    slip = 0.1 * width
    held_case(case, "mesh", pore, distance).set_field(
        "U", (0, 0, 0), walls=dict(type="navierSlip", slipLength=slip * VOXEL,
                                   value="uniform (0 0 0)"))
    found = 1e-3 * coefficients(held(case, 1, model, "x"), "K") / VOXEL ** 2
    film = width / 4
    if model == "pinned":
        # The wall's shear, which is half of each force, moves everything by that times slip.
        exact = width ** 2 / 12 * slit_mobilities(0.5, 1) + slip * film / 2
    else:
        exact = np.array([film ** 2 / 24 * (film + 4 * slip) / (film + slip), 0, 0, film ** 2 / 6])
    assert found == pytest.approx(exact, rel=0.015)
