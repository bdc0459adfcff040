"""Write spheres as an STL file.

Usage: makeGrains.py FILE X Y Z RADIUS     one sphere
       makeGrains.py FILE                  a seeded, periodic pack in the unit cube
       makeGrains.py FILE LENGTH           a denser one, from x = 0 to LENGTH
"""
from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import ConvexHull

Array = NDArray[np.float64]


def unit_sphere(count: int) -> Array:
    """Triangles that face outwards, and enclose the true sphere's volume."""
    z = (2 * np.arange(count) + 1) / count - 1
    angle = np.pi * (3 - np.sqrt(5)) * np.arange(count)
    ring = np.sqrt(1 - z * z)
    hull = ConvexHull(np.column_stack([ring * np.cos(angle), ring * np.sin(angle), z]))
    triangles = hull.points[hull.simplices] * np.cbrt(4 * np.pi / 3 / hull.volume)
    inwards = np.linalg.det(triangles) < 0
    triangles[inwards] = triangles[inwards, ::-1]
    return np.asarray(triangles)


def pack() -> list[Array]:
    """Ever smaller grains, each dropped where it touches none of the others."""
    random = np.random.default_rng(1)
    grains: list[Array] = []
    for radius in np.linspace(0.24, 0.11, 4000):
        centre = random.random(3)
        if all(np.linalg.norm((centre - grain[:3] + 0.5) % 1 - 0.5)
               > radius + grain[3] + 0.04 for grain in grains):
            grains.append(np.append(centre, radius))
    return grains


def dense_pack(length: float) -> list[Array]:
    """Random grains that fill half of the space, pushed apart until none overlap."""
    random = np.random.default_rng(1)
    period = np.array([length, 1, 1])
    radii = random.uniform(0.14, 0.2, round(23.5 * length))
    centres = random.random((len(radii), 3)) * period
    for _ in range(2000):
        apart = (centres[:, None] - centres + period / 2) % period - period / 2
        distances = np.linalg.norm(apart, axis=2) + np.eye(len(radii))
        overlaps = np.maximum(radii[:, None] + radii - distances, 0)
        centres = (centres + 0.3 * ((overlaps / distances)[..., None] * apart).sum(1)) % period
    # The sides cut through the pack, so they need the grains beyond them too.
    return [np.append(centre + (0, y, z), radius) for centre, radius in zip(centres, radii)
            for y in (-1, 0, 1) for z in (-1, 0, 1)
            if max(abs(centre[1] + y - 0.5), abs(centre[2] + z - 0.5)) < 0.5 + radius / 2]


def main() -> None:
    file, *numbers = sys.argv[1:]
    grains = (pack() if not numbers else dense_pack(float(numbers[0])) if len(numbers) == 1
              else [np.array(numbers, float)])
    sphere = unit_sphere(6000 if len(grains) == 1 else 800)
    triangles = np.vstack([grain[:3] + grain[3] * sphere for grain in grains])
    records = np.zeros(len(triangles), "(3,)<f4, (3,3)<f4, <u2")
    records["f1"] = triangles
    Path(file).parent.mkdir(parents=True, exist_ok=True)
    Path(file).write_bytes(bytes(80) + len(records).to_bytes(4, "little")
                           + records.tobytes())


if __name__ == "__main__":
    main()
