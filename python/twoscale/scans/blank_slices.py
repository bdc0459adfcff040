"""Slices of a rock that are all open or all solid, as padding, air and a container's walls are."""
from __future__ import annotations

import math
from itertools import groupby
from typing import Sequence

import numpy as np

from ..command import BadInput
from .image import SOLID, Image
from .volume import Samples

# A slice is blank if less than this share of it differs, which allows for speckle.
BLANK_SHARE = 0.02
# A straight line through a rock meets at least so many walls. One through a duct, or past a single
# body, meets two; and their blank slices are meant.
LEAST_WALLS = 2.5


def profiles(image: Image) -> list[tuple[Samples, Samples]]:
    """For the slices across each axis: their porosity, and the share that differs from the next."""
    codes = image.codes
    pores, along_x, along_y = np.zeros((3, *codes.shape[1:]), np.min_scalar_type(len(codes)))
    pores_z, along_z = np.zeros((2, len(codes)))
    before = codes[0] < SOLID
    for z, layer in enumerate(codes):
        is_open = layer < SOLID
        pores += is_open
        along_x[:, :-1] += is_open[:, 1:] != is_open[:, :-1]
        along_y[:-1] += is_open[1:] != is_open[:-1]
        pores_z[z], along_z[z - 1] = np.count_nonzero(is_open), np.count_nonzero(is_open != before)
        before = is_open
    return [(count * len(count) / codes.size, changes * len(count) / codes.size)
            for count, changes in ((pores.sum(0, float), along_x.sum(0, float)),
                                   (pores.sum(1, float), along_y.sum(1, float)),
                                   (pores_z, along_z))]


def find_rock(porosity: Samples, change: Samples, solid_counts: bool,
              is_picture: bool) -> tuple[int, int, str]:
    """The longest stretch between blank slices that do not belong to the rock, and what they
    are."""
    size, walls = len(porosity), change.sum()
    kinds = np.where(porosity > 1 - BLANK_SHARE, "open",
                     np.where(solid_counts & (porosity < BLANK_SHARE * porosity.max()), "solid",
                              ""))
    ends, causes, inner_gaps, stop = [0], [], 0, 0
    for kind, run in groupby(kinds):
        start, stop = stop, stop + len(list(run))
        inner = start > 0 and stop < size
        inner_gaps += bool(kind) and inner
        # A rock meets blank slices abruptly, where a lattice of grains thins out towards them.
        # Loose grains may too, but only to a layer that is thicker than a grain.
        abrupt = all(change[edge - 1] > 2 * walls / size for edge in {start, stop} - {0, size})
        if kind and stop - start < size and (
                abrupt or (not inner and not is_picture and (stop - start) * walls > 2 * size)):
            ends += [start, stop]
            causes.append(f"{stop - start} {kind} "
                          + ("inside" if inner else "at the end" if start else "at the start"))
    # Several inside are a pattern, such as rows of pillars.
    if inner_gaps > 1:
        return 0, size, ""
    first, end = max(zip(ends[::2], [*ends[1::2], size]), key=lambda pair: pair[1] - pair[0])
    return first, end, ", and ".join(causes)


def crop_blank_slices(image: Image, crop_start: Sequence[int], plug_axis: int | None) -> None:
    """Beside a plug, only the slices across its axis count. A picture's solid rows are the walls
    of its channel."""
    causes, starts, sizes, parts = [], [], [], []
    is_picture = 1 in image.dims
    kept_share, walls = 1.0, 0.0
    for axis, (porosity, change) in enumerate(profiles(image)):
        first, end, cause = 0, len(porosity), ""
        if plug_axis in (None, axis):
            first, end, cause = find_rock(porosity, change, not is_picture and (
                image.sample_share == 1 or plug_axis is not None), is_picture)
        parts.append(slice(first, end))
        kept_share *= (kept := (end - first) / len(porosity))
        walls += change[first:max(end - 1, first)].sum() * kept
        causes += [f"{cause} of {'xyz'[axis]}"] * bool(cause)
        # The flag counts the file's own voxels.
        scale = image.stored_per_cube[axis]
        starts.append(crop_start[axis] + (start := math.ceil(scale * first - 1e-6)))
        sizes.append(int(scale * end + 1e-6) - start)
    if not causes or walls / (2 if is_picture else 3) <= LEAST_WALLS * kept_share:
        return
    finding = ("has blank slices, as padding, air or a container's walls would be: "
               f"{'; '.join(causes)}.")
    crop = f"-crop '({' '.join(map(str, starts + sizes))})'"
    # A gap inside may be a fracture, and a marked outside cannot be counted again.
    if "inside" in finding or image.sample_share < 1:
        raise BadInput(f"{image.file}: {finding} If they are no part of the sample, give {crop}. "
                       "If they are, give -asIs.")
    print(f"{image.file} {finding} They are left out, as by {crop}; -asIs keeps them.")
    image.codes = np.ascontiguousarray(image.codes[tuple(parts[::-1])])
