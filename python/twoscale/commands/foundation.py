"""Rewrite a volume-of-fluid case of the OpenFOAM Foundation's releases 10 to 13 in the layout of
openfoam.com's interFoam."""
from __future__ import annotations

import gzip
import os
import re
from pathlib import Path
from typing import Callable

from ..command import BadInput
from ..dictionaries import entries, parse, read, without

HEADER = "FoamFile { version 2.0; format ascii; class dictionary; object %s; }\n\n"
DIMENSIONS = {"U": "0 1 -1", "p_rgh": "1 -1 -2", "g": "0 1 -2", "hRef": "0 1 0", "alpha": "0 0 0"}
# From release 12 a value may be followed by its unit.
UNITS = {"m^2/s": 1, "kg/m^3": 1, "N/m": 1, "Pa": 1, "m/s": 1, "m": 1, "s": 1, "deg": 1,
         "cSt": 1e-6, "mm^2/s": 1e-6, "g/cm^3": 1e3, "mN/m": 1e-3, "mm": 1e-3, "ms": 1e-3}
REFINEMENT = ("field", "lowerRefineLevel", "upperRefineLevel", "maxRefinement", "nBufferLayers",
              "refineInterval", "maxCells")


def edit(file: Path, change: Callable[[str], str]) -> None:
    """Of a file that may be compressed, or hold binary lists"""
    zipped = file.suffix == ".gz"
    old = os.fsdecode(gzip.decompress(file.read_bytes()) if zipped else file.read_bytes())
    if (new := change(old)) != old:
        file.write_bytes(gzip.compress(os.fsencode(new), 1) if zipped else os.fsencode(new))


def with_version(text: str) -> str:
    return re.sub(r"FoamFile\s*\{(?![^}]*\bversion\s)", r"\g<0> version 2.0;", text[:4096],
                  count=1) + text[4096:]


def in_si(text: str) -> str:
    return re.sub(r"(?<=\s)([-+.\deE]+)\s*\[\s*(\S+?)\s*\]\s*;", lambda found: (
        f"{float(found[1]) * UNITS[found[2]]:.12g};" if found[2] in UNITS else found[0]), text)


def body(file: Path) -> str:
    if not file.is_file():
        raise BadInput(f"{file}: is missing. A case of the Foundation's layout needs it.")
    return in_si(without(read(file), ["FoamFile"]))


def convert_field(file: Path, dimensions: str) -> None:
    def change(text: str) -> str:
        text = re.sub(r"\bdimensions\s+\[[^]]*\]", f"dimensions [{dimensions} 0 0 0 0]", text,
                      count=1)
        start = max(text.rfind("boundaryField"), 0)
        # The angle has a dictionary of its own, or stands in the patch's.
        patches = re.sub(r"\bcontactAngle\s*\{(?:\s*type\s+constant\s*;)?([^{}]*)\}",
                         lambda found: re.sub(r"\btype\s+(\w+)\s*;", r"type \1AlphaContactAngle;",
                                              found[1]), in_si(text[start:]))
        patches = re.sub(r"\btype\s+contactAngle\b", "type constantAlphaContactAngle", patches)
        return text[:start] + patches.replace("prghEntrainmentPressure", "prghTotalPressure")
    edit(file, change)


def join_properties(constant: Path) -> None:
    text = body(constant / "phaseProperties")
    for phase in parse(text).get("phases", "").strip("() ").split():
        file = constant / f"physicalProperties.{phase}"
        fluid = re.sub(r"\bviscosityModel\s+constant\b", "transportModel Newtonian", body(file))
        if "viscosityModel" in parse(fluid):
            raise BadInput(f"{file}: 'viscosityModel' is not constant. Write that, and give the "
                           "new case a transportModel afterwards.")
        text += f"\n{phase}\n{{\n{fluid}\n}}\n"
        file.unlink()
    (constant / "phaseProperties").unlink()
    (constant / "transportProperties").write_bytes(os.fsencode(HEADER % "transportProperties"
                                                               + text))


def convert_layout(case: Path, time: str) -> list[str]:
    """Returns what has been left out."""
    constant, control, left = case / "constant", case / "system/controlDict", []
    for file in [*constant.glob("fvModels"), *case.glob("system/fvConstraints")]:
        if parse(body(file)):
            raise BadInput(f"{file}: has entries that cannot be converted. Move it aside, and "
                           "write them into the new case's constant/fvOptions.")
        file.unlink()
    if (constant / "phaseProperties").is_file():
        join_properties(constant)
    for file in constant.glob("momentumTransport*"):
        settings = parse(body(file))
        if settings.get("laminar", {}).get("model", "Stokes ") != "Stokes ":
            raise BadInput(f"{file}: 'laminar' is not Newtonian. Remove it, and give the new case "
                           "a transportModel afterwards.")
        file.rename(constant / "turbulenceProperties")
    for file in constant.glob("dynamicMeshDict"):
        refiner = parse(read(file)).get("topoChanger", {})
        if refiner.get("type") == "refiner ":
            file.write_text(HEADER % file.name + "dynamicFvMesh dynamicRefineFvMesh;\n" + "".join(
                f"{name} {refiner[name]};\n" for name in REFINEMENT if name in refiner))
    for file in [*case.glob(f"**/{time}/*"), *constant.iterdir()]:
        if file.is_file() and (name := file.name.partition(".")[0]) in DIMENSIONS:
            convert_field(file, DIMENSIONS[name])

    # Their function objects and libraries have other names and keywords.
    foreign = [name for name, *_ in entries(read(control)) if name in ("functions", "libs")]
    if foreign or (case / "system/functions").is_file():
        left.append("the Foundation's function objects and libraries.")
    (case / "system/functions").unlink(missing_ok=True)
    edit(control, lambda text: in_si(without(text, [*foreign, "application", "solver"]))
         + "\napplication interFoam;\n")
    return left
