"""An evenly spaced sample of a scan's values, for messages and for a threshold."""
from __future__ import annotations

import math
from typing import Sequence

import numpy as np

from .pixels import FIRST_COLOUR, WEIGHTS, shown_value
from .volume import Samples


class Survey:
    def __init__(self, size: Sequence[int], left_out: Sequence[int]):
        # A million values are ample for a threshold, and quick to sort. The stride shares no
        # factor with the width, so that it visits all columns.
        self.stride = math.prod(size) // 10 ** 6 + 1
        while math.gcd(self.stride, size[0]) > 1:
            self.stride += 1
        self.left_out, self.next = left_out, 0
        self.parts: list[Samples] = []

    def take(self, page: Samples) -> None:
        self.parts.append(page.flat[self.next::self.stride])
        self.next = (self.next - page.size) % self.stride

    def values(self) -> Samples:
        values = np.concatenate(self.parts).astype(float)
        return np.asarray(values[np.isfinite(values) & ~np.isin(values, self.left_out)])

    def otsu(self) -> float:
        """The threshold that parts the values into the two most distinct classes (Otsu 1979). It
        lies midway between the classes."""
        values = self.values()
        coloured = (values >= FIRST_COLOUR) & (values < FIRST_COLOUR + (1 << 24))
        values[coloured] = (values[coloured, None] // (65536, 256, 1) % 256) @ np.array(WEIGHTS)
        levels, counts = np.unique(values, return_counts=True)
        if len(levels) < 2:
            return float(levels.sum())
        below, sums = np.cumsum(counts)[:-1], np.cumsum(levels * counts)[:-1]
        above = len(values) - below
        best = np.argmax(below * above * (sums / below - (values.sum() - sums) / above) ** 2)
        return float(levels[best] + levels[best + 1]) / 2


def describe_values(values: Samples) -> str:
    """A sentence that lists the values, or gives their range if they are many."""
    values = np.unique(values[~np.isnan(values)])
    if len(values) > 16:
        return (f"The image holds {len(values)} values from {shown_value(values[0])} to "
                f"{shown_value(values[-1])}.")
    return f"The image holds the values {', '.join(map(shown_value, values))}."
