"""STL files, and the tutorials' scripts that make shapes for them."""
from runpy import run_path
from types import SimpleNamespace

import numpy as np
from scipy.spatial import ConvexHull

from .case import ROOT

GRAINS = SimpleNamespace(**run_path(ROOT / "tutorials/snappyHexMesh/grainPack/makeGrains.py"))
GYROID = ROOT / "tutorials/meshToRelPerm/gyroid/makeGyroid.py"


def write_stl(file, triangles, header=b"solid Part 1"):
    records = np.zeros(len(triangles), [("n", "<f4", 3), ("v", "<f4", (3, 3)), ("a", "<u2")])
    records["v"] = triangles
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(header.ljust(80) + np.uint32(len(triangles)).tobytes() + records.tobytes())
    return file


def balls(grains):
    """The triangles of spheres, each given by its centre and radius."""
    return np.vstack([grain[:3] + grain[3] * GRAINS.unit_sphere(1500) for grain in grains])


def gyroid_pores(side):
    script = run_path(GYROID)
    centres = np.moveaxis(np.indices((side,) * 3), 0, -1) + 0.5
    return script["gyroid"](centres * script["SIDE"] / side) > 0


def fibre_mat(seed, count):
    """The triangles of straight fibres that lie in planes, as in carbon paper. In micrometres."""
    random, fibres = np.random.default_rng(seed), []
    angles = np.repeat(np.linspace(0, 2 * np.pi, 24, endpoint=False), 2)
    across, up = 4.023 * np.cos(angles), 4.023 * np.sin(angles)
    for number in range(count):
        centre = np.append(random.uniform(0, 150, 2), 3.6 + 7.28 * (number % 11))
        way = np.exp(1j * random.uniform(0, np.pi)) * (np.tile((-230, 230), 24) + 1j * across)
        fibres.append(hull(np.column_stack([way.real, way.imag, up]) + centre))
    return np.vstack(fibres)


def hull(points):
    """The outward triangles of a convex body"""
    points = np.array(points, float)
    faces = points[ConvexHull(points).simplices]
    normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])
    outwards = np.sum(normals * (faces[:, 0] - points.mean(0)), axis=1) > 0
    return np.where(outwards[:, None, None], faces, faces[:, ::-1])


def brick(low, high):
    return hull([np.where(at, high, low) for at in np.ndindex(2, 2, 2)])


def skin(inside):
    """The outward triangles between the voxels that are inside and those that are not."""
    triangles = []
    for axis in range(3):
        normal, u, v = np.roll(np.eye(3), -axis, 0)
        step = np.diff(inside.astype(int), axis=axis)
        for at in np.argwhere(step):
            quad = (at + normal + [0 * u, u, u + v, v])[::-step[tuple(at)]]
            triangles += [quad[[0, 1, 2]], quad[[0, 2, 3]]]
    return np.array(triangles)


def closed(inside):
    return skin(np.pad(inside, 1)) - 1
