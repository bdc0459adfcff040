"""The record of the files that runs have made, which runRecord.H describes.

As a command, it removes the results of the case in the current folder."""
from __future__ import annotations

import contextlib
import hashlib
import os
import re
from pathlib import Path

NAME = ".runRecord"
CASE_HOME = "postProcessing"
ORIGIN = "From relPermReport"
PLACES = Path(__file__).resolve().parents[2] / "etc/resultPlaces.H"
# The state comes last, as it refers to the surfaces.
RENDERS = ["picture.png", "animation.gif", "outline.vtp", "solid.vtp", "cutAway.vtp", "state.pvsm"]


def home_of(file: Path) -> Path:
    """The folder whose record lists the file: a case's postProcessing, or its own."""
    return next((folder for folder in list(file.parents)[:3]
                 if folder.name == CASE_HOME), file.parent)


def is_marked(file: Path) -> bool:
    """Reports and simulator tables name their origin in their first lines."""
    with contextlib.suppress(OSError), file.open("rb") as stream:
        return ORIGIN.encode() in stream.read(80)
    return False


def entry_of(file: Path, content: Path) -> str:
    """Outside a case the record holds a digest too, as the user's files are all around."""
    home = home_of(file)
    return str(file.relative_to(home)) + (
        "" if home.name == CASE_HOME else "\t" + hashlib.sha1(content.read_bytes()).hexdigest())


def made_in(home: Path) -> list[Path]:
    """The files that runs have made, from the oldest to the newest."""
    if (home / NAME).is_file():
        entries = os.fsdecode((home / NAME).read_bytes()).splitlines()
        files = {entry: home / entry.split("\t")[0] for entry in reversed(entries)
                 if not entry.startswith("/") and ".." not in Path(entry).parts}
        return [file for entry, file in reversed(files.items())
                if file.is_file() and entry == entry_of(file, file)]
    if home.name != CASE_HOME:
        return []
    return sorted((file for place in re.findall(r'"(.+)"', PLACES.read_text())
                   for file in home.glob(place)), key=lambda file: file.lstat().st_mtime)


def left_unrecorded(folder: Path) -> list[Path]:
    """An earlier release's report or render in a folder of the user's choice. It is known by
    the files that were written together."""
    home = home_of(folder / NAME)
    if (folder / NAME).exists() or any(made.parent == folder for made in made_in(home)):
        return []
    names = []
    if any(map(is_marked, [folder / "report.html", *folder.glob("SWOF_*.inc")])):
        names += ["fits.json", "relPerm.png"]
    if (folder / "state.pvsm").is_file() and (folder / "outline.vtp").is_file():
        names += RENDERS
    return [folder / name for name in names if (folder / name).is_file()]


def is_ours(file: Path) -> bool:
    file = file.absolute()
    return is_marked(file) or file in made_in(home_of(file)) + left_unrecorded(file.parent)


def note_made(file: Path, draft: Path) -> None:
    """Call it before the draft becomes the file, so that a kill cannot leave one unrecorded."""
    file = file.absolute()
    home = home_of(file)
    earlier = ([] if (home / NAME).is_file() else made_in(home)) + left_unrecorded(file.parent)
    entries = [entry_of(one, one) for one in earlier] + [entry_of(file, draft)]
    with (home / NAME).open("ab") as stream:
        stream.write(os.fsencode("".join(entry + "\n" for entry in entries)))


def remove_results(home: Path) -> None:
    for file in made_in(home) + [home / NAME]:
        if not any(folder.is_symlink() for folder in file.parents):
            file.unlink(missing_ok=True)
            with contextlib.suppress(OSError):
                os.removedirs(file.parent)


if __name__ == "__main__":
    remove_results(Path(CASE_HOME))
