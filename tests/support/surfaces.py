"""STL files, and the tutorials' scripts that make shapes for them."""
from runpy import run_path
from types import SimpleNamespace

import numpy as np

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
