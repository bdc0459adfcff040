"""Unpack a tar or zip archive, or a single compressed file."""
from __future__ import annotations

import bz2
import gzip
import lzma
import shutil
import tarfile
import zipfile
from pathlib import Path, PurePosixPath
from typing import IO, Any, Iterator

from .arrays import numpy_header
from .slicer import choose
from .volume import Fault


def members(file: Path) -> Iterator[tuple[str, IO[bytes], int]]:
    """Each plain file's name, content and size. That is 0 if it is not known."""
    with open(file, "rb") as stream:
        head = stream.read(262)
    # A plain tar file starts with its first member's name, which may be anything.
    start = b"" if head[257:] == b"ustar" else head[:2]
    if start == b"PK":
        with zipfile.ZipFile(file) as archive:
            for entry in archive.infolist():
                if not entry.is_dir():
                    yield entry.filename, archive.open(entry), entry.file_size
        return
    openers: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZ": bz2.open, b"\xfd7": lzma.open}
    with openers.get(start, open)(file, "rb") as stream:
        is_tar = stream.read(262)[257:] == b"ustar"
        stream.seek(0)
        if not is_tar:
            yield file.stem, stream, 0
            return
        with tarfile.open(fileobj=stream, mode="r|") as tar:
            for member in tar:
                if member.isfile() and (content := tar.extractfile(member)):
                    yield member.name, content, member.size


def chosen_array(file: Path, wanted: str | None) -> str:
    """The member of a .npz file that is the image. Empty for slices, and any other archive."""
    if not zipfile.is_zipfile(file):
        return ""
    shapes = {}
    with zipfile.ZipFile(file) as archive:
        for name in archive.namelist():
            if not name.endswith(".npy"):
                return ""
            with archive.open(name) as stream:
                shapes[name[:-4]] = numpy_header(stream)[0]
    volumes = any(sum(side > 1 for side in shape) > 2 for shape in shapes.values())
    return choose(shapes, wanted) + ".npy" if wanted or volumes else ""


def unpack(file: Path, folder: Path, wanted: str | None) -> None:
    only = chosen_array(file, wanted)
    for name, content, size in members(file):
        if only and name != only:
            continue
        if size > shutil.disk_usage(folder).free:
            raise Fault(f"holds {name}, of {size / 1e9:.3g} GB, for which {folder.parent} has "
                        "no room. Unpack it yourself, or name another folder in TMPDIR.")
        # No name may lead out of the folder.
        target = folder.joinpath(*(part for part in PurePosixPath(name.replace("\\", "/")).parts
                                   if part.strip("./")))
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("wb") as copy:
            shutil.copyfileobj(content, copy, 1 << 22)
