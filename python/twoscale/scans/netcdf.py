"""NetCDF, and the conventions of the Australian National University's scanners in it."""
from __future__ import annotations

import re
from bisect import bisect_right
from functools import lru_cache
from pathlib import Path

import numpy as np

from ..lengths import metres_in
from .request import Request
from .slicer import Slicer, choose
from .volume import Fault, Samples, Volume


def unmasked(samples: Samples) -> Samples:
    """ANU's bytes and shorts are unsigned, though classic NetCDF has no such types. The largest
    value masks what lies outside the sample, and becomes NaN."""
    if samples.dtype.kind not in "iu":
        return samples
    if samples.itemsize <= 2:
        samples = samples.astype(f"u{samples.itemsize}")
    return np.where(samples == np.iinfo(samples.dtype).max, np.nan, samples).astype(
        "f4" if samples.itemsize <= 2 else "f8")


def netcdf(file: Path, request: Request) -> Volume:
    import netCDF4

    root = netCDF4.Dataset(file)
    variables, groups = {}, [root]
    for group in groups:
        groups.extend(group.groups.values())
        variables.update({f"{group.path}/{name}".strip("/"): variable
                          for name, variable in group.variables.items()})
    array = variables[choose({name: one.shape for name, one in variables.items()},
                             request.dataset)]
    array.set_auto_mask(False)
    # The library reads zeros past the end of a classic file.
    if root.disk_format == "NETCDF3" and file.stat().st_size < sum(
            np.prod(one.shape, dtype=float) * one.dtype.itemsize for one in variables.values()):
        raise Fault("is truncated: it is too short for its variables. Copy it again.")
    chunks = array.chunking()
    slicer = Slicer(array, request, chunks if isinstance(chunks, list) else None)
    volume = slicer.volume()
    names = [array.dimensions[axis] for axis in slicer.axes[::-1]]
    letters = [re.sub("dim$", "", name.lower()).strip("_")[-1:] for name in names]
    letters += ["z"] * (len(names) == 2)
    directions = np.eye(3)
    if sorted(letters) == list("xyz"):
        directions = directions[["xyz".index(letter) for letter in letters]]

    # The sides are those of the coordinates, or else in the attributes of ANU's scanners.
    axes = [root.variables.get(name) for name in names]
    if all(axis is not None and axis.ndim == 1 and axis.size > 1 for axis in axes):
        steps = [float(axis[1] - axis[0]) for axis in axes] + [0]
        volume.spacing = [abs(step) for step in steps[:3]]
        volume.unit = metres_in(str(getattr(axes[0], "units", "")))
        directions *= np.where(np.array(steps[:3]) < 0, -1, 1)[:, None]
    elif np.size(getattr(root, "voxel_size_xyz", 0)) == 3:
        volume.spacing = list(np.abs(directions) @ root.voxel_size_xyz)
        volume.unit = metres_in(str(getattr(root, "voxel_unit", "")))
    volume.orient(directions)
    if any(name.endswith("_zdim") for name in array.dimensions) and array.dtype.kind in "iu":
        stored = volume.page
        volume.page = lambda z: unmasked(stored(z))
    return volume


def blocks(files: list[Path], request: Request) -> Volume:
    """ANU's blocks of one volume."""
    import netCDF4
    parts, total = [], 0
    for file in files:
        with netCDF4.Dataset(file) as root:
            first = np.ravel(getattr(root, "zdim_range", [total]))[0]
            depth = next(len(axis) for name, axis in root.dimensions.items()
                         if name.endswith("_zdim"))
            total += depth
            expected = int(getattr(root, "zdim_total", 0))
        parts.append((int(first), depth, file))
    starts, depths, names = zip(*sorted(parts))
    if list(starts) != [sum(depths[:i]) for i in range(len(parts))] or total < expected:
        raise Fault(f"lacks a block: those here hold {total} of {expected or 'the'} slices. "
                    "Copy them all; -crop then chooses a part.")

    @lru_cache(maxsize=1)
    def opened(number: int) -> Volume:
        return netcdf(names[number], request)

    def page(z: int) -> Samples:
        number = bisect_right(starts, z) - 1
        return opened(number).page(z - starts[number])

    part = opened(0)
    return Volume([*part.stored[:2], total], page, part.spacing, part.unit, axes=part.axes,
                  backwards=part.backwards)
