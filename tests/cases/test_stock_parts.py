"""OpenFOAM's own conditions, sources and function objects in allenCahnFoam."""
import re
import shutil

import numpy as np
import pytest

from support.case import profile
from support.flow import fixed
from support.stock import H, MU, RHO, SPEED, channel, moved, push, run_ours, through

SLIP = dict(walls=dict(type="slip"))
kinds_of_step = pytest.mark.parametrize("steps, ranks", [
    ("short", 1), ("implicit", 1), pytest.param("short", 2, marks=pytest.mark.full),
    pytest.param("implicit", 2, marks=pytest.mark.full)])


def speeds(case):
    return case.field("U")[:, 0]


def last_row(case, pattern):
    text = next((case.path / "postProcessing").glob(pattern)).read_text().splitlines()[-1]
    return np.array(re.findall(r"(?<![\w.])-?\d[-+.e\d]*", text), float)[1:]


@kinds_of_step
@pytest.mark.parametrize("sign", [1, -1])
def test_inlet_outlet_lets_a_fluid_out_or_in(case, sign, steps, ranks):
    through(case, (40, 10), 1.6, 320, U=dict(SLIP, left=fixed(f"({sign * SPEED} 0 0)")),
            water=lambda centres: sign * (centres[:, 0] - 2 * H) < -H,
            alpha=dict(left=fixed(1) if sign > 0 else dict(type="zeroGradient"), right=dict(
                type="inletOutlet", inletValue="uniform 1", value="uniform 0")))
    ours = run_ours(moved(case), steps, ranks, sigma=1e-4, mobility=1e-3)
    assert ours.field("alpha").mean() == pytest.approx(0.25 + 0.4, rel=1e-3)
    ours.run("postProcess", "-func", "phaseFieldHistory", "-latestTime")


@kinds_of_step
def test_mean_velocity_force(case, steps, ranks):
    ours = run_ours(moved(channel(case, dict(hold=dict(
        type="meanVelocityForce", selectionMode="all", fields="(U)", Ubar=(SPEED, 0, 0))))),
        steps, ranks, along=1)
    assert speeds(ours).mean() == pytest.approx(SPEED, rel=2e-3)
    assert float(re.findall(r"pressure gradient = (\S+)", ours.log)[-1]) == pytest.approx(
        12 * MU * SPEED / H ** 2, rel=0.01)


@kinds_of_step
def test_limit_velocity(case, steps, ranks):
    channel(case, dict(push(), cap=dict(type="limitVelocity", selectionMode="all", max=SPEED)))
    ours = run_ours(moved(case), steps, ranks, along=1)
    # A plug between two parabolas, whose thickness follows from the force
    layer = np.sqrt(2 * MU * SPEED / 12) / H
    assert speeds(ours).max() == pytest.approx(SPEED, rel=1e-9)
    assert speeds(ours).mean() == pytest.approx(SPEED * (1 - 2 * layer / 3), rel=0.02)


@kinds_of_step
@pytest.mark.parametrize("darcy, forchheimer", [(1e8, 0), (1e11, 1e8)])
def test_a_porous_plug(case, darcy, forchheimer, steps, ranks):
    through(case, (160, 2), 0.2, 40, U=SLIP)
    case.write("system/topoSetDict", dict(actions=f"""(
        {{ name plug; type cellSet; action new; source boxToCell; box ({H} -1 -1) ({3 * H} 1 1); }}
        {{ name plug; type cellZoneSet; action new; source setToCellZone; set plug; }})"""))
    case.write("constant/fvOptions", dict(plug=dict(
        type="explicitPorositySource", explicitPorositySourceCoeffs=dict(
            selectionMode="cellZone", cellZone="plug", type="DarcyForchheimer", d=[darcy] * 3,
            f=[forchheimer] * 3, coordinateSystem=dict(origin=(0, 0, 0), e1=(1, 0, 0),
                                                       e2=(0, 1, 0)))))).run("topoSet")
    ours = run_ours(moved(case), steps, ranks)
    assert ours.field("p_rgh")[:4].mean() == pytest.approx(
        2 * H * (MU * darcy * SPEED + RHO * forchheimer * SPEED ** 2 / 2), rel=0.01)


@kinds_of_step
def test_a_power_law_fluid(case, steps, ranks):
    channel(case, push(), 6, 300, model=dict(transportModel="powerLaw", powerLawCoeffs=dict(
        k=1e-6, n=0.5, nuMin=1e-12, nuMax=1e-3)))
    ours = run_ours(moved(case), steps, ranks, along=1, sigma=0.03 if steps != "short" else 1e-6)
    assert speeds(ours).mean() == pytest.approx(
        (12 / RHO / 1e-6) ** 2 * (H / 2) ** 3 / 4, rel=0.015)


@kinds_of_step
def test_the_forces_on_the_walls(case, steps, ranks):
    common = dict(patches="(walls)", writeControl="writeTime")
    channel(case, push(), functions=dict(
        forces=dict(type="forces", libs='("libforces.so")', rho="rho", CofR=(0, 0, 0), **common),
        shear=dict(type="wallShearStress", libs='("libfieldFunctionObjects.so")', **common)))
    ours = run_ours(moved(case), steps, ranks, along=1)
    for _ in range(2):
        assert last_row(ours, "forces/*/force.dat")[0] == pytest.approx(12 * H ** 3 / 4, rel=0.005)
        assert -RHO * last_row(ours, "shear/*/*.dat")[0] == pytest.approx(6 * H, rel=0.005)
        shutil.rmtree(ours.path / "postProcessing")
        ours.run("allenCahnFoam", "-postProcess", "-latestTime", ranks=ranks)


def test_an_implicit_step_meets_a_sources_start_and_end(case):
    channel(case, push(timeStart=50, duration=0.05), 50.05, 10000)
    ours = run_ours(moved(case).edit("system/controlDict", maxAlphaError=1e-6), "implicit")
    n = np.arange(1, 99, 2)
    started = 1 - 96 / np.pi ** 4 * np.sum(np.exp(-(n * np.pi / H) ** 2 * MU / RHO * 0.05) / n ** 4)
    assert speeds(ours).mean() == pytest.approx(started * SPEED, rel=0.04)


def test_a_source_from_a_library_acts_alike_in_both_steps(case, user_library):
    channel(case, dict(push(), loss=dict(type="dissolution", rate=0.4, drag=20)), 2, 1000,
            water=lambda centres: centres[:, 1] < 0.6 * H, libs=user_library)
    width, found = H / 6, []
    for steps in ("short", "implicit"):
        ours = moved(case, steps)
        ours.set_field("alpha", profile(case.centres[:, 1] - 0.6 * H, width))
        run_ours(ours.edit("system/controlDict", maxDeltaT=0.05), steps, interfaceWidth=width,
                 mobility=0.03, sigma=1e-4)
        # The integral of alpha (1 - alpha) across the profile is a quarter of its width.
        assert ours.field("alpha", "0").mean() - ours.field("alpha").mean() == pytest.approx(
            0.4 * 2 * width / 4 / H, rel=0.02)
        found.append(speeds(ours))
    assert found[1] == pytest.approx(found[0], rel=0.005) and found[0].mean() < 0.6 * SPEED


ZERO, STILL = dict(value="uniform 0"), dict(value="uniform (0 0 0)")
OPEN = dict(type="pressureInletOutletVelocity", **STILL)
RATE = SPEED * H * H / 8
DRIVEN = dict(type="totalPressure", p0="uniform 0.05", **ZERO)
CONDITIONS = {
    "totalPressure": dict(U=dict(left=OPEN, right=OPEN), p=dict(
        left=DRIVEN, right=dict(DRIVEN, p0="uniform 0"))),
    "pressureInletVelocity": dict(U=dict(left=dict(type="pressureInletVelocity", **STILL)),
                                  p=dict(left=fixed(0.05))),
    "prghPressure": dict(gravity=(-0.01, 0, 0), U=dict(left=OPEN), p=dict(
        left=dict(type="prghTotalPressure", p0="uniform 0.1", **ZERO),
        right=dict(type="prghPressure", p="uniform 0", **ZERO))),
    "flowRate": dict(U=dict(
        left=dict(type="flowRateInletVelocity", massFlowRate=RHO * RATE, **STILL),
        right=dict(type="inletOutlet", inletValue="uniform (0 0 0)", **STILL))),
    "outletRate": dict(
        U=dict(left=OPEN, right=dict(type="flowRateOutletVelocity", volumetricFlowRate=RATE,
                                     **STILL)),
        p=dict(left=DRIVEN, right=dict(type="zeroGradient"))),
    "table": dict(U=dict(left=dict(
        type="uniformFixedValue", uniformValue=f"table ((0 (0 0 0)) (0.3 ({SPEED} 0 0)))"))),
    "partialSlip": dict(U=dict(walls=dict(
        type="partialSlip", valueFraction="uniform 0.2", **STILL))),
    "slidingWall": dict(U=dict(walls=fixed(f"({-SPEED} 0 0)"))),
    "fixedMean": dict(U=dict(left=dict(type="surfaceNormalFixedValue", refValue=f"uniform {-SPEED}",
                                       **STILL)),
                      p=dict(right=dict(type="fixedMean", meanValue=0, **ZERO))),
    "advective": dict(U=dict(right=dict(type="advective", **STILL))),
}
OPTIONS = {
    "fixedValue": dict(type="vectorFixedValueConstraint", fieldValues=dict(U=(SPEED, 0, 0)),
                       selectionMode="points", points=[((i + 0.5) * H / 4, 0.51 * H, H / 8)
                                                       for i in range(4)]),
    "implicitDrag": dict(type="vectorSemiImplicitSource", selectionMode="all",
                         volumeMode="specific", injectionRateSuSp=dict(U=((12, 0, 0), -1e4))),
    "damping": dict(type="velocityDampingConstraint", selectionMode="all", UMax=2 * SPEED),
}


def assert_like_inter_foam(case, steps, fields=("U", "p_rgh")):
    ours = run_ours(moved(case), steps)
    case.run("interFoam")
    for name in fields:
        theirs = case.field(name)
        assert np.linalg.norm(ours.field(name) - theirs) < 0.02 * np.linalg.norm(theirs), name
    return ours


@pytest.mark.parametrize("steps", ["short", pytest.param("implicit", marks=pytest.mark.full)])
@pytest.mark.parametrize("name", CONDITIONS)
def test_conditions_beside_inter_foam(case, name, steps):
    assert_like_inter_foam(through(case, **CONDITIONS[name]), steps)


@pytest.mark.parametrize("steps", ["short", pytest.param("implicit", marks=pytest.mark.full)])
@pytest.mark.parametrize("name", OPTIONS)
def test_sources_beside_inter_foam(case, name, steps):
    assert_like_inter_foam(channel(case, dict(push(), it=OPTIONS[name])), steps, ["U"])


@pytest.mark.parametrize("model, coefficients", [
    ("BirdCarreau", dict(nu0=4e-6, nuInf=1e-6, k=1, n=0.4)),
    ("CrossPowerLaw", dict(nu0=4e-6, nuInf=1e-6, m=1, n=0.8)),
    ("HerschelBulkley", dict(nu0=2e-5, tau0=1e-6, k=1e-6, n=1))])
def test_viscosity_models_beside_inter_foam(case, model, coefficients):
    channel(case, push(), 1.5, 1000,
            model={"transportModel": model, model + "Coeffs": coefficients})
    assert_like_inter_foam(case, "short", ["U"])


def test_function_objects_beside_inter_foam(case):
    def function(kind, library="fieldFunctionObjects", **entries):
        return dict(type=kind, libs=f'("lib{library}.so")', writeControl="writeTime", **entries)

    through(case, functions=dict(
        courant=function("CourantNo"), vorticity=function("vorticity"), yPlus=function("yPlus"),
        average=function("fieldAverage", fields="(U { mean on; prime2Mean off; base time; })"),
        extremes=function("fieldMinMax", fields="(U)", location=False),
        volume=function("volFieldValue", fields="(alpha.water p)", operation="volIntegrate",
                        writeFields=False),
        outflow=function("surfaceFieldValue", regionType="patch", name="right", operation="sum",
                         fields="(phi rhoPhi)", writeFields=False),
        probe=function("probes", "sampling", fields="(p)", probeLocations=[(H, H / 3, H / 16)]),
        line=function("sets", "sampling", fields="(U)", setFormat="raw", interpolationScheme="cell",
                      sets=f"(a {{ type uniform; axis y; start ({2 * H} 1e-5 1e-5); "
                           f"end ({2 * H} {H / 2} 1e-5); nPoints 4; }})"),
        residuals=function("solverInfo", "utilityFunctionObjects", fields="(p_rgh)"),
        tracer=function("scalarTransport", "solverFunctionObjects", field="s", schemesField="U",
                        alphaD=1, alphaDt=0)))
    case.set_field("s", 0, left=fixed(1))
    solution = case.path / "system/fvSolution"
    solution.write_text(solution.read_text().replace("(alpha|U)", "(alpha|U|s)"))
    ours = assert_like_inter_foam(case, "short", ("Co", "vorticity", "UMean", "s"))
    for pattern in ("extremes/0/*", "volume/0/*", "outflow/0/*", "probe/0/p", "line/*/*",
                    "yPlus/0/*"):
        found, theirs = last_row(ours, pattern), last_row(case, pattern)
        assert found == pytest.approx(theirs, abs=0.02 * np.abs(theirs).max()), pattern
