"""The record of the files that runs have made, which runRecord.H describes.

As a command, it removes the results of the case in the current folder."""
from __future__ import annotations

import contextlib
import os
import re
from pathlib import Path

NAME = ".runRecord"
ORIGIN = "From relPermReport"
PLACES = Path(__file__).resolve().parents[2] / "etc/resultPlaces.H"


def home_of(file: Path) -> Path:
    """The folder whose record lists the file: a case's postProcessing, or its own."""
    return next((folder for folder in list(file.parents)[:3]
                 if folder.name == "postProcessing"), file.parent)


def is_marked(file: Path) -> bool:
    """Reports and simulator tables name their origin in their first lines."""
    with contextlib.suppress(OSError), file.open("rb") as stream:
        return ORIGIN.encode() in stream.read(80)
    return False


def made_in(home: Path) -> list[Path]:
    """The files that runs have made, from the oldest to the newest."""
    if (home / NAME).is_file():
        names = os.fsdecode((home / NAME).read_bytes()).splitlines()
        files = [home / name for name in reversed(dict.fromkeys(reversed(names)))
                 if not name.startswith("/") and ".." not in Path(name).parts]
        return [file for file in files if file.is_file()]
    if home.name != "postProcessing":
        return []
    return sorted((file for place in re.findall(r'"(.+)"', PLACES.read_text())
                   for file in home.glob(place)), key=lambda file: file.lstat().st_mtime)


def is_ours(file: Path) -> bool:
    file = file.absolute()
    if is_marked(file) or file in made_in(home_of(file)):
        return True
    # An earlier release left no record, but wrote these two with a marked file.
    return file.name in ("fits.json", "relPerm.png") and not any(
        made.parent == file.parent for made in made_in(home_of(file))) and any(
        map(is_marked, [file.with_name("report.html"), *file.parent.glob("SWOF_*.inc")]))


def note_made(file: Path) -> None:
    """Call it before the file is there, so that a kill cannot leave one unrecorded."""
    file = file.absolute()
    home = home_of(file)
    earlier = [] if (home / NAME).is_file() else made_in(home)
    earlier += [other for other in map(file.with_name, ("fits.json", "relPerm.png"))
                if other.is_file() and is_ours(other) and other not in made_in(home)]
    with (home / NAME).open("ab") as stream:
        stream.write(b"".join(
            os.fsencode(one.relative_to(home)) + b"\n" for one in earlier + [file]))


def remove_results(home: Path) -> None:
    for file in made_in(home) + [home / NAME]:
        if not any(folder.is_symlink() for folder in file.parents):
            file.unlink(missing_ok=True)
            with contextlib.suppress(OSError):
                os.removedirs(file.parent)


if __name__ == "__main__":
    remove_results(Path("postProcessing"))
