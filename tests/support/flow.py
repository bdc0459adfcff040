"""Set up and measure allenCahnFoam cases."""
import numpy as np
from contourpy import contour_generator

from .case import profile

TIGHT = dict(tolerance=1e-12, relTol=0)


def flow_case(case, pore, end, step, size=None, sides=None, warp=None, tight=False,
              pimple=None, **control):
    """A case at rest, with zero gradients on its walls and no fluids yet."""
    case.mesh(pore, size=size, sides=sides, warp=warp)
    case.control(**dict(dict(
        endTime=end, deltaT=step, writeControl="adjustableRunTime", writeInterval=end,
        startFrom="latestTime", functions={"#includeFunc": "phaseFieldHistory"}),
        **control))
    case.write("system/fvSchemes", {
        name + "Schemes": dict(default=scheme) for name, scheme in dict(
            ddt="Euler", grad="Gauss linear", div="Gauss linear",
            laplacian="Gauss linear corrected", interpolation="linear",
            snGrad="corrected").items()})
    loose = dict(tolerance=1e-8, relTol=0.01)
    case.write("system/fvSolution", dict(
        solvers={
            '"(alpha|U).*"': dict(solver="PBiCGStab", preconditioner="DILU",
                                  **TIGHT if tight else loose),
            '"p_rgh.*"': dict(solver="PCG", preconditioner="DIC", **TIGHT) if tight
            else dict(solver="GAMG", smoother="DIC", **loose)},
        PIMPLE=pimple or {}))
    return case.set_field("U", (0, 0, 0)).set_field("p_rgh", 0).set_field("alpha", 0)


def refining(case, levels, **more):
    """Ask for refinement as an interFoam tutorial does."""
    return case.write("constant/dynamicMeshDict", dict(dict(
        dynamicFvMesh="dynamicRefineFvMesh", refineInterval=1, field="alpha",
        lowerRefineLevel=0.001, upperRefineLevel=0.999, unrefineLevel=10, nBufferLayers=1,
        maxRefinement=levels, maxCells=2000000, correctFluxes=(("phi", "none"),),
        dumpLevel=True), **more))


def bubble_3d(case, cells, levels=0, end=3, **more):
    """A quarter of the bubble of Adelsberger et al. (2014), with so many cells in a metre
    after refinement"""
    n = cells >> levels + 1
    flow_case(case, np.ones((n, 4 * n, n), bool), end, 1e-3, size=(0.5, 2, 0.5),
              sides=("symmetryPlane", "wall", "symmetryPlane"), adjustTimeStep=True, maxCo=0.4)
    case.fluids((1, 10), (100, 1000), 24.5, 4 / cells, mobility=0.05)
    case.write("constant/g", dict(dimensions="[0 1 -2 0 0 0 0]", value=(0, -0.98, 0)),
               "uniformDimensionedVectorField")
    if levels:
        refining(case, levels, **more)
    return case.set_shapes(dict(type="sphere", centre=(0, 0.5, 0), radius=0.25))


def angle(degrees, **more):
    return dict(type="phaseFieldContactAngle", theta0=degrees, **more)


def fixed(value):
    return dict(type="fixedValue", value=f"uniform {value}")


def history(case):
    return case.table("phaseFieldHistory/0/history.csv")


def interface(values, spacing):
    """The points of the contour alpha = 1/2 of an array indexed [x, y]."""
    clipped = np.clip(values, 1e-9, 1 - 1e-9)
    lines = contour_generator(z=np.log(clipped / (1 - clipped)).T).lines(0)
    return (max(lines, key=len) + 0.5) * spacing


def fit_circle(points):
    x, y, c = np.linalg.lstsq(np.column_stack([2 * points, np.ones(len(points))]),
                              (points ** 2).sum(1), rcond=None)[0]
    return np.array([x, y]), np.sqrt(c + x * x + y * y)


def block_field(case, name, shape, time=None):
    """A field of a single blockMesh block, indexed [x, y]."""
    values = case.field(name, time)
    return values.reshape(*shape[::-1], *values.shape[1:]).swapaxes(0, 1)


MU, SIGMA, CELL = 1e-3, 0.03, 1.25e-6
WATER = dict(mu=(MU, MU), rho=(1000, 1000), sigma=SIGMA)


def pushed(case, pore, cell, speed, end, degrees, start, writes=1, warp=None, control=None,
           tight=False, **properties):
    """Fluid 1 fills the pores up to x = start, and is pushed on from the left."""
    flow_case(case, pore, end, 1e-8, size=tuple(cell * np.array(pore.shape)), warp=warp,
              tight=tight,
              sides=("patch",) + ("wall",) * (pore.ndim - 1),
              **dict(dict(adjustTimeStep=True, writeInterval=end / writes), **control or {}))
    case.fluids(**{**WATER, "width": 4 * cell, **properties})
    walls = dict.fromkeys(("walls", "bottom", "top", "back", "front")[:2 * pore.ndim - 1],
                          angle(degrees))
    case.set_field("U", (0, 0, 0), left=fixed(f"({speed} 0 0)"))
    case.set_field("p_rgh", 0, right=fixed(0))
    return case.set_field("alpha", profile(case.centres[:, 0] - start, 4 * cell),
                          left=fixed(1), **walls)


def slit(case, capillary_number, shape=(96, 32), degrees=60, **more):
    """A meniscus that is pushed half a width along a slit"""
    speed = capillary_number * SIGMA / MU
    return pushed(case, np.ones(shape, bool), CELL, speed, shape[1] * CELL / 2 / speed, degrees,
                  shape[0] * CELL / 3, **{"mobility": 0.3, **more})
