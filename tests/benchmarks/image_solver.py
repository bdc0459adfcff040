"""Image cases: beside the mesh solver, a whole curve, and how they scale."""
import re
import shlex
import shutil
from pathlib import Path

import numpy as np

from support.case import ROOT, Case
from support.meshes import grains
from support.scans import image_case
from timing import heading, measure, row

OPTIONS = None
BEREA = "-voxelSize 5.345um -poreValue 0 -boundary mirror".split()
# Runs a command of the suite in $0, with the time before each line of its log
STAMPED = '''set -o pipefail; . "$0/etc/bashrc"
"$@" | while read -r line; do echo "$EPOCHREALTIME $line"; done'''


def scans():
    given = (("Bentheimer", OPTIONS.bentheimer, 240), ("Berea", OPTIONS.scan, 400))
    return [scan for scan in given if scan[1]]


def bytes_a_pore_voxel(cost, voxels, pores):
    return round((cost.bytes - 3 * voxels) / pores)


def block(folder):
    if not OPTIONS.berea:
        print("\nThe benchmark 'block' needs -berea FILE.")
        return
    for name, flags in (("mesh", []), ("image", ["-noMesh"])):
        Case(folder).run("voxelToFoam", "-case", name, OPTIONS.berea.resolve(), "-dims",
                         "128,128,128", *BEREA, *flags)
    mesh, image = Case(folder / "mesh"), Case(folder / "image")
    # The runs alternate, so that all feel the machine's other load alike.
    theirs, one, three = np.min([
        [measure(mesh, "cellStokesFoam").seconds,
         measure(image, "cellStokesFoam", "-directions", "x").seconds,
         measure(image, "cellStokesFoam").seconds] for _ in range(7)], axis=0)
    heading("The Berea block's permeability", "Mesh, all three [s]", "Image, x [s]",
            "Faster by", "Image, all three [s]", "Faster by")
    row(theirs, one, theirs / one, three, theirs / three)


def diffusion(folder):
    if not OPTIONS.berea:
        print("\nThe benchmark 'diffusion' needs -berea FILE.")
        return
    heading("The Berea block's diffusivity", "Case", "Stokes [s]", "Diffusion [s]", "Share")
    for name, flags in (("Mesh", []), ("Image", ["-noMesh"])):
        Case(folder).run("voxelToFoam", "-case", name, OPTIONS.berea.resolve(), "-dims",
                         "128,128,128", *BEREA, *flags)
        flow, spread = (measure(Case(folder / name), solver, repeats=5).seconds
                        for solver in ("cellStokesFoam", "cellDiffusionFoam"))
        row(name, flow, spread, spread / flow)


def side_by_side(folder, name, words):
    """The cost of a whole command, and the seconds of its sweep's states. With -earlier, the
    same follows for that copy of the suite."""
    for suite in filter(None, (ROOT, OPTIONS.earlier)):
        cost = measure(Case(folder), "env", "-i", f"HOME={Path.home()}", "PATH=/usr/bin:/bin",
                       "bash", "-c", STAMPED, suite.resolve(), "scanToRelPerm", "-case", name,
                       "-overwrite", *words)
        first, last = (float(re.search(rf"(\S+) {text}", cost.log)[1])
                       for text in ("The critical throat", "Results:"))
        yield "this" if suite == ROOT else "earlier", cost, last - first


def whole_curve(folder):
    heading("The whole command", "Scan", "Flags", "Suite", "Seconds", "Of which the states",
            "Bytes a pore voxel of the largest rank", "Iterations: median", "most")
    variants = {"default": "-np 1", "two": "-np 2", "noSlip": "-np 1 -interfaceModel noSlip",
                "thick": "-np 1 -viscosities '(0.1 1e-3)'",
                "thin": "-np 1 -viscosities '(1e-5 1e-3)'"}
    for name, file, side in scans():
        for variant in OPTIONS.variants or variants:
            words = [file.resolve(), "-dims", f"{side},{side},{side}", *BEREA, "-noRender",
                     "-displacement", "phaseField", "-directions", "xyz",
                     *shlex.split(variants[variant])]
            for suite, cost, states in side_by_side(folder, "case", words):
                pores = float(re.search(r"Connected porosity (\S+)", cost.log)[1]) * side ** 3
                counts = list(map(int, re.findall(r"(\d+) iterations,", cost.log)))
                row(name, variants[variant], suite, round(cost.seconds), round(states),
                    bytes_a_pore_voxel(cost, side ** 3, pores), np.median(counts), max(counts))
                shutil.rmtree(folder / "case")


def large_sandstone(folder):
    """900^3 voxels, which need 18 GB. The rock repeats every 225."""
    tile = (~grains((225,) * 3, 12, 0.2, 1)).T
    with (folder / "rock.raw").open("wb") as file:
        for layer in range(900):
            file.write(np.tile(tile[layer % 225], (4, 4)).tobytes())
    del tile
    heading("A noSlip curve of 900^3 voxels, on one rank", "Pore voxels", "Minutes", "GB",
            "Bytes a pore voxel")
    cost = measure(Case(folder), "scanToRelPerm", "-case", "case", "rock.raw", "-dims",
                   "900,900,900", *BEREA, "-interfaceModel", "noSlip", "-np", 1, timeout=7200)
    pores = float(re.search(r"Connected porosity (\S+)", cost.log)[1]) * 900 ** 3
    row(pores, cost.seconds / 60, cost.bytes / 1e9, bytes_a_pore_voxel(cost, 900 ** 3, pores))
    print(cost.log[cost.log.index("The critical throat"):cost.log.index("Results:")])


def states(folder):
    heading("The order of drainage and flood", "Scan", "Model", "Seconds", "GB",
            "Bytes a pore voxel, beyond the libraries")
    for name, file, side in scans():
        log = Case(folder).run("voxelToFoam", "-case", name, file.resolve(), "-dims",
                               f"{side},{side},{side}", *BEREA, "-noMesh")
        case = Case(folder / name)
        libraries = measure(case, "setPhaseField", "-help").bytes
        for model in ("phaseField", "network"):
            cost = measure(case.write("system/setPhaseFieldDict", dict(
                drainage=dict(inlet="none", model=model, wetting="fluid1"),
                flood=dict(initialSaturation=0.15), saturation=0.4)), "setPhaseField")
            row(name, model, cost.seconds, cost.bytes / 1e9,
                round((cost.bytes - libraries) / int(re.search(r"Wrote (\d+)", log)[1])))


def scaling(folder):
    heading("Grain packs as images, along x", "Side", "Pore voxels", "voxelToFoam [s]",
            "cellStokesFoam [s]", "Bytes a pore voxel", "Iterations", "Drainage alone [s]")
    tile = grains((195,) * 3, 10, 0.25, 1)
    for side in (272, 585):
        case = image_case(Case(folder / "pack"), np.tile(tile, (3, 3, 3))[:side, :side, :side])
        pores = int(re.search(r"Wrote (\d+)", case.log)[1])
        converting = measure(case, "voxelToFoam", "../pack.raw", "-dims", f"{side},{side},{side}",
                             *BEREA, "-noMesh", "-overwrite")
        cost = measure(case, "cellStokesFoam", "-directions", "x", repeats=2)
        row(side, pores, converting.seconds, cost.seconds,
            bytes_a_pore_voxel(cost, side ** 3, pores),
            re.search(r"converged in (\d+)", cost.log)[1], measure(case, "setPhaseField").seconds)
