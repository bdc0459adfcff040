"""Set up image cases from arrays, which are indexed [x, y, z]."""
import zlib
from base64 import b64decode
from xml.etree import ElementTree

import numpy as np
from scipy import ndimage

from .case import Case

VOXEL = 2e-6


def scan_flags(case, labels):
    """Write the scan beside the case: 0 is pore, 1 solid, and 2 fluid 1."""
    labels = np.asarray(1 - labels if labels.dtype == bool else labels, "u1")
    case.path.mkdir(parents=True, exist_ok=True)
    file = case.path.with_suffix(".raw")
    file.write_bytes(labels.T.tobytes())
    flags = [file, "-dims", ",".join(map(str, labels.shape)), "-voxelSize", VOXEL]
    return flags + ["-poreValue", 0] * (0 in labels) + ["-fluid1Value", 2] * (2 in labels)


def image_case(case, labels, boundary="mirror", tolerance=None, flags=("-noMesh",), as_is=True):
    """Labels may be True for pore and False for solid."""
    case.log = case.run("voxelToFoam", *scan_flags(case, labels), "-boundary", boundary,
                        "-overwrite", *["-asIs"] * as_is, *flags)
    return case.edit("system/fvSolution", tolerance=tolerance) if tolerance else case


def solve(case, *flags, ranks=1):
    case.log = case.run("cellStokesFoam", *flags, ranks=ranks)
    result = case.result()
    assert result["converged"] is True
    return result


def drainage(case, values, inlet="xMin", angle=0, model=None, **entries):
    return case.write("system/relPermSweepDict", dict(
        variable="saturation", values=values, **entries, distribution=dict(
            drainage=dict(inlet=inlet, wetting="fluid1", contactAngle=angle,
                          **({"model": model} if model else {})))))


def sweep(case, *flags, ranks=1):
    case.log = case.run("relPermSweep", "-restart", *flags, ranks=ranks)
    return case.table("relPerm/relPerm.csv")


def placed(case, shape, saturation, ranks=1, **distribution):
    """Fluid 1's voxels, as setPhaseField places them."""
    case.write("system/setPhaseFieldDict", dict(saturation=saturation, **distribution))
    case.run("setPhaseField", ranks=ranks)
    return np.fromfile(case.path / "constant/image/fluid1.raw", bool).reshape(shape[::-1]).T


def noise(shape, length, seed):
    """Smooth periodic noise. Its low values make a rock's pores."""
    return ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=shape), length,
                                   mode="wrap")


def rock(shape, porosity, seed, length=2):
    values = noise(shape, length, seed)
    return values < np.quantile(values, porosity)


def spanning(voxels, axis=0):
    """The clusters that touch both ends of an axis."""
    parts, _ = ndimage.label(voxels)
    both = np.intersect1d(parts.take(0, axis), parts.take(-1, axis))
    return np.isin(parts, both[both > 0])


def at_threshold(values):
    """The fewest of the lowest values that span the x axis."""
    levels = np.sort(values, axis=None)
    low, high = 0, levels.size - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if spanning(values <= levels[middle]).any() else (middle, high)
    return values <= levels[high]


def throat(shape, length):
    """A wide duct along x, and a wall in it with a hole of one voxel."""
    pore = np.pad(np.ones((shape[0], *np.subtract(shape[1:], 2)), bool),
                  [(0, 0)] + [(1, 1)] * (len(shape) - 1))
    pore[shape[0] // 3:shape[0] // 3 + length] = False
    pore[(slice(None), *np.floor_divide(shape[1:], 2))] = True
    return pore


def sphere_pack(centres, radius, side):
    """The periodic unit cube less some spheres. A voxel is solid if its centre is."""
    pore = np.ones((side,) * 3, bool)
    for centre in centres:
        x, y, z = ((((np.arange(side) + 0.5) / side - c + 0.5) % 1 - 0.5) ** 2 for c in centre)
        pore &= x[:, None, None] + y[:, None] + z > radius ** 2
    return pore


def read_vti(file):
    """The arrays of one of our .vti files."""
    root = ElementTree.parse(file).getroot()
    shape = [int(n) for n in root[0].get("WholeExtent").split()[1::2]]
    arrays = {}
    for array in root.iter("DataArray"):
        name, kind, text = array.get("Name"), array.get("type"), array.text
        count = int(np.frombuffer(b64decode(text[:32]), "u8")[0])
        start = -(-8 * (count + 3) // 3) * 4
        data = b64decode(text[start:])
        ends = np.cumsum([0, *map(int, np.frombuffer(b64decode(text[:start]), "u8")[3:])])
        values = b"".join(zlib.decompress(data[a:b]) for a, b in zip(ends, ends[1:]))
        arrays[name] = np.frombuffer(values, kind.lower()).reshape(*shape[::-1], -1) \
            .transpose(2, 1, 0, 3).squeeze()
    return arrays


def oil_of(case, state):
    """The oil in a state that a sweep has kept."""
    fields = read_vti(case.path / f"postProcessing/fields/state{state:03}.vti")
    return (fields["pore"] > 0) & (fields["alpha"] == 0)


def no_slip(case):
    """The quicker interface model. The fluids are placed alike in both."""
    return case.edit("constant/transportProperties", interfaceModel="noSlip")


def beside(case, name):
    return Case(case.path.parent / name)
