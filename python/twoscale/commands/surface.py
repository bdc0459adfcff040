"""The cell that a case's surface describes, and its voxels. The voxels cost little, so they are the
measure against which a mesh is checked."""
from __future__ import annotations

import json
import math
import shutil
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..command import BadInput
from ..dictionaries import parse, read, shown
from ..lengths import shown_length
from ..scans.image import SOLID, Image
from ..scans.sides import close_sides
from .case import write_template
from .flags import Options, to_float
from .image_case import write_image
from .launch import facts_from, output_of

# A scan of so many pore voxels takes three minutes on one core. A sample is not refined beyond
# that, and a geometry that needs ten times as many to be seen at all is refused.
MOST_PORE_VOXELS = 3e6
# The voxels across the thinnest solid, along a pore, and across the critical throat
VOXELS_PER_THICKNESS, VOXELS_PER_PORE, VOXELS_PER_THROAT = 2, 12, 6


@dataclass
class Measures:
    """Of a mesh or an image"""
    porosity: float
    regions: int
    permeability: list[float]

    def errors(self, reference: Measures) -> tuple[float, float]:
        """The relative ones of the porosity, and of the permeability along the worst axis"""
        return (self.porosity / reference.porosity - 1,
                max((ours / theirs - 1 if theirs else float(ours > 0) for ours, theirs in
                     zip(self.permeability, reference.permeability)), key=abs))

    def excess(self, reference: Measures) -> float:
        """The larger error, over the 1.5 % and 4 % that are allowed"""
        porosity, permeability = self.errors(reference)
        return max(abs(porosity) / 0.015, abs(permeability) / 0.04,
                   1.5 * (self.regions != reference.regions))


@dataclass
class Voxels(Measures):
    # Along the box's longest side, and across the narrowest of the axes' critical throats
    count: int
    throat: float


def limit_of(series: list[Voxels]) -> Voxels:
    """The steps of the voxels add a drag that falls as their size does. Where the last three show
    that rise of the permeability, it is extrapolated. Any other error fades faster."""
    coarse, _, fine = series[-3:]
    share = coarse.count / (fine.count - coarse.count)
    return replace(fine, permeability=[
        last * (last / first) ** share if first < middle < last < 1.5 * first else last
        for first, middle, last in zip(*(one.permeability for one in series[-3:]))])


def permeability_of(case: Path, depth: float | None = None) -> list[float]:
    """The diagonal of the tensor, for a scratch case that has only its mesh or its image"""
    for name in ("controlDict", "fvSchemes", "fvSolution"):
        write_template(case, "cell/system/" + name, libs=None, tolerance=2e-3, krTolerance=None,
                       directions=None)
    if depth:
        write_template(case, "image/constant/transportProperties", mu1=1e-3, mu2=1e-3, sigma=0.03,
                       interfaceModel="noSlip", depth=depth, name1="", name2="")
    list(output_of(["cellStokesFoam"], case))
    file, = case.glob("postProcessing/effectiveTensors/*/effectiveTensors.json")
    return [row[axis] or 0 for axis, row in enumerate(json.loads(file.read_text())["permeability"])]


class Surface:
    def __init__(self, case: Path):
        self.case, self.scratch = case, case / ".draft/check"
        self.file = case / "system/surfaceCellDict"
        facts = facts_from(["surfaceToCell", "-survey"], case)
        self.settings = parse(read(self.file))
        self.kinds: list[str] = facts["kinds"]
        self.span, self.walls = np.array(facts["span"]), np.array(facts["walls"])
        self.side = float(self.span.max())
        self.thickness: float = facts["thickness"]
        self.pore_volume = float(facts["porosity"] * self.span.prod())
        # For each flat wall, the axis that it faces, its place from 0 to 1 and its share of all
        self.planes = np.reshape(facts["planes"], (-1, 3))
        walled = np.array(self.kinds) == "wall"
        self.extruded = (self.walls <= 1e-3 * self.walls.sum()) & ~walled
        self.area = float(self.walls.sum() + 2 * np.sum(walled * self.span.prod() / self.span))
        # The mean length of a line's passage through a pore
        self.pore_length = min(6 * self.pore_volume / (self.area + 1e-300), self.side)
        self.depth = self.number("depth")
        self.flat_axis = int(np.argmin(np.where(self.extruded, self.span, np.inf)))
        if self.depth and not self.extruded.any():
            raise BadInput(f"{self.file}: 'depth' or -depth is for a surface whose sections across "
                           "one axis are all alike, and this one has none. For a floor and a lid, "
                           "give -boundary '(mirror mirror wall)' or the like.")

    def number(self, keyword: str) -> float | None:
        if keyword not in self.settings:
            return None
        if not (value := to_float(self.settings[keyword].split()[-1])) >= 0:
            raise BadInput(f"{self.file}: '{keyword}' must be a number, and not a negative one.")
        return value

    def describe(self) -> str:
        sides = ", ".join(f"{kind} along {axis}" for axis, kind in zip("xyz", self.kinds))
        return (f"The cell measures {' by '.join(map(shown_length, self.span))}. Its sides are "
                f"{sides}" + ("." if "boundary" in self.settings else ", as the surface shows."))

    def dims(self, count: float) -> list[int]:
        dims = [max(round(count * side / self.side), 2) for side in self.span]
        return [1 if self.depth and axis == self.flat_axis else dims[axis] for axis in range(3)]

    def misfit(self, count: int) -> float:
        """How far flat walls and the box's sides lie from a grid's planes, in its spacings"""
        axes, places, shares = self.planes.T
        offsets = places * np.take(self.dims(count), axes.astype(int))
        stretch = np.abs(self.dims(count) / (count * self.span / self.side) - 1)[~self.extruded]
        return float(shares @ np.abs(offsets - np.round(offsets))
                     + np.sum(stretch) * count * self.pore_length / self.side)

    def fitted(self, least: float) -> int:
        """A count along the longest side, a little above the least, that suits the flat walls"""
        first = math.ceil(least - 1e-6)
        return min(range(first, first + first // 5 + 1),
                   key=lambda count: self.misfit(count) + 0.2 * count / first)

    def staircase(self) -> int:
        """If the surface is the skin of some voxels, their number along the longest side"""
        axes, places, shares = self.planes.T
        inner = [np.sort(places[(axes == axis) & (places > 0) & (places < 1)]) for axis in range(3)]
        if shares.sum() < 0.999 or max(map(len, inner)) < 16:
            return 0
        count: int = round(self.side / min(np.diff(one).min() * side for one, side in
                                           zip(inner, self.span) if len(one) > 1))
        fills = sum(map(len, inner)) > 0.7 * np.sum(self.dims(count), where=~self.extruded)
        return count if fills and self.misfit(count) < 0.01 else 0

    def pore_voxels(self, count: float, thin: bool = False) -> float:
        unfolded = 2 ** self.kinds.count("mirror") if "periodic" in self.kinds else 1
        dims = np.where(thin & self.extruded, np.minimum(self.dims(count), 2), self.dims(count))
        # The solid's voxels cost time and memory too.
        return float(max(self.pore_volume / self.span.prod(), 0.05) * np.prod(dims * 1.0)
                     * unfolded)

    def write_image(self, count: int, thin: bool = False) -> dict[str, Any]:
        """Into the scratch case, without its closed pores. Returns what is known of it, which is
        nothing if it does not percolate. A thin one has two voxels along an extrusion, which is
        enough for its permeability."""
        shutil.rmtree(self.scratch, ignore_errors=True)
        dims = [min(n, 2) if thin and alike else n
                for n, alike in zip(self.dims(count), self.extruded)]
        facts_from(["surfaceToCell", "-voxels", shown(dims)], self.case)
        codes = np.fromfile(self.scratch.with_name("voxels.raw"), "u1").reshape(dims[::-1])
        codes *= SOLID
        image = Image(str(self.file), codes, self.side / count)
        close_sides(image, self.kinds)
        write_image(self.scratch, image, Options(unresolved=None, porosity=None, fluid1Value=None),
                    image.count_pores() / image.sample_volume())
        if not image.count_pores():
            return {}
        facts = facts_from(["dropClosedPores", "-sampled"], self.scratch)
        return facts and dict(facts, dims=image.dims, spacing=image.voxel_size,
                              porosity=facts["pores"] / image.sample_volume())

    def voxels(self, count: int, known: Voxels | None = None) -> Voxels | None:
        """None if they do not percolate. A throat that other voxels have resolved is taken over."""
        if not (facts := self.write_image(count, thin=True)):
            return None
        if known and known.throat >= VOXELS_PER_THROAT:
            throat = known.throat * count / known.count
        else:
            throat = min(facts_from(["dropClosedPores", "-sampled", "-throat", axis],
                                    self.scratch)["throat"] for axis in facts["percolates"])
        return Voxels(facts["porosity"], facts["regions"],
                      permeability_of(self.scratch, self.depth), count, throat)

    def least_voxels(self) -> float:
        return max(80, self.side * VOXELS_PER_THICKNESS / self.thickness,
                   self.side * VOXELS_PER_PORE / self.pore_length)

    def refine_voxels(self) -> list[Voxels]:
        """Ever finer ones, until their error is well within what is asked of a mesh"""
        least = self.least_voxels()
        if self.pore_voxels(least) > 10 * MOST_PORE_VOXELS:
            raise BadInput(f"{self.file}: gives a box that is too large for its finest parts. "
                           f"Solid of {shown_length(self.thickness)} and pores of "
                           f"{shown_length(self.pore_length)} need {least:.0f} voxels along its "
                           "longest side. Give a smaller -box, or 'min' and 'max'.")
        found: list[Voxels] = []
        # Where finer voxels cannot be afforded, coarser ones show the error.
        count = least / (1.4 if self.pore_voxels(1.4 * least, True) < MOST_PORE_VOXELS else 2)
        while len(found) < 3 or self.pore_voxels(count, True) < 2 * MOST_PORE_VOXELS:
            if one := self.voxels(fitted := self.fitted(count), found[-1] if found else None):
                found.append(one)
                if len(found) > 2 and one.excess(limit_of(found)) < 0.5 \
                        and one.throat >= VOXELS_PER_THROAT:
                    break
            elif count > 2 * least or self.pore_voxels(count, True) > MOST_PORE_VOXELS:
                raise BadInput(f"{self.file}: gives a pore space that does not percolate: no path "
                               f"wider than {shown_length(self.side / fitted)} leads through it. "
                               "Check -inside and -box, or 'inside', 'min' and 'max'.")
            count = 1.4 * fitted
        return found
