"""Write OpenFOAM meshes straight from arrays of pore cells."""
import numpy as np

SIDES = (("left", "right"), ("bottom", "top"), ("back", "front"))


def header(kind, name):
    return ("FoamFile { version 2.0; format ascii; "
            f"class {kind}; object {name}; }}\n")


def rows(values, form):
    values = np.asarray(values)
    return (f"{len(values)}\n(\n" + (form + "\n") * len(values)
            % tuple(values.ravel().tolist()) + ")\n")


def grid(*shape):
    """Cell centres of the unit square or cube, one array for each axis."""
    return np.meshgrid(*[(np.arange(n) + 0.5) / n for n in shape],
                       indexing="ij")


def obstacle(n):
    x, y = grid(n, n)
    return np.maximum(abs(x - 0.5), abs(y - 0.5)) > 0.225


def cross(n):
    x, y = grid(n, n)
    return np.minimum(abs(x - 0.5), abs(y - 0.5)) < 0.15


def periodic_distance(points, centre):
    return np.sqrt(sum(((x - c + 0.5) % 1 - 0.5) ** 2
                       for x, c in zip(points, centre)))


def grains(shape, radius, porosity, seed):
    """Overlapping periodic grains, added until the porosity is reached."""
    random = np.random.default_rng(seed)
    pore = np.ones(shape, bool)
    reach = np.arange(-int(radius) - 1, int(radius) + 2)
    near = np.meshgrid(*[reach] * len(shape), indexing="ij")
    inside = sum(k ** 2 for k in near) <= radius ** 2
    while pore.mean() > porosity:
        pore[tuple((k[inside] + random.integers(n)) % n
                   for k, n in zip(near, shape))] = False
    return pore


def write_mesh(folder, pore, size, sides, warp=None):
    """Cells are numbered as pore[pore]. Each axis' sides are 'cyclic',
    another patch type, or a pair of types. Returns the cell centres."""
    flat = pore.ndim == 2
    if flat:
        pore, size = pore[:, :, None], (*size, size[0] / pore.shape[0])
        sides = (*sides, "empty")
    shape = np.array(pore.shape)
    number = np.where(pore, np.cumsum(pore).reshape(shape) - 1, -1)
    cells = np.argwhere(pore)
    unit = np.eye(3, dtype=int)

    def corners(at, axis, high):
        a, b = unit[(axis + 1) % 3], unit[(axis + 2) % 3]
        steps = (0 * a, a, a + b, b) if high else (0 * a, b, a + b, a)
        return np.stack([np.ravel_multi_index(
            (at + high * unit[axis] + step).T, shape + 1) for step in steps], 1)

    inner, walls, patches = [], [], []
    own = np.arange(len(cells))
    for axis, kinds in enumerate(sides):
        kinds = (kinds, kinds) if isinstance(kinds, str) else kinds
        for high, kind in enumerate(kinds):
            beyond = cells + (2 * high - 1) * unit[axis]
            edge = cells[:, axis] == high * (shape[axis] - 1)
            other = number[tuple((beyond % shape).T)]
            table = np.column_stack([own, other, corners(cells, axis, high)])
            joined = kind.startswith("cyclic")
            side = edge & (other >= 0) if joined else edge
            walls.append(table[(other < 0) & ~side])
            if high:
                inner.append(table[~edge & (other >= 0)])
            extra = f"neighbourPatch {SIDES[axis][1 - high]};" * joined
            if kind == "cyclicAMI":
                step = "(%g %g %g)" % tuple((1 - 2 * high) * unit[axis] * size)
                extra += f" transform translational; separationVector {step};"
            if kind == "wall":
                walls.append(table[side])
            else:
                patches.append((SIDES[axis][high], kind, extra, table[side]))
    patches.append(("walls", "wall", "", np.vstack(walls)))
    inner = np.vstack(inner)
    inner = inner[np.lexsort((inner[:, 1], inner[:, 0]))]
    faces = np.vstack([inner] + [patch[3] for patch in patches])

    used, vertices = np.unique(faces[:, 2:], return_inverse=True)
    points = np.stack(np.unravel_index(used, shape + 1), 1) * (size / shape)
    centres = (cells + 0.5) * (size / shape)
    if warp:
        points, centres = warp(points), warp(centres)

    start, entries = len(inner), []
    for name, kind, extra, table in patches:
        entries.append(f"{name} {{ type {kind}; nFaces {len(table)}; "
                       f"startFace {start}; {extra} }}\n")
        start += len(table)
    folder.mkdir(parents=True, exist_ok=True)
    for name, kind, text in (
        ("points", "vectorField", rows(points, "(%.17g %.17g %.17g)")),
        ("faces", "faceList", rows(vertices.reshape(-1, 4), "4(%d %d %d %d)")),
        ("owner", "labelList", rows(faces[:, 0], "%d")),
        ("neighbour", "labelList", rows(inner[:, 1], "%d")),
        ("boundary", "polyBoundaryMesh",
         f"{len(entries)}\n(\n{''.join(entries)})\n"),
    ):
        (folder / name).write_text(header(kind, name) + text)
    return centres
