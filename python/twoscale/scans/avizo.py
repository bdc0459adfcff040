"""Avizo's and Amira's lattices (.am), for which there is no free library."""
from __future__ import annotations

import math
import os
import re
from pathlib import Path
from typing import IO, Iterator

import numpy as np

from ..lengths import metres_in
from .raw import BLOCK, Stored, inflated, parsed, start_of
from .request import Request
from .volume import Fault, Volume

TYPES = dict(byte="u1", ubyte="u1", sbyte="i1", short="i2", ushort="u2", int="i4", uint="u4",
             float="f4", double="f8")


def expanded(stream: IO[bytes]) -> Iterator[bytes]:
    """HxByteRLE. A run starts with a byte whose low seven bits are its length. If the top bit is
    set, that many literal bytes follow. If not, one byte follows, which is repeated."""
    data = b""
    while True:
        block = stream.read(BLOCK // 16)
        data, at, runs = data + block, 0, []
        end = len(data) - (128 if block else 0)
        while at < end:
            length = data[at]
            runs.append(data[at + 1:at + length - 127] if length > 127
                        else data[at + 1:at + 2] * length)
            at += length - 127 if length > 127 else 2
        yield b"".join(runs)
        if not block:
            return
        data = data[at:]


def avizo(file: Path, request: Request) -> Volume:
    start = start_of(file, 1 << 20)
    if not (mark := re.search(rb"\n@1.*\n", start)):
        raise Fault("is an Avizo file without data: no line '@1' follows its header. Export it "
                    "again.")
    header = re.sub(r'("[^"\n]*")|#.*', r"\1", os.fsdecode(start[:mark.start()]))

    def words_after(keyword: str) -> list[str]:
        found = re.search(rf"\b{keyword}\b([^,\n}}]*)", header)
        return found[1].replace('"', " ").split() if found else []

    dims = [*map(int, words_after(r"define\s+Lattice")), 1][:3]
    if len(dims) < 3 or words_after("CoordType") not in ([], ["uniform"]):
        raise Fault("is an Avizo file, but no 'Lattice' with the 'CoordType' uniform. Resample it "
                    "to one in Avizo.")
    # The array is declared by a line such as: Lattice { byte Labels } @1(HxByteRLE,1234)
    array = re.search(r"Lattice\s*\{\s*(\w+)\s+\S+?\s*\}[\s=]*@1\s*(?:\(\s*(\w+))?", header)
    if not array or array[1] not in TYPES:
        raise Fault("has a 'Lattice' whose first array is not one number for each voxel. Export a "
                    "single channel of labels or grey values.")
    if array[2] not in (None, "HxZip", "HxByteRLE"):
        raise Fault("is compressed by another method than HxZip or HxByteRLE. Export it without "
                    "compression.")
    if "@2" in header:
        request.note("has several arrays. The first is taken.")
    if words_after("TransformationMatrix"):
        request.note("has a 'TransformationMatrix', which has no effect. The axes are those of the "
                     "stored array.")
    form = start.partition(b"\n")[0]
    kind = np.dtype("f8" if b"ASCII" in form else "><"[b"LITTLE-ENDIAN" in form] + TYPES[array[1]])
    data = Stored(file, mark.end())
    if b"ASCII" in form or array[2]:
        data = data.unpacked(parsed if b"ASCII" in form else inflated if array[2] == "HxZip"
                             else expanded, request, math.prod(dims) * kind.itemsize)
    # The box runs from the first voxel's centre to the last one's.
    box = [*map(float, words_after("BoundingBox")), *[0.0] * 6]
    return Volume(dims, data.pages(dims, kind, request),
                  [(high - low) / (side - 1) if side > 1 else 0
                   for low, high, side in zip(box[::2], box[1::2], dims)],
                  metres_in("".join(words_after("Coordinates")[:1])))
