"""From an interFoam case to one for allenCahnFoam. The case is first copied into one piece, in the
layout of openfoam.com, and convertInterFoam then converts that copy."""
from __future__ import annotations

import os
import re
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from ..command import BadInput, Failed, run
from ..dictionaries import parse, read
from .decomposed import cells_of, join_mesh
from .flags import HEADING, Parser, to_float
from .foundation import convert_layout, edit, with_version
from .launch import output_of
from .output import entries_of, start_of, times_of

INCLUDE = re.compile(r'(?m)^([ \t]*#s?include(?:IfPresent)?\s+)"([^"]+)"')


def start_time(case: Path, parts: list[Path]) -> tuple[str, bool]:
    """The name of the folder that interFoam would start from, and whether only the ranks have it"""
    control = parse(read(case / "system/controlDict"))
    whole, split = ({float(time.name): time.name for time in times_of(home)
                     if any(time.glob("alpha.*"))} for home in (case, *(parts[:1] or [case])))
    if not (times := {**split, **whole}):
        raise BadInput(f"{case}/0: holds no alpha of a phase. Check 'phases', and prepare the case "
                       "as for interFoam first: copy 0.orig to 0, and run setFields.")
    wanted = dict(latestTime=max(times), firstTime=min(times)).get(
        control.get("startFrom", "latestTime").strip(), to_float(control.get("startTime", "0")))
    time = min(times, key=lambda one: abs(one - wanted))
    # setFields or the mesher may have run on the ranks, after the case was decomposed.
    ranks_differ = bool(parts) and time in split and (
        sum(cells_of(part / "constant/polyMesh") for part in parts)
        != cells_of(case / "constant/polyMesh") or time not in whole
        or (b"nonuniform" in b"".join(map(start_of, parts[0].glob(f"{split[time]}/alpha.*")))
            and b"nonuniform" not in b"".join(map(start_of, case.glob(f"{whole[time]}/alpha.*")))))
    return times[time], ranks_differ


def copy_state(home: Path, copy: Path, time: str) -> None:
    """The start's fields, and in constant the mesh that they lie on"""
    mesh = copy / "constant/polyMesh"
    for folder in [home / "constant", *(one for one in times_of(home)
                                        if float(one.name) <= float(time))]:
        if any(folder.glob("polyMesh/faces*")):
            shutil.rmtree(mesh, ignore_errors=True)
        if (folder / "polyMesh").is_dir():
            shutil.copytree(folder / "polyMesh", mesh, dirs_exist_ok=True)
    if (home / time).is_dir():
        shutil.copytree(home / time, copy / time, ignore=shutil.ignore_patterns("polyMesh"))


def text_files(folder: Path) -> list[Path]:
    return [file for file in folder.rglob("*") if file.is_file()
            and not {"polyMesh", "triSurface", "geometry"} & set(file.relative_to(folder).parts)]


def copy_included(case: Path, copy: Path) -> None:
    """A file from within the case keeps its place. Any other goes to the folder include."""
    waiting = [(file, case / file.relative_to(copy)) for file in text_files(copy)]
    places: dict[Path, Path] = {}
    for file, original in waiting:
        def fetch(found: re.Match[str]) -> str:
            name = re.sub(r"<(system|constant)>", r"<case>/\1", found[2])
            name = re.sub(r"<case>|\$\{?FOAM_CASE\}?", lambda _: str(case), name)
            source = Path(os.path.normpath(original.parent / os.path.expandvars(name)))
            if not source.is_file():
                return found[0]
            target = places.setdefault(source, copy / (
                source.relative_to(case) if case in source.parents
                else f"include/{len(places)}/{source.name}"))
            if not target.exists():
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, target)
                waiting.append((target, source))
            stays = case in source.parents and case in original.parents and found[2][0] != "/"
            return found[0] if stays else f'{found[1]}"{os.path.relpath(target, file.parent)}"'
        edit(file, lambda text: INCLUDE.sub(fetch, text))


def run_on_copy(words: list[str], copy: Path, case: Path) -> str:
    """The output, which speaks of the user's case. It is shown only if the program fails."""
    lines: list[str] = []
    try:
        lines.extend(line.replace(str(copy), str(case)) for line in output_of(words, copy))
    except Failed:
        print(*lines[-25:], sep="")
        raise
    return "".join(lines)


def gather(case: Path, copy: Path) -> list[str]:
    """Returns what has been left out."""
    parts = entries_of(case, r"processors?\d+")
    time, decomposed = start_time(case, parts)
    for folder in ("system", "constant"):
        shutil.copytree(case / folder, copy / folder, ignore=shutil.ignore_patterns("polyMesh"))
    for home in parts if decomposed else [case]:
        copy_state(home, copy / home.relative_to(case), time)
    copy_included(case, copy)
    for file in copy.rglob("*"):
        if file.is_file() and with_version(start := os.fsdecode(start_of(file))) != start:
            edit(file, with_version)
    for file in copy.glob(f"{time}/*.orig"):
        if not file.name.startswith("alpha") and not any(copy.glob(f"{time}/{file.stem}")):
            file.rename(file.with_suffix(""))
    left = []
    if any(copy.glob("constant/phaseProperties")) or any(copy.glob("constant/momentumTransport")):
        left = convert_layout(copy, time)
    if decomposed:
        # The ranks' own numbering is not needed, and may be that of another mesh.
        for file in copy.glob("processor*/constant/polyMesh/*ProcAddressing*"):
            file.unlink()
        join_mesh(copy, ["mpirun"])
        run_on_copy(["reconstructPar", "-withZero", "-time", time], copy, case)
        for part in entries_of(copy, r"processors?\d+"):
            shutil.rmtree(part)
    return left + ["Allrun and other scripts. The new case has its mesh and its fields."] * (
        case / "Allrun").is_file()


def rename_phases(copy: Path, new: Path, first: str, second: str) -> list[str]:
    """In the files that convertInterFoam has only copied. Returns those that name the second
    fluid's fraction, which the solver does not have."""
    for file in text_files(copy):
        name = file.relative_to(copy)
        if not re.fullmatch(r"system|constant|log\.mpirun|[-+.\deE]+", name.parts[0]):
            (new / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, new / name)
    for file in text_files(new):
        edit(file, lambda text: text.replace("alpha." + first, "alpha"))
    return [f"{file.relative_to(new)} names alpha.{second}, which allenCahnFoam does not have. "
            "It is 1 - alpha." for file in sorted(text_files(new))
            if f"alpha.{second}" in read(file)]


def main() -> int:
    options = Parser("interFoamToAllenCahn", "Write an interFoam case, with its mesh and its "
                     "initial fields, again as a new case for allenCahnFoam.",
                     "The folder to write", []).read(sys.argv[1:])
    if len(options.files) != 1:
        raise BadInput("interFoamToAllenCahn: needs the name of the new case, and no other.")
    case, target = options.folder.resolve(), Path(options.files[0]).resolve()
    if target.exists():
        raise BadInput(f"{target}: exists already. Name a new folder.")
    for name in ("system/controlDict", "constant"):
        if not (case / name).exists():
            raise BadInput(f"{case / name}: is missing. Run in a case's folder, or name one with "
                           "-case.")
    target.parent.mkdir(parents=True, exist_ok=True)
    # The case appears whole, or not at all.
    with TemporaryDirectory(prefix=".writing", dir=target.parent) as folder:
        copy, new = Path(folder).resolve() / "old", Path(folder).resolve() / "new"
        left = gather(case, copy)
        log = run_on_copy(["convertInterFoam", str(new)], copy, case)
        left += rename_phases(copy, new, *re.findall(r"fluid[12] is ([^\s,]+)", log))
        (new / f"{target.name}.foam").touch()
        new.rename(target)
    print(log.replace("\nEnd\n", "").rstrip() + "".join("\n    " + item for item in left)
          + " nothing" * (not left and log.split("Not carried over:")[1].split() in ([], ["End"])))
    print(f"\nWrote {target}. Run allenCahnFoam there.")
    return 0


if __name__ == "__main__":
    run(main, HEADING)
