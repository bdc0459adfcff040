"""cellStokesFoam and relPermSweep beside tuned simpleFoam, and how they scale."""
import gzip
import re
from itertools import product

import numpy as np
from scipy import ndimage

from support.beads import close_pack
from support.case import Case
from support.meshes import grains, grid, obstacle, periodic_distance
from support.peers import iterations_to_converge, simple_foam
from support.surfaces import balls, write_stl
from timing import heading, measure, row

OPTIONS = None
COLUMNS = ("Cells", "simpleFoam iterations", "simpleFoam, all directions [s]",
           "cellStokesFoam [s]", "Faster by", "kB a cell")


def meshed(folder, pore, *options):
    """Returns the case, the cost of meshing it, and its number of cells."""
    folder.mkdir(exist_ok=True)
    (folder / "image.raw").write_bytes((~pore).T.tobytes())
    cost = measure(Case(folder), "voxelToFoam", "-case", "case", "image.raw", "-dims",
                   ",".join(map(str, pore.shape)), "-voxelSize", f"{1 / len(pore)}m",
                   "-poreValue", 0, *options)
    return Case(folder / "case"), cost, int(re.search(r"Wrote (\d+)", cost.log)[1])


def iterations(cost):
    return [int(n) for n in re.findall(r"converged in (\d+)", cost.log)]


def compare(title, case, cells, dimension, relaxation, count, peer=None):
    """simpleFoam runs along x, and is charged the same for each direction. It is
    told beforehand how many iterations bring it within 0.1 % of its limit."""
    peer = peer or case.copy("peer")
    if OPTIONS.search:
        count = iterations_to_converge(peer, relaxation, 3 * count)
    theirs = dimension * measure(simple_foam(peer, relaxation, count), "simpleFoam").seconds
    ours = measure(case, "cellStokesFoam", repeats=3)
    heading(title, *COLUMNS)
    row(cells, count, theirs, ours.seconds, theirs / ours.seconds, ours.bytes / cells / 1e3)
    return theirs


def obstacle_and_curve(folder):
    case, _, cells = meshed(folder, obstacle(200))
    theirs = compare("Obstacle, 200 x 200", case, cells, 2, 0.999, 264)
    curve = Case(folder / "curve").tutorial("relPermSweep/obstacle")
    curve.run("blockMesh")
    curve.run("decomposePar")
    heading("The default curve: 25 states", "Ranks", "Seconds", "Of simpleFoam's time")
    for ranks in (1, 2):
        seconds = measure(curve, "relPermSweep", "-restart", ranks=ranks).seconds
        row(ranks, seconds, seconds / theirs)


def sphere_cell():
    return periodic_distance(grid(64, 64, 64), (0.5,) * 3) > np.cbrt(0.162 / np.pi)


def sphere(folder):
    case, _, cells = meshed(folder, sphere_cell())
    compare("Voxel sphere, 64^3", case, cells, 3, 0.99, 89)


def grain_pack(folder):
    case, _, cells = meshed(folder, grains((100,) * 3, 10, 0.25, 1))
    compare("Grain pack, 100^3", case, cells, 3, 0.95, 41)
    heading("Grain packs on two ranks", "Side", "One [s]", "Two [s]", "Faster by",
            "The machine's own limit")
    two_ranks(100, case, 15)
    two_ranks(160, meshed(folder / "160", grains((160,) * 3, 10, 0.25, 1))[0], 5)


def two_ranks(side, case, repeats):
    """The runs alternate, so that all feel the machine's other load alike. Two
    separate runs at once show how far its cores hinder each other."""
    twin = case.copy("twin")
    case.decompose(2, 2)
    both = ("sh", "-c", f"cellStokesFoam & cellStokesFoam -case ../{twin.path.name}; wait")
    one, two, pair = np.min([
        [measure(case, "cellStokesFoam", ranks=ranks).seconds for ranks in (1, 2)]
        + [measure(case, *both).seconds] for _ in range(repeats)], axis=0)
    row(side, one, two, one / two, 2 * one / pair)


def image(folder):
    if not OPTIONS.berea:
        print("\nThe benchmark 'image' needs -berea FILE.")
        return
    data = np.frombuffer(gzip.decompress(OPTIONS.berea.read_bytes()), "u1")
    parts, _ = ndimage.label(data.reshape(128, 128, 128).T == 0)
    pore = parts == 1 + np.bincount(parts.ravel())[1:].argmax()
    case, meshing, cells = meshed(folder, pore, "-boundary", "mirror")
    peer = Case(folder / "peer").mesh(pore, sides=("patch",) + ("symmetryPlane",) * 2)
    peer.run("foamFormatConvert", "-constant")
    compare("Berea block, 128^3", case, cells, 3, 0.95, 34, peer)
    print(f"\nvoxelToFoam took {meshing.seconds:.2g} s.")


def beads(folder):
    """The command's check would refuse so few cells for touching beads, so the mesh is made as
    the template makes it."""
    centres, radius = close_pack(30, 1)
    case = Case(folder / "beads").tutorial("snappyHexMesh/template")
    write_stl(case.path / "constant/triSurface/beads.stl", balls(
        np.append(centre + shift, radius) for centre in centres
        for shift in product((-1, 0, 1), repeat=3)
        if max(abs(centre + shift - 0.5)) < 0.5 + radius))
    case.write("system/surfaceCellDict", dict(file='"beads.stl"', scale=1e-3, cells=80,
                                              min=(0, 0, 0), max=(1, 1, 1), boundary="periodic"))
    meshing = measure(case, "twoScalePython", "-m", "twoscale.commands.meshing")
    (case.path / "system/fvSolution").unlink()
    curves = measure(case, "meshToRelPerm", "-np", 1, "-noRender")
    cells = int(re.search(r"has (\d+) cells", curves.log)[1])
    heading("30 beads at 80 cells", "Cells", "Meshing [s]", "Curves along three axes [s]",
            "kB a cell")
    row(cells, meshing.seconds, curves.seconds, curves.bytes / cells / 1e3)


def refinement(folder):
    heading("Obstacle, refined", "Side", "Iterations", "Seconds")
    for n in (100, 200, 400, 800):
        cost = measure(meshed(folder / str(n), obstacle(n))[0], "cellStokesFoam")
        row(n, *iterations(cost), cost.seconds)


def scaling(folder):
    heading("Grain packs of growing size", "Side", "Cells", "voxelToFoam [s]", "[MB]",
            "cellStokesFoam [s]", "[MB]", "kB a cell", "Iterations")
    for n in (118, 160, 256):
        case, meshing, cells = meshed(folder / str(n), grains((n,) * 3, 10, 0.25, 1))
        cost = measure(case, "cellStokesFoam", repeats=2)
        row(n, cells, meshing.seconds, meshing.bytes // 10 ** 6, cost.seconds,
            cost.bytes // 10 ** 6, cost.bytes / cells / 1e3, *iterations(cost))


def contrast(folder):
    heading("Iterations at M = 100", "Cell", "One fluid", "Two fluids", "Seconds",
            "kB a cell")
    for name, pore, width in (("obstacle", obstacle(200), 0.04),
                              ("sphere", sphere_cell(), 0.0625),
                              ("grains", grains((100,) * 3, 10, 0.25, 1), 0.04)):
        case, _, cells = meshed(folder / name, pore)
        case.fluids(mu=(100, 1), width=width)
        case.set_shapes(dict(type="sphere", centre=(0, 0, 0), radius=0.45))
        cost = measure(case, "cellStokesFoam")
        row(name, *iterations(cost), cost.seconds, cost.bytes / cells / 1e3)
