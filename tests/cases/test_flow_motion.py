"""allenCahnFoam: flows with exact or published answers."""
import numpy as np
import pytest

from support.case import profile
from support.exact import layered_flow
from support.flow import (angle, block_field, fit_circle, fixed, flow_case, history,
                          interface)
from support.meshes import obstacle


def test_layered_flow_with_slip_in_a_few_long_steps(case):
    flow_case(case, np.ones((4, 80), bool), 3e4, 1e4, sides=("cyclic", "wall"))
    case.fluids(mu=(10, 1), width=0.08, frozenAlpha=True, pressureGradient=(-1, 0, 0))
    case.set_field("alpha", profile(case.centres[:, 1] - 0.4, 0.08))
    case.set_field("U", (0, 0, 0), walls=dict(
        type="navierSlip", slipLength1=0.1, slipLength2=0.03)).run("allenCahnFoam")
    rows = history(case)
    found = np.array([rows["velocity1_x"][-1], rows["velocity2_x"][-1]]) * (0.4, 0.6)
    exact = layered_flow(lambda y: profile(y - 0.4, 0.08), (10, 1), (0.1, 0.03))
    assert found == pytest.approx(exact, rel=0.002)


@pytest.mark.parametrize("drive", ["gravity", "fvOptions"])
def test_other_driving_forces(case, drive):
    flow_case(case, np.ones((4, 40), bool), 3e4, 1e4, sides=("cyclic", "wall"))
    case.fluids(rho=(3, 3), frozenAlpha=True)
    if drive == "gravity":
        case.write("constant/g", dict(dimensions="[0 1 -2 0 0 0 0]", value=(2, -5, 0)))
    else:
        case.write("constant/fvOptions", dict(push=dict(
            type="vectorSemiImplicitSource", selectionMode="all", volumeMode="specific",
            injectionRateSuSp=dict(U=((6, 0, 0), 0)))))
    case.run("allenCahnFoam")
    assert case.field("U").mean(0) == pytest.approx((0.5, 0, 0), abs=1e-3)


def test_the_two_scales_agree(case):
    flow_case(case, obstacle(120), 50, 10)
    gradient = np.array([-0.5, 0.3, 0])
    case.fluids(mu=(3, 1), rho=(1e-3, 1e-3), width=0.05, frozenAlpha=True,
                pressureGradient=gradient)
    case.set_shapes(dict(type="ellipsoid", centre=(0.1, 0.02, 0),
                         halfAxes=(0.26, 0.14, 1), angle=-20))
    tensors = case.copy("cell").solve()
    case.run("allenCahnFoam")
    rows = history(case)
    for k, share in (("1", tensors["saturation"]), ("2", 1 - tensors["saturation"])):
        driven, drift = -tensors["K" + k] @ gradient, -tensors["M" + k]
        found = share * np.array([rows[f"velocity{k}_{axis}"][-1] for axis in "xyz"])
        assert 0.3 < np.linalg.norm(driven) / np.linalg.norm(drift) < 3
        error = np.linalg.norm(found - driven - drift) / np.linalg.norm(found)
        print(f"fluid {k}: {error:.2%}")
        assert error < 0.002


def test_a_drop_enters_and_leaves(case):
    flow_case(case, np.ones((48, 24), bool), 4, 0.01, size=(2, 1), writeInterval=0.5,
              sides=("patch", "symmetryPlane"), adjustTimeStep=True)
    case.fluids(mu=(0.1, 0.1), rho=(2, 1), sigma=0.01, width=1 / 6, mobility=0.3)
    case.set_field("U", (0, 0, 0), left=fixed("(1 0 0)"))
    case.set_field("p_rgh", 0, right=fixed(0)).set_field("alpha", 0, left=fixed(1))
    case.run("allenCahnFoam")
    rows = history(case)
    inside = (rows["time"] > 0.3) & (rows["time"] < 1.6)
    assert rows["saturation"][inside] == pytest.approx(rows["time"][inside] / 2, abs=1e-4)
    assert rows["saturation"][-1] == pytest.approx(1, abs=1e-4)
    assert rows["minAlpha"].min() > -1e-3 and rows["maxAlpha"].max() < 1 + 1e-3


def test_channel_of_the_paper(case):
    case.tutorial("allenCahnFoam/channel").run("./Allrun")
    peak = history(case)["maxSpeed"][-1]

    def curvature(points):
        middle = points[abs(points[:, 1] - 0.05) < 0.02]
        return np.polyfit(middle[:, 1], middle[:, 0], 2)[0]

    first, last = (interface(block_field(case, "alpha", (160, 80), time), 1.25e-3)
                   for time in ("0", "40"))
    near = last[last[:, 1] < 0.005]
    degrees = 90 + np.degrees(np.arctan(np.polyfit(near[:, 1], near[:, 0], 2)[1]))
    print(f"peak {peak:.4g}, curvatures {curvature(first):.3g} {curvature(last):.3g}, "
          f"angle {degrees:.1f}")
    assert peak == pytest.approx(5.7e-4, rel=0.016)
    assert curvature(first) > 0 > curvature(last)
    assert degrees == pytest.approx(60, abs=2)


@pytest.mark.full
def test_capillary_rise(case):
    case.tutorial("allenCahnFoam/capillaryRise").run("./Allrun")
    # Both ends are open to the same p_rgh, and the mean height balances the weight.
    height = 6e-3 * history(case)["saturation"][-1]
    jurin = 2 * 0.04 * np.cos(np.pi / 3) / (990 * 9.81 * 1e-3)
    print(f"height over Jurin's {height / jurin:.4f}")
    assert height == pytest.approx(jurin, rel=0.002)


def circularity(case, time):
    half = block_field(case, "alpha", (64, 256), time)
    x, y = interface(np.vstack([half[::-1], half]), 1 / 128).T
    area = abs(np.sum(x[:-1] * y[1:] - x[1:] * y[:-1])) / 2
    return 2 * np.sqrt(np.pi * area) / np.hypot(np.diff(x), np.diff(y)).sum()


# Hysing et al. (2009): peak rise velocity, final centroid, least circularity
@pytest.mark.full
@pytest.mark.parametrize("bubble, sigma, figures, tolerance", [
    ((100, 1), 24.5, (0.2417, 1.0818, 0.9013), 0.02),
    ((1, 0.1), 1.96, (0.2502, 1.1377), 0.012)])
def test_rising_bubble(case, bubble, sigma, figures, tolerance):
    case.tutorial("allenCahnFoam/risingBubble")
    case.edit("constant/transportProperties", sigma=sigma,
              fluid1=dict(rho=bubble[0], mu=bubble[1])).run("./Allrun")
    rows = history(case)
    found = (rows["velocity1_y"].max(), rows["centroid1_y"][-1],
             min(circularity(case, time) for time in case.times()))
    print(found)
    assert rows["time"][-1] == pytest.approx(3)
    assert found[:len(figures)] == pytest.approx(figures, rel=tolerance)
    assert rows["minAlpha"].min() > -1e-3 and rows["maxAlpha"].max() < 1 + 1e-3


@pytest.mark.full
def test_drainage_displaces_what_it_injects(case):
    case.tutorial("allenCahnFoam/drainage").run("./Allrun")
    rows = history(case)
    early = rows["time"] < 0.005
    rate = np.polyfit(rows["time"][early], rows["volume2"][early], 1)[0]
    assert rate == pytest.approx(0.01 * 300e-6 * 30e-6, rel=1e-3, abs=0)
    # This mean over all interfaces falls with each drop of water that is trapped.
    assert np.median(rows["capillaryPressure"]) > 0
    assert rows["minAlpha"].min() > -1e-3 and rows["maxAlpha"].max() < 1 + 1e-3


@pytest.mark.parametrize("slope", [30, 45])
@pytest.mark.parametrize("degrees", [50, 120])
def test_angle_on_a_staircase(case, slope, degrees):
    normal = np.array([-np.sin(np.radians(slope)), np.cos(np.radians(slope))])
    offset = (np.indices((90, 90)).transpose(1, 2, 0) + 0.5) / 90 - (0.55, 0.4)
    pore = offset @ normal > 0
    flow_case(case, pore, 6, 0.2, sides=("patch", "patch"))
    case.fluids(sigma=0, width=4 / 90, mobility=10)
    case.set_field("alpha", 0, walls=angle(degrees, staircase=True))
    case.set_field("U", (0, 0, 0), **dict.fromkeys(
        ("left", "right", "bottom", "top"), dict(type="noSlip")))
    case.set_shapes(dict(type="disc", centre=(0.55, 0.4, 0), radius=0.25))
    case.run("allenCahnFoam")
    alpha = np.zeros(pore.shape)
    alpha[pore] = case.field("alpha")
    points = interface(alpha, 1 / 90) - (0.55, 0.4)
    centre, radius = fit_circle(points[points @ normal > 0.04])
    found = np.degrees(np.arccos(-centre @ normal / radius))
    print(f"angle {found:.2f}")
    assert found == pytest.approx(degrees, abs=5)
