"""What a reader gives: an image's size, how it lies, and a way to its slices."""
from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any, Callable, Sequence

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[Any]


class Fault(Exception):
    """What is wrong with the file that is being read. The message is put after its name."""


def shown_dims(dims: Sequence[int]) -> str:
    return "(" + " ".join(map(str, dims)) + ")"


def check_size(dims: Sequence[int]) -> None:
    if min(dims) < 1 or max(dims) > 1e7:
        raise Fault(f"has the size {shown_dims(dims)}. Each side must be from 1 to 10 million "
                    "voxels.")


@dataclass
class Volume:
    """The stored axes are the file's, with x running fastest. The image's axes are the case's."""
    stored: list[int]
    # The values of a stored slice, indexed [y, x]
    page: Callable[[int], Samples]
    # A voxel's sides along the stored axes, or 0; and the metres in their unit, or 0
    spacing: list[float] = field(default_factory=lambda: [0.0] * 3)
    unit: float = 0
    # Whether the first row is the top
    picture: bool = False
    # For each axis of the image its stored axis, and for each stored axis whether it runs backwards
    axes: list[int] = field(default_factory=lambda: [0, 1, 2])
    backwards: list[bool] = field(default_factory=lambda: [False] * 3)

    def __post_init__(self) -> None:
        check_size(self.stored)
        # The part that is kept, along the stored axes
        self.start, self.size = [0, 0, 0], list(self.stored)

    def along_image(self, values: Sequence[Any]) -> list[Any]:
        return [values[axis] for axis in self.axes]

    def is_turned(self) -> bool:
        return self.axes != [0, 1, 2] or any(self.backwards)

    def crop(self, first: Sequence[int], count: Sequence[int]) -> bool:
        """Keep a box along the image's axes. Returns whether it lies inside the image."""
        if not all(0 <= low < low + length <= side
                   for low, length, side in zip(first, count, self.along_image(self.size))):
            return False
        for axis, low, length in zip(self.axes, first, count):
            self.start[axis] += self.size[axis] - low - length if self.backwards[axis] else low
            self.size[axis] = length
        return True

    def orient_by_tag(self, tag: int) -> None:
        """Take the orientation of TIFF and Exif, from 1 to 8."""
        self.axes = [1, 0, 2] if tag in (5, 6, 7, 8) else [0, 1, 2]
        self.backwards[self.axes[0]] = tag in (2, 3, 6, 7)
        self.backwards[self.axes[1]] = tag in (3, 4, 7, 8)

    def orient(self, directions: Samples) -> bool:
        """Take a row with the direction in space of each stored axis. Returns False, and changes
        nothing, if they are oblique by more than the rounding in a header explains."""
        along = np.abs(directions).argmax(1)
        leading = directions[range(3), along]
        if len(set(along)) < 3 or not np.all(
                np.abs(leading) > 0.9999 * np.linalg.norm(directions, axis=1)):
            return False
        self.axes, self.backwards = np.argsort(along).tolist(), (leading < 0).tolist()
        return True

    def set_resolution(self, along_x: float, along_y: float) -> None:
        """Take a picture's pixels per metre."""
        if along_x > 0 and along_y > 0:
            self.spacing[:2], self.unit = [1 / along_x, 1 / along_y], float(is_measured(along_x))

    def shortest_side(self) -> float:
        return min((side for side, count in zip(self.spacing, self.size) if count > 1),
                   default=self.spacing[0])

    def block(self, coarsening: int) -> list[int]:
        """The voxels that -coarsen merges along each stored axis."""
        return [max(int(coarsening * self.shortest_side() / side + 1e-6), 1) if count > 1 else 1
                for side, count in zip(self.spacing, self.size)]

    def cubes(self, coarsening: int) -> list[int]:
        """The number of cubes that the kept part gives along each stored axis."""
        cube = coarsening * self.shortest_side()
        return [max(int((count - count % merged) * side / cube + 0.5), 1) if count > 1 else 1
                for side, count, merged in zip(self.spacing, self.size, self.block(coarsening))]

    def kept_page(self, z: int) -> Samples:
        """A slice of the kept part, with its rows in the image's order."""
        rows = self.page(self.start[2] + z)[self.start[1]:, self.start[0]:]
        return rows[:self.size[1], :self.size[0]][::-1 if self.backwards[1] else 1]


def is_measured(per_metre: float) -> bool:
    """Programs write a default resolution that says nothing of the scan. Any in the range of
    screens is taken for one, and so is a printer's multiple of 25 or 12 dots per inch."""
    per_inch = 0.0254 * per_metre
    return per_inch >= 2500 or (per_inch >= 130 and all(
        abs(math.remainder(per_inch, step)) >= 0.1 for step in (25, 12)))
