"""Cells that are driven at a given rate."""
import numpy as np

from support.case import Case
from support.driven import plug
from support.flow import angle
from support.meshes import grid, periodic_distance
from timing import heading, measure, row


def rates(folder):
    heading("Driven cells", "Case", "Cells", "Ranks", "Time [s]")
    case = plug(Case(folder / "plug")).write("system/relPermSweepDict", dict(
        variable="capillaryNumber", values=0.0097 * np.array([0.01, 0.5, 2, 10])))
    row("A plug at four rates", 1920, 1, measure(case, "relPermSweep").seconds)

    points, side = grid(56, 56, 56), 2e-4
    pore = ((periodic_distance(points, (0, 0, 0)) > 0.38)
            & (periodic_distance(points, (0.5, 0.5, 0.5)) > 0.36))
    case = Case(folder / "spheres").mesh(pore, (side,) * 3)
    case.fluids(mu=(1e-3, 2e-3), sigma=0.03, width=3.1 * side / 56)
    case.set_field("alpha", 0, walls=angle(50)).set_shapes(
        dict(type="sphere", centre=(side / 2, side / 4, 0), radius=side / 4), invert=True,
        saturation=0.85)
    for rate in (0.03, 0.003):
        one = case.copy(f"Ca{rate}").write("system/relPermSweepDict", dict(
            variable="capillaryNumber", values=[rate])).decompose(2)
        row(f"A drop among spheres at Ca = {rate}", pore.sum(), 2,
            measure(one, "relPermSweep", ranks=2).seconds)
