"""Pore spaces along x whose capillary pressures are known, and sweeps that flood them."""
import numpy as np

from .case import NO_SCHEMES, foam_text
from .scans import VOXEL, drainage, sweep

SIGMA = 0.03
# Mayer, Stowe and Princen's p_c r / sigma at zero contact angle
ENTRY = dict(circle=2, square=1.886, triangle=1.778, slit=1)
ENTRY_AT_40 = dict(circle=1.532, square=1.527, triangle=1.463)


def inside(shape, y, z, radius, turn):
    """A section with this inscribed radius, turned by so many degrees. A slit has no side walls."""
    if shape == "circle":
        return np.hypot(y, z) < radius
    count = dict(square=4, triangle=3, slit=2)[shape]
    angles = np.radians(turn) + 2 * np.pi * np.arange(count) / count
    return np.all([y * np.cos(a) + z * np.sin(a) < radius for a in angles], axis=0)


def section(shape, radius, turn=0, offset=(0, 0)):
    side = 2 * int(2 * radius + 3)
    y, z = np.indices((side, side)) - (side - 1) / 2 - np.reshape(offset, (2, 1, 1))
    return inside(shape, y, z, radius, turn)


def tilted(shape, radius, turn, slopes):
    """A duct whose axis rises along y and z."""
    length = int(8 * radius + 10)
    side = int(4 * radius + length * max(slopes) + 6)
    middle = np.subtract((length, side, side), (1, 0.74, 0.26)) / 2
    along = np.array([1, *slopes]) / np.linalg.norm([1, *slopes])
    first = np.cross((0, 0, 1), along) / np.hypot(*along[:2])
    places = np.moveaxis(np.indices((length, side, side)), 0, -1) - middle
    return inside(shape, places @ first, places @ np.cross(along, first), radius, turn)


def duct_mesh(case, shape, radius, length):
    """A smooth, periodic duct by blockMesh, with cells of about a voxel and xi of 3.5."""
    if shape == "circle":
        # Four blocks round a square one
        angles, lengths = np.pi / 2 * np.arange(8), [0.6] * 4 + [1] * 4
        quads = [(0, 1, 2, 3)] + [(i, i + 4, (i + 1) % 4 + 4, (i + 1) % 4) for i in range(4)]
        counts = [(3 * radius // 2,) * 2] + [(radius // 2, 3 * radius // 2)] * 4
    else:
        # A kite from the middle to each corner
        n = dict(square=4, triangle=3)[shape]
        angles, lengths = np.pi / n * np.arange(2 * n + 1), [1, 1 / np.cos(np.pi / n)] * n + [0]
        quads = [(2 * n, i, i + 1, (i + 2) % (2 * n)) for i in range(0, 2 * n, 2)]
        counts = [(round(radius * lengths[1] / np.sqrt(2)),) * 2] * n

    def point(x, angle, size):
        return x, size * radius * np.cos(angle), size * radius * np.sin(angle)

    up = len(angles)
    ends = [[tuple(np.add(quad, k * up)) for quad in quads] for k in (0, 1)]
    case.control().write("system/fvSchemes", NO_SCHEMES).write("system/blockMeshDict", dict(
        scale=VOXEL, vertices=[point(x, *p) for x in (0, length) for p in zip(angles, lengths)],
        blocks=[item for low, high, count in zip(*ends, counts) for item in (
            "hex", low + high, (*count, length), "simpleGrading (1 1 1)")],
        edges=[item for k in (0, 1) for i in range(4 * (shape == "circle")) for item in (
            "arc", k * up + 4 + i, k * up + 4 + (i + 1) % 4,
            point(k * length, np.pi / 2 * (i + 0.5), 1))],
        defaultPatch=dict(name="walls", type="wall"),
        boundary=[f"{name} {{ type cyclic; neighbourPatch {other}; faces {foam_text(faces)}; }}"
                  for name, other, faces in zip(("low", "high"), ("high", "low"), ends)]))
    case.write("system/fvSolution", dict(cellStokes=dict(tolerance=0.01))).run("blockMesh")
    return case.fluids((1e-3, 1e-3), sigma=SIGMA, width=3.5 * VOXEL, interfaceModel="noSlip")


def flow_in_rectangle(a, b):
    """The exact rate for a unit gradient and viscosity"""
    a, b, n = max(a, b), min(a, b), np.arange(1.0, 200, 2)
    return a * b ** 3 / 12 - 16 * b ** 4 / np.pi ** 5 * np.sum(np.tanh(n * np.pi * a / 2 / b)
                                                               / n ** 5)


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


def two_tubes():
    """Equal round tubes, in the minerals 1 and 3."""
    tube = duct(section("circle", 5))
    return np.concatenate([np.where(tube, 0, 1), np.where(tube, 0, 3)], axis=1)


def flooded(case, initial, *flags, ranks=1, keep=False, side="xMin", model=None, **flood):
    """Drain to a saturation in one state, and flood. Pressures come in sigma over a voxel."""
    table = sweep(drainage(case, np.atleast_1d(initial), side, model=model, flood=flood,
                           keepStates=keep),
                  "-directions", "x", *flags, ranks=ranks)
    table["curvature"] = table["capillaryPressure"] * VOXEL / SIGMA
    return table
