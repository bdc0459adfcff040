"""Take the slices of an array that a library holds in a file."""
from __future__ import annotations

from typing import Any, Sequence

import numpy as np

from .request import ALL, Request
from .volume import Fault, Samples, Volume


def choose(shapes: dict[str, Sequence[int]], wanted: str | None) -> str:
    """The name of the array that is the image."""
    ranks = {name: sum(side > 1 for side in shape) for name, shape in shapes.items()}
    names = ([name for name in shapes if ranks[name] > 2]
             or [name for name in shapes if ranks[name] == 2])
    if wanted:
        names = [name for name in shapes if name.strip("/") == wanted.strip("/")]
    if len(names) != 1:
        known = ", ".join(f"{name} {tuple(shapes[name])}" for name in list(shapes)[:20])
        raise Fault(f"has no array '{wanted}'. It holds: {known}." if wanted else
                    f"holds several arrays: {known}. Choose one with -dataset." if names else
                    f"holds no array of two or three dimensions, but: {known or 'nothing'}.")
    return names[0]


class Slicer:
    """Reads some slices at a time."""

    # The most bytes of such a block
    BLOCK = 64e6

    def __init__(self, array: Any, request: Request, chunks: Sequence[int] | None = None):
        self.array, shape = array, array.shape
        self.axes = [axis for axis, side in enumerate(shape) if side > 1 or len(shape) < 4]
        if not 2 <= len(self.axes) <= 4 or np.dtype(array.dtype).kind not in "buif":
            raise Fault(f"holds an array of {array.dtype} with the shape {tuple(shape)}. Save "
                        "numbers, in two or three dimensions.")
        self.index: list[slice | int] = [slice(None) if axis in self.axes else 0
                                         for axis in range(len(shape))]
        if len(self.axes) == 4:
            # Channels are the first or the last of four axes, whichever is shorter.
            channels = min(self.axes[-1], self.axes[0], key=lambda axis: int(shape[axis]))
            self.axes.remove(channels)
            self.index[channels] = request.choose("channel", shape[channels])
            if self.index[channels] == ALL:
                raise Fault("has slices of its own. Give -channel a number, and not 'all'.")
        self.size = ([int(shape[axis]) for axis in self.axes[::-1]] + [1])[:3]
        fitting = self.BLOCK / max(np.dtype(array.dtype).itemsize * self.size[0] * self.size[1], 1)
        self.depth = max(int(min(chunks[self.axes[0]], fitting)), 1) if chunks else 1
        self.held: tuple[int, Samples] | None = None

    def page(self, z: int) -> Samples:
        first = z - z % self.depth
        if self.held is None or self.held[0] != first:
            if len(self.axes) == 3:
                self.index[self.axes[0]] = slice(first, first + self.depth)
            self.held = None
            block = np.asarray(self.array[tuple(self.index)])
            self.held = first, block.reshape(-1, self.size[1], self.size[0])
        return np.asarray(self.held[1][z - first])

    def volume(self) -> Volume:
        return Volume(self.size, self.page)
