"""Cells to drive at a given rate."""
import numpy as np

from .flow import angle
from .meshes import write_mesh

PLUG_SIGMA = 0.025
# The gradient at which the menisci of plug() can hold no more, by Young and Laplace [Pa/m]
LAPLACE = 1.742e6


def plug(case, periods=1, plugs=1, keeps_settings=False, **more):
    """A plug of fluid 2 in the throat of a wavy channel, at 90 degrees"""
    def wavy(points):
        points[:, 1] = (points[:, 1] / 30e-6 - 1) * (
            30e-6 - 11e-6 * np.cos(2 * np.pi * points[:, 0] / 240e-6))
        return points

    shape = (np.ones((96 * periods, 20), bool), (240e-6 * periods, 60e-6), ("cyclic", "wall"), wavy)
    if keeps_settings:
        write_mesh(case.path / "constant/polyMesh", *shape)
    else:
        case.mesh(*shape)
    case.fluids(mu=(1e-3, 1e-3), sigma=PLUG_SIGMA, width=8e-6, **more)
    case.set_field("alpha", 0, walls=angle(90))
    slabs = [dict(type="slab", centre=(240e-6 * (i + 1), 0, 0), normal=(1, 0, 0), thickness=60e-6)
             for i in range(plugs)]
    return case.set_shapes(*slabs, invert=True, saturation=1 - 0.18 * plugs / periods)


def rates(case, values, ranks=1, **entries):
    case.write("system/relPermSweepDict", dict(variable="capillaryNumber", values=values,
                                               **entries))
    case.log = case.run("relPermSweep", "-restart", ranks=ranks)
    return case.table("relPerm/relPerm.csv")


def driven(case, gradient, ranks=1, **entries):
    case.write("system/cellPhaseDict", dict(mode="coupled", pressureGradient=(-gradient, 0, 0),
                                            **entries))
    return case.solve(ranks, "cellPhaseFoam")
