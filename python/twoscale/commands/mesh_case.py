"""The dictionaries and scripts that meshToRelPerm gives a case with a mesh. The fluids of a user's
own case stand, unless a flag gives others."""
from __future__ import annotations

import os
from typing import Any

from ..command import BadInput, warn
from ..dictionaries import entries, filled, parse, read, without
from ..migration import OUR_PART
from ..record import Record
from .curve import curve_values
from .driver import Job
from .launch import output_of
from .output import times_of

# The interface's width in cells. It needs three, wherever it lies.
CELLS_PER_WIDTH = 3.1
FLUID_FLAGS = dict(fluid1="viscosities", fluid2="viscosities", sigma="sigma",
                   interfaceModel="interfaceModel", depth="depth")


def put(job: Job, template: str, /, **values: Any) -> None:
    job.case.put(template.partition("/")[2], os.fsencode(filled(template, **values)))


def complete_system(job: Job) -> None:
    """Write the dictionaries without which OpenFOAM opens no mesh."""
    for name in ("controlDict", "fvSchemes", "fvSolution"):
        if not (job.folder / "system" / name).is_file():
            put(job, "cell/system/" + name, libs="", tolerance=None, krTolerance=None,
                directions=None)
            job.settings.setdefault("added", {})["system/" + name] = ["cellStokes"]


def users_part(job: Job, name: str) -> str:
    """A dictionary's text without the entries that this command has added."""
    file = job.folder / name
    if not file.is_file():
        return ""
    if file.read_bytes().startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")):
        raise BadInput(f"{file}: starts with a byte-order mark, which OpenFOAM cannot read. Save "
                       "it as UTF-8 without a BOM.")
    return without(read(file), job.settings["added"].get(name, [])).replace(f"// {OUR_PART}\n", "")


def users_keywords(job: Job, text: str) -> set[str]:
    """With those of the files that it includes, which OpenFOAM finds from the file's place."""
    if "#include" not in text:
        return set(parse(text))
    file = job.folder / "constant/.transportProperties~"
    file.write_bytes(os.fsencode(text))
    try:
        return {line.strip() for line in output_of(
            ["foamDictionary", "-keywords", f"constant/{file.name}"], job.folder)}
    finally:
        file.unlink()


def add_entries(job: Job, template: str, kept: set[str], /, **values: Any) -> None:
    """Write a template's entries after the user's own, but for those that are to be kept."""
    name = template.partition("/")[2]
    users, ours = users_part(job, name).strip(), without(filled(template, **values), list(kept))
    text = users + "\n\n" + without(ours, ["FoamFile"]).lstrip() if users else ours
    job.save(added={**job.settings["added"],
                    name: [keyword for keyword, *_ in entries(ours) if keyword != "FoamFile"]})
    job.case.put(name, os.fsencode(text), "gains entries")


def write_script(job: Job, name: str, **values: Any) -> None:
    """If the user has a script of that name, ours ends in .relPerm."""
    text = "#!/bin/bash\n" + filled("mesh/" + name, **values)
    file = job.folder / name
    # An earlier release marked its scripts in a comment.
    is_ours = not file.exists() or Record(job.folder).has(file) or OUR_PART in read(file)
    job.case.put(name if is_ours else name + ".relPerm", os.fsencode(text))


def write_curve_case(job: Job, spacing: float | None) -> None:
    """The spacing is None for the voxels of a surface."""
    options, values = job.options, curve_values(job.options)
    add_entries(job, "cell/system/fvSolution", set(), **values,
                krTolerance=None if options.tolerance else 0.01)
    own = users_keywords(job, users_part(job, "constant/transportProperties"))
    kept = {keyword for keyword in (*FLUID_FLAGS, "interfaceWidth")
            if keyword in own and FLUID_FLAGS.get(keyword) not in options.given}
    for keyword in sorted(kept):
        print(f"'{keyword}' is that of your transportProperties.")
    # OpenFOAM merges an entry with the user's of the same keyword.
    names_alone = [k for k in "12" if options.fluids and f"fluid{k}" in kept]
    values.update({f"own{k}": values[f"name{k}"] + ("" if k in names_alone else
                                                    f"mu {values['mu' + k]}; ") for k in "12"})
    add_entries(job, "mesh/constant/transportProperties",
                kept - {f"fluid{k}" for k in names_alone}, **values,
                interfaceWidth=spacing and f"{CELLS_PER_WIDTH * spacing:.3g}",
                cellsPerWidth=CELLS_PER_WIDTH)
    meshes = "surface" in job.settings
    write_script(job, "Allrun", meshes="" if meshes else None)
    if meshes:
        write_script(job, "Allclean")
    if spacing:
        job.case.mark_for_paraview()
    keeps = not any(float(time.name) > 0 and not (time / "uniform/viewOfTimeZero").is_file()
                    and not (time / "trapped").is_file() for time in times_of(job.folder))
    if not keeps:
        warn("the states are not kept for ParaView, as the case has time folders of another run.")
    drainage = without(filled("cell/system/setPhaseFieldDict", **values),
                       ["FoamFile", "saturation"])
    sweep = without(filled("cell/system/relPermSweepDict", **values), ["FoamFile"])
    put(job, "mesh/system/relPermSweepDict", drainage=drainage.strip().replace("\n", "\n    "),
        sweep=sweep[sweep.index("variable"):].strip(), keepStates=spacing and keeps)
    job.save_entries(unused=[FLUID_FLAGS.get(keyword, "") for keyword in kept])
