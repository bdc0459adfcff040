"""Write paper.raw: a carbon paper by the recipe of Toray 090, with 0 for pore and 1 for solid.

Straight fibres lie in the plane, at random heights, places and angles, and may overlap. The
arguments are the voxels across a fibre, and those along each side of the plane."""
import sys

import numpy as np

# From Gostick et al. (2006), in micrometres
POROSITY, THICKNESS, DIAMETER = 0.80, 290, 9.2

across, side = float(sys.argv[1]), int(sys.argv[2])
solid = np.zeros((round(THICKNESS / DIAMETER * across), side, side), bool)
y, x = np.mgrid[:side, :side] + 0.5 - side / 2
random = np.random.default_rng(1)
while solid.mean() < 1 - POROSITY:
    height = random.uniform(-across / 2, len(solid) + across / 2)
    turn, offset = random.uniform(0, np.pi), random.uniform(-0.75, 0.75) * side
    distance = x * np.cos(turn) + y * np.sin(turn) - offset
    for z in range(max(int(height - across), 0), min(int(height + across), len(solid))):
        solid[z] |= distance ** 2 + (z + 0.5 - height) ** 2 < across ** 2 / 4
solid.astype(np.uint8).tofile("paper.raw")
