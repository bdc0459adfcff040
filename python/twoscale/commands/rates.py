"""-capillaryNumbers: a sweep of the rate at each of some saturations. Each is a case of its own
under runs, on a mesh that is periodic along the flow, and they run side by side."""
from __future__ import annotations

import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..command import BadInput, Failed, write_text
from ..dictionaries import filled, parse, read, without
from ..limits import available_cores
from .case import write_template
from .curve import curve_values
from .flags import Options, words_of
from .launch import facts_from, quietly
from .output import clean_case
from .surface import Surface

if TYPE_CHECKING:
    from .driver import Job

TABLE = "postProcessing/relPerm/relPerm.csv"
SATURATIONS = 5
# The last saturation leaves this much of the invading fluid.
LEAST_OIL = 0.1
# At a quarter of this size one point takes from a minute to many, and there are twenty or so.
MOST_CELLS = 400_000
# A sharper wedge is narrower than the interface for several of its widths.
LEAST_ANGLE = 15
COLUMNS = ("saturation|capillaryNumber|apparentKr[12]_.|moving|meanError|mobilisingCa|converged|"
           "porosity|permeability_..|sigma|mu[12]")


def check_rates(options: Options, facts: dict[str, Any], is_mirrored: bool) -> None:
    """Refuse what could not be driven, before anything is solved."""
    cells = facts.get("cells", facts.get("pores")) * (1 + is_mirrored)
    for wrong, message in (
            (options.agedAngle is not None or options.mineralAngles or options.mineralDrainageAngles
             or getattr(options, "unresolved", None),
             "takes open pores with one contact angle. Leave out -agedAngle, -unresolved and the "
             "minerals' angles."),
            (is_mirrored and "cells" in facts and not options.files,
             f"needs cyclic patches along {options.axis}, as the fluids travel round the cell. "
             "Make the mesh periodic."),
            (cells > MOST_CELLS, f"would move the fluids on {cells:,} cells, which takes too long. "
             f"The limit is {MOST_CELLS:,}. Use a smaller sample, -crop or -coarsen.")):
        if wrong:
            raise BadInput(f"{options.named}: -capillaryNumbers {message}")


def mesh_voxels(image: Path, case: Path, axis: str) -> float:
    """Mesh an image, joined to its mirror image unless it is periodic. Returns a voxel's side."""
    properties = parse(read(image / "imageProperties"))
    dims = [int(side) for side in words_of(properties["dims"])]
    size = float(properties["voxelSize"])
    solid = np.fromfile(image / "solid.raw", np.uint8).reshape(dims[::-1])
    if mirrored := properties["boundary"].strip() == "mirror":
        solid = np.concatenate([solid, np.flip(solid, "zyx".index(axis))], "zyx".index(axis))
    write_template(case / "scan", "image/constant/image/imageProperties", **{
        **dict.fromkeys(("totalPorosity", "measuredPorosity", "sampleShare", "labels", "label",
                         "porosity", "permeability")),
        **dict(dims=solid.shape[::-1], voxelSize=size, boundary=properties["boundary"].strip())})
    solid.tofile(case / "scan/constant/image/solid.raw")
    facts_from(["imageToMesh", "scan"], case)
    shutil.rmtree(case / "scan")
    spans = [np.ptp(np.flatnonzero(solid.min(others) == 0)) + 1
             for others in ((0, 1), (0, 2), (1, 2))]
    write_template(case, "voxels/constant/cellProperties", meshSize=[size * side for side in spans],
                   cellSize=[size * side for side in solid.shape[::-1]],
                   totalPorosity=properties.get("totalPorosity"),
                   sampleShare=properties.get("sampleShare"))
    file = case / "constant/polyMesh/boundary"
    for own, other in (("Min", "Max"), ("Max", "Min")) * mirrored:
        file.write_text(re.sub(rf"({axis}{own}\s*\{{)[^}}]*?(nFaces)",
                               rf"\1 type cyclic; neighbourPatch {axis}{other}; \2", read(file)))
    return size


def write_case(job: Job, case: Path, image: Path | None, saturation: float) -> None:
    options, values = job.options, curve_values(job.options)
    for name in ("controlDict", "fvSchemes", "fvSolution"):
        write_template(case, "cell/system/" + name, libs="", tolerance=None, krTolerance=None,
                       directions=options.axis)
    if not image:
        shutil.copytree(job.folder / "constant/polyMesh", case / "constant/polyMesh",
                        dirs_exist_ok=True)
        for file in job.folder.glob("constant/cellProperties"):
            shutil.copy(file, case / "constant")
    write_template(case, "rates/constant/transportProperties",
                   interfaceWidth=image and 3 * mesh_voxels(image, case, options.axis))
    angle = np.clip(options.drainageAngle if options.drainageOnly else options.floodAngle,
                    LEAST_ANGLE, 180 - LEAST_ANGLE)
    walls = facts_from(["describeMesh"], case)["walls"]
    patches = re.findall(r"(\S+)\s*\{[^{}]*?\btype\s+(\w+)",
                         read(case / "constant/polyMesh/boundary"))
    write_template(case, "rates/0/alpha", patches="\n    ".join(
        f"{name} {{ type " + (f"phaseFieldContactAngle; theta0 {angle:g}" if name in walls else
                              "zeroGradient" if kind in ("patch", "wall") else kind) + "; }"
        for name, kind in patches))
    drainage = without(filled("cell/system/setPhaseFieldDict", **values),
                       ["FoamFile", "saturation"])
    write_template(case, "rates/system/relPermSweepDict", **values, saturation=saturation,
                   drainage=drainage.strip().replace("\n", "\n    "))
    (case / "case.foam").touch()


def sweep(case: Path) -> bool:
    """Returns whether all states have converged."""
    try:
        quietly(["relPermSweep", "-case", str(case)], case)
    except Failed:
        return False
    return True


def gather(folder: Path, cases: list[Path], rates: int) -> None:
    """The table has the comments of the one at rest, whose settings show that the two belong
    together."""
    comments = re.findall(r"(?m)^# (?:settings|fluid\d|wetting):.*", read(folder / TABLE))
    head, rows = "", []
    for case in cases:
        if (case / TABLE).is_file():
            names, *lines = (line.split(",") for line in read(case / TABLE).splitlines()
                             if not line.startswith("#"))
            kept = [i for i, name in enumerate(names) if re.fullmatch(COLUMNS, name)]
            head, *own = (",".join(line[i] for i in kept) for line in (names, *lines))
            rows += own
    write_text((folder / TABLE).with_name("relPermByRate.csv"), "\n".join([
        "# relPermByRate, formatVersion 1, SI units. A failed state has converged = 0.",
        f"# states: {len(rows)} of {len(cases) * rates}", *comments, head, *rows, ""]))


def sweep_rates(job: Job, facts: dict[str, Any]) -> bool:
    """Returns whether all states have converged."""
    options, image = job.options, job.folder / "constant/image"
    saturations = np.linspace(options.initialSaturation,
                              1 - LEAST_OIL if options.firstWets else LEAST_OIL, SATURATIONS)
    cases = [job.folder / f"runs/rates{number + 1}" for number in range(SATURATIONS)]
    if not job.settings.get("rates") or not all((case / "system").is_dir() for case in cases):
        if options.axis in facts.get("mirrored", ""):
            surface = Surface(job.folder)
            surface.write_image(surface.fitted(max(facts["dims"])))
            image = surface.scratch / "constant/image"
        for case, saturation in zip(cases, saturations):
            if case.is_dir():
                clean_case(case)
            write_case(job, case, image if (image / "solid.raw").is_file() else None,
                       round(saturation, 4))
        job.save(rates=True)
    print(f"\nDriving the fluids at {SATURATIONS} saturations. Each case under {cases[0].parent} "
          "has its progress in log.relPermSweep.")
    with ThreadPoolExecutor(options.np or available_cores()) as pool:
        converged = all(list(pool.map(sweep, cases)))
    gather(job.folder, cases, len(options.capillaryNumbers))
    return converged
