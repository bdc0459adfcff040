"""Public images, from the file to the tensors and curves."""
import argparse
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from support.case import Case

MISSES = []


def check(name, found, expected, tolerance):
    error = found / expected - 1
    if abs(error) > tolerance:
        MISSES.append(name)
    print(f"{'MISS' if name in MISSES else 'ok  '} {name}: {found:.6g} against "
          f"{expected:.6g} ({error:+.2%}, allowed {tolerance:.2%})", flush=True)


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


def berea(data, work):
    case, log = convert(work, "berea", data / "berea128_block00.raw.gz",
                        "-dims 128,128,128 -voxelSize 5.345e-6 -poreValue 0 -boundary mirror")
    result = case.solve()
    check("Berea, total porosity", float(log.split("Total porosity")[1].split()[0]),
          0.206915, 3e-6)
    check("Berea, connected porosity", result["porosity"], 0.205763, 3e-6)
    found = result["permeability"][0, 0] / 5.345e-6 ** 2
    check("Berea, xx in voxel^2 (simpleFoam's mean velocity)", found, 0.0872, 0.03)
    check("Berea, xx in voxel^2 (simpleFoam's flow rate)", found, 0.0834, 0.03)
    curve(case, "Berea drainage")


def micromodel(data, work):
    # The crop leaves out the open rim. The pixel size is not published.
    case, _ = convert(work, "micromodel", data / "mplbm_berea_micromodel.tif",
                      "-voxelSize 1e-6 -poreValue 255 -crop 50,50,2800,2220 -coarsen 4 "
                      "-boundary mirror")
    curve(case, "Micromodel drainage")


def main():
    parser = argparse.ArgumentParser("tests/validation/run", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with the images")
    parser.add_argument("names", nargs="*", help="voronoi, micromodel or berea")
    parser.add_argument("-keep", type=Path, help="leave the cases in this folder")
    options = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as scratch:
        work = (options.keep or Path(scratch)).resolve()
        work.mkdir(parents=True, exist_ok=True)
        for study in (voronoi, micromodel, berea):
            if study.__name__ in options.names or not options.names:
                study(options.data.resolve(), work)
    sys.exit("Missed: " + "; ".join(MISSES) if MISSES else 0)


main()
