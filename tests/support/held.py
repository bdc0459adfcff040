"""Cells with held interfaces, as images and as meshes, and their exact mobilities."""
import numpy as np
from scipy import ndimage

from . import scans
from .case import profile

PAIRS = ("11", "12", "21", "22")


def held_case(case, kind, pore, distance, boundary="periodic", warp=None, tolerance=None):
    """The distance is a function of the place in cells, and positive in fluid 2."""
    if kind == "image":
        inside = distance(*(np.indices(pore.shape) + 0.5)) < 0
        labels = np.where(pore, 2 * inside, 1)
        return scans.image_case(case, np.atleast_3d(labels), boundary, tolerance)
    side = {"periodic": "cyclic", "mirror": "symmetryPlane"}[boundary]
    case.mesh(pore, tuple(scans.VOXEL * n for n in pore.shape), (side,) * pore.ndim,
              warp and (lambda points: scans.VOXEL * warp(points / scans.VOXEL)), tolerance)
    return case.set_field(
        "alpha", profile(distance(*(case.centres / scans.VOXEL).T[:pore.ndim]), 3))


def held(case, ratio, model="pinned", directions=None, ranks=1, flags=()):
    """Solve with mu1 = ratio times mu2, which is that of water."""
    case.write("constant/transportProperties", dict(
        fluid1=dict(mu=1e-3 * ratio), fluid2=dict(mu=1e-3), sigma=0.03, interfaceModel=model,
        **({} if case.centres is None else dict(interfaceWidth=3 * scans.VOXEL))))
    if ranks > 1 and case.centres is not None:
        case.decompose(ranks)
    return scans.solve(case, *(("-directions", directions) if directions else ()), *flags,
                       ranks=ranks)


def coefficients(result, name="kr", axis=0):
    return np.array([result["coupling"][name + pair][axis, axis] for pair in PAIRS])


def wavy(side):
    """A warp of the periodic square that leaves its cells up to 32 degrees askew."""
    def warp(points):
        moved = points.copy()
        moved[:, :2] += side / 20 * np.sin(2 * np.pi * points[:, 1::-1] / side)
        return moved
    return warp


def slit(side, slope):
    """Fluid 1 on both walls of a slit that falls by one cell in `slope`; 0 for a level one.
    Returns the pores, the distance, and the slit's width in cells."""
    across, shape = ((1, slope), (side, side)) if slope else ((0, 1), (4, side))
    period = side / np.hypot(*across)

    def from_middle(x, y):
        return period * abs(((across[0] * x + across[1] * y + 0.1) / side) % 1 - 0.4)

    pore = from_middle(*(np.indices(shape) + 0.5)) < 0.4 * period
    return pore, lambda x, y: 0.2 * period - from_middle(x, y), period * pore.mean()


def slit_mobilities(core, ratio):
    """mu2 K_kl / kappa for fluid 2 between two layers of fluid 1."""
    film = 1 - core
    drag = 1.5 * film ** 2 * core / ratio
    return np.array([film ** 3 / ratio, drag, drag, core ** 3 + 3 * core ** 2 * film / ratio])


def tube_mobilities(core, ratio):
    """The same for a core of fluid 2 in a round tube."""
    log = np.log(core)
    drag = 2 * core * (1 - core + core * log) / ratio
    return np.array([(1 - 4 * core + 3 * core ** 2 - 2 * core ** 2 * log) / ratio, drag, drag,
                     core ** 2 - 2 * core ** 2 * log / ratio])


def random_fluids(shape, seed, length=2.5):
    """A smooth rock in which both fluids span, and the distance as held_case needs it."""
    field = scans.noise(shape, 1.4 * length, seed + 100)
    field = (field - np.median(field)) / np.sqrt(np.mean(np.sum(np.square(np.gradient(field)), 0)))
    return scans.rock(shape, 0.65, seed, length), lambda *place: ndimage.map_coordinates(
        field, np.subtract(place, 0.5), order=1, mode="grid-wrap")
