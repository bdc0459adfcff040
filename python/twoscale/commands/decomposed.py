"""Sweep a mesh on several ranks. It is decomposed for that and joined again afterwards, so the
next run may have other ranks."""
from __future__ import annotations

import os
import re
from itertools import count, takewhile
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from ..command import BadInput, Failed, warn
from ..dictionaries import filled
from .curve import decomposition
from .driver import Job
from .launch import quietly
from .output import (entries_of, meshes_and_fields, output_of_time, remove_output, start_of,
                     times_of)

# While this dictionary exists, the ranks' folders are ours.
DICTIONARY = "system/decomposeParDict.sweep"


def join_ranks(case: Path) -> None:
    """Join the states that such a sweep has left on its ranks, even if it was killed."""
    if not (case / DICTIONARY).is_file():
        return
    ranks = list(takewhile(Path.is_dir, (case / f"processor{rank}" for rank in count())))
    states = [time.name for time in times_of(case / "processor0")
              if float(time.name) > 0 and all((rank / time.name).is_dir() for rank in ranks)]
    if states:
        remove_output(case, [file for name in states for file in output_of_time(case / name)])
        try:
            quietly(["reconstructPar", "-time", ",".join(states)], case)
        except Failed:
            raise BadInput(f"{case}/log.reconstructPar: says why the states cannot be joined. Mend "
                           "that, and run the same command again.") from None
    # The first rank goes first, so that a run that is killed here does not join them again.
    remove_output(case, [*(file for rank in ranks for file in meshes_and_fields(rank)),
                         case / DICTIONARY])


def cells_of(mesh: Path) -> int:
    """From the note in the header of its file owner; 0 if there is none"""
    start = b"".join(start_of(mesh / name) for name in ("owner", "owner.gz"))
    return int(found[1]) if (found := re.search(rb"nCells:\s*(\d+)", start)) else 0


def join_mesh(case: Path, launcher: list[str]) -> None:
    """reconstructParMesh would lose a cyclic pair that lies on two ranks."""
    ranks = max([len(entries_of(case, r"processor\d+")),
                 *(int(one.name[10:]) for one in entries_of(case, r"processors\d+"))])
    with NamedTemporaryFile("w", dir=case.resolve()) as file:
        file.write(filled("cell/system/decomposeParDict", **decomposition([1, 1, 1], ranks)))
        file.flush()
        quietly([*launcher, "-n", str(ranks), "redistributePar", "-reconstruct", "-constant",
                 "-decomposeParDict", file.name, "-parallel"], case)


def join_users_ranks(job: Job) -> None:
    """Reconstruct a mesh that has been made in parallel. What constant/polyMesh then holds is the
    background mesh, or nothing."""
    case, whole = job.folder, job.folder / "constant/polyMesh"
    parts = [mesh for rank in entries_of(case, r"processor\d+|processors\d+")
             if (mesh := rank / "constant/polyMesh").is_dir()]
    if not parts or (case / DICTIONARY).is_file() or sum(map(cells_of, parts)) == cells_of(whole):
        return
    # snappyHexMesh removes this file, which decomposePar leaves with a mesh of the whole case.
    if whole.is_dir() and any(parts[0].glob("cellProcAddressing*")):
        return
    print("The mesh is that of the processor folders, and is joined into constant/polyMesh.")
    if whole.is_dir():
        kept = next(name for number in count(1)
                    if not (name := whole.with_name(f"polyMesh.orig{number}")).exists())
        whole.rename(kept)
        print(f"The mesh that was there is kept as {kept}")
    join_mesh(case, job.options.launcher)


def sweep_mesh(job: Job, facts: dict[str, Any]) -> None:
    case, ranks = job.folder, job.ranks_for(facts["cells"], max(facts["dims"]) // 2)
    if ranks > 1 and (case / "processor0").exists():
        warn("the case has a decomposition of its own, which is left alone. To solve on several "
             "ranks, remove its processor folders.")
        ranks = 1
    if ranks == 1:
        job.sweep(1)
        return
    job.case.put(DICTIONARY, os.fsencode(filled("cell/system/decomposeParDict",
                                                **decomposition(facts["dims"], ranks))))
    try:
        quietly(["decomposePar", "-decomposeParDict", DICTIONARY,
                 *(["-time", "0"] if (case / "0").is_dir() else ["-constant"])], case)
        job.sweep(ranks, "-decomposeParDict", str(case / DICTIONARY))
    except Failed:
        join_ranks(case)
        raise
    join_ranks(case)
