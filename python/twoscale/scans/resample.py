"""Merge voxels, make them cubes, and split them."""
from __future__ import annotations

from itertools import product
from typing import Iterator

import numpy as np

from ..command import warn
from ..limits import check_memory
from .image import FLUID1, FLUID2, SOLID, Image
from .volume import Fault, Samples, Volume, shown_dims


def merged(pages: Iterator[Samples], block: list[int], shape: list[int]) -> Samples:
    """A layer of blocks, each by the majority of its voxels. Its first voxel breaks ties, which
    biases neither way, and its first solid voxel gives the label."""
    kind = np.min_scalar_type(-2 * block[0] * block[1] * block[2])
    solid, fluid1 = np.zeros((2, *shape), kind)
    first = label = np.zeros(shape, "u1")
    for z in range(block[2]):
        page = next(pages)
        for y, x in product(range(block[1]), range(block[0])):
            part = page[y::block[1], x::block[0]][:shape[0], :shape[1]].copy()
            first = part if x == y == z == 0 else first
            label = label + (label < SOLID) * (part - label)
            solid += part >= SOLID
            fluid1 += part == FLUID1
    pores = block[0] * block[1] * block[2] - solid
    is_open = np.where(pores == solid, first < SOLID, pores > solid)
    is_fluid1 = np.where(2 * fluid1 == pores, first == FLUID1, 2 * fluid1 > pores)
    return np.where(is_open, np.where(is_fluid1, FLUID1, FLUID2), label)


def coarsened(pages: Iterator[Samples], volume: Volume, factor: int) -> Samples:
    """All the slices' codes, along the stored axes. Incomplete blocks are cut off."""
    block = volume.block(factor)
    size = [side // merge for side, merge in zip(volume.size, block)]
    if any(side > 1 and coarse < 2 for side, coarse in zip(volume.size, size)):
        raise Fault(f"has the size {shown_dims(volume.size)}, too small for -coarsen {factor}.")
    if (used := [side * merge for side, merge in zip(size, block)]) != volume.size:
        warn(f"-coarsen keeps the first {shown_dims(used)} of {shown_dims(volume.size)} voxels.")
    codes = np.empty(size[::-1], "u1")
    for layer in codes:
        layer[:] = next(pages) if max(block) == 1 else merged(pages, block, size[1::-1])
    # The values of the slices that are cut off still count in the checks.
    for _ in pages:
        pass
    return codes


def in_cubes(grid: Samples, volume: Volume, coarsening: int) -> Samples:
    """Turn a grid of blocks, whose rows are already in order, into cubes along the image's axes.
    Each cube takes the value at its centre."""
    for axis, count in enumerate(volume.cubes(coarsening)):
        if count != (side := grid.shape[2 - axis]):
            places = ((np.arange(count) + 0.5) * side / count).astype(int)
            grid = grid.take(side - 1 - places[::-1] if volume.backwards[axis] and axis != 1
                             else places, 2 - axis)
    grid = np.flip(grid, [2 - axis for axis in (0, 2) if volume.backwards[axis]])
    return np.ascontiguousarray(grid.transpose([2 - axis for axis in volume.axes[::-1]]))


def refine(image: Image, factor: int) -> None:
    axes = [axis for axis in range(3) if image.codes.shape[axis] > 1]
    check_memory(image.file, "the image after -refine", 3 * image.codes.size * factor ** len(axes))
    for axis in axes[::-1]:
        image.codes = image.codes.repeat(factor, axis)
    image.voxel_size /= factor
