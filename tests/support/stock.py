"""Cases as an interFoam user writes them, and their twins for allenCahnFoam."""
import numpy as np

from .case import Case
from .flow import fixed, flow_case

H, SPEED, MU, RHO, SIGMA = 1e-3, 1e-3, 1e-3, 1000, 0.03
WALL_PRESSURE = dict(type="fixedFluxPressure", value="uniform 0")


def inter_case(case, shape, length, ends, end, steps, water=1, U=None, p=None, alpha=None,
               model=None, mu=MU, gravity=(0, 0, 0), **control):
    """Two like fluids in a slit of width H. water may be a function of the cells' centres."""
    flow_case(case, np.ones(shape, bool), end, end / steps, size=(length, H), sides=(ends, "wall"),
              tight=True, pimple=dict(nCorrectors=3, pRefCell=0, pRefValue=0),
              **{**dict(libs="()", functions={}, maxCo=0.5, maxAlphaCo=0.5), **control})
    (case.path / "0/alpha").unlink()
    case.set_field("U", (0, 0, 0), **U or {})
    case.set_field("p_rgh", 0, **{"walls": WALL_PRESSURE, **(p or {})})
    case.set_field("alpha.water", water(case.centres) if callable(water) else water, **alpha or {})
    fluid = dict(rho=RHO, **model or dict(transportModel="Newtonian", nu=mu / RHO))
    case.write("constant/transportProperties",
               dict(phases="(water oil)", water=fluid, oil=fluid, sigma=SIGMA))
    case.write("constant/turbulenceProperties", dict(simulationType="laminar"))
    case.write("constant/g", dict(dimensions="[0 1 -2 0 0 0 0]", value=gravity),
               "uniformDimensionedVectorField")
    case.edit("system/fvSchemes", divSchemes={
        "default": "Gauss linear", "div(phi,alpha)": "Gauss vanLeer"})
    solution = case.path / "system/fvSolution"
    solution.write_text(solution.read_text().replace('"p_rgh.*"', '"(p_rgh|pcorr).*"').replace(
        "DILU;", "DILU; nAlphaCorr 1; nAlphaSubCycles 1; cAlpha 1;"))
    return case


def channel(case, options, end=1.5, steps=300, **more):
    """A periodic slit with these fvOptions"""
    return inter_case(case, (4, 32), H, "cyclic", end, steps, **more).write(
        "constant/fvOptions", options)


def push(gradient=12, **more):
    """A uniform force in Pa/m. Its mean speed is SPEED at 12 Pa/m."""
    return dict(push=dict(type="vectorSemiImplicitSource", selectionMode="all", **more,
                          volumeMode="specific", injectionRateSuSp=dict(U=((gradient, 0, 0), 0))))


def through(case, shape=(32, 16), end=1, steps=200, U=None, p=None, **more):
    """A slit of length 4 H from an inlet on the left to an outlet"""
    return inter_case(
        case, shape, 4 * H, "patch", end, steps, U={"left": fixed(f"({SPEED} 0 0)"), **(U or {})},
        p={"left": WALL_PRESSURE, "right": fixed(0), **(p or {})}, **more)


def moved(case, name="ours"):
    ours = Case(case.path.parent / name)
    ours.log = case.run("interFoamToAllenCahn", ours.path)
    return ours


def run_ours(case, steps="short", ranks=1, along=0, **properties):
    """Run a moved case in short or in implicit steps, and join its ranks."""
    case.edit("constant/transportProperties", **properties)
    if steps == "implicit":
        case.edit("system/controlDict", adjustTimeStep=True, implicitSteps="always")
    if ranks > 1:
        case.decompose(ranks, along)
    case.log = case.run("allenCahnFoam", ranks=ranks)
    assert (", implicit, for" in case.log) == (steps == "implicit")
    if ranks > 1:
        case.run("reconstructPar", "-latestTime")
    return case
