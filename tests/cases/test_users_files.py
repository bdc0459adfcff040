"""No command or script removes or replaces a file that is not its own output."""
import numpy as np
import pytest

from support.case import ROOT, Case
from support.darcy import flood
from support.meshes import obstacle

CONVERT = "voxelToFoam 001/scan.raw -dims 20,20 -voxelSize 1e-6 -poreValue 0".split()


def plant(case, *names):
    for name in names:
        (case.path / name).parent.mkdir(parents=True, exist_ok=True)
        (case.path / name).write_bytes((1 - obstacle(20)).astype("u1").tobytes())
    return {name: (case.path / name).read_bytes() for name in names}


def files(case):
    return {str(file.relative_to(case.path)): file.read_bytes()
            for file in case.path.rglob("*") if file.is_file()}


def assert_kept(case, planted):
    assert planted.items() <= files(case).items()


def test_converting_among_numbered_scans(case):
    plant(case, "001/scan.raw", "002/scan.raw.gz", "2e3/uniform/Bob's", "7/.hidden",
          "processor07.txt", "postProcessing/relPerm/lab.csv", "case.foam")
    case.write("003/system/controlDict", {}).write("003/notesDict", {})
    planted = files(case)
    case.run(*CONVERT)
    assert_kept(case, planted)
    fresh = files(case)

    case.run("setPhaseField")
    case.run("relPermSweep")
    case.run("decomposePar", "-fileHandler", "collated")
    case.run("cellStokesFoam")
    case.run(*CONVERT, "-overwrite")
    assert files(case) == fresh


@pytest.mark.parametrize("name, kind", [("system/fvSolution", "dictionary"),
                                        ("5/U", "volVectorField")])
def test_any_part_of_a_case_needs_overwrite(case, name, kind):
    plant(case, "001/scan.raw")
    before = files(case.write(name, {}, kind))
    case.refuses(" ".join(CONVERT), name, "-overwrite")
    assert files(case) == before


@pytest.mark.parametrize("application", ["cellStokesFoam", "cellPhaseFoam"])
def test_a_rerun_keeps_what_was_put_beside_its_fields(case, application):
    case.mesh(obstacle(20)).fluids(width=0.2).write("system/cellPhaseDict", dict(mode="none"))
    case.set_shapes(dict(type="disc", centre=(0, 0, 0), radius=0.3)).run(application)
    first, planted = case.field("w_x"), plant(case, "1/picture.png")
    case.run(application)
    assert_kept(case, planted)
    assert np.array_equal(case.field("w_x"), first)


def test_purging_keeps_other_files(case):
    flood(case, 20, 0.004, deltaT=1e-3, writeInterval=1e-3, purgeWrite=1,
          startFrom="startTime")
    planted = plant(case, "0.001/notes")
    case.run("twoScaleDarcyFoam")
    assert_kept(case, planted)
    assert case.times() == ["0", "0.001", "0.004"] and not (case.path / "0.001/S").exists()


def test_a_tutorial_cleans_only_its_output(case):
    case.tutorial("cellStokesFoam/cylinders")
    plant(case, "001/scan.raw", "runs/mine/scan.raw", "postProcessing/lab.csv", "log.book",
          "my.foam")
    before = files(case)
    case.run("./Allrun")
    case.set_field("U", (0, 0, 0))
    before["0/U"] = files(case)["0/U"]
    before.update(plant(case.decompose(2), "processor1/notes"))
    case.run("./Allclean")
    (case.path / "system/decomposeParDict").unlink()
    assert files(case) == before
    assert case.times() == ["0", "001"]


def test_a_report_keeps_a_foreign_swof_table(case):
    planted = plant(case, "SWOF_x.inc")
    (case.path / "t.csv").write_text("saturation,kr1_xx,kr2_xx\n0,0,1\n0.5,0.2,0.2\n1,1,0\n")
    case.refuses("relPermReport t.csv", "SWOF_x.inc", "-output")
    assert_kept(case, planted)


def test_installing_keeps_a_foreign_folder(case):
    planted = plant(case, "lib/twoScaleFoam/thesis.tex")
    Case(ROOT).refuses(f"./Allinstall {case.path}", "no earlier installation")
    assert_kept(case, planted)
