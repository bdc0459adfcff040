"""What a reader of arrays gives: an image's size and metadata, and a way to its slices."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from .command import BadInput

Samples = NDArray[Any]


@dataclass
class Page:
    """A slice, indexed [y, x] or [y, x, sample]."""
    samples: Samples
    # Whether the samples of a pixel are its colours and opacity, and not channels
    coloured: bool = False
    palette: bytes = b""


@dataclass
class Volume:
    """Sizes, spacings and directions are those of the stored axes, the fastest first."""
    size: Sequence[int]
    # From the channel or frame, and the slice
    page: Callable[[int, int], Page]
    spacing: Sequence[float] = (0, 0, 0)
    unit: str = ""
    directions: Samples = field(default_factory=lambda: np.eye(3))
    channels: int = 1
    frames: int = 1
    picture: bool = False
    orientation: int = 1


def choose(shapes: dict[str, Sequence[int]], wanted: str) -> str:
    """The name of the array that is the image."""
    ranks = {name: sum(side > 1 for side in shape) for name, shape in shapes.items()}
    names = ([name for name in shapes if ranks[name] > 2]
             or [name for name in shapes if ranks[name] == 2])
    if wanted:
        names = [name for name in shapes if name.strip("/") == wanted.strip("/")]
    if len(names) != 1:
        known = ", ".join(f"{name} {tuple(shapes[name])}" for name in list(shapes)[:20])
        raise BadInput(f"has no array '{wanted}'. It holds: {known}." if wanted else
                       f"holds several arrays: {known}. Choose one with -dataset." if names else
                       f"holds no array of two or three dimensions, but: {known or 'nothing'}.")
    return names[0]


class Slicer:
    """Reads an array that lies in a file, some slices at a time."""

    # The most bytes of such a block
    BLOCK = 64e6

    def __init__(self, array: Any, chunks: Sequence[int] | None = None):
        self.array, shape = array, array.shape
        self.axes = [axis for axis, side in enumerate(shape) if side > 1 or len(shape) < 4]
        if not 2 <= len(self.axes) <= 4 or np.dtype(array.dtype).kind not in "buif":
            raise BadInput(f"holds an array of {array.dtype} with the shape {tuple(shape)}. "
                           "Save numbers, in two or three dimensions.")
        # Channels are the first or the last of four axes, whichever is shorter.
        self.channel = None
        if len(self.axes) == 4:
            self.channel = min(self.axes[-1], self.axes[0], key=lambda axis: int(shape[axis]))
            self.axes.remove(self.channel)
        self.size = ([int(shape[axis]) for axis in self.axes[::-1]] + [1])[:3]
        fitting = self.BLOCK / max(np.dtype(array.dtype).itemsize * self.size[0] * self.size[1], 1)
        self.depth = max(int(min(chunks[self.axes[0]], fitting)), 1) if chunks else 1
        self.held: tuple[int, int, Samples] | None = None

    def page(self, channel: int, z: int) -> Page:
        first = z - z % self.depth
        if self.held is None or self.held[:2] != (channel, first):
            index: list[slice | int] = [
                slice(None) if axis in self.axes else channel * (axis == self.channel)
                for axis in range(len(self.array.shape))]
            if len(self.axes) == 3:
                index[self.axes[0]] = slice(first, first + self.depth)
            self.held = None
            block = np.asarray(self.array[tuple(index)])
            self.held = channel, first, block.reshape(-1, self.size[1], self.size[0])
        return Page(self.held[2][z - first])

    def volume(self) -> Volume:
        return Volume(self.size, self.page,
                      channels=1 if self.channel is None else self.array.shape[self.channel])
