"""What ImageJ, OME or tifffile say in a TIFF's first page: how the pages make up a volume, and
the sides of its voxels."""
from __future__ import annotations

import json
import math
from typing import Any
from xml.etree import ElementTree

from ..lengths import metres_in
from .request import ALL, Request
from .volume import Fault, Samples, is_measured

INCH = metres_in("inch")


def count_of(key: str, entries: dict[str, str]) -> int:
    if not 1 <= float(entries.get(key, 1)) <= 1e7:
        raise Fault(f"has a damaged description, with '{key}={entries[key]}'. Export it again.")
    return int(float(entries.get(key, 1)))


class Description:
    def __init__(self, page: Any, request: Request):
        self.request = request
        # The numbers of channels, slices and frames, and their order from the fastest
        self.counts, self.order = dict(C=1, Z=1, T=1), "CZT"
        # A value is the offset plus the slope times the stored one.
        self.slope, self.offset = 1.0, 0.0
        # Each tag is a fraction, which counts the pixels in a unit.
        fractions = [page.tags[code].value if code in page.tags else (0, 1) for code in (282, 283)]
        self.scaled = all(part > 0 for fraction in fractions for part in fraction)
        self.spacing = [fraction[1] / fraction[0] if self.scaled else 0 for fraction in fractions]
        self.spacing.append(0)
        self.unit = {1: 0, 3: 0.01}.get(page.tags[296].value if 296 in page.tags else 2, INCH)
        self.unit = self.unit if self.scaled and self.unit and self.is_measured() else 0

        text = page.description.strip(" \t\r\n\0")
        if text.startswith("ImageJ="):
            self.read_imagej(dict(line.partition("=")[::2] for line in text.splitlines()),
                             page.bitspersample)
        elif ("<Pixels" in text or ":Pixels " in text) and not request.in_series:
            self.read_ome(text, page.samplesperpixel)
        elif text.startswith('{"shape"'):
            self.read_shape(json.loads(text)["shape"], sum(side > 1 for side in page.shape))

    def is_measured(self) -> bool:
        return is_measured(1 / (self.spacing[0] * self.unit))

    def pages(self) -> int:
        return math.prod(self.counts.values())

    def read_imagej(self, entries: dict[str, str], bits: int) -> None:
        self.counts = {letter: count_of(key, entries)
                       for letter, key in zip("CZT", ("channels", "slices", "frames"))}
        if self.pages() == 1:
            self.counts["Z"] = count_of("images", entries)
        self.unit = metres_in(entries.get("unit", "")) * self.scaled
        # ImageJ takes over a screen's or a printer's resolution as if it were the scan's.
        if self.unit == INCH or (self.unit == 0.01 and self.spacing[0] * self.unit < INCH / 71):
            self.unit *= self.is_measured()
        self.spacing = [self.spacing[0] or 1, self.spacing[1] or 1,
                        abs(float(entries.get("spacing", 0)))]
        for axis, key in ((1, "yunit"), (2, "zunit")):
            if self.unit and metres_in(entries.get(key, "")):
                self.spacing[axis] *= metres_in(entries[key]) / self.unit
        # ImageJ leaves out a slice spacing of 1, which is also its value if nobody has set one.
        # It is believed if the pixels are narrower than that, but no more than is likely.
        width = self.spacing[0]
        if self.counts["Z"] > 1 and not self.spacing[2] and abs(width - 1) > 1e-3:
            likely = not self.request.voxel_sides and 0.1 <= width < 1
            self.spacing[2] = 1 if likely else width
            self.request.note("does not say how far apart its slices are. They are taken to be "
                              f"{'one unit' if likely else 'a pixel'} apart; three sides for "
                              "-voxelSize change that.")
        # Function 0 is a straight line. It is how ImageJ stores signed 16-bit values.
        if entries.get("cf") == "0" and bits == 16:
            self.offset, self.slope = float(entries.get("c0", 0)), float(entries.get("c1", 1))
            self.request.note(f"is calibrated. Its values are those that ImageJ shows: "
                              f"{self.offset:g} + {self.slope:g} times the stored ones.")
        elif "cf" in entries:
            self.request.note("has a calibration 'cf', which has no effect. The stored values "
                              "count.")

    def read_ome(self, text: str, samples: int) -> None:
        images = [element.attrib for element in ElementTree.fromstring(text).iter()
                  if element.tag.rpartition("}")[2] == "Pixels"]
        if len(images) != 1:
            raise Fault(f"is an OME-TIFF with {len(images)} images. Export exactly one.")
        pixels = images[0]
        self.counts = {letter: count_of("Size" + letter, pixels) for letter in "CZT"}
        self.counts["C"] = max(self.counts["C"] // samples, 1)
        order = pixels.get("DimensionOrder", "")[2:]
        self.order = order if sorted(order) == sorted(self.order) else self.order
        if float(pixels.get("PhysicalSizeX") or 0) > 0:
            metres = [metres_in(pixels.get(f"PhysicalSize{axis}Unit") or "um") for axis in "XYZ"]
            self.spacing = [float(pixels.get(f"PhysicalSize{axis}") or 0) * (unit or 1)
                            for axis, unit in zip("XYZ", metres)]
            self.unit = float(metres[0] > 0)

    def read_shape(self, shape: list[int], in_page: int) -> None:
        sides = [side for side in shape if side > 1]
        if len(sides) > in_page + 2:
            raise Fault("holds an array of more than four dimensions. Save a single volume.")
        if len(sides) == in_page + 2:
            # The shorter of the two axes is taken for the channels.
            self.order = "CZT" if sides[1] <= sides[0] else "ZCT"
            self.counts.update(C=min(sides[:2]), Z=max(sides[:2]))
        elif len(sides) == in_page + 1:
            self.counts["Z"] = sides[0]

    def chosen_pages(self) -> range:
        """The pages that make up the image."""
        chosen = dict(C=self.request.choose("channel", self.counts["C"]),
                      T=self.request.choose("frame", self.counts["T"]),
                      Z=ALL if self.counts["Z"] > 1 else 0)
        if list(chosen.values()).count(ALL) > 1:
            raise Fault("has slices of its own. Give -channel and -frame a number, and not 'all'.")
        first, step, count, stride = 0, 1, 1, 1
        for letter in self.order:
            if chosen[letter] == ALL:
                step, count = stride, self.counts[letter]
            else:
                first += chosen[letter] * stride
            stride *= self.counts[letter]
        return range(first, first + count * step, step)

    def calibrated(self, values: Samples) -> Samples:
        return values if (self.slope, self.offset) == (1, 0) else self.offset + self.slope * values
