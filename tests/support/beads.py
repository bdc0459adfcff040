"""Periodic random close packs of equal beads."""
import numpy as np
from scipy.optimize import minimize
from scipy.spatial import cKDTree

from .scans import sphere_pack


def close_pack(count, seed, solid=0.634):
    """The centres in the unit cube and the radius. Random beads are pushed apart."""
    radius = (3 * solid / (4 * np.pi * count)) ** (1 / 3)

    def overlaps(values):
        centres = values.reshape(-1, 3) % 1 % 1
        first, second = cKDTree(centres, boxsize=1).query_pairs(2 * radius, output_type="ndarray").T
        way = (centres[first] - centres[second] + 0.5) % 1 - 0.5
        distance = np.linalg.norm(way, axis=1)
        depth, slope = 2 * radius - distance, np.zeros_like(centres)
        for ends, sign in ((first, -1), (second, 1)):
            np.add.at(slope, ends, sign * (depth / distance)[:, None] * way)
        return depth @ depth / 2, slope.ravel()

    start = np.random.default_rng(seed).random(3 * count)
    found = minimize(overlaps, start, jac=True, method="L-BFGS-B",
                     options=dict(maxiter=2000, ftol=1e-13, gtol=1e-9))
    return found.x.reshape(-1, 3) % 1, radius


def bead_pores(count, seed, voxels=8):
    """The pores of such a pack, whose beads have a radius of so many voxels."""
    centres, radius = close_pack(count, seed)
    return sphere_pack(centres, radius, round(voxels / radius))
