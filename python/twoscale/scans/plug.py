"""The cylinder of rock in the scan of a core plug. Air or a sleeve surrounds it, and looks the
same in all slices. A place in the cross-section is a complex number."""
from __future__ import annotations

import math

import numpy as np

from ..command import BadInput
from .image import SOLID, Image
from .volume import Samples

ROUNDING = 1e-7


def enclosing_circle(points: list[complex],
                     on_it: tuple[complex, ...] = ()) -> tuple[complex, float]:
    """The centre and radius, by Welzl's algorithm: a point outside the smallest circle of those
    before it lies on the smallest circle that includes it too."""
    centre = sum(on_it) / max(len(on_it), 1)
    if len(on_it) == 3:
        p, q = on_it[1] - on_it[0], on_it[2] - on_it[0]
        area = (p.conjugate() * q).imag or 1e-300
        centre = on_it[0] + (abs(p) ** 2 * q - abs(q) ** 2 * p) / (2j * area)
    radius = abs(on_it[0] - centre) if on_it else -1
    for i, point in enumerate(points if len(on_it) < 3 else []):
        if abs(point - centre) > radius + ROUNDING:
            centre, radius = enclosing_circle(points[:i], (*on_it, point))
    return centre, radius


class Plug:
    def __init__(self, image: Image, axis: int):
        self.image, self.axis, self.columns = image, axis, image.along(axis)
        self.outside_is_open = bool(image.codes[0, 0, 0] < SOLID)
        self.centre, self.radius = 0j, math.inf
        # The share of the cross-section within the box round the sample, or 1 if that touches a
        # side
        self.box_share = 1.0
        # The share of the cross-section whose columns differ from the outside somewhere
        self.covered = 0.0
        nv, nu = self.columns.shape[1:]
        self.has_outside = min(nu, nv) > 1 and bool(np.all(
            (self.columns[:, ::nv - 1, ::nu - 1] < SOLID) == self.outside_is_open))
        if not self.has_outside:
            return
        extreme = self.columns.max(0) if self.outside_is_open else self.columns.min(0)
        sample = (extreme < SOLID) != self.outside_is_open
        self.covered = float(sample.mean())
        rows = np.flatnonzero(sample.any(1))
        self.has_outside = len(rows) > 0
        if not self.has_outside:
            return
        # In each row, only the first and the last column of the sample can lie on the circle.
        first, last = sample[rows].argmax(1), nu - 1 - sample[rows, ::-1].argmax(1)
        if first.min() > 0 and last.max() < nu - 1 and rows[0] > 0 and rows[-1] < nv - 1:
            self.box_share = (last.max() - first.min() + 1) * (rows[-1] - rows[0] + 1) / nu / nv
        # The search takes linear time on average if the points are shuffled.
        rim = np.random.default_rng(0).permutation(np.append(first + 1j * rows, last + 1j * rows))
        self.centre, self.radius = enclosing_circle(rim.tolist())

    def inside(self) -> Samples:
        v, u = np.ogrid[:self.columns.shape[1], :self.columns.shape[2]]
        return np.asarray(np.hypot(u - self.centre.real, v - self.centre.imag)
                          <= self.radius + ROUNDING)

    def is_likely(self) -> bool:
        """Whether the image looks like rock with an empty margin, round or not."""
        if not self.has_outside or (len(self.columns) == 1 and not self.outside_is_open):
            return False
        share = min(self.inside().mean(), self.box_share if self.outside_is_open else 1)
        # A circle that just fits a square covers pi/4. A far larger one leaves too little margin
        # to tell it from chance.
        if share > (1 if self.box_share < 1 and self.outside_is_open else 0.9):
            return False
        # Nearly every column of a rock meets both grains and pores. Those of tubes or rods do not.
        # A small picture may have an empty margin by chance.
        if self.covered < 0.7 * share if len(self.columns) > 1 else self.radius < 24:
            return False
        if self.radius > 0.75 * min(self.columns.shape[1:]):
            return False
        # Rock has many grains and pores along its diameter, whereas a line through a tube or a
        # sphere changes phase only twice.
        diameters = self.columns[(len(self.columns) - 1) * np.arange(8) // 7,
                                 np.clip(int(self.centre.imag), 0, self.columns.shape[1] - 1)]
        changes = np.count_nonzero(np.diff(diameters < SOLID)) / len(diameters)
        # Rock and packs of grains are less porous than this. A looser structure is more likely a
        # few bodies in open fluid than a plug in air.
        pores = self.image.count_pores() / self.columns.size - self.outside_is_open * (1 - share)
        return bool(changes > 2 and pores / share < 0.65)


def cut_out_plug(image: Image, axis: int, diameter: float | None) -> None:
    """Make all outside the plug solid. One with a given diameter lies about the image's middle."""
    plug = Plug(image, axis)
    if diameter:
        nv, nu = plug.columns.shape[1:]
        plug.centre, plug.radius = complex(nu - 1, nv - 1) / 2, diameter / 2
    elif not plug.has_outside:
        raise BadInput(f"{image.file}: shows no round plug along {'xyz'[axis]}, as its corners are "
                       "not alike through all slices. Check the axis of -plug, or give "
                       "-plugDiameter.")
    inside = plug.inside()
    np.copyto(plug.columns, SOLID, where=~inside)
    image.sample_share = float(inside.mean())
    print(f"The plug is {2 * plug.radius:.4g} voxels across")


def find_plug(image: Image) -> int | None:
    """The axis of a plug: one whose outside is marked, or one that lies in air or in a sleeve"""
    for axis in (2, 1, 0):
        plug = Plug(image, axis)
        if image.sample_share < 1 and plug.has_outside and image.dims[axis] > 1:
            return axis
        if image.sample_share < 1 or not plug.is_likely():
            continue
        rim = "an open rim, as the air" if plug.outside_is_open else "a solid rim, as the sleeve"
        finding = f"has {rim} round a plug along {'xyz'[axis]} would be."
        if image.dims[axis] > 1:
            print(f"{image.file} {finding} It is taken as that plug; -asIs keeps the rim.")
            return axis
        # Pillars fill a rectangle, and a plug's slice a circle.
        if plug.inside().mean() < 0.9 * plug.box_share:
            raise BadInput(f"{image.file}: {finding} Keep a part of the rock with -crop, or the "
                           "rim too with -asIs.")
    return None
