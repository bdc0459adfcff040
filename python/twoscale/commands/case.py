"""The folder that a command writes a case into. The new case is made in a draft inside it, so an
old one goes only when its successor is safely on the disk."""
from __future__ import annotations

import os
import shutil
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Iterator

from ..command import BadInput, lock
from ..dictionaries import filled
from ..record import Record, move_into_place
from .output import output_of_case, remove_output, set_aside

# Any of these shows that a folder holds a case.
PARTS_OF_A_CASE = ("system/controlDict", "system/fvSchemes", "system/fvSolution",
                   "system/decomposeParDict", "system/setPhaseFieldDict", "system/relPermSweepDict",
                   "constant/transportProperties", "constant/cellProperties", "constant/polyMesh",
                   "0/alpha")


def write_template(case: Path, template: str, /, **values: Any) -> None:
    """A template's path is that of its file in a case, below a folder of etc/caseDicts."""
    file = case / template.partition("/")[2]
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(os.fsencode(filled(template, **values)))


class Case:
    def __init__(self, folder: Path):
        self.folder, self.draft = folder, folder / ".draft"

    def check_is_new(self) -> None:
        for file in [self.folder / part for part in PARTS_OF_A_CASE] + output_of_case(self.folder):
            if file.exists():
                raise BadInput(f"{self.folder}: already holds a case: it has "
                               f"{file.relative_to(self.folder)}. Name another folder with -case, "
                               "or replace this one with -overwrite.")

    def clear(self) -> None:
        """Remove an earlier mesh or image, with its fields, results and settings."""
        remove_output(self.folder, output_of_case(self.folder))
        self.remember({})

    def remember(self, settings: dict[str, Any]) -> None:
        record = Record(self.folder)
        record.settings = settings
        record.save()

    def put(self, name: str, content: bytes, what_happens: str = "is replaced") -> None:
        """Write and record a file. What was there is set aside, unless it is the run's own."""
        file, record = self.folder / name, Record(self.folder)
        if file.is_file() and not record.has(file) and file.read_bytes() != content:
            set_aside(file, what_happens)
        self.draft.mkdir(exist_ok=True)
        draft = self.draft / "file"
        draft.write_bytes(content)
        if content.startswith(b"#!"):
            draft.chmod(0o755)
        record.publish(draft, file)

    def publish(self, only_missing: bool = False) -> None:
        """Move the draft's files into the case. The image or the mesh comes last."""
        files = sorted(file for file in self.draft.rglob("*") if file.is_file())
        large = [file for file in files if file.parent.name in ("image", "polyMesh")
                 or file.name == "alpha"]
        for file in files:
            name = str(file.relative_to(self.draft))
            if file not in large and not (only_missing and (self.folder / name).exists()):
                self.put(name, file.read_bytes())
        # A solver takes the image or the mesh to be whole once it has these two files.
        for file in sorted(large, key=lambda one: one.name in ("imageProperties", "faces")):
            target = self.folder / file.relative_to(self.draft)
            target.parent.mkdir(parents=True, exist_ok=True)
            move_into_place(file, target)
        shutil.rmtree(self.draft)
        Record(self.folder).save()

    def mark_for_paraview(self) -> None:
        if not any(self.folder.glob("*.foam")):
            (self.folder / f"{self.folder.name}.foam").touch()


@contextmanager
def opened_case(folder: Path) -> Iterator[Case]:
    """Create and lock the folder. If the command writes nothing, no folder stays behind."""
    folder = folder.resolve()
    new = [one for one in (folder, *folder.parents) if not one.exists()]
    folder.mkdir(parents=True, exist_ok=True)
    lock(folder)
    case = Case(folder)
    shutil.rmtree(case.draft, ignore_errors=True)
    try:
        yield case
    finally:
        shutil.rmtree(case.draft, ignore_errors=True)
        with suppress(OSError):
            for one in new:
                one.rmdir()
