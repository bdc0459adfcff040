"""The record of a run: the files that it has made, and the settings that it was made with.

It is the file .runRecord in a case's folder, or beside results that lie in no case. This module
is its only reader. The solvers append to it, through runRecord.H. Each line is one of these:

    PATH<tab>DIGEST     A file that a run has made, and the SHA-1 of its content
    PATH                A file that a solver is still writing, or was when it was killed
    #settings<tab>JSON  What scanToRelPerm or meshToRelPerm has made the case from
    #earlier            The case had results before it had this record
"""
from __future__ import annotations

import contextlib
import hashlib
import json
import os
from pathlib import Path
from typing import Any

from . import migration

NAME = ".runRecord"
SETTINGS, EARLIER = "#settings", "#earlier"
# The table of a command's first curve, and the limit that marks it
COARSE, QUICK = "relPermCoarse.csv", "this is the quick curve"


def digest_of(file: Path) -> str:
    digest = hashlib.sha1()
    with file.open("rb") as stream:
        while block := stream.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()


def home_of(file: Path) -> Path:
    """The folder whose record lists a result: its case, or else its own folder."""
    file = file.absolute()
    return next((folder.parent for folder in list(file.parents)[:3]
                 if folder.name == "postProcessing"), file.parent)


def move_into_place(draft: Path, file: Path) -> None:
    """Without the flush, a crash could leave the renamed file empty."""
    with draft.open("rb") as written:
        os.fsync(written.fileno())
    os.replace(draft, file)


def remove(file: Path, home: Path) -> None:
    """Remove a file, and the folders below its home that this leaves empty."""
    file.unlink(missing_ok=True)
    with contextlib.suppress(OSError):
        for folder in list(file.relative_to(home).parents)[:-1]:
            (home / folder).rmdir()


class Record:
    def __init__(self, home: Path):
        self.home = home.absolute()
        # The digests that each file may have, from the oldest file to the newest
        self.digests: dict[str, list[str]] = {}
        self.settings: dict[str, Any] = {}
        file = self.home / NAME
        lines = os.fsdecode(file.read_bytes()).split("\n") if file.is_file() else [EARLIER]
        self.migrates = EARLIER in lines or migration.has_earlier_records(self.home)
        if self.migrates:
            lines = migration.earlier_files(self.home, EARLIER in lines) + lines
            self.settings = migration.earlier_settings(self.home)
        for line in lines:
            name, _, rest = line.partition("\t")
            if name == SETTINGS:
                self.settings = json.loads(rest)
            elif name and name[0] not in "#/" and ".." not in Path(name).parts:
                # A kill may fall between a line and its file, so the line before counts too.
                self.digests[name] = [*filter(None, self.digests.pop(name, [])[-1:]), rest]

    def name_of(self, file: Path) -> str:
        return str(file.absolute().relative_to(self.home))

    def lists(self, file: Path) -> bool:
        return self.name_of(file) in self.digests

    def has(self, file: Path) -> bool:
        """Whether a run has made the file, and nobody has changed it since."""
        known = self.digests.get(self.name_of(file), [])
        return bool(known) and file.is_file() and ("" in known or digest_of(file) in known)

    def files(self, part: str = "") -> list[Path]:
        """The listed files that are still there and whose paths start so, the oldest first."""
        return [self.home / name for name in self.digests
                if name.startswith(part) and (self.home / name).is_file()]

    def publish(self, draft: Path, file: Path) -> None:
        """Make a draft the file. It is recorded first, so a kill cannot leave it unrecorded."""
        if self.migrates:
            self.save(keeps_empty=True)
        name, digest = self.name_of(file), digest_of(draft)
        self.digests.pop(name, None)
        self.digests[name] = [digest]
        with (self.home / NAME).open("ab") as stream:
            stream.write(os.fsencode(f"{name}\t{digest}\n"))
        file.parent.mkdir(parents=True, exist_ok=True)
        move_into_place(draft, file)

    def save(self, keeps_empty: bool = False) -> None:
        """Write the record anew, without the files that are gone."""
        lines = [f"{SETTINGS}\t{json.dumps(self.settings)}\n"] if self.settings else []
        # Only the histories need their order, which tells what run went on from which.
        for file in sorted(self.files(), key=lambda one: str(one) * (one.name != "history.csv")):
            name = self.name_of(file)
            known = self.digests[name]
            current = digest_of(file) if len(known) > 1 or "" in known else known[0]
            lines.append(f"{name}\t{current if current in known or '' in known else known[-1]}\n")
        draft = self.home / f".draft{NAME}"
        if lines or keeps_empty:
            draft.write_bytes(os.fsencode("".join(lines)))
            move_into_place(draft, self.home / NAME)
        else:
            (self.home / NAME).unlink(missing_ok=True)
        for name in migration.EARLIER_RECORDS if self.migrates else ():
            remove(self.home / name, self.home)
        self.migrates = False
