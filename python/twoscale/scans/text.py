"""Voxels as text: a picture's table, or a list that may begin with its size."""
from __future__ import annotations

import math
import re
from pathlib import Path
from typing import IO, Iterator

from .raw import BLOCK, Stored, numbers, start_of
from .request import Request
from .volume import Fault, Volume, shown_dims


def open_text(file: Path) -> IO[str]:
    wide = start_of(file, 2) in (b"\xff\xfe", b"\xfe\xff")
    return file.open(encoding="utf-16" if wide else "utf-8-sig", errors="surrogateescape")


def is_text(start: bytes) -> bool:
    """Raw labels may happen to be the codes of digits, but then no separators lie between them.
    A few bytes beyond ASCII may be there, as in a comment."""
    if start[:2] in (b"\xff\xfe", b"\xfe\xff"):
        start = start.replace(b"\0", b"")
    return bool(not re.search(rb"[^\s -~\x80-\xff]", start) and re.search(rb"\d", start)
                and re.search(rb"[\s,;]", start)
                and len(re.findall(rb"[\x80-\xff]", start)) <= 3 + len(start) // 50)


def text_image(file: Path, request: Request) -> Volume:
    # A comma is a decimal mark if semicolons or tabs part the values, and there is no point.
    start = start_of(file)
    comma = bool(re.search(rb"[;\t]", start)) and not re.search(rb"[.#]", start)
    # Lines of equal length are the rows of a picture, unless they are very short or very few.
    least_side = 8
    widths: set[int] = set()

    def values(_: IO[bytes]) -> Iterator[bytes]:
        with open_text(file) as stream:
            first = 1
            while lines := stream.readlines(BLOCK):
                yield numbers("".join(lines), first, comma).tobytes()
                first += len(lines)
                for line in lines:
                    if len(widths) > 1 or min(widths, default=least_side) < least_side:
                        break
                    widths.update({len(numbers(line, decimal_comma=comma))} - {0})

    data = Stored(file).unpacked(values, request)
    count = data.bytes // 8
    for leading in (3, 2) if count > 3 else ():
        sides = data.read(float, 0, leading)
        if all(1 <= side <= 1e7 and side % 1 == 0 for side in sides) and (
                math.prod(sides) == count - leading):
            size = [*map(int, sides), 1][:3]
            return Volume(size, Stored(data.file, 8 * leading).pages(size, float, request))
    dims = request.dims_of_file()
    table = [width := widths.pop(), count // width, 1] if len(widths) == 1 else [0, 0, 0]
    # Without -dims, a single table that is far from square is more likely the rows of a volume.
    is_table = min(table[:2]) >= least_side and (
        dims[:2] == table[:2] if dims else request.in_series or max(table) < 4 * min(table[:2]))
    dims = table if is_table else dims
    if not dims or math.prod(dims) != count:
        raise Fault(f"is text with {count} numbers, " + (
            f"which does not fit -dims {shown_dims(dims)}" if dims else
            "and needs -dims '(nx ny nz)'")
            + ". Give one number for each voxel, with x running fastest.")
    return Volume(dims, data.pages(dims, float, request), picture=is_table)
