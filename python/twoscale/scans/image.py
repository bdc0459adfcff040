"""A segmented scan, with a byte for each voxel."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Sequence

import numpy as np

from ..command import BadInput
from .volume import Samples

# A voxel's code. The solid has SOLID if it has no label, and else FIRST_LABEL or more.
FLUID2, FLUID1, SOLID, FIRST_LABEL = range(4)


@dataclass
class Image:
    # The scan's name, for messages
    file: str
    # Indexed [z, y, x]. An axis with one voxel is the empty one of a 2-D case.
    codes: Samples
    # In metres
    voxel_size: float
    # The solid's values in the scan, in the order of their codes
    labels: list[int] = field(default_factory=list)
    # The share of the box that lies inside the sample. The rest is solid.
    sample_share: float = 1
    # How many of the file's voxels lie along each side of one of these
    stored_per_cube: Sequence[float] = (1, 1, 1)
    # Whether it repeats along all axes. If not, its sides are mirror planes.
    periodic: bool = False

    @property
    def dims(self) -> list[int]:
        return list(self.codes.shape[::-1])

    def sample_volume(self) -> float:
        """In voxels"""
        return self.sample_share * self.codes.size

    def count_pores(self) -> int:
        return sum(np.count_nonzero(layer < SOLID) for layer in self.codes)

    def along(self, axis: int) -> Samples:
        """A view that is indexed by this axis, then the one before it, then the one after it."""
        return self.codes.transpose([2 - (axis + step) % 3 for step in (0, 2, 1)])


def require_label(file: str, labels: Sequence[int], label: object, flags: str) -> None:
    if label not in labels:
        raise BadInput(f"{file}: has no solid with the label {label}, which {flags} names. " + (
            f"The solid's labels are {', '.join(map(str, labels))}." if labels else
            "Give a scan with labels, and -poreValue."))
