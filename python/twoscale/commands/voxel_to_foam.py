"""From a scan to a case that can be run, with a mesh of its pore space or with the image itself."""
from __future__ import annotations

import sys
from pathlib import Path

import numpy as np

from ..command import BadInput, run, warn
from ..limits import BYTES_PER_CELL, available_memory
from ..scans.image import SOLID
from .case import opened_case, write_template
from .curve import curve_values, decomposition, default_curve, settle_curve
from .flags import HEADING, Flag, Options, Parser
from .flood_case import FLOOD_FLAGS, check_flood_flags, write_flood_case
from .image_case import Scan, mesh_image, prepare_scan
from .scan_flags import SCAN_HELP, check_scan_flags, scan_flags


def write_cell_case(draft: Path, scan: Scan, options: Options) -> None:
    """Water and oil, and a drainage curve along the first axis that percolates."""
    curve, image, facts = default_curve(), scan.image, scan.facts
    settle_curve(curve, image.file, {**facts, "plug": facts["plug"] * bool(options.noMesh)})
    curve.directions = facts["plug"] if facts["plug"] and options.noMesh else None
    values = dict(curve_values(curve), depth=options.depth, krTolerance=None,
                  libs=None if options.noMesh else "")
    for name in ("controlDict", "fvSolution", "setPhaseFieldDict", "relPermSweepDict"):
        write_template(draft, "cell/system/" + name, **values)
    if options.noMesh:
        write_template(draft, "image/constant/transportProperties", **values)
        return
    if (needed := BYTES_PER_CELL * facts["pores"]) > available_memory():
        warn(f"solving this mesh will need {needed / 1e9:.3g} GB, which is more than this machine "
             "has. -noMesh needs a twentieth of that.")
    pore_spans = [int(np.ptp(np.flatnonzero(image.codes.min(others) < SOLID))) + 1
                  for others in ((0, 1), (0, 2), (1, 2))]
    values.update(decomposition(image.dims), interfaceWidth=3 * image.voxel_size,
                  cellSize=[side * image.voxel_size for side in image.dims],
                  meshSize=[side * image.voxel_size for side in pore_spans],
                  totalPorosity=facts["totalPorosity"],
                  sampleShare=image.sample_share if image.sample_share < 1 else None)
    for template in ("cell/system/fvSchemes", "cell/system/decomposeParDict",
                     "voxels/constant/transportProperties", "voxels/constant/cellProperties"):
        write_template(draft, template, **values)
    mesh_image(draft, image)


def main() -> int:
    options = Parser(
        "voxelToFoam", "Mesh the pore space of a segmented image, and write a case for "
        "cellStokesFoam and relPermSweep; or with -boundary inletOutlet, for allenCahnFoam.",
        SCAN_HELP, [*scan_flags("periodic", "inletOutlet"), *FLOOD_FLAGS, Flag(
            "noMesh", "", "Keep the image in place of a mesh, which is faster and far smaller")]
    ).read(sys.argv[1:])
    check_scan_flags(options)
    check_flood_flags(options)
    for name in ("unresolved", "porosity"):
        if name in options.given and not options.noMesh:
            raise BadInput(f"{options.named}: -{name} needs an image case. Add -noMesh.")
    floods = options.boundary == "inletOutlet"
    with opened_case(options.folder) as case:
        if not options.overwrite:
            case.check_is_new()
        scan = prepare_scan(options, case.draft)
        if floods:
            print(write_flood_case(case.draft, scan, options))
        else:
            write_cell_case(case.draft, scan, options)
        case.clear()
        case.publish()
        if not options.noMesh:
            (case.folder / "0").mkdir(exist_ok=True)
            case.mark_for_paraview()
    print(f"Wrote {scan.facts['pores']} {'pore voxels' if options.noMesh else 'cells'} to "
          f"{case.folder}. Next: "
          + ("allenCahnFoam." if floods else "cellStokesFoam, or relPermSweep.") + "\n")
    return 0


if __name__ == "__main__":
    run(main, HEADING)
