"""Pore spaces along x whose capillary pressures are known, and sweeps that flood them."""
import numpy as np

from .scans import VOXEL, drainage, sweep

SIGMA = 0.03
# Mayer, Stowe and Princen's p_c r / sigma at zero contact angle
ENTRY = dict(circle=2, square=1.886, triangle=1.778, slit=1)


def section(shape, radius, turn=0, offset=(0, 0)):
    """With this inscribed radius, turned by so many degrees. A slit has no side walls."""
    side = 2 * int(2 * radius + 3)
    y, z = np.indices((side, side)) - (side - 1) / 2 - np.reshape(offset, (2, 1, 1))
    if shape == "circle":
        return np.hypot(y, z) < radius
    count = dict(square=4, triangle=3, slit=2)[shape]
    angles = np.radians(turn) + 2 * np.pi * np.arange(count) / count
    return np.all([y * np.cos(a) + z * np.sin(a) < radius for a in angles], axis=0)


def duct(across, length=16):
    return np.repeat(across[None], length, 0)


def constriction(radius, wide=4, length=None):
    """A square duct that narrows smoothly to a square throat, and widens again."""
    length = length or 14 * radius
    x, y, z = np.indices((length, 2 * wide * radius + 2, 2 * wide * radius + 2))
    half = np.clip(np.abs(x - length / 2) - radius, radius, wide * radius)
    return np.maximum(np.abs(y - y.max() / 2), np.abs(z - z.max() / 2)) < half


def doublet(flat):
    """A channel that forks into a narrow and a wide arm. Returns both, and the wide one."""
    x, y, z = np.indices((150, 70, 1 if flat else 28))
    depth = z - z.max() / 2

    def tube(start, end, radius):
        way = np.subtract(end, start)
        along = np.clip(((x - start[0]) * way[0] + (y - start[1]) * way[1]) / (way @ way), 0, 1)
        return ((x - start[0] - along * way[0]) ** 2 + (y - start[1] - along * way[1]) ** 2
                + depth ** 2 < radius ** 2)

    wide = tube((60, 52), (90, 52), 11)
    pore = wide | tube((0, 32), (25, 32), 4.5) | tube((125, 32), (150, 32), 4.5)
    for level, radius in ((12, 3.5), (52, 4.5)):
        for ends in (((25, 32), (45, level)), ((45, level), (105, level)),
                     ((105, level), (125, 32))):
            pore |= tube(*ends, radius)
    return pore, wide


def flooded(case, initial, *flags, ranks=1, keep=False, **flood):
    """Drain to a saturation in one state, and flood. Pressures come in sigma over a voxel."""
    table = sweep(drainage(case, np.atleast_1d(initial), flood=flood, keepStates=keep),
                  "-directions", "x", *flags, ranks=ranks)
    table["curvature"] = table["capillaryPressure"] * VOXEL / SIGMA
    return table
