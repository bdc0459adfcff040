"""NetCDF, and the conventions of the Australian National University's scanners in it."""
from __future__ import annotations

import os
import re
from bisect import bisect_right
from dataclasses import replace
from functools import lru_cache

import numpy as np

from .command import BadInput
from .volume import Page, Samples, Slicer, Volume, choose


def unmasked(samples: Samples) -> Samples:
    """ANU's bytes and shorts are unsigned, though classic NetCDF has no such types. The largest
    value masks what lies outside the sample, and becomes NaN."""
    if samples.dtype.kind not in "iu":
        return samples
    if samples.itemsize <= 2:
        samples = samples.astype(f"u{samples.itemsize}")
    return np.where(samples == np.iinfo(samples.dtype).max, np.nan, samples).astype(
        "f4" if samples.itemsize <= 2 else "f8")


def netcdf(file: str, wanted: str) -> Volume:
    import netCDF4

    root = netCDF4.Dataset(file)
    variables, groups = {}, [root]
    for group in groups:
        groups.extend(group.groups.values())
        variables.update({f"{group.path}/{name}".strip("/"): variable
                          for name, variable in group.variables.items()})
    array = variables[choose({name: one.shape for name, one in variables.items()}, wanted)]
    array.set_auto_mask(False)
    # The library reads zeros past the end of a classic file.
    if root.disk_format == "NETCDF3" and os.path.getsize(file) < sum(
            np.prod(one.shape, dtype=float) * one.dtype.itemsize for one in variables.values()):
        raise BadInput("is truncated: it is too short for its variables. Copy it again.")
    chunks = array.chunking()
    slicer = Slicer(array, chunks if isinstance(chunks, list) else None)
    volume = slicer.volume()
    names = [array.dimensions[axis] for axis in slicer.axes[::-1]]
    letters = [re.sub("dim$", "", name.lower()).strip("_")[-1:] for name in names]
    letters += ["z"] * (len(names) == 2)
    if sorted(letters) == list("xyz"):
        volume.directions = np.eye(3)[["xyz".index(letter) for letter in letters]]

    # The sides are those of the coordinates, or else in the attributes of ANU's scanners.
    axes = [root.variables.get(name) for name in names]
    if all(axis is not None and axis.ndim == 1 and axis.size > 1 for axis in axes):
        steps = [float(axis[1] - axis[0]) for axis in axes] + [0]
        volume.spacing = [abs(step) for step in steps[:3]]
        volume.unit = str(getattr(axes[0], "units", ""))
        volume.directions *= np.where(np.array(steps[:3]) < 0, -1, 1)[:, None]
    elif np.size(getattr(root, "voxel_size_xyz", 0)) == 3:
        volume.spacing = list(np.abs(volume.directions) @ root.voxel_size_xyz)
        volume.unit = str(getattr(root, "voxel_unit", ""))
    if any(name.endswith("_zdim") for name in array.dimensions) and array.dtype.kind in "iu":
        stored = volume.page
        volume.page = lambda channel, z: Page(unmasked(stored(channel, z).samples))
    return volume


def blocks(files: str, wanted: str) -> Volume:
    """ANU's blocks of one volume, with a file's name on each line."""
    import netCDF4
    parts, total = [], 0
    for file in files.splitlines():
        with netCDF4.Dataset(file) as root:
            first = np.ravel(getattr(root, "zdim_range", [total]))[0]
            depth = next(len(axis) for name, axis in root.dimensions.items()
                         if name.endswith("_zdim"))
            total += depth
            expected = int(getattr(root, "zdim_total", 0))
        parts.append((int(first), depth, file))
    starts, depths, names = zip(*sorted(parts))
    if list(starts) != [sum(depths[:i]) for i in range(len(parts))] or total < expected:
        raise BadInput(f"lacks a block: those here hold {total} of {expected or 'the'} slices. "
                       "Copy them all; -crop then chooses a part.")

    @lru_cache(maxsize=1)
    def opened(number: int) -> Volume:
        return netcdf(names[number], wanted)

    def page(channel: int, z: int) -> Page:
        number = bisect_right(starts, z) - 1
        return opened(number).page(channel, z - starts[number])

    return replace(opened(0), size=[*opened(0).size[:2], total], page=page)
