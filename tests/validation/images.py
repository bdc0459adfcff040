"""Public images, from the file to the tensors and curves."""
import argparse
import re
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from support.case import Case
from support.scans import VOXEL, drainage, image_case, no_slip, solve, sphere_pack, sweep

MISSES = []
MODELS = ("phaseField", "network")
BENTHEIMER = "-poreValue 0 -dims 240,240,240 -voxelSize 3.182um"


def check(name, found, expected, tolerance, relative=True):
    error = found / expected - 1 if relative else found - expected
    if not abs(error) <= tolerance:
        MISSES.append(name)
    form = ".2%" if relative else ".3f"
    print(f"{'MISS' if name in MISSES else 'ok  '} {name}: {found:.6g} against "
          f"{expected:.6g} ({error:+{form}}, allowed {tolerance:{form}})", flush=True)


def convert(work, name, image, options):
    log = Case(work).run("voxelToFoam", "-overwrite", "-case", name, image,
                         *options.split())
    return Case(work / name), log


def curve(case, name):
    start = time.perf_counter()
    case.run("decomposePar")
    case.run("relPermSweep", ranks=2)
    case.run("relPermReport", "-title", name)
    table = case.table("relPerm/relPerm.csv")
    print(f"     {name}: {len(table['state'])} states in "
          f"{time.perf_counter() - start:.0f} s on two ranks")
    check(name + ", kr1 with fluid 1 alone", table["kr1_xx"][0], 1, 1e-3)
    if not np.all(np.diff(table["kr1_xx"]) < 0):
        MISSES.append(name + ": kr1 does not fall in drainage")


def voronoi(data, work):
    case, _ = convert(work, "voronoi", data / "dumux_voronoi.pbm",
                      "-voxelSize 0.005 -poreValue 0")
    permeability = case.solve()["permeability"]
    check("Voronoi, xx (DuMux)", permeability[0, 0], 2.352e-5, 0.08)
    check("Voronoi, yx (DuMux)", permeability[1, 0], -2.364e-6, 0.08)


def pack(data, work):
    centres = np.loadtxt(data / "pack_centres.txt")
    for side in (40, 56, 80, 112, 160, 224):
        case = image_case(Case(work / "pack"), sphere_pack(centres, 0.135, side), "periodic")
        found = solve(case, "-directions", "x", "-checkResolution")["permeability"][0, 0]
        throat = case.log.split("critical throat along x is")[1].split()[0]
        check(f"Smooth pack at {side}^3, with a throat of {throat} voxels",
              found / (side * VOXEL) ** 2, 2.085e-5, 0.015 if side >= 56 else 0.1)


def block(data, work):
    options = "-dims 128,128,128 -voxelSize 5.345um -poreValue 0 -boundary mirror"
    case, log = convert(work, "block", data / "berea128_block00.raw.gz", options + " -noMesh")
    result = case.solve()
    check("Berea block, total porosity", float(log.split("Total porosity")[1].split()[0]),
          0.206915, 3e-6)
    check("Berea block, connected porosity", result["porosity"], 0.205763, 3e-6)
    for axis, expected in enumerate((0.0869, 0.0691, 0.0620)):
        check(f"Berea block, {2 * 'xyz'[axis]} in voxel^2",
              result["permeability"][axis, axis] / 5.345e-6 ** 2, expected, 0.002)

    case, _ = convert(work, "fluids", data / "berea128_two_fluids.raw.gz", options.replace(
        "-poreValue 0", "-poreValue 2 -fluid1Value 0 -noMesh"))
    result = case.edit("constant/transportProperties", interfaceModel="noSlip").solve()
    for name, expected in (("kr1", 0.146), ("kr2", 0.263)):
        check(f"Berea block, {name}_xx", result[name][0, 0], expected, 0.002, relative=False)

    # A mesh of voxels puts the walls on the staircase, and so comes out lower.
    case, _ = convert(work, "mesh", data / "berea128_block00.raw.gz", options)
    check("Berea block's mesh, xx in voxel^2 (simpleFoam's flow rate)",
          case.solve()["permeability"][0, 0] / 5.345e-6 ** 2, 0.0834, 0.03)


def scan(work, name, file, side, voxel, millidarcy, *flags):
    Case(work).run("scanToRelPerm", "-overwrite", "-case", name, file, "-poreValue", 0,
                   "-dims", f"{side},{side},{side}", "-voxelSize", voxel, *flags)
    case = Case(work / name)
    table = case.table("relPerm/relPerm.csv")
    check(f"{name}, xx in mD", table["permeability_xx"][0] / 9.869233e-16, millidarcy, 0.002)
    drained = {key: column[table["branch"] == 1] for key, column in table.items()}
    if np.any(np.diff([-drained["kr1_xx"], drained["kr2_xx"], drained["capillaryPressure"]]) < 0):
        MISSES.append(name + ": a curve is not monotone")
    return case, drained, 1 - table["saturation"][-1]


def berea(data, work):
    _, table, residual = scan(work, "Berea", data / "berea400.raw.gz", 400, "5.345um", 1971,
                              "-interfaceModel", "noSlip")
    check("Berea, residual oil", residual, 0.35, 0.1, relative=False)

    def at(saturation, values):
        return np.interp(saturation, table["saturation"][::-1], values[::-1])

    for saturation, pressure in ((0.6828, 3776), (0.5953, 4012), (0.4996, 4178), (0.398, 4328),
                                 (0.2975, 4549)):
        check(f"Berea, Pc at {saturation} (pnflow)", at(saturation, table["capillaryPressure"]),
              pressure, 0.15)


def bentheimer(data, work):
    lab = np.genfromtxt([line for line in Case(work).run(
        "twoScaleTable", data / "bentheimer_waterflood.csv").splitlines()
        if re.match(r"[^ ]+$", line)], delimiter=",", names=True)
    for model, axis in ((model, axis) for model in MODELS for axis in "xyz"):
        name = f"Bentheimer by {model} along {axis}"
        log = Case(work).run(
            "scanToRelPerm", "-overwrite", "-case", name, data / "bentheimer240.raw.gz",
            *BENTHEIMER.split(), "-directions", axis, "-displacement", model, "-sigma", 0.052,
            "-viscosities", "(0.93e-3 2.96e-3)", "-compare", data / "bentheimer_waterflood.csv")
        table = Case(work / name).table("relPerm/relPerm.csv")

        def flood(column, at=lab["saturation"]):
            return np.interp(at, table["saturation"][11:], table[column][11:])

        with np.errstate(all="ignore"):
            ratios = [flood(f"kr{k}_{axis * 2}") / lab[f"kr{k}"] for k in "12"]
        print(f"     {name}: Pc {flood('capillaryPressure', 0.52):.0f} Pa at Sw = 0.52. Over the "
              f"laboratory's at {lab['saturation']}: krw {ratios[0].round(2)}, "
              f"kro {ratios[1].round(2)}")
        check(name + ", residual oil", 1 - table["saturation"][-1], 0.383,
              0.03 if model == "phaseField" else 0.085, relative=False)
        check(name + ", rms difference", float(log.split("rms difference")[1].split()[0]), 0,
              0.125 if model == "phaseField" else 0.08, relative=False)
        if axis == "x":
            check(name + ", mD", table["permeability_xx"][0] / 9.869233e-16, 1915, 0.002)


def end_of_flood(case, angle):
    """The residual oil after bulk drainage to 0.15, and krw there."""
    table = sweep(drainage(no_slip(case).edit("system/fvSolution", tolerance=0.01), (0.15,),
                           "none", flood=dict(contactAngle=angle, states=1)), "-directions", "x")
    return 1 - table["saturation"][-1], table["kr1_xx"][-1]


def wettability(data, work):
    def run(angle):
        return end_of_flood(convert(work, f"angle{angle}", data / "bentheimer240.raw.gz",
                                    BENTHEIMER + " -boundary mirror -noMesh")[0], angle)

    with ThreadPoolExecutor(2) as pool:
        residuals, water = np.transpose(list(pool.map(run, range(0, 181, 5))))
    print(f"     Bentheimer from 0 to 180 degrees: residual oil {residuals.round(3)}, "
          f"krw there {water.round(3)}")
    steps = np.abs(np.diff(residuals))
    check("Largest step in 5 degrees, up to 75", steps[:15].max(), 0, 0.05, relative=False)
    check("Largest step beyond", steps[15:].max(), 0, 0.1, relative=False)
    if residuals[14] > residuals[6] or water.min() < 0.01:
        MISSES.append("More oil at 70 degrees than at 30, or no flow of water")


def beads(data, work):
    centres = np.loadtxt(data / "bead_centres.txt")
    coarse, fine = (sphere_pack(centres, 0.0533, side) for side in (169, 244))
    for model in MODELS:
        case = no_slip(image_case(Case(work / "beads"), coarse, tolerance=2e-3))
        table = sweep(drainage(case, (0.91, 0.81, 0.72, 0.5, 0.3), "none", model=model))
        check(f"Beads by {model}, kr along and across", max(
            np.ptp([table[f"kr{k}_{axis * 2}"] for axis in "xyz"], axis=0).max() for k in "12"),
            0, 0.08, relative=False)

    def run(name, pore):
        return end_of_flood(image_case(Case(work / name), pore), 45)[0]

    # Eight copies of the periodic pack have fewer sides for their volume.
    with ThreadPoolExecutor(2) as pool:
        large, usual, small = pool.map(run, ("large", "usual", "small"),
                                       (np.tile(coarse, (2, 2, 2)), fine, coarse))
    check("Beads of radius 13, residual oil", usual, 0.15, 0.05, relative=False)
    check("Beads of radius 9, against 13", small, usual, 0.05, relative=False)
    check("Eight times the beads of radius 9", large, small, 0.05, relative=False)


def pieces(data, work):
    """How the permeability depends on the size and the resolution of a scan."""
    def permeability(options):
        case, _ = convert(work, "piece", data / "berea400.raw.gz", options + " -noMesh "
                          "-dims 400,400,400 -voxelSize 5.345um -poreValue 0 -boundary mirror")
        found = solve(case, "-directions", "x", "-checkResolution")["permeability"][0, 0]
        return found / 9.869233e-16, *(float(case.log.split(words)[1].split()[0]) for words in (
            "critical throat along x is", "The image is"))

    for side in (100, 133, 200):
        found, _, size = np.transpose([
            permeability("-crop " + ",".join(map(str, (*np.multiply(corner, 400 - side),
                                                       *[side] * 3))))
            for corner in np.ndindex(2, 2, 2)])
        print(f"     Berea's eight corners of {side}^3, {size.mean():.0f} pores across: "
              f"{found.min():.0f} to {found.max():.0f} mD, standard deviation "
              f"{found.std(ddof=1) / found.mean():.0%}")
    for factor in (2, 3, 4):
        found, throat, _ = permeability(f"-coarsen {factor}")
        print(f"     Berea after -coarsen {factor}, with a throat of {throat} voxels: "
              f"{found:.0f} mD")


def micromodel(data, work):
    # The crop leaves out the open rim. The pixel size is not published.
    case, _ = convert(work, "micromodel", data / "mplbm_berea_micromodel.tif",
                      "-voxelSize 1e-6 -poreValue 255 -crop 50,50,2800,2220 -coarsen 4 "
                      "-boundary mirror")
    curve(case, "Micromodel drainage")


STUDIES = (voronoi, micromodel, pack, block, bentheimer, wettability, beads, berea, pieces)


def main():
    parser = argparse.ArgumentParser("tests/validation/run", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with the images")
    parser.add_argument("names", nargs="*", help=", ".join(study.__name__ for study in STUDIES))
    parser.add_argument("-keep", type=Path, help="leave the cases in this folder")
    options = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as scratch:
        work = (options.keep or Path(scratch)).resolve()
        work.mkdir(parents=True, exist_ok=True)
        for study in STUDIES:
            if study.__name__ in options.names or not options.names:
                study(options.data.resolve(), work)
    sys.exit("Missed: " + "; ".join(MISSES) if MISSES else 0)


main()
