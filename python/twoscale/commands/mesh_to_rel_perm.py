"""From a surface or a mesh to its relative permeabilities."""
from __future__ import annotations

import hashlib
from pathlib import Path
from typing import Any

from ..command import BadInput, warn
from ..dictionaries import TEMPLATES, parse, read
from ..lengths import shown_length
from .curve import curve_flags, limit_drainage, minerals_of, settle_curve
from .decomposed import join_ranks, join_users_ranks, sweep_mesh
from .driver import Job, drive
from .flags import (Flag, Options, Parser, boundary, choice, count, length, require, to_float,
                    words_of)
from .image_case import digest_of_image
from .launch import facts_from
from .mesh_case import complete_system, put, write_curve_case
from .meshing import mesh_surface
from .output import output_of_sweep, remove_output, times_of
from .quantities import depth, is_bare
from .rates import check_rates
from .surface import Surface
from .surface_file import readable_surface

SWEEP_DICT = "system/relPermSweepDict"
SCALE_CURE = "A surface has no unit, so give the metres in one of its own, such as 1e-6."


def box(text: str) -> list[list[float]]:
    corners = [to_float(word) for word in words_of(text)]
    require(len(corners) == 6 and all(low < high for low, high in zip(corners, corners[3:])),
            "Give its lowest and highest corners, such as '((0 0 0) (400 400 400))'.")
    return [corners[:3], corners[3:]]


SURFACE_FLAGS = [Flag(*entry, affects="surfaceCellDict") for entry in (
    ("scale", "length", "The file's unit of length, such as 1e-6 or 1um", length(SCALE_CURE), None),
    ("box", "((x y z) (x y z))", "The cell, in the file's units (default: the surface's bounds)",
     box, None),
    ("cells", "n", "Along the box's longest side (default: the geometry decides)", count(4), None),
    ("boundary", "kind", "periodic, mirror, or a kind for each axis: '(periodic mirror wall)' "
     "(default: what the surface shows)", boundary(), None),
    ("inside", "what", "What the surface encloses: solid (default) or pore",
     choice("solid", "pore"), "solid"),
    ("refinement", "n", "How often the cells at the surface are halved (default: the geometry "
     "decides)", count(0, 4), None))]
DEPTH = Flag("depth", "length", "The depth of a 2-D mesh or of an extruded surface, such as 40um",
             depth, None, "transportProperties")


def check_scale(surface: Surface, options: Options) -> None:
    """A bare -scale is in metres, and is often meant in another unit. A unit cell is a choice."""
    bare = is_bare(options.texts["scale"])
    if surface.pore_length < 1e-9 or (bare and surface.pore_length > 0.02
                                      and abs(surface.side - 1) > 1e-3):
        raise BadInput(f"{options.named}: -scale {options.texts['scale']} makes its pores "
                       f"{shown_length(surface.pore_length)} long, which no porous medium has. "
                       "Give the file's unit, such as 1um or 1mm" + ", or 1m if that is meant"
                       * bare + ".")


def describe_image(job: Job) -> dict[str, Any]:
    """That of a surface"""
    properties = parse(read(job.folder / "constant/image/imageProperties"))
    facts = facts_from(["dropClosedPores", "-sampled"], job.folder)
    facts.update(dims=[int(side) for side in words_of(properties["dims"])], spacing=None,
                 digest=digest_of_image(job.folder), porosity=1, sampleVolume=facts["pores"])
    if minerals_of(job.options):
        raise BadInput(f"{job.options.named}: has one kind of wall, so give -drainageAngle and "
                       "-floodAngle in place of the minerals' angles.")
    settle_curve(job.options, job.options.named, facts)
    job.options.porosity = None
    limit_drainage(job.options, facts, job.folder)
    return facts


def describe_mesh(job: Job) -> dict[str, Any]:
    for time in times_of(job.folder) + times_of(job.folder / "processor0"):
        if float(time.name) > 0 and (time / "polyMesh").is_dir():
            raise BadInput(f"{time}: holds a later mesh than constant/polyMesh. Run snappyHexMesh "
                           "with -overwrite, or remove that folder.")
    if (job.folder / "constant/image/imageProperties").is_file() and "surface" in job.settings:
        return describe_image(job)
    facts = facts_from(["describeMesh"], job.folder)
    if job.options.depth and 1 not in facts["dims"]:
        raise BadInput(f"{job.folder}/constant/polyMesh: has three dimensions, and -depth is for a "
                       "mesh with empty patches. Leave it out.")
    for name in minerals_of(job.options):
        if str(name) not in facts["walls"]:
            raise BadInput(f"{job.folder}/constant/polyMesh/boundary: has no wall '{name}' for "
                           "-mineralAngles or -mineralDrainageAngles. Give the name of a wall "
                           "patch.")
    print(f"The mesh has {facts['cells']} cells of about {shown_length(facts['spacing'])}, and a "
          f"porosity of {facts['porosity']:.4g}.")
    settle_curve(job.options, job.folder / "constant/polyMesh", facts)
    return facts


def resumes(job: Job, changes: dict[str, str], has_results: bool) -> bool:
    """Whether the folder holds this very case. Another one is refused if it has results to lose."""
    if job.options.overwrite or not job.is_known:
        return False
    if "image" in job.settings or (changes and has_results):
        job.refuse_to_replace(changes or {"image": ""})
    return not changes


def clear_sweep(job: Job) -> None:
    """Remove an earlier sweep, so that nothing of it can pass for the new one's."""
    join_ranks(job.folder)
    remove_output(job.folder, output_of_sweep(job.folder))


def from_surface(job: Job) -> dict[str, Any]:
    options, folder = job.options, job.folder
    file, *others = map(Path, options.files)
    for wrong, message in (
            (others, "is one of several surfaces. Join them in one file, with surfaceAdd."),
            (not file.is_file(), "is missing. Name an STL, OBJ, PLY or VTK file."),
            (options.cells and options.depth, "is solved as a picture with -depth, so leave out "
             "-cells."),
            (not options.scale, f"-scale is missing. {SCALE_CURE}")):
        if wrong:
            raise BadInput(f"{file}: {message}")
    if not job.is_known and not options.overwrite:
        job.case.check_is_new()
    digest = hashlib.sha1(file.read_bytes()).hexdigest()[:12]
    changes = {**({} if job.settings.get("surface") == digest else {"surface": ""}),
               **job.changed_flags()}
    # A case that has not got beyond meshing holds nothing to lose. A mesh of the user's does.
    goes_on = resumes(job, changes, (folder / SWEEP_DICT).is_file() or bool(output_of_sweep(folder))
                      or "surface" not in job.settings)
    # A run that is killed while it meshes leaves the background mesh.
    meshes = not goes_on or job.settings.get("meshing", "mesh" not in job.settings) or not any(
        (folder / "constant" / part).is_dir() for part in ("polyMesh", "image"))
    suffix, content = readable_surface(file) if meshes else ("", b"")
    if not goes_on:
        clear_sweep(job)
        job.case.clear()
        job.begin(surface=digest)
    if meshes:
        complete_system(job)
        copy, mesher = "surface" + suffix, "system/snappyHexMeshDict"
        if not (goes_on and (folder / "constant/triSurface" / copy).is_file()):
            job.case.put("constant/triSurface/" + copy, content)
        if not (goes_on and (folder / "system/surfaceCellDict").is_file()):
            low, high = options.box or (None, None)
            put(job, "surface/system/surfaceCellDict", **vars(options), file=copy, min=low,
                max=high)
        if options.overwrite or not (folder / mesher).is_file():
            job.case.put(mesher, (TEMPLATES / "surface" / mesher).read_bytes())
        if "mesh" not in job.settings:
            job.save_entries(["system/surfaceCellDict"])
        job.save(meshing=True)
        check_scale(surface := Surface(folder), options)
        mesh_surface(folder, surface)
        job.save(meshing=False)
    return describe_mesh(job)


def from_mesh(job: Job) -> dict[str, Any]:
    options, folder = job.options, job.folder
    if (folder / "processor0").is_dir():
        complete_system(job)
        join_users_ranks(job)
    if not (folder / "constant/polyMesh").is_dir() and not (
            "surface" in job.settings and (folder / "constant/image").is_dir()):
        raise BadInput(f"{folder}: holds no mesh. Name an STL or OBJ file, or run blockMesh or "
                       "snappyHexMesh -overwrite first.")
    swept = bool(output_of_sweep(folder))
    if swept and not job.is_known and not options.overwrite:
        raise BadInput(f"{folder}: holds the results of another sweep. Move "
                       "postProcessing/relPerm, or replace them with -overwrite.")
    for flag in SURFACE_FLAGS:
        job.flags.remove(flag)
        if flag.name in options.given:
            warn(f"-{flag.name} has no effect without a surface. The case's mesh is taken as it "
                 "is, in metres.")
    goes_on = resumes(job, job.changed_flags(), swept)
    complete_system(job)
    facts = describe_mesh(job)
    if not goes_on:
        clear_sweep(job)
        job.begin()
    return facts


def solve(job: Job) -> dict[str, Any]:
    facts = from_surface(job) if job.options.files else from_mesh(job)
    if job.settings.get("mesh", facts["digest"]) != facts["digest"] and output_of_sweep(job.folder):
        raise BadInput(f"{job.folder}/constant/polyMesh: has changed since this command made the "
                       "case. Go on with the case's Allrun, or start afresh with -overwrite.")
    if job.options.capillaryNumbers:
        check_rates(job.options, facts, job.options.axis in facts.get("mirrored", ""))
    is_written = SWEEP_DICT in job.settings["entries"] and (job.folder / SWEEP_DICT).is_file()
    if not is_written or job.settings.get("mesh") != facts["digest"]:
        write_curve_case(job, facts["spacing"])
    job.save(mesh=facts["digest"])
    join_ranks(job.folder)
    if job.stops_at_coarse(facts):
        return facts
    if facts["spacing"]:
        sweep_mesh(job, facts)
    else:
        job.sweep_image(facts)
    return facts


if __name__ == "__main__":
    drive(Parser("meshToRelPerm", "Compute the relative permeabilities and the capillary pressure "
                 "of a surface, or of a case's own mesh. A run that was stopped "
                 "resumes.",
                 "An STL, OBJ, PLY or VTK file; none if the case has a mesh",
                 [*SURFACE_FLAGS, DEPTH, *curve_flags("relPermSweepDict")]), solve)
