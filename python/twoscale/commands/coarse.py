"""The first curve of a command, on voxels of twice the size. It is a quick answer, and its
difference from the full curve is the report's measure of the resolution."""
from __future__ import annotations

import os
import re
import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..command import BadInput, Failed, remove_if_ours, replacing, write_text
from ..dictionaries import parse, read, shown, without
from ..record import COARSE, QUICK
from ..scans.image import SOLID
from ..scans.resample import merged
from .flags import words_of
from .launch import output_of
from .surface import Surface

if TYPE_CHECKING:
    from .driver import Job

RESULTS = "postProcessing/relPerm"
MARK = "# limit: " + QUICK
# A smaller image has no pores left at half its resolution.
LEAST_SIDE = 32
# With fewer pore voxels the full curve is there too soon for a report on the coarse one.
LEAST_PORES_TO_SHOW = 500_000
# The coarse voxels cost far more accuracy than this tolerance of kr, or than having only so many
# states on each branch.
KR_TOLERANCE, STATES = 0.05, 6


def halve(image: Path, coarse: Path) -> bool:
    """Returns whether the image is large enough for that."""
    text = read(image / "imageProperties")
    properties = parse(text)
    dims = [int(side) for side in words_of(properties["dims"])]
    if any(1 < side < LEAST_SIDE for side in dims):
        return False
    block = [1 + (side > 1) for side in dims]
    size = [side // merge for side, merge in zip(dims, block)]
    names = [name for name in ("solid.raw", "labels.raw") if (image / name).is_file()]
    solid, *labels = (np.memmap(image / name, "u1", "r", shape=tuple(dims[::-1])) for name in names)
    pages = (np.asarray(layer * (np.uint8(SOLID) + (labels[0][z] if labels else 0)), "u1")
             for z, layer in enumerate(solid))
    codes = np.array([merged(pages, block, size[1::-1]) for _ in range(size[2])], "u1")
    coarse.mkdir(parents=True)
    for name, values in zip(names, (codes >= SOLID, (codes - np.uint8(SOLID)) * (codes > SOLID))):
        values.tofile(coarse / name)
    (coarse / "imageProperties").write_text(
        f"{without(text, ['dims', 'voxelSize'])}\ndims {shown(size)};\n"
        f"voxelSize {2 * float(properties['voxelSize'])!r};\n")
    return True


def write_case(job: Job, case: Path, facts: dict[str, Any]) -> bool:
    """A meshed surface gets voxels of its cells' size, which are solved far faster."""
    if facts.get("spacing"):
        surface = Surface(job.folder)
        surface.write_image(surface.fitted(max(facts["dims"])))
        shutil.move(surface.scratch / "constant/image", case / "constant/image")
    elif not halve(job.folder / "constant/image", case / "constant/image"):
        return False
    (case / "system").mkdir()
    changes = {"system/fvSolution": f"\ncellStokes {{ krTolerance {KR_TOLERANCE}; }}\n",
               "system/relPermSweepDict": f"\nstates {min(job.options.states, STATES)};\n"}
    for name in ("system/controlDict", "system/setPhaseFieldDict", "system/relPermSweepDict",
                 "system/fvSolution", "constant/transportProperties"):
        if (job.folder / name).is_file():
            text = without(read(job.folder / name), ["keepStates"]) + changes.get(name, "")
            (case / name).write_bytes(os.fsencode(text))
    return True


def is_shown(folder: Path) -> bool:
    """Whether the coarse table stands in the place of the full one"""
    return (table := folder / RESULTS / "relPerm.csv").is_file() and MARK in read(table)


def withdraw(folder: Path) -> None:
    """Make way for the full sweep. The coarse report stays until that has its own."""
    if is_shown(folder):
        for pattern in ("slices/*", "capillaryPressure.csv", "resolution.json", "relPerm.csv"):
            for file in list((folder / RESULTS).glob(pattern)):
                remove_if_ours(file)


def solve_coarse(job: Job, facts: dict[str, Any]) -> bool:
    """Returns whether the coarse curve is now in the usual place."""
    results, case = job.folder / RESULTS, job.case.draft / "coarse"
    quick, is_mesh = job.options.quick, bool(facts.get("spacing"))
    if (results / "relPerm.csv").is_file():
        return is_shown(job.folder) and bool(quick)
    # A surface's mesh has been checked against voxels already.
    if is_mesh and not (quick and "surface" in job.settings) or (
            not quick and (results / COARSE).is_file()):
        return False
    (case / "constant").mkdir(parents=True)
    try:
        if not write_case(job, case, facts):
            return False
        print("\nComputing a first curve on coarse voxels.")
        pores = facts.get("cells") or facts["pores"] / 8
        list(output_of(["dropClosedPores"], case))
        list(output_of(job.on_ranks(job.ranks_for(pores, job.most_slabs(facts) // 2),
                                    ["relPermSweep", "-case", str(case)])))
    except (BadInput, Failed):
        print("There is no first curve, as the coarse voxels cannot be solved. They may have "
              "closed the throats.")
        return False
    table = re.sub(r"(?m)^(?=# settings:)", f"{MARK}, on coarse voxels. Run the command without "
                   "-quick for the full one.\n", read(case / RESULTS / "relPerm.csv"))
    # Its fewer states are no edit of the case.
    table = re.sub(r" relPermSweepDict/states=\w+", "", table)
    write_text(results / COARSE, table)
    if shows := bool(quick) or pores * 8 > LEAST_PORES_TO_SHOW:
        for file in sorted((case / RESULTS).rglob("*.*")):
            if file.name != "relPerm.csv":
                with replacing(results / file.relative_to(case / RESULTS)) as draft:
                    shutil.copyfile(file, draft)
        write_text(results / "relPerm.csv", table)
    shutil.rmtree(case)
    return shows
