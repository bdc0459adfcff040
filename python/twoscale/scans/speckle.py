"""The single wrong voxels that a plain threshold leaves in a noisy scan."""
from __future__ import annotations

from typing import Iterator

import numpy as np

from .image import SOLID, Image
from .volume import Samples


def surroundings(codes: Samples) -> Iterator[tuple[Samples, list[Samples]]]:
    """A few layers at a time, with their neighbours along x, y and z as they were before the
    caller changed any. Beyond a side, the image is reflected about its last voxel."""
    depth = max(2 ** 20 // codes[0].size, 1)
    axes = [axis for axis in (2, 1, 0) if codes.shape[axis] > 1]
    below = codes[1:2].copy() if len(codes) > 1 else codes
    for first in range(0, len(codes), depth):
        own = codes[first:first + depth]
        above = codes[first + depth:][:1]
        if not len(above):
            above = own[-2:-1] if len(own) > 1 else below
        padded = np.pad(np.concatenate([below, own, above]), [(0, 0), (1, 1), (1, 1)], "reflect")
        below = own[-1:].copy()
        yield own, [padded[tuple(slice(1 + step * (i == axis), side - 1 + step * (i == axis))
                                 for i, side in enumerate(padded.shape))]
                    for axis in axes for step in (-1, 1)]


def per_cent(count: int, image: Image) -> str:
    return f"{100 * count / image.sample_volume():.2g} %"


def is_speckled(image: Image) -> bool:
    count = 0
    for own, neighbours in surroundings(image.codes):
        solid = own >= SOLID
        lone = np.ones_like(solid)
        for other in neighbours:
            lone &= (other >= SOLID) != solid
        count += np.count_nonzero(lone)
    # Segmented scans of sandstones have a tenth of this share or less. A few lone voxels in a
    # small image may be meant.
    return count > max(5e-4 * image.sample_volume(), 10)


def remove_speckle(image: Image) -> None:
    """Turn each voxel that agrees with one of its neighbours at most. A throat that is one voxel
    wide stays open."""
    count = 0
    # The second pass takes what is left of groups of three. More would wear sharp grains down.
    for _ in range(2):
        for own, neighbours in surroundings(image.codes):
            solid = own >= SOLID
            alike = np.zeros_like(own)
            for other in neighbours:
                alike += (other >= SOLID) == solid
            lone = np.unravel_index(np.flatnonzero(alike <= 1), own.shape)
            first, second = (other[lone] for other in neighbours[:2])
            own[lone] = np.where((first >= SOLID) != solid[lone], first, second)
            count += len(first)
    print(f"{count} voxels of speckle have been turned, {per_cent(count, image)} of all. -asIs "
          "keeps them.")
