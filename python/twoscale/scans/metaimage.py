"""MetaImage (.mhd and .mha), with the commands that poreFoam and pnextract add to its header."""
from __future__ import annotations

import math
import os
import re
from functools import lru_cache
from pathlib import Path
from typing import Callable

import numpy as np

from ..lengths import metres_in
from .raw import Stored, beside, inflated, parsed, start_of
from .request import Request
from .volume import Fault, Samples, Volume, check_size

TYPES = dict(uchar="u1", char="i1", ushort="u2", short="i2", uint="u4", int="i4", ulong="u4",
             long="i4", ulong_long="u8", long_long="i8", float="f4", double="f8")
# These commands leave the image as it is. They set what pnextract writes, and how it finds pores.
HARMLESS = ("|info|offset|outputformat|defaultimageformat|minrpore|medialsurfacesettings|title"
            "|overwrite|write.*")


class Header:
    def __init__(self, file: Path):
        self.file = file
        self.entries: dict[str, str] = {}
        # The lines without an equals sign that follow 'ElementDataFile'
        self.other_lines: list[str] = []
        with file.open("rb") as stream:
            while not self.is_local() and (data := stream.readline(5000)):
                if b"\0" in data:
                    raise Fault("is not a plain text header. Save it as UTF-8.")
                line = os.fsdecode(data).lstrip("\ufeff").strip()
                if not line or (not self.is_list() and line.startswith(("#", "//"))):
                    continue
                if "=" in line and not self.is_list():
                    name, value = line.split("=", 1)
                    self.entries[name.strip().lower()] = value.strip()
                elif "elementdatafile" in self.entries:
                    self.other_lines.append(line)
            self.length = stream.tell()

    def text(self, name: str, default: str = "") -> str:
        if not (value := self.entries.get(name.lower()) or default):
            raise Fault(f"'{name}' is missing. Add a line '{name} = ...'.")
        return value

    def flag(self, name: str, default: bool = False) -> bool:
        first = self.text(name, str(default))[0].lower()
        if first not in "t1f0":
            raise Fault(f"'{name}' must be True or False.")
        return first in "t1"

    def numbers(self, name: str, default: str = "") -> list[float]:
        if not (values := as_numbers(self.text(name, default).split("//")[0])):
            raise Fault(f"'{name}' must hold numbers with decimal points, separated by spaces.")
        return values

    def is_local(self) -> bool:
        return self.text("ElementDataFile", "none").lower() == "local"

    def is_list(self) -> bool:
        return self.text("ElementDataFile", "none").split()[0] == "LIST"

    def data_files(self, slices: int, request: Request) -> list[Path]:
        """Either one for all slices, or one for each."""
        name = self.text("ElementDataFile")
        names = [self.file.name if self.is_local() else name]
        if self.is_list():
            names = self.other_lines
            if len(names) != slices:
                raise Fault(f"has a LIST of {len(names)} files, but 'DimSize' has {slices} slices. "
                            "List one for each.")
        elif "%" in name and not beside(self.file, name).is_file():
            names = numbered(name, slices)
        for one in names:
            if not request.uses(beside(self.file, one)).is_file():
                raise Fault(f"'ElementDataFile' names {request.name_of(beside(self.file, one))}, "
                            "which cannot be read. Put it there, or correct the name.")
        return [beside(self.file, one) for one in names]


def as_numbers(text: str) -> list[float]:
    """None if the text holds anything else."""
    try:
        values = [float(word) for word in text.split()]
    except ValueError:
        return []
    return values if all(map(math.isfinite, values)) else []


def numbered(pattern: str, count: int) -> list[str]:
    """Expand 'slice%03d.raw 1 100 1', whose numbers are the first, the last and the step."""
    found = re.fullmatch(r"([^%]*%[.\d]{0,2}[di][^%]*?)((?:\s+\d+){0,3})", pattern)
    given = [int(word) for word in found[2].split()] if found else []
    first, last = [*given, 1][0], given[1] if len(given) > 1 else math.inf
    step = (given[2] if len(given) == 3 else
            max((given[1] - first) // max(count - 1, 1), 1) if len(given) == 2 else 1)
    if not found or step < 1 or first + (count - 1) * step > last:
        raise Fault("'ElementDataFile' must be a pattern with a number for each slice, such as "
                    f"'slice%03d.raw 1 {count} 1'.")
    return [found[1] % (first + i * step) for i in range(count)]


def stored_pages(header: Header, files: list[Path], dims: list[int],
                 request: Request) -> Callable[[int], Samples]:
    name = re.sub("^met_|_array$", "", header.text("ElementType").lower())
    channels = int(header.numbers("ElementNumberOfChannels", "1")[0])
    if name not in TYPES or not 1 <= channels <= 64:
        raise Fault("'ElementType' must be one of numbers, such as MET_UCHAR or MET_FLOAT, and "
                    "'ElementNumberOfChannels' from 1 to 64.")
    big = header.flag("BinaryDataByteOrderMSB", header.flag("ElementByteOrderMSB"))
    kind = np.dtype("<>"[big] + TYPES[name])
    share = [*dims[:2], dims[2] // len(files)]
    needed = math.prod(share) * channels * kind.itemsize
    start, skipped = header.length * header.is_local(), int(header.numbers("HeaderSize", "0")[0])

    @lru_cache(maxsize=1)
    def part(file: Path) -> Callable[[int], Samples]:
        data = Stored(file, start + max(skipped, 0))
        if not header.flag("BinaryData", True):
            return data.unpacked(parsed, request).pages(share, float, request, channels)
        if header.flag("CompressedData") or start_of(file, 3) == b"\x1f\x8b\x08":
            data = data.unpacked(inflated, request, needed + 1)
        elif skipped < 0:
            # A 'HeaderSize' of -1 says that the data are the end of the file.
            data = Stored(file, max(file.stat().st_size - needed, 0))
        if data.bytes != needed:
            cure = ("; is it truncated?" if data.bytes < needed else
                    ". Correct them, or give 'HeaderSize'.")
            raise Fault(f"{request.name_of(file)} holds {data.bytes} bytes, but 'DimSize' and "
                        f"'ElementType' need {needed}{cure}")
        if len(files) == channels == 1:
            data.window(kind, math.prod(dims) / min(dims)).check(
                dims, request, "'DimSize'", "'ElementByteOrderMSB'")
        return data.pages(share, kind, request, channels)

    part(files[0])
    return lambda z: part(files[z // share[2]])(z % share[2])


def place(volume: Volume, header: Header, count: int, request: Request) -> None:
    """Take the spacing and the directions of so many axes."""
    sides = header.numbers("ElementSpacing" if "elementspacing" in header.entries
                           else "ElementSize", "0")[:count]
    volume.spacing[:len(sides)] = sides
    volume.unit = (max(header.numbers("Unit")[0], 0) if "unit" in header.entries
                   else metres_in(header.text("DistanceUnits", "none")))
    for matrix in ("TransformMatrix", "Rotation", "Orientation", "ElementDirection"):
        if len(entries := header.numbers(matrix, "0")) == count ** 2:
            directions = np.eye(3)
            directions[:count, :count] = np.reshape(entries, (count, count))
            if not volume.orient(directions):
                request.note(f"has an oblique '{matrix}'. The axes are those of the stored array.")


def run_commands(volume: Volume, header: Header, request: Request) -> None:
    # Each step replaces the values in a range by one value, and the others by a second if it has
    # one.
    steps: list[tuple[float, float, float, float | None]] = []
    for line in [] if header.is_list() else header.other_lines:
        name, rest, *_ = re.split(r"[ \t:]", re.split("//|#|;", line)[0].lower(), maxsplit=1) + [""]
        given, harmless = as_numbers(rest), re.fullmatch(HARMLESS, name)
        done = True
        if name in ("crop", "cropd") and len(given) >= 6 and not any(given[6:7]):
            # An end of 0 or less counts back from the image's own.
            done = volume.crop([int(low) for low in given[:3]], [
                int(end + (side if end <= 0 else 0) - low)
                for low, end, side in zip(given, given[3:], volume.along_image(volume.size))])
        elif name in ("direction", "redirect") and rest.strip() in ("x", "y", "z"):
            other = "xyz".index(rest.strip())
            volume.axes[0], volume.axes[other] = volume.axes[other], volume.axes[0]
        elif name in ("pore", "threshold", "threshold101") and len(given) == 2:
            steps.append((given[0], given[1], 0, 1))
        elif name in ("replacerange", "rangeto") and len(given) == 3:
            steps.append((given[0], given[1], given[2], None))
        else:
            done = bool(harmless)
        if not done:
            raise Fault(f"has the command '{line[:80]}', which cannot be carried out. Apply it "
                        "with voxelImageProcess, or remove it.")
        request.note(f"has the command '{line[:80]}', which "
                     + ("has no effect." if harmless else "is applied."))
    slope = header.numbers("ElementToIntensityFunctionSlope", "1")[0]
    offset = header.numbers("ElementToIntensityFunctionOffset", "0")[0]
    stored = volume.page

    def page(z: int) -> Samples:
        values = stored(z) if (slope, offset) == (1, 0) else slope * stored(z) + offset
        for low, high, inside, outside in steps:
            values = np.where((values >= low) & (values <= high), inside,
                              values if outside is None else outside)
        return values

    volume.page = page


def metaimage(file: Path, request: Request) -> Volume:
    # The data files may have any format, and so lead back to the choice of a reader.
    from .formats import has_header, open_series

    header = Header(file)
    size = header.numbers("DimSize")
    size = size[:3] if size[3:] == [1] else size
    if len(size) not in (2, 3) or any(side % 1 for side in size):
        raise Fault("'DimSize' must give 2 or 3 sides, in whole numbers.")
    dims = [*map(int, size), 1][:3]
    check_size(dims)
    files = header.data_files(dims[2], request)
    if not (header.is_local() or header.numbers("HeaderSize", "0")[0]
            or header.flag("CompressedData")) and has_header(files[0]):
        parts = open_series(files, request, dims)
        volume = Volume(dims, parts.page)
        place(volume, header, len(size), request)
        if not any(volume.spacing):
            volume.spacing, volume.unit = parts.spacing, parts.unit
    else:
        volume = Volume(dims, stored_pages(header, files, dims, request))
        place(volume, header, len(size), request)
    run_commands(volume, header, request)
    return volume
