"""Runs the C++ unit tests, alone and under MPI."""
import numpy as np
import pytest

from support.flow import angle, fixed, flow_case
from support.meshes import grid


@pytest.mark.parametrize("ranks", [1, 3])
def test_unit_tests(case, ranks):
    # Two channels along x, and a closed pore across the cyclic sides
    x, y = grid(24, 24)
    channels = (abs(y - 0.25) < 0.125) | (abs(y - 0.625) < 0.04)
    case.mesh(channels | ((abs(x - 0.5) > 0.25) & (abs(y - 0.875) < 0.04)))
    if ranks > 1:
        # A stock tool cannot load a sanitized library.
        case.control(libs="()").decompose(ranks)
    assert case.run("twoScaleUnitTests", ranks=ranks).count("All tests passed") == ranks


def wavy(points):
    return points + 0.02 * np.sin(2 * np.pi * points[:, [1, 0, 2]]) \
        * np.sin(np.pi * points) * (1, 1, 0)


@pytest.mark.parametrize("sides, warp, ranks, properties", [
    (("patch", "wall"), None, 1, {}),
    (("patch", "wall"), None, 1, dict(volumeCorrection="none", depth=0.5, depthAngle=50)),
    (("patch", "wall"), wavy, 1, dict(volumeCorrection="uniform")),
    (("cyclic", "wall"), None, 2, dict(volumeCorrection="cluster")),
    (("cyclic", "cyclic"), None, 1, dict(volumeCorrection="cluster")),
    (("cyclic", "wall", "wall"), None, 1, dict(mu=(1, 5)))],
    ids=["open", "lids", "warped", "clusters", "free", "unlike"])
def test_unit_tests_of_the_jacobians(case, sides, warp, ranks, properties):
    """jacobianTests.C says what these flows have in common."""
    flow_case(case, np.ones((12,) * len(sides), bool), 1, 0.01, sides=sides, warp=warp, tight=True)
    case.fluids(rho=(1e-8, 3e-8), width=0.3, mobility=1, **properties)
    case.write("constant/g", dict(dimensions="[0 1 -2 0 0 0 0]", value=(2e7, -5e7, 0)),
               "uniformDimensionedVectorField")
    x, y = 2 * np.pi * case.centres[:, :2].T
    walls = dict(bottom=angle(70), top=angle(115)) if sides[1] == "wall" else {}
    inlet, outlet = ({"left": fixed("(1 0 0)")}, {"right": fixed(0)}) if sides[0] == "patch" \
        else ({}, {})
    case.set_field("U", (1, 0, 0), **inlet).set_field("p_rgh", 0, **outlet)
    case.set_field("alpha", 0.48 + 0.25 * np.sin(x + 0.4) * np.cos(y + 0.2), **walls,
                   **dict.fromkeys(inlet, fixed(0.55)))
    if ranks > 1:
        case.control(libs="()")
        case.decompose(ranks)
    assert case.run("twoScaleUnitTests", "-flow", ranks=ranks).count("All tests passed") == ranks
