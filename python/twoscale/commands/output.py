"""Which files of a case are a run's output, and their removal. A folder's name proves nothing, as
users keep scans in folders such as 001. Results are those of the record. OpenFOAM's own programs
keep no record, so meshes and fields are known by their headers. Links are never followed.

As a command, it cleans the case in the current folder, for etc/runFunctions."""
from __future__ import annotations

import gzip
import re
import shutil
import sys
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Iterable

from ..command import lock, run
from ..record import Record, remove

IMAGE_FILES = ("imageProperties", "solid.raw", "fluid1.raw", "labels.raw")
TIME = r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?"


def entries_of(folder: Path, pattern: str = ".*") -> list[Path]:
    if folder.is_symlink() or not folder.is_dir():
        return []
    return sorted(entry for entry in folder.iterdir() if re.fullmatch(pattern, entry.name, re.S))


def start_of(file: Path) -> bytes:
    if file.is_file() and not file.is_symlink() and not re.search(r"\.orig\d*$", file.name):
        with suppress(OSError, EOFError, zlib.error), \
                gzip.open(file) if file.suffix == ".gz" else file.open("rb") as stream:
            return stream.read(4096)
    return b""


def has_class(file: Path, pattern: bytes = rb"\w") -> bool:
    return bool(re.search(rb"FoamFile\s*\{[^}]*class\s+\w*(" + pattern + b")", start_of(file)))


def is_field(file: Path) -> bool:
    return has_class(file, b"Field|decomposedBlockData")


def foam_files(folder: Path) -> list[Path]:
    """In a folder and below it"""
    return [file for entry in entries_of(folder)
            for file in ([entry] if has_class(entry) else foam_files(entry))]


def output_of_time(folder: Path) -> list[Path]:
    # A kill may leave an empty draft, and decomposePar links each rank's folder uniform.
    return [*(entry for entry in entries_of(folder) if is_field(entry)
              or (entry.match(".*~") and entry.is_file() and not entry.stat().st_size)
              or (entry.name == "uniform" and entry.is_symlink())),
            *(file for part in entries_of(folder, "uniform|polyMesh")
              for file in foam_files(part) + entries_of(part, "viewOfTimeZero|cellState"))]


def times_of(case: Path) -> list[Path]:
    """The time folders, from the earliest"""
    return sorted((entry for entry in entries_of(case.resolve(), TIME) if entry.is_dir()),
                  key=lambda entry: float(entry.name))


def meshes_and_fields(case: Path) -> list[Path]:
    """With the image, decomposed or not"""
    return [*foam_files(case / "constant/polyMesh"),
            *(file for time in times_of(case) for file in output_of_time(time)),
            *(file for rank in entries_of(case, r"processors?\d+(_\d+-\d+)?")
              if not rank.is_symlink() and not (rank / "system/controlDict").exists()
              for file in meshes_and_fields(rank)),
            *entries_of(case / "constant/image", "|".join(IMAGE_FILES)),
            *entries_of(case / "constant", r"surfaceCheck\.json")]


def output_of_case(case: Path) -> list[Path]:
    return [*meshes_and_fields(case), *output_of_time(case / "sweepRestart"),
            *Record(case).files("postProcessing/")]


def output_of_sweep(case: Path) -> list[Path]:
    """Its table and report, and the states of a displacement that it has kept"""
    return [*(file for time in times_of(case) if float(time.name) > 0 and is_field(time / "trapped")
              and (time / "uniform/cellState").is_file() for file in output_of_time(time)),
            *Record(case).files("postProcessing/relPerm/")]


def set_aside(file: Path, what_happens: str = "is replaced") -> None:
    """Keep a copy of a file of the user's, under a name that nothing reads or removes."""
    copies = (file.with_name(f"{file.name}.orig{number if number > 1 else ''}")
              for number in range(1, sys.maxsize))
    copy = next(copy for copy in copies
                if not copy.exists() or (copy.is_file() and copy.read_bytes() == file.read_bytes()))
    shutil.copy2(file, copy)
    print(f"Your {file.name} {what_happens}. It is kept as {copy}")


def remove_output(case: Path, files: Iterable[Path], makes_way: bool = True) -> None:
    """A file that the user has edited stays: under another name, if a new one is to come."""
    record = Record(case)
    for file in files:
        if record.lists(file) and not record.has(file):
            if not makes_way:
                continue
            set_aside(file)
        remove(file, case)
    record.save()


def clean_fields(case: Path) -> None:
    """Remove the mesh, the fields and the logs, but not the tables of results."""
    def is_own_start(file: Path) -> bool:
        """A uniform field that 0.orig lacks is the user's own, and suits any mesh."""
        return (file.parent == case / "0" and not (case / "0.orig" / file.name).exists()
                and bool(re.search(rb"(?m)^\s*internalField\s+uniform", start_of(file))))

    logs = [file for file in entries_of(case, r"log\..+") if shutil.which(file.name[4:])]
    remove_output(case, logs + [file for file in meshes_and_fields(case) if not is_own_start(file)],
                  makes_way=False)
    shutil.rmtree(case / ".writing", ignore_errors=True)


def clean_case(case: Path) -> None:
    clean_fields(case)
    marks = [file for file in entries_of(case, r".*\.foam") if not file.stat().st_size]
    remove_output(case, marks + output_of_time(case / "sweepRestart")
                  + Record(case).files("postProcessing/"), makes_way=False)
    # These cases are made by a script, with their dictionaries.
    for inner in entries_of(case / "runs") + entries_of(case / "poreStates"):
        if (inner / "system").is_dir() and not inner.is_symlink():
            clean_case(inner)
            record = Record(inner)
            record.settings = {}
            for file in [*filter(is_field, entries_of(inner / "0")),
                         *foam_files(inner / "constant"),
                         *foam_files(inner / "system"), *filter(record.has, record.files())]:
                remove(file, case)
            record.save()
            remove(inner / ".writing", case)


def main() -> int:
    lock(Path.cwd())
    (clean_fields if sys.argv[1:] == ["fields"] else clean_case)(Path.cwd())
    return 0


if __name__ == "__main__":
    run(main)
