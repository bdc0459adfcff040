"""A micromodel with a depth, beside the same channel in 3-D."""
import numpy as np
import pytest

from support.flow import fixed, flow_case, history
from support.scans import VOXEL, beside, image_case, scan_flags, solve

WIDTH, DEPTH = 40, 8
CHANNEL = np.pad(np.ones((60, WIDTH), bool), ((0, 0), (4, 4)))
ETCHED = np.pad(np.repeat(CHANNEL[..., None], DEPTH, 2), ((0, 0), (0, 0), (1, 1)))


def brinkman(width, depth):
    """The mean speed between side walls, for a unit force and viscosity"""
    half = np.sqrt(3) * width / depth
    return depth ** 2 / 12 * (1 - np.tanh(half) / half)


@pytest.mark.parametrize("kind", [("-noMesh",), ()], ids=["image", "mesh"])
def test_the_permeability_is_that_of_the_etched_channel(case, kind):
    flat = solve(image_case(case, CHANNEL, flags=(*kind, "-depth", DEPTH * VOXEL)))
    solid = solve(image_case(beside(case, "3-D"), ETCHED))
    flat, solid = (one["permeability"][0, 0] / one["porosity"] for one in (flat, solid))
    assert flat == pytest.approx(solid, rel=0.03, abs=0)
    assert flat == pytest.approx(brinkman(WIDTH * VOXEL, DEPTH * VOXEL), rel=0.01, abs=0)


def test_floor_and_lid_add_to_the_capillary_pressure(case):
    def drained(one, pore, *flags):
        one.log = one.run("scanToRelPerm", *scan_flags(one, pore), "-drainageOnly", "-states", 4,
                          "-inlet", "xMin", "-displacement", "phaseField", "-np", 1, *flags)
        return one.table("relPerm/relPerm.csv")["capillaryPressure"][1:3]

    endless = drained(case, CHANNEL)
    assert "endless" in case.log
    flat = drained(beside(case, "flat"), CHANNEL, "-depth", DEPTH * VOXEL)
    assert flat - np.pi / 4 * endless == pytest.approx(2 * 0.03 / (DEPTH * VOXEL))
    assert flat == pytest.approx(drained(beside(case, "3-D"), ETCHED), rel=0.1)


@pytest.mark.parametrize("steps", ["never", "always"])
def test_a_transient_flow_feels_the_drag(case, steps):
    flow_case(case, np.ones((4, 80), bool), 0.02, 1e-5, size=(1e-5, 2e-4), sides=("cyclic", "wall"),
              adjustTimeStep=True, maxDeltaT=2e-4, implicitSteps=steps)
    case.fluids((1e-3, 1e-3), (1000, 1000), 1e-9, 1e-5, mobility=1e-6, depth=4e-5,
                pressureGradient=(-1e3, 0, 0)).run("allenCahnFoam")
    assert case.field("U")[:, 0].mean() == pytest.approx(1e6 * brinkman(2e-4, 4e-5), rel=0.005)


def test_a_meniscus_at_rest_holds_the_pressure_of_floor_and_lid(case):
    flow_case(case, np.ones((48, 4), bool), 1e-4, 1e-7, size=(1.2e-4, 1e-5),
              sides=("patch", "cyclic"), adjustTimeStep=True, tight=True)
    case.fluids((1e-3, 1e-3), (1000, 1000), 0.03, 1e-5, mobility=0.1, depth=4e-5, depthAngle=60)
    case.set_field("alpha", 0.5 - 0.5 * np.tanh(2 * (case.centres[:, 0] - 6e-5) / 1e-5))
    case.set_field("U", (0, 0, 0), left=fixed("(0 0 0)")).set_field("p_rgh", 0, right=fixed(0))
    case.run("allenCahnFoam")
    assert np.ptp(case.field("p")[[0, -1]]) == pytest.approx(750, rel=0.01)
    assert history(case)["capillaryPressure"][-1] == pytest.approx(750, rel=0.01)
