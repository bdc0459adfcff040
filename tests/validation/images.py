"""Public images, from the file to the tensors and curves. Each bound is set by its reference,
and not by what the suite gives today."""
import argparse
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from support.beads import bead_pores
from support.case import Case
from support.curves import corners_of, curve_of, kr_at, mean_kr, on_branch
from support.scans import VOXEL, drainage, image_case, no_slip, solve, sphere_pack, sweep

MISSES = []
MILLIDARCY = 9.869233e-16
BENTHEIMER = "-poreValue 0 -dims 240,240,240 -voxelSize 3.182um"


def within(name, found, low, high):
    if not low <= found <= high:
        MISSES.append(name)
    print(f"{'MISS' if name in MISSES else 'ok  '} {name}: {found:.4g}, which must be from "
          f"{low:.4g} to {high:.4g}", flush=True)


def check(name, found, expected, tolerance, relative=True):
    allowed = tolerance * abs(expected) if relative else tolerance
    within(name, found, expected - allowed, expected + allowed)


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
                      "-voxelSize 5mm -poreValue 0")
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


def scan(work, name, file, side, voxel, *flags):
    """scanToRelPerm. Its water and its oil must each flow better as they gain pores."""
    Case(work).run("scanToRelPerm", "-overwrite", "-case", name, file, "-dims",
                   f"{side},{side},{side}", "-voxelSize", voxel, *flags)
    case = Case(work / name)
    table = case.table("relPerm/relPerm.csv")
    drained = table["branch"] == 1
    within(name + ", largest step of a mean kr against its trend", np.diff(
        [mean_kr(table, 1)[drained], -mean_kr(table, 2)[drained]]).max(), -1, 0.01)
    return case, table


def pressure_at(table, branch, saturation):
    return on_branch(table, branch, table["capillaryPressure"], saturation)


def berea(data, work):
    _, table = scan(work, "Berea", data / "berea400.raw.gz", 400, "5.345um", "-poreValue", 0,
                    "-interfaceModel", "noSlip", "-states", 6)
    check("Berea, xx in mD", table["permeability_xx"][0] / MILLIDARCY, 1971, 0.002)
    # pnflow traps 0.26 to 0.33, and Oak's core 0.40.
    within("Berea, residual oil", 1 - table["saturation"][-1], 0.26, 0.42)
    for saturation, pressure in ((0.6828, 3776), (0.4996, 4178), (0.2975, 4549)):
        print(f"     Berea, Pc at {saturation}: {pressure_at(table, 1, saturation):.0f} Pa, "
              f"where pnflow has {pressure}")


def bentheimer(data, work):
    lab = np.genfromtxt(data / "laboratory/bentheimer_laboratories.csv", delimiter=",", names=True)
    _, table = scan(work, "Bentheimer", data / "bentheimer240.raw.gz", 240, "3.182um",
                    "-poreValue", 0, "-diffusivity")
    pores, water = (np.mean([table[f"diffusivity{k}_{axis * 2}"][:12] for axis in "xyz"], axis=0)
                    for k in ("", 1))
    logs = np.log([table["saturation"][:12], water / pores])
    print(f"     Formation factor {1 / pores[0]:.4g}")
    within("Bentheimer, Archie's m", np.log(pores[0]) / np.log(table["porosity"][0]), 1.8, 2)
    check("Bentheimer, Archie's n", logs[0] @ logs[1] / (logs[0] @ logs[0]), 2, 0.1)
    check("Bentheimer, xx in mD", table["permeability_xx"][0] / MILLIDARCY, 1915, 0.002)
    for branch, name in enumerate(("drainage", "flood"), 1):
        points = lab[lab["branch"] == branch]
        errors = kr_at(table, branch, points["Sw"]) - (points["krw"], points["kro"])
        print(f"     At Sw = {points['Sw']}, errors in krw and kro:\n{errors.round(3)}")
        within(f"Bentheimer, rms from the laboratories' mean in {name}",
               np.sqrt(np.mean(errors ** 2)), 0, 0.06)
    within("Bentheimer, residual oil", 1 - table["saturation"][-1], 0.33, 0.41)
    within("Bentheimer, the flood's Pc over drainage's at Sw = 0.5",
           pressure_at(table, 2, 0.5) / pressure_at(table, 1, 0.5), 0.4, 0.6)


def fluids(data, work):
    """A scan that shows both fluids, against our drainage to its saturation."""
    file = data / "gildehauser300_two_fluids.raw.gz"
    case, _ = convert(work, "scanned", file, "-dims 300,300,300 -voxelSize 4.4um -poreValue 2 "
                      "-fluid1Value 0 -boundary mirror -noMesh")
    own = solve(case.edit("system/fvSolution", tolerance=1e-3), ranks=2)
    _, table = scan(work, "Gildehauser", file, 300, "4.4um", "-poreValue", "(0 2)", "-states", 2,
                    "-drainageOnly", "-initialSaturation", own["saturation"])
    check("Gildehauser, mean kro against the scan's own", mean_kr(table, 2)[-1],
          np.trace(own["kr2"]) / 3, 0.06, relative=False)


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
        residuals, water = np.transpose(list(pool.map(run, range(0, 181, 15))))
    print(f"     Bentheimer from 0 to 180 degrees: residual oil {residuals.round(3)}, "
          f"krw there {water.round(3)}")
    within("Bentheimer, the least krw at the end of a flood", water.min(), 0.01, 1)


def beads(data, work):
    case, centres = Case(work / "beads"), np.loadtxt(data / "bead_centres.txt")
    pore = sphere_pack(centres, 0.0533, 150)
    whole = curve_of(case, pore, "periodic")
    cells = [curve_of(case, bead_pores(30, seed), "periodic") for seed in (1, 2, 3, 4)]
    at = np.linspace(0.3, 0.8, 6)
    for name, tables, allowed, in_residual in (
            ("Four cells of 30 beads", cells, 0.08, 0.05),
            ("Eight corners", corners_of(case, pore), 0.06, 0.06)):
        within(name + ", largest difference in kr from 1000 beads", np.abs(
            np.mean([kr_at(one, 1, at) for one in tables], 0) - kr_at(whole, 1, at)).max(),
            0, allowed)
        check(name + ", residual oil", np.mean([1 - one["saturation"][-1] for one in tables]),
              1 - whole["saturation"][-1], in_residual, relative=False)

    table = curve_of(case, sphere_pack(centres, 0.0533, 244), "periodic", "-np", 2)
    # A fit to Topp and Miller's glass beads, and Stauffer and Dracos's sand (UNSODA 2310)
    at, sand = np.transpose([(0.9, 0.68), (0.82, 0.42), (0.72, 0.24), (0.6, 0.13), (0.48, 0.059),
                             (0.39, 0.025)])
    glass, water = ((at - 0.07) / 0.93) ** 3, kr_at(table, 1, at)[0]
    print(f"     At Sw = {at}, krw is {water.round(3)}; beads {glass.round(3)}, sand {sand}")
    within("Beads, krw beyond the range of measured beads and sand",
           np.abs(water - np.clip(water, sand, glass)).max(), 0, 0.05)
    within("Beads, residual oil", 1 - table["saturation"][-1], 0.10, 0.17)


def pieces(data, work):
    """How the permeability depends on the size and the resolution of a scan."""
    def permeability(options):
        case, _ = convert(work, "piece", data / "berea400.raw.gz", options + " -noMesh "
                          "-dims 400,400,400 -voxelSize 5.345um -poreValue 0 -boundary mirror")
        found = solve(case, "-directions", "x", "-checkResolution")["permeability"][0, 0]
        return found / MILLIDARCY, *(float(case.log.split(words)[1].split()[0]) for words in (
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


STUDIES = (voronoi, micromodel, pack, block, bentheimer, fluids, wettability, beads, berea,
           pieces)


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
