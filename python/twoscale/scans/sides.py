"""The sides of an image. The solvers know an image that is periodic along all axes, and one that
is mirrored along all. Any other is turned into one of those, which has the same flow."""
from __future__ import annotations

from typing import Sequence

import numpy as np

from .image import SOLID, Image


def close_sides(image: Image, boundary: str | Sequence[str]) -> None:
    """A wall becomes a layer of solid outside the sample. Beside periodic sides, a mirror plane
    becomes the image's reflection."""
    kinds = dict(zip((2, 1, 0), [boundary] * 3 if isinstance(boundary, str) else boundary))
    kinds = {axis: kind for axis, kind in kinds.items() if image.codes.shape[axis] > 1}
    image.periodic = "periodic" in kinds.values()
    for axis, kind in kinds.items():
        size, widths = image.codes.shape[axis], np.zeros((3, 2), int)
        if kind == "wall":
            widths[axis] = 1
            image.codes = np.pad(image.codes, widths, constant_values=SOLID)
            image.sample_share *= size / (size + 2)
        elif kind == "mirror" and image.periodic:
            widths[axis] = 0, size
            image.codes = np.pad(image.codes, widths, "symmetric")
