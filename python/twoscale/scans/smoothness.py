"""Checks on the size and the byte order of raw samples. Neighbouring voxels are alike only if
the samples are read in the right way."""
from __future__ import annotations

import math
from typing import Sequence

import numpy as np

from .request import Request
from .volume import Samples, shown_dims

LONGEST_GUESS = 20000
# In a rock, neighbours along y and z differ by at most this many times those along x, even if
# its slices are thick.
MOST_ANISOTROPY = 3
# A guessed size is believed only if its roughness is below this share of that of the given size,
# or of noise. A share nearer 1 would find more wrong sizes, but also raise more false alarms.
SMOOTHER_SHARE = 0.7


class Window:
    """A run of consecutive samples from an image that has so many in all."""

    def __init__(self, samples: Samples, total: int):
        self.samples, self.total = samples, total

    def roughness(self, lag: int) -> float:
        """The mean difference between samples that lie so far apart, over that between random
        pairs; 1 if it cannot be told."""
        reach = len(self.samples) - lag
        if reach <= 0:
            return 1
        # Multiples of large primes scatter the places evenly.
        pairs = np.arange(min(reach, 8000))
        places = pairs * 1000003 % reach
        values = self.samples[places].astype(float)
        near, far = (np.abs(values - self.samples[others]).sum() for others in (
            places + lag, (pairs + 1) * 2654435761 % len(self.samples)))
        return float(near / far) if far > 0 and math.isfinite(near / far) else 1

    def side(self, count: int, stride: int, limit: float) -> int:
        """The least divisor of a count at which the roughness has a minimum below the limit."""
        return next((side for side in range(4, min(count // 2, LONGEST_GUESS) + 1)
                     if count % side == 0 and self.roughness(side * stride) < min(
                         limit, *(self.roughness((side + step) * stride) for step in (-1, 1)))),
                    count)

    def smooth_size(self, rough: float) -> list[int]:
        """A size at which neighbours are far smoother than that; none if there is none."""
        limit = min(MOST_ANISOTROPY * self.roughness(1), SMOOTHER_SHARE * rough)
        nx = max(self.side(self.total, 1, limit), 1)
        ny = max(self.side(self.total // nx, nx, limit), 1)
        dims = [nx, ny, self.total // nx // ny]
        return dims if max(dims) <= LONGEST_GUESS and ny > 1 else []

    def likely_size(self) -> str:
        dims = self.smooth_size(1)
        return f"Its neighbouring voxels agree with {shown_dims(dims)}. " if dims else ""

    def check(self, dims: list[int], request: Request, size_flag: str, order_flag: str) -> None:
        """Doubt them if another size, or swapped bytes, would make a far smoother image."""
        along_x = self.roughness(1)
        # This share leaves a wide margin for the noise of the estimate.
        if self.samples.itemsize > 1 and Window(
                self.samples.byteswap(), self.total).roughness(1) < 0.6 * along_x:
            request.doubt(f"looks like noise, but would not with its bytes swapped. Change "
                          f"{order_flag}.")
            return
        given = max(self.roughness(dims[0]), self.roughness(dims[0] * dims[1]) * (dims[2] > 1))
        # No other size is sought for an image that is nearly as smooth along y and z as along x.
        better = self.smooth_size(given) if given >= 1.5 * along_x and self.total >= 1000 else []
        if better and better[2] >= min(dims[2], 2) and better != dims:
            request.doubt(f"looks scrambled with {size_flag} {shown_dims(dims)}. Its neighbouring "
                          f"voxels agree far better with {shown_dims(better)}. x runs fastest, so "
                          "numpy's shape must be reversed.")


def sizes_that_fit(count: float, given: Sequence[int] | None) -> str:
    """A sentence with a few sizes that have so many bytes, the most cube-like first."""
    tries = []
    for width in (1, 2):
        side = round((count / width) ** (1 / 3))
        tries += [(side, side, width)] * (width * side ** 3 == count)
        tries += [(given[0], given[1], width)] if given else []
    middle = round(count ** (1 / 3))
    tries += [(side, side, 1) for step in range(1000)
              for side in (middle + step, middle - step - 1) if side >= 2]
    found = dict.fromkeys(
        shown_dims([nx, ny, int(count // (width * nx * ny))]) + " at 16 bits" * (width == 2)
        for nx, ny, width in tries if nx * ny and count % (width * nx * ny) == 0
        and 1 <= count / (width * nx * ny) < 1e7)
    return (f"Sizes that fit: {', '.join(list(found)[:5])}." if found else
            "No likely size fits: the file may be truncated, or have a header.")
