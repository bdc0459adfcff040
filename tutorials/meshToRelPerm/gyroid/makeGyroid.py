"""Write gyroid.stl: one period of a gyroid, 400 micrometres long, as a CAD program would."""
from __future__ import annotations

from itertools import combinations, permutations
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
SIDE, CUBES, LEVEL = 400, 32, 0.41


def gyroid(points: Array) -> Array:
    """Positive in the pores, which take a third of the volume."""
    angle = 2 * np.pi * points / SIDE
    return np.asarray((np.sin(angle) * np.cos(np.roll(angle, -1, -1))).sum(-1) - LEVEL)


def cut(corners: Array) -> Array:
    """The triangles in which the surface cuts some tetrahedra. They face the pores."""
    values = gyroid(corners)
    order = np.argsort(values, axis=1)
    corners = np.take_along_axis(corners, order[..., None], 1)
    values = np.take_along_axis(values, order, 1)
    found = []
    for solid in (1, 2, 3):
        chosen = (values < 0).sum(1) == solid
        p, f = corners[chosen], values[chosen][..., None]
        ends = [(p[:, i] * f[:, j] - p[:, j] * f[:, i]) / (f[:, j] - f[:, i])
                for i, j in combinations(range(4), 2) if i < solid <= j]
        for a, b, c in zip(ends, ends[1:], ends[2:]):
            outwards = (np.cross(b - a, c - a) * (p[:, 3] - a)).sum(1)[:, None, None] > 0
            found.append(np.where(outwards, np.stack([a, b, c], 1), np.stack([a, c, b], 1)))
    return np.concatenate(found)


def main() -> None:
    cubes = np.indices((CUBES,) * 3).reshape(3, -1, 1).transpose(1, 2, 0)
    triangles = np.concatenate([
        cut((cubes + np.cumsum([np.zeros(3), *steps], 0)) * SIDE / CUBES)
        for steps in permutations(np.eye(3))])
    records = np.zeros(len(triangles), "(3,)<f4, (3,3)<f4, <u2")
    records["f1"] = triangles
    Path("gyroid.stl").write_bytes(bytes(80) + len(records).to_bytes(4, "little")
                                   + records.tobytes())


if __name__ == "__main__":
    main()
