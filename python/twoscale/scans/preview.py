"""The three middle slices of a scan as it has been understood, side by side."""
from __future__ import annotations

import math
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from .image import FLUID1, FLUID2, SOLID
from .volume import Samples

ROCK, PORE, WATER, CLOSED, UNRESOLVED, PAPER, INK = range(7)
PALETTE = [217, 212, 199, 30, 40, 70, 0, 114, 178, 213, 94, 0, 158, 202, 225, 255, 255, 255, 0, 0,
           0]
# In pixels
LONGEST_SIDE, GAP = 440, 30


def middle_slices(codes: Samples) -> dict[str, Samples]:
    """By the names of the axes that point to the right and upwards."""
    slices = {names: codes.take(codes.shape[axis] // 2, axis)
              for axis, names in enumerate(("xy", "xz", "yz"))}
    return {names: one for names, one in slices.items() if min(one.shape) > 1}


def letter(name: str) -> Image.Image:
    small = Image.new("P", (7, 12), PAPER)
    ImageDraw.Draw(small).text((0, 0), name, INK)
    return small.resize((14, 24))


def write_preview(file: Path, before: dict[str, Samples], after: dict[str, Samples],
                  unresolved: int | None) -> None:
    """From the slices before and after the closed pores were dropped."""
    zoom = LONGEST_SIDE * (2 if len(before) == 1 else 1) / max(
        side for one in before.values() for side in one.shape)
    views = {}
    for names, codes in before.items():
        colours = np.select([(codes < SOLID) & (after[names] >= SOLID), codes == FLUID2,
                             codes == FLUID1, codes == (unresolved or -1)],
                            [CLOSED, PORE, WATER, UNRESOLVED], ROCK)
        views[names] = Image.fromarray(colours[::-1].astype("u1")).convert("P").resize(
            [math.ceil(side * (int(zoom) or zoom)) for side in codes.shape[::-1]])
    canvas = Image.new("P", (sum(view.width + GAP for view in views.values()) + GAP,
                             max(view.height for view in views.values()) + 2 * GAP), PAPER)
    left, bottom = GAP, canvas.height - GAP
    for names, view in views.items():
        canvas.paste(view, (left, bottom - view.height))
        canvas.paste(letter(names[1]), (left - 18, bottom - view.height))
        canvas.paste(letter(names[0]), (left + view.width - 14, bottom + 2))
        left += view.width + GAP
    canvas.putpalette(PALETTE)
    file.parent.mkdir(parents=True, exist_ok=True)
    canvas.save(file, compress_level=1)
