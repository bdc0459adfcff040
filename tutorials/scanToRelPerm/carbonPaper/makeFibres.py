"""Write paper.raw: a carbon paper by the recipe of Toray 090, with 0 for pore and 1 for solid.

The paper is a stack of layers, each one fibre thick. Within a layer, straight fibres lie at random
places and angles, and may overlap. The arguments are the voxels across a fibre, and those along
each side of the plane."""
import sys

import numpy as np

# From Gostick et al. (2006), in micrometres
POROSITY, THICKNESS, DIAMETER = 0.80, 290, 9.2

across, side = int(sys.argv[1]), int(sys.argv[2])
solid = np.zeros((round(THICKNESS / DIAMETER * across), side, side), bool)
y, x = np.mgrid[:side, :side] + 0.5 - side / 2
random = np.random.default_rng(1)
for layer in range(int(np.ceil(THICKNESS / DIAMETER))):
    heights = np.arange(layer * across, min((layer + 1) * across, len(solid)))
    # Fibres are added until the stack so far has its porosity.
    while solid[:heights[-1] + 1].mean() < 1 - POROSITY:
        turn, offset = random.uniform(0, np.pi), random.uniform(-0.75, 0.75) * side
        distance = x * np.cos(turn) + y * np.sin(turn) - offset
        for z in heights:
            solid[z] |= distance ** 2 + (z % across + 0.5 - across / 2) ** 2 < across ** 2 / 4
solid.astype(np.uint8).tofile("paper.raw")
