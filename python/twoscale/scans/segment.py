"""Turn a scan's values into pore and solid, a slice at a time. Only the result is held."""
from __future__ import annotations

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Sequence

import numpy as np

from ..command import warn
from ..limits import check_memory
from .formats import open_scan
from .image import FIRST_LABEL, FLUID1, FLUID2, SOLID, Image
from .pixels import shown_value
from .request import Request
from .resample import coarsened, in_cubes
from .survey import Survey, describe_values
from .volume import Fault, Samples, Volume, shown_dims

# An image with more values than this, beyond those of its pores, is taken for a grey scan. The
# limit leaves room for a rock's minerals, and lies far below the 256 levels of 8 bits.
MOST_LABELS = 16


@dataclass
class Rule:
    """Which values are pore space, and which of those are fluid 1."""
    pore_values: Sequence[int] = ()
    fluid1_values: Sequence[int] = ()
    # Values below it are pore space; or with pore_above, those from it upwards.
    threshold: float | None = None
    pore_above: bool = False
    # A solid with pores too fine to be seen
    unresolved: int | None = None
    # These mark voxels outside the sample, as NaN always does.
    outside_values: Sequence[int] = ()


def equal(page: Samples, value: float) -> Samples:
    return np.asarray(np.isnan(page) if math.isnan(value) else page == value)


class Segmenter:
    def __init__(self, rule: Rule, size: Sequence[int]):
        self.rule, self.survey = rule, Survey(size, rule.outside_values)
        # The code of each value that has been named or met, and the number of its voxels
        self.codes: dict[float, int] = {**dict.fromkeys(rule.pore_values, FLUID2),
                                        **dict.fromkeys(rule.fluid1_values, FLUID1)}
        self.counts: dict[float, int] = dict.fromkeys(self.codes, 0)
        self.labels: list[float] = []
        self.outside = 0
        # For each value, the pixels that have been looked at, and those of them on a slope
        self.slopes: dict[float, Samples] = {}
        self.pixels_to_look_at = 2e7

    def is_grey(self) -> bool:
        return len(self.labels) > MOST_LABELS

    def take(self, page: Samples) -> Samples:
        """The codes of a slice."""
        self.survey.take(page)
        # numpy's own type would be too narrow to tell large labels apart.
        page = page.astype(float) if page.dtype.kind == "f" else page
        outside = [equal(page, value) for value in (
            *self.rule.outside_values, *[math.nan] * (page.dtype.kind == "f"))]
        self.outside += sum(map(np.count_nonzero, outside))
        if self.rule.threshold is None:
            return self.take_labels(page)
        solid = (page >= self.rule.threshold) != self.rule.pore_above
        codes = np.logical_or.reduce([solid, *outside]).view("u1") * np.uint8(SOLID)
        for value, code in self.codes.items():
            codes[named := page == value] = code
            self.counts[value] += np.count_nonzero(named)
        return np.asarray(codes)

    def take_labels(self, page: Samples) -> Samples:
        codes, unknown = np.zeros(page.shape, "u1"), np.ones(page.shape, bool)
        waiting = list(self.codes)
        while unknown.any() and not self.is_grey():
            if not waiting:
                value = float(page.flat[unknown.argmax()])
                self.labels.append(math.nan if math.isnan(value) else value)
                self.codes[self.labels[-1]] = FIRST_LABEL + len(self.labels) - 1
            value = waiting.pop() if waiting else self.labels[-1]
            mask = equal(page, value)
            codes += mask.view("u1") * np.uint8(self.codes[value])
            unknown &= ~mask
            self.counts[value] = self.counts.get(value, 0) + np.count_nonzero(mask)
        if len(self.codes) > 2 and self.pixels_to_look_at > 0 and not self.is_grey():
            self.look_at_edges(page[:int(self.pixels_to_look_at / page.shape[1]) + 3])
        return codes

    def look_at_edges(self, page: Samples) -> None:
        """Nearly every pixel that anti-aliasing or interpolation has made lies on a slope, between
        a lower neighbour and a higher one. A mineral's does not."""
        self.pixels_to_look_at -= page.size
        inner = page[1:-1, 1:-1]
        on_slope = np.logical_or.reduce([
            ((one < inner) & (other > inner)) | ((one > inner) & (other < inner))
            for one, other in (
                (page[1:-1, :-2], page[1:-1, 2:]), (page[:-2, 1:-1], page[2:, 1:-1]))])
        for value in self.codes:
            mask = inner == value
            self.slopes[value] = self.slopes.get(value, 0) + np.array(
                [np.count_nonzero(mask), np.count_nonzero(mask & on_slope)])

    def describe(self) -> str:
        return describe_values(np.append(self.survey.values(), [
            value for value, count in self.counts.items() if count and not self.is_grey()]))

    def advise_threshold(self) -> str:
        return (f" Give -threshold {self.survey.otsu():g}, which is what '-threshold otsu' finds; "
                "add -poreAbove if the pores are the bright part.")

    def check_values(self) -> None:
        rule = self.rule
        if self.is_grey():
            raise Fault("is not segmented, or has soft edges. " + self.describe()
                        + self.advise_threshold())
        if rule.threshold is None and not rule.pore_values:
            raise Fault("needs -poreValue or -threshold, to tell pore from solid. "
                        + self.describe())
        for flag, values in (("-poreValue", rule.pore_values), ("-fluid1Value", rule.fluid1_values),
                             ("-unresolved label", {rule.unresolved} - {None})):
            for value in values:
                if value is not None and not self.counts.get(value):
                    raise Fault("has no pore space: it " * (values == [value] == rule.pore_values)
                                + f"has no voxel with the {flag} {shown_value(value)}. "
                                f"{self.describe()} Give one of them, or -threshold.")
        if rule.outside_values and not self.outside:
            raise Fault("has no voxel with the -outsideValue. " + self.describe())

    def check_edges(self, request: Request) -> None:
        # Up to five labels that are scattered at random stay below this share.
        soft = sorted(value for value, (seen, on_slope) in self.slopes.items()
                      if on_slope > 0.7 * seen)
        # A user who has named such a value as pore space or unresolved has decided.
        if not soft or any(self.codes[value] < SOLID or value == self.rule.unresolved
                           for value in soft):
            return
        finding = (f"has soft edges: {', '.join(map(shown_value, soft))} lie only between other "
                   "values, and would count as solid.")
        # One or two such values may be real coatings. More are taken for smoothing.
        if len(soft) > 2:
            raise Fault(finding + self.advise_threshold())
        request.doubt(finding + " That is right for a coating. If they come from smoothing, give "
                      "-threshold in place of -poreValue.")

    def check_image(self, image: Image, coarsening: int) -> None:
        pores = image.count_pores()
        # An image of two fluids needs no solid, as drops that are held in place resist the flow.
        if pores == 0 or (pores == image.codes.size and not self.rule.fluid1_values):
            raise Fault(f"has no {'solid' if pores else 'pore space'} with this -poreValue or "
                        f"-threshold{', after -coarsen' * (coarsening > 1)}. {self.describe()}"
                        + ("" if self.rule.threshold is None else self.advise_threshold()))
        if image.dims.count(1) > 1:
            raise Fault(f"has the size {shown_dims(image.dims)}. At least two sides must be longer "
                        "than one voxel.")
        if self.outside and not self.rule.outside_values:
            warn(f"{image.file} holds NaN or a mask, which is taken to lie outside the sample.")


def check_capacity(request: Request, volume: Volume, coarsening: int) -> None:
    """A voxel takes a byte for its code, and up to two while it is turned or its pores are
    labelled. A slice is held as stored, and as numbers of 8 bytes."""
    kept = max(math.prod(volume.size) / math.prod(volume.block(coarsening)),
               math.prod(volume.cubes(coarsening)))
    check_memory(request.files[0], f"{shown_dims(volume.size)} voxels",
                 3 * kept + 8 * volume.stored[0] * volume.stored[1])


def otsu_threshold(request: Request, rule: Rule) -> float:
    """This takes a pass of its own through the scan."""
    with replace(request, by_brightness=True, quiet=True, noted=set()) as own, \
            own.reading(Path(request.files[0])):
        volume = open_scan(own)
        survey = Survey(volume.size, rule.outside_values)
        for z in range(volume.size[2]):
            survey.take(volume.kept_page(z))
    print(f"Otsu's threshold is {(threshold := survey.otsu()):.10g}")
    return threshold


def segmented(request: Request, rule: Rule, coarsening: int) -> Image:
    """Read, segment and coarsen a scan, into cubic voxels."""
    request.by_brightness = rule.threshold is not None
    request.labels = [*rule.pore_values, *rule.fluid1_values]
    with request, request.reading(Path(request.files[0])):
        if request.dims and not request.crop:
            check_capacity(request, Volume(request.dims, np.zeros, [1, 1, 1]), coarsening)
        volume = open_scan(request)
        if not volume.unit:
            raise Fault("does not give the size of its voxels with a unit. Add -voxelSize, such as "
                        "5.3um.")
        check_capacity(request, volume, coarsening)
        segmenter = Segmenter(rule, volume.size)
        codes = coarsened((segmenter.take(volume.kept_page(z)) for z in range(volume.size[2])),
                          volume, coarsening)
        for what in ("channel", "frame"):
            if getattr(request, what) and what not in request.chosen:
                request.note(f"has no {what}s, so -{what} has no effect.")
        segmenter.check_values()
        segmenter.check_edges(request)
        used = [side - side % merged for side, merged in zip(volume.size, volume.block(coarsening))]
        image = Image(
            request.files[0], in_cubes(codes, volume, coarsening),
            volume.unit * volume.shortest_side() * coarsening,
            [round(value) if abs(value) < 2 ** 31 else -1 for value in segmenter.labels],
            1 - segmenter.outside / math.prod(volume.size),
            volume.along_image([side / cubes
                                for side, cubes in zip(used, volume.cubes(coarsening))]))
        segmenter.check_image(image, coarsening)
        return image
