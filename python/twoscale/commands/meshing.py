"""Mesh the cell that system/surfaceCellDict and a surface describe. As a command, it does so in
the current folder, for etc/runFunctions."""
from pathlib import Path

from ..command import lock, run
from ..dictionaries import parse, read
from .launch import loudly, quietly


def mesh_surface(case: Path) -> int:
    lock(case)
    loudly(["surfaceToCell"], case, logged=True)
    quietly(["blockMesh"], case)
    quietly(["snappyHexMesh", "-overwrite"], case)
    settings = parse(read(case / "system/surfaceCellSettings"))
    quietly(["transformPoints", "-translate", settings["meshOffset"].strip(),
             "-scale", settings["meshScale"].strip()], case)
    return 0


if __name__ == "__main__":
    run(lambda: mesh_surface(Path.cwd()))
