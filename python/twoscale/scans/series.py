"""Which files of a folder are the slices of a scan, and in which order."""
from __future__ import annotations

import glob
import re
from collections import defaultdict
from pathlib import Path
from typing import Callable

from .raw import beside
from .request import Request
from .text import open_text
from .volume import Fault

BARE_ENDINGS = (".raw", ".gz", ".bin", ".dat", ".vol", ".ubc")
HEADER_ENDINGS = (".mhd", ".nhdr")


def pattern_of(file: Path) -> str:
    return re.sub(r"\.tiff$", ".tif", re.sub("[0-9]+", "#", file.name.lower()))


def numbers_of(file: Path) -> list[int]:
    return [int(digits) for digits in re.findall("[0-9]+", file.name)]


def some_names(files: list[Path]) -> str:
    return (", ".join(file.name for file in files[:5])
            + (f" and {len(files) - 5} more" if len(files) > 5 else ""))


def named_files(file: Path) -> list[Path]:
    """What a folder or a pattern stands for, without hidden files and macOS's metadata."""
    if file.is_file():
        return []
    names = glob.glob(glob.escape(str(file)) + "/*" if file.is_dir() else str(file))
    if file.is_dir() and not names:
        raise Fault("holds no files, or cannot be read. Give the folder that has the slices.")
    return [Path(name) for name in sorted(names) if Path(name).name != "__MACOSX"]


def listed_files(file: Path) -> list[Path]:
    """The files that the lines of a text name. None if its first line names no file."""
    with open_text(file) as stream:
        names = [line.strip() for line in stream.readlines(10 ** 7)
                 if line.strip() and line[0] != "#"]
    if not names or len(names[0]) > 255 or any(map(str.isdigit, names)):
        return []
    return [beside(file, name) for name in names] if beside(file, names[0]).is_file() else []


def candidates(files: list[Path], request: Request,
               has_header: Callable[[Path], bool]) -> list[Path]:
    """In order of preference: detached headers, images of a known format unless raw files
    outnumber them, raw files, and folders."""
    area = request.dims[0] * request.dims[1] if request.dims else 0
    kinds = defaultdict(list)
    for file in files:
        if file.is_dir():
            kinds["folder"].append(file)
        elif has_header(file):
            kinds["header" if file.suffix.lower() in HEADER_ENDINGS else "image"].append(file)
        elif file.suffix.lower() in BARE_ENDINGS or (
                area and (size := file.stat().st_size) and size % area == 0):
            kinds["bare"].append(file)
    return kinds["header"] or max(kinds["image"], kinds["bare"],
                                  key=len) or kinds["folder"] or files


def check_numbers(slices: list[Path], request: Request) -> None:
    """Exactly one number in the names must vary, in equal steps."""
    varying = [column for column in zip(*map(numbers_of, slices)) if len(set(column)) > 1]
    if len(varying) != 1:
        raise Fault(f"holds files that no single number puts in order: {some_names(slices)}. "
                    "Choose some with a pattern, such as 'scan/ch1_*.tif', or list them in a text "
                    "file.")
    numbers = varying[0]
    steps = [after - before for before, after in zip(numbers, numbers[1:])]
    usual = min(steps)
    for i, step in enumerate(steps):
        if step == 0 or 0 < usual != step:
            raise Fault(("has the same slice twice, as" if step == 0 else
                         f"has a gap: slice {numbers[i] + usual} is missing or damaged, between")
                        + f" {slices[i].name} and {slices[i + 1].name}. Mend that, or list the "
                        "slices in a text file.")
    if usual > 1:
        request.note(f"numbers its slices in steps of {usual}. If they lie that far apart, give "
                     "three sides to -voxelSize.")


def slices_among(files: list[Path], request: Request,
                 has_header: Callable[[Path], bool]) -> list[Path]:
    """The files that are the scan, in their natural order. The others are named."""
    groups = defaultdict(list)
    for file in candidates(files, request, has_header):
        groups[pattern_of(file)].append(file)
    slices, *others = sorted(groups.values(), key=len, reverse=True)
    # Previews and the like are few beside the slices, so a group of half their number is a rival.
    for other in others:
        if 2 * len(other) >= len(slices) and (len(other) > 1 or len(slices) == 1):
            raise Fault(f"holds more than one image or series, such as {slices[0].name} and "
                        f"{other[0].name}. Choose one, with a pattern such as 'scan/slice*.tif', "
                        "or list the slices in a text file.")
    strays = sorted(set(files) - set(slices))
    for file in strays:
        if pattern_of(file) == pattern_of(slices[0]):
            raise Fault(f"has a slice that is empty or damaged: {file.name}. Copy it again.")
    if strays and slices[0].suffix.lower() not in HEADER_ENDINGS:
        request.note("also has files that are no part of the scan, and are left out: "
                     f"{some_names(strays)}.")
    slices.sort(key=numbers_of)
    if len(slices) > 1:
        check_numbers(slices, request)
    return slices
