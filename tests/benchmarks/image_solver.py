"""Image cases: beside the mesh solver, a whole curve, and how they scale."""
import re

import numpy as np

from support.case import Case
from support.meshes import grains
from support.scans import image_case
from timing import heading, measure, row

OPTIONS = None
BEREA = "-voxelSize 5.345um -poreValue 0 -boundary mirror".split()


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


def whole_scan(folder):
    if not OPTIONS.scan:
        print("\nThe benchmark 'scan' needs -scan FILE.")
        return

    def words(name, ranks):
        return ["scanToRelPerm", "-case", name, "-overwrite", OPTIONS.scan.resolve(), "-dims",
                "400,400,400", *BEREA, "-interfaceModel", "noSlip", "-drainageOnly", "-np", ranks]

    here = Case(folder)
    one, two = (measure(here, *words("a", ranks)) for ranks in (1, 2))
    pair = measure(here, "sh", "-c", '"$@" -case b & "$@" -case c; wait', "sh",
                   *words("a", 1)[:1], *words("a", 1)[3:])
    pores = Case(folder / "a").table("relPerm/relPerm.csv")["porosity"][0] * 400 ** 3
    heading("The whole Berea: 12 drainage states", "One rank [s]", "[GB]",
            "Bytes a pore voxel", "Two ranks [s]", "Faster by", "Two separate runs")
    row(one.seconds, one.bytes / 1e9, bytes_a_pore_voxel(one, 400 ** 3, pores), two.seconds,
        one.seconds / two.seconds, 2 * one.seconds / pair.seconds)


def states(folder):
    heading("The order of drainage and flood", "Scan", "Model", "Seconds", "GB",
            "Bytes a pore voxel, beyond the libraries")
    for name, file, side in (("Bentheimer", OPTIONS.bentheimer, 240), ("Berea", OPTIONS.scan, 400)):
        if not file:
            continue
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


def pinned(folder):
    if not OPTIONS.bentheimer:
        print("\nThe benchmark 'pinned' needs -bentheimer FILE.")
        return
    heading("Bentheimer: 12 drainage states", "Model", "mu1/mu2", "Time [s]", "Over noSlip's",
            "Memory [GB]", "Over noSlip's", "Iterations, one fluid", "Median", "Most")
    base = None
    for model, ratio in (("noSlip", 0.5), ("pinned", 0.5), ("pinned", 100)):
        cost = measure(Case(folder), "scanToRelPerm", "-case", f"{model}{ratio}", "-overwrite",
                       OPTIONS.bentheimer.resolve(), "-dims", "240,240,240", "-voxelSize",
                       "3.182um", "-poreValue", 0, "-np", 1, "-drainageOnly", "-interfaceModel",
                       model, "-viscosities", f"({ratio * 1e-3} 1e-3)")
        base = base or cost
        _, *both = map(int, re.findall(r"(\d+) iterations,", cost.log))
        one = Case(folder / f"{model}{ratio}").run("cellStokesFoam")
        alone = re.search(r"converged in (\d+)", one)[1]
        row(model, ratio, cost.seconds, cost.seconds / base.seconds, cost.bytes / 1e9,
            cost.bytes / base.bytes, alone, np.median(both), max(both))
