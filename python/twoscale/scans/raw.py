"""Samples that lie one after the other in a file, as bytes or as text, packed or not."""
from __future__ import annotations

import bz2
import gzip
import math
import re
import shutil
import zlib
from pathlib import Path
from typing import IO, Any, Callable, Iterable, Iterator, Sequence

import numpy as np

from .pixels import values_of
from .request import Request
from .smoothness import Window, sizes_that_fit
from .volume import Fault, Samples, Volume, check_size, shown_dims

BLOCK = 1 << 22


def start_of(file: Path, count: int = 4096) -> bytes:
    with file.open("rb") as stream:
        return stream.read(count)


def beside(header: Path, name: str) -> Path:
    """A path that a header gives, which may be relative to it and have backslashes."""
    return header.parent / name.replace("\\", "/")


def inflated(stream: IO[bytes]) -> Iterator[bytes]:
    """The content of gzip, bzip2 or zlib data."""
    magic = stream.read(2)
    stream.seek(-len(magic), 1)
    if magic in (b"\x1f\x8b", b"BZ"):
        with bz2.open(stream) if magic == b"BZ" else gzip.open(stream) as content:
            yield from iter(lambda: content.read(BLOCK), b"")
        return
    inflater = zlib.decompressobj()
    while not inflater.eof and (data := inflater.unconsumed_tail or stream.read(BLOCK)):
        yield inflater.decompress(data, BLOCK)
    yield inflater.flush()


def numbers(lines: str, first_line: int = 1, decimal_comma: bool = False) -> Samples:
    """White space, commas and semicolons part the numbers, and a # starts a comment."""
    text = re.sub("#.*", "", lines).translate(str.maketrans(';",', "  " + " ."[decimal_comma]))
    try:
        return np.array(text.split(), float)
    except ValueError as problem:
        word = str(problem).split(": ", 1)[-1]
        line = first_line + text[:max(text.find(word[1:-1]), 0)].count("\n")
        raise Fault(f"is text, but line {line} has {word[:32]} where a voxel's value should be. "
                    "Start the lines of a header with #, or save the image in a format that "
                    "docs/scans.md lists.") from None


def parsed(stream: IO[bytes]) -> Iterator[bytes]:
    """The numbers of a text, as doubles. In Avizo's files an @ starts the next array."""
    while lines := b"".join(stream.readlines(BLOCK)):
        text, more, _ = lines.decode("latin-1").partition("@")
        yield numbers(text).tobytes()
        if more:
            return


class Stored:
    """Samples in a file, from some offset to its end."""

    def __init__(self, file: Path, offset: int = 0):
        self.file, self.offset = file, offset
        self.bytes = max(file.stat().st_size - offset, 0)

    def unpacked(self, unpack: Callable[[IO[bytes]], Iterable[bytes]], request: Request,
                 enough: float = math.inf) -> Stored:
        """A temporary copy that can be read at any place. It stops once it has enough bytes."""
        copy = request.scratch_for(self.file) / "data"
        with self.file.open("rb") as stream, copy.open("wb") as target:
            stream.seek(self.offset)
            for block in unpack(stream):
                if shutil.disk_usage(copy).free < len(block):
                    raise Fault(f"does not fit into {copy.parents[1]} when it is unpacked. Name "
                                "another folder in TMPDIR.")
                target.write(block)
                if target.tell() >= enough:
                    break
        return Stored(copy)

    def read(self, kind: Any, first: int, count: int) -> Samples:
        return np.fromfile(self.file, kind, count,
                           offset=self.offset + first * np.dtype(kind).itemsize)

    def pages(self, dims: Sequence[int], kind: Any, request: Request,
              channels: int = 1) -> Callable[[int], Samples]:
        check_size(dims)
        count = dims[0] * dims[1] * channels
        if self.bytes < count * dims[2] * np.dtype(kind).itemsize:
            raise Fault(f"is truncated: it is too short for the {shown_dims(dims)} voxels of its "
                        "header. Copy or export it again.")
        return lambda z: values_of(self.read(kind, z * count, count).reshape(dims[1], dims[0], -1),
                                   request)

    def window(self, kind: Any, area: float) -> Window:
        """Two slices of this area and some spare samples, from the middle."""
        total = self.bytes // np.dtype(kind).itemsize
        count = int(min(total, 2 * area + 3e5, 1e7))
        return Window(self.read(kind, (total - count) // 2, count), total)


def raw(file: Path, request: Request) -> Volume:
    """Voxels without a header."""
    data = Stored(file)
    dims = request.dims_of_file()
    count = math.prod(dims) if dims else 0
    kind = np.dtype(request.data_type or ("u2" if data.bytes != count > 0 else "u1"))
    kind = kind.newbyteorder(">" if request.big_endian else "<")
    if dims and not request.data_type and data.bytes in (4 * count, 8 * count):
        raise Fault(f"holds {data.bytes // count} bytes for each voxel of -dims "
                    f"{shown_dims(dims)}. Check those, or say what the bytes are with -dataType, "
                    "such as float32.")
    if not dims or data.bytes != count * kind.itemsize:
        guessed = kind if request.data_type else np.dtype("u1")
        total = data.bytes / guessed.itemsize
        raise Fault(f"holds {data.bytes} bytes, " + (
            f"which does not fit -dims {shown_dims(dims)} ({count} voxels)"
            + ("; is it truncated? " if data.bytes < count else ". ") if dims else
            "has no header that is known, and as a raw file needs -dims '(nx ny nz)'. ")
            + data.window(guessed, 4 * total ** (2 / 3)).likely_size()
            + sizes_that_fit(total, request.dims))
    if not request.in_series:
        data.window(kind, count / min(dims)).check(dims, request, "-dims", "-bigEndian")
    return Volume(dims, data.pages(dims, kind, request))
