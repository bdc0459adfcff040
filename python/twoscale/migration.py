"""What the records of earlier releases say, in the terms of record.py."""
from __future__ import annotations

import hashlib
import os
import re
from pathlib import Path
from typing import Any

from . import dictionaries

EARLIER_RECORDS = ("postProcessing/.runRecord", "constant/scanRecord", "constant/scanCommand")

# Where the releases before any record left their results, in postProcessing
RESULT_PLACES = (
    "*/[0-9]*/effectiveTensors.json", "*/[0-9]*/history.csv", "fields/cell.vti",
    "fields/state[0-9][0-9][0-9]*.vti", "relPerm/S[GW]OF_[xyz].inc", "relPerm/S[GW]OF.inc",
    "relPerm/S[GW]OF_[xyz]_branch[0-9].inc", "relPerm/S[GW]OF_branch[0-9].inc",
    "relPerm/capillaryPressure.csv", "relPerm/fits.json", "relPerm/hysteresis.inc",
    "relPerm/hysteresis_[xyz].inc", "relPerm/relPerm.csv", "relPerm/relPerm.png",
    "relPerm/report.html", "relPerm/resolution.json", "relPerm/slices/middle[0-9][0-9][0-9]*.vti",
    "relPerm/slices/slice[0-9][0-9][0-9]*.pgm", "render/animation.gif", "render/cutAway.vtp",
    "render/outline.vtp", "render/picture.png", "render/solid.vtp", "render/state.pvsm",
    "scan/slices.png", "twoScaleDarcy/flood.png")

# In a file of a case, meshToRelPerm had written all that follows this comment.
OUR_PART = "Written by meshToRelPerm, which replaces what follows."


def has_earlier_records(home: Path) -> bool:
    return any((home / name).is_file() for name in EARLIER_RECORDS)


def results_beside_users_files(folder: Path) -> list[Path]:
    """A report or a render outside a case is known by the files that were written together."""
    files = [file for file in (folder / "report.html", *folder.glob("S[GW]OF*.inc"),
                               *folder.glob("hysteresis*.inc"))
             if file.is_file() and b"From relPermReport" in file.read_bytes()[:80]]
    files += [folder / "fits.json", folder / "relPerm.png"] if files else []
    if (folder / "state.pvsm").is_file() and (folder / "outline.vtp").is_file():
        files += [folder / Path(place).name for place in RESULT_PLACES if "render/" in place]
    return files


def earlier_files(home: Path, unrecorded: bool) -> list[str]:
    """Lines for the results of an earlier release, which may have kept no record of them."""
    record = home / EARLIER_RECORDS[0]
    if record.is_file():
        return ["postProcessing/" + name for name in os.fsdecode(record.read_bytes()).splitlines()]
    if not unrecorded:
        return []
    files = [file for place in RESULT_PLACES for file in home.glob("postProcessing/" + place)]
    files = sorted(files, key=lambda file: file.lstat().st_mtime) + results_beside_users_files(home)
    return [str(file.relative_to(home)) for file in files]


def earlier_settings(home: Path) -> dict[str, Any]:
    """The settings of a case that has a scanRecord. Its flags are those of its command."""
    record, command = (home / name for name in EARLIER_RECORDS[1:])
    if not (record.is_file() and command.is_file()):
        return {}
    stored = dict(re.findall(r'^(\w+)\s+"(.*)";', dictionaries.read(record), re.M))
    settings: dict[str, Any] = {name: stored[name] for name in ("surface", "mesh")
                                if name in stored}
    settings.update(command=dictionaries.read(command).strip(), entries={}, added={})
    for path in dictionaries.SETTINGS_FILES:
        name = Path(path).name
        text = dictionaries.read(home / path) if (home / path).is_file() else ""
        if name + "Entries" in stored:
            settings["entries"][path] = dict(re.findall(r"/(\S+)=(\w+)", stored[name + "Entries"]))
        elif name in stored and text:
            # The first release of the command kept only a digest of the text below the header.
            digest = hashlib.sha1(os.fsencode(text.partition("\n\n")[2])).hexdigest()
            unedited = digest.startswith(stored[name])
            settings["entries"][path] = dictionaries.digests(text) if unedited else {}
        if OUR_PART in text:
            settings["added"][path] = list(dictionaries.parse(text.partition(OUR_PART)[2]))
    return settings
