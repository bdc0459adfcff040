"""NRRD, with its data in the file or beside it."""
from __future__ import annotations

import math
import os
import re
from functools import lru_cache
from pathlib import Path
from typing import Callable

import numpy as np

from ..lengths import metres_in
from .raw import Stored, beside, inflated, parsed
from .request import Request
from .volume import Fault, Samples, Volume, check_size

# The names of C's types, without their sign. The others are numpy's.
TYPES = {"char": "i1", "short": "i2", "int": "i4", "longlong": "i8", "float": "f4", "double": "f8"}
# The kinds of axis that run through space
DOMAINS = ("domain", "space", "???", "none")


def read_header(file: Path) -> tuple[dict[str, str], list[str], int]:
    """The fields by their names without spaces, the files of a LIST, and where the data begin."""
    fields: dict[str, str] = {}
    listed = []
    with file.open("rb") as stream:
        stream.readline()
        while line := os.fsdecode(stream.readline(100000)).strip():
            name, _, value = line.partition(": ")
            if fields.get("datafile", "").startswith("LIST"):
                listed.append(line)
            elif line[0] != "#":
                fields[name.lower().replace(" ", "")] = value.strip()
        return fields, listed, stream.tell()


def sample_type(fields: dict[str, str]) -> np.dtype[np.generic]:
    name = re.sub(r" |_t$|(?<=[tg]) int$", "", fields["type"].lower())
    bare = re.sub("^(unsigned|signed|u)", "", name)
    kind = TYPES[bare].replace("i", "iu"[name[0] == "u"]) if bare in TYPES else name
    return np.dtype(kind).newbyteorder(">" if fields.get("endian") == "big" else "<")


def data_files(file: Path, fields: dict[str, str], listed: list[str]) -> list[Path]:
    name = fields["datafile"]
    if found := re.fullmatch(r"(\S*%\d*d\S*) (-?\d+) (-?\d+) (-?\d+)( \d)?", name):
        first, last, step = map(int, found.groups()[1:4])
        listed = [found[1] % number
                  for number in range(first, last + (1 if step > 0 else -1), step)]
    return [beside(file, one) for one in listed or [name]]


def stored_pages(data: Stored, fields: dict[str, str], dims: list[int], channels: int,
                 request: Request) -> Callable[[int], Samples]:
    kind, encoding = sample_type(fields), fields["encoding"].lower()
    needed, skipped = math.prod(dims) * channels * kind.itemsize, int(fields.get("byteskip", 0))
    with data.file.open("rb") as stream:
        stream.seek(data.offset)
        for _ in range(min(int(fields.get("lineskip", 0)), data.bytes)):
            stream.readline()
        data = Stored(data.file, stream.tell())
    if encoding in ("txt", "text", "ascii"):
        return Stored(data.file, data.offset + skipped).unpacked(parsed, request).pages(
            dims, float, request, channels)
    if encoding == "hex":
        data = data.unpacked(lambda lines: (bytes.fromhex(line.decode())
                                            for line in lines), request)
    elif encoding in ("gz", "gzip", "bz2", "bzip2"):
        data = data.unpacked(inflated, request, needed + skipped if skipped >= 0 else math.inf)
    elif encoding != "raw":
        raise Fault(f"has the 'encoding' {encoding}. Save it as raw or gzip.")
    data = Stored(data.file, data.offset
                  + (skipped if skipped >= 0 else max(data.bytes - needed, 0)))
    # Two spare bytes allow for a line end after the data.
    if not needed <= data.bytes <= needed + 2:
        raise Fault(f"has {data.bytes} bytes of data, but its 'sizes' and 'type' need {needed}"
                    + ("; is it truncated?" if data.bytes < needed else ". Correct them."))
    return data.pages(dims, kind, request, channels)


def place(volume: Volume, fields: dict[str, str], axes: range, request: Request) -> None:
    """Take the spacing and the direction of the file's axes in space."""
    def item(name: str, axis: int) -> str:
        items: list[str] = re.findall(r'"[^"]*"|\([^)]*\)|\S+', fields.get(name, ""))
        return items[axis].strip('"()') if axis < len(items) else "nan"

    directions, units = np.eye(3), []
    for i, axis in enumerate(axes):
        side, unit = float(item("spacings", axis)), item("units", axis)
        if "," in item("spacedirections", axis):
            directions[i] = [*map(float, item("spacedirections", axis).split(",")), 0][:3]
            side, unit = float(np.linalg.norm(directions[i])), item("spaceunits", 0)
        elif math.isnan(side):
            # The ends are the outer faces of cells, or else the first and last nodes.
            nodes = "node" in (item("centers", axis), item("centerings", axis))
            side = ((float(item("axismaxs", axis)) - float(item("axismins", axis)))
                    / max(volume.stored[i] - nodes, 1))
        units.append(metres_in(unit))
        volume.spacing[i] = abs(side) * (units[-1] or 1) if math.isfinite(side) else 0
    volume.unit = float(all(units))
    if not volume.orient(directions):
        request.note("has oblique 'space directions'. The axes are those of the stored array.")


def nrrd(file: Path, request: Request) -> Volume:
    fields, listed, length = read_header(file)
    for name in ("type", "sizes", "encoding"):
        if name not in fields:
            raise Fault(f"is a truncated or damaged NRRD file: it has no '{name}'. Export it "
                        "again.")
    sizes = [int(word) for word in fields["sizes"].split()]
    kinds = fields.get("kinds", "domain").lower().split()
    # The first axis may count the samples of a voxel.
    first = int(len(sizes) == 4 or (len(sizes) == 3 and kinds[0] not in DOMAINS))
    channels = sizes[0] if first else 1
    if not 2 <= len(sizes) <= 4 or channels > 64 or (len(sizes) == 4 and kinds[-1] not in DOMAINS):
        raise Fault("must have a 'dimension' of 2 or 3 after any channels. Export a single volume.")
    dims = [*sizes[first:], 1][:3]
    check_size(dims)
    parts = ([Stored(request.uses(one)) for one in data_files(file, fields, listed)]
             if "datafile" in fields else [Stored(file, length)])
    depth = dims[2] // len(parts)
    if depth * len(parts) != dims[2]:
        raise Fault(f"has {len(parts)} data files for {dims[2]} slices. Correct its 'data file'.")

    @lru_cache(maxsize=1)
    def part(number: int) -> Callable[[int], Samples]:
        return stored_pages(parts[number], fields, [*dims[:2], depth], channels, request)

    part(0)
    volume = Volume(dims, lambda z: part(z // depth)(z % depth))
    place(volume, fields, range(first, len(sizes)), request)
    return volume
