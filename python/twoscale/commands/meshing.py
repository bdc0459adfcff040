"""Mesh the cell that system/surfaceCellDict and a surface describe, and check the mesh against the
surface's voxels. As a command, it does so in the current folder, for etc/runFunctions."""
from __future__ import annotations

import json
import shutil
from pathlib import Path

from ..command import BadInput, Failed, lock, run
from ..dictionaries import parse, read
from ..lengths import shown_length
from ..limits import BYTES_PER_CELL, available_memory
from ..record import move_into_place
from .launch import output_of, quietly
from .output import IMAGE_FILES, meshes_and_fields, remove_output
from .surface import (MOST_PORE_VOXELS, VOXELS_PER_THROAT, Measures, Surface, Voxels, limit_of,
                      permeability_of)

# A mesh of so many cells gives its curves in about five minutes on two cores.
MOST_CELLS = 150000
# Along the longest side, across the critical throat, and across the thinnest solid
LEAST_CELLS, CELLS_PER_THROAT, CELLS_PER_THICKNESS = 44, 7, 1.3
# The cells along the longest side, and how often those at the surface are halved
Resolution = tuple[int, int]


def remove_mesh(case: Path) -> None:
    remove_output(case, [file for file in meshes_and_fields(case)
                         if case / "constant" in file.parents])


def make_mesh(case: Path, cells: int, refinement: int, shows_failure: bool = True) -> None:
    remove_mesh(case)
    quietly(["surfaceToCell", "-cells", str(cells), "-refinement", str(refinement)], case,
            shows_failure)
    settings = parse(read(case / "system/surfaceCellSettings"))
    for words in (["blockMesh"], ["snappyHexMesh", "-overwrite"],
                  ["transformPoints", "-translate", settings["meshOffset"].strip(),
                   "-scale", settings["meshScale"].strip()]):
        quietly(words, case, shows_failure)


def size_of(surface: Surface, cells: float, refinement: int) -> float:
    """About the number of cells. Each level splits two layers along the walls."""
    spacing = surface.side / cells
    return float(surface.pore_volume / spacing ** 3
                 + 2 * surface.area / spacing ** 2 * (4 ** refinement - 1))


def cheapest(surface: Surface, in_pores: float, at_walls: float) -> Resolution:
    """Of the meshes that have at least these counts along the longest side"""
    given = surface.number("refinement")
    return min(((surface.fitted(max(in_pores, at_walls / 2 ** level)), level)
                for level in (range(4) if given is None else [int(given)])),
               key=lambda one: size_of(surface, *one))


def measure_mesh(surface: Surface, resolution: Resolution, reference: Voxels) -> Measures | None:
    """Mesh, and say how good the mesh is. There is none if the mesher or the solver fails."""
    case, scratch = surface.case, surface.scratch
    print(f"\nMeshing with {resolution[0]} cells along the longest side"
          + f", and {resolution[1]} levels of refinement at the surface" * bool(resolution[1]))
    shutil.rmtree(scratch, ignore_errors=True)
    (scratch / "constant").mkdir(parents=True)
    for name in ("polyMesh", "cellProperties"):
        (scratch / "constant" / name).symlink_to(case / "constant" / name)
    try:
        make_mesh(case, *resolution, shows_failure=False)
        facts = json.loads(next(line for line in list(output_of(["describeMesh"], case))
                                if line.startswith("{")))
        found = Measures(facts["connected"], facts["regions"], permeability_of(scratch))
    except Failed:
        print("That mesh cannot be made or solved. The case's logs say why.")
        return None
    print(f"It has {facts['cells']} cells. {deviation(found, reference)}.")
    return found


def deviation(found: Measures, reference: Measures) -> str:
    porosity, permeability = found.errors(reference)
    return (f"Its porosity is off by {100 * porosity:+.1f} %, and its permeability by "
            f"{100 * permeability:+.1f} %"
            + f". It has {found.regions} regions that percolate, and the surface has "
              f"{reference.regions}" * (found.regions != reference.regions))


def search_mesh(surface: Surface, reference: Voxels, resolution: Resolution,
                most_cells: float) -> tuple[Resolution, Measures | None]:
    """Refine until a mesh passes. If none does, the resolution is the next one to try."""
    for _ in range(3):
        if size_of(surface, *resolution) > most_cells:
            break
        found = measure_mesh(surface, resolution, reference)
        if found and found.excess(reference) <= 1:
            return resolution, found
        resolution = finer(surface, resolution, found.excess(reference) if found else 3)
    return resolution, None


def finer(surface: Surface, resolution: Resolution, excess: float) -> Resolution:
    """The errors fall more slowly than the square of the spacing. The next mesh aims
    below what is allowed, as each try is dear."""
    cells, refinement = resolution
    factor = min(max((excess / 0.8) ** (2 / 3), 1.2), 4)
    return cheapest(surface, cells * factor, cells * 2 ** refinement * factor)


def record_check(surface: Surface, form: str, found: Measures, against: Voxels | None) -> None:
    """For the report"""
    text = f"The surface has been solved as {form}."
    if against:
        text += (f" {deviation(found, against)}, against the limit of ever finer voxels, up to "
                 f"{against.count} along the longest side.")
    print(text + "\n")
    (surface.case / "constant/surfaceCheck.json").write_text(json.dumps(dict(
        text=text, porosity=found.porosity, passed=not against or found.excess(against) <= 1,
        **dict(zip(("porosityError", "permeabilityError"), found.errors(against or found)))))
                                                             + "\n")


def use_voxels(surface: Surface, tried: list[Voxels], reason: str) -> None:
    """Cheap ones as fine as can be, for the sake of the capillary pressure. Beyond those, the
    coarsest that are well within what is asked of a mesh, or else the finest."""
    limit, sizes = limit_of(tried) if len(tried) > 1 else tried[0], [
        surface.pore_voxels(one.count) / MOST_PORE_VOXELS for one in tried]
    first = max(sum(size < 0.25 for size in sizes) - 1, 0)
    affordable = [one for one, size in zip(tried[first:], sizes[first:]) if size < 1.5
                  or one is tried[first] or one.count <= 1.2 * surface.least_voxels()]
    chosen = next((one for one in affordable if one.excess(limit) < 0.75
                   and one.throat >= VOXELS_PER_THROAT), affordable[-1])
    surface.write_image(chosen.count)
    remove_mesh(surface.case)
    (surface.case / "constant/image").mkdir(exist_ok=True)
    for name in reversed(IMAGE_FILES):
        if (file := surface.scratch / "constant/image" / name).is_file():
            move_into_place(file, surface.case / "constant/image" / name)
    record_check(surface, f"voxels of {shown_length(surface.side / chosen.count)}, as {reason}",
                 chosen, limit if len(tried) > 1 else None)


def refuse_cells(surface: Surface, reference: Voxels, given: Resolution,
                 found: Measures | None) -> None:
    """With a figure that has been tried, if the time allows"""
    start = finer(surface, given, found.excess(reference) if found else 3)
    (cells, refinement), passed = search_mesh(surface, reference, start, 3 * MOST_CELLS)
    remove_mesh(surface.case)
    raise BadInput(
        f"{surface.file}: 'cells' or -cells {given[0]} is too few for this surface. "
        + (deviation(found, reference) if found else "Its mesh cannot be made or solved")
        + f", where 1.5 % and 4 % are allowed. Give -cells {cells}"
        + f" -refinement {refinement}" * bool(refinement)
        + (", which passes." if passed else " or more, by an estimate.")
        + " Or leave it out, and the geometry decides.")


def mesh_checked(surface: Surface, cells: int) -> None:
    if not cells and (count := surface.staircase()) and (own := surface.voxels(count)):
        return use_voxels(surface, [own], "it is the skin of those very voxels")
    tried = surface.refine_voxels()
    reference = limit_of(tried)
    if surface.depth:
        return use_voxels(surface, tried, "it is a picture with a depth")
    if cells:
        resolution = cells, int(surface.number("refinement") or 0)
        found = measure_mesh(surface, resolution, reference)
        if not found or found.excess(reference) > 1:
            refuse_cells(surface, reference, resolution, found)
    else:
        resolution, found = search_mesh(surface, reference, cheapest(
            surface, max(LEAST_CELLS, reference.count * CELLS_PER_THROAT / reference.throat),
            surface.side * CELLS_PER_THICKNESS / surface.thickness), MOST_CELLS)
    if not found:
        return use_voxels(surface, tried, f"no mesh of up to {MOST_CELLS:,} cells has its porosity "
                          "within 1.5 % and its permeability within 4 %")
    record_check(surface, f"a mesh of {resolution[0]} cells along the longest side", found,
                 reference)


def mesh_surface(case: Path, surface: Surface | None = None) -> int:
    lock(case)
    surface = surface or Surface(case)
    print(surface.describe())
    cells = round(surface.number("cells") or 0)
    if cells and BYTES_PER_CELL * size_of(surface, cells, int(surface.number("refinement") or 0)) \
            > available_memory():
        raise BadInput(f"{surface.file}: 'cells' or -cells {cells} needs more memory than this "
                       "machine has. Give fewer, or leave it out.")
    if cells and not surface.depth and surface.settings.get("check", "").strip() != "true":
        if surface.side / cells > 2 ** (surface.number("refinement") or 0) * 2 * surface.thickness:
            raise BadInput(f"{surface.file}: 'cells' is too few for solid that is only "
                           f"{shown_length(surface.thickness)} thick. Leave it out, and the "
                           "geometry decides.")
        make_mesh(case, cells, int(surface.number("refinement") or 0))
        return 0
    try:
        mesh_checked(surface, cells)
    finally:
        shutil.rmtree(case / ".draft", ignore_errors=True)
    return 0


if __name__ == "__main__":
    run(lambda: mesh_surface(Path.cwd()))
