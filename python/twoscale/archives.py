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

from .command import BadInput


def members(file: str) -> Iterator[tuple[str, IO[bytes], int]]:
    """Each plain file's name, content and size. That is 0 if it is not known."""
    with open(file, "rb") as stream:
        start = stream.read(2)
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
            yield Path(file).stem, stream, 0
            return
        with tarfile.open(fileobj=stream, mode="r|") as tar:
            for member in tar:
                if member.isfile() and (content := tar.extractfile(member)):
                    yield member.name, content, member.size


def unpack(file: str, folder: Path) -> None:
    for name, content, size in members(file):
        if size > shutil.disk_usage(folder).free:
            raise BadInput(f"holds {name}, of {size / 1e9:.3g} GB, for which {folder.parent} has "
                           "no room. Unpack it yourself, or name another folder in TMPDIR.")
        # No name may lead out of the folder.
        target = folder.joinpath(*(part for part in PurePosixPath(name.replace("\\", "/")).parts
                                   if part.strip("./")))
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("wb") as copy:
            shutil.copyfileobj(content, copy)
