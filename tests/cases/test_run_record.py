"""No stale result and no lost file: what resumes, reports, overwrites or cleans asks the record."""
import fcntl
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from support.case import ROOT, Case
from support.formats import slices
from support.scans import drainage, rock, scan_flags, spanning
from support.surfaces import brick, write_stl

ROCK = spanning(rock((28,) * 3, 0.4, 1, 2.5))
TABLE = "relPerm/relPerm.csv"
SWOF = b"SWOF\n0.2 0 0.9 0.5\n0.5 0.1 0.2 0.3\n0.6 0.2 0.1 0.2\n0.8 0.4 0 0.1\n/\n"


def scan(case, *flags):
    return ["scanToRelPerm", *map(str, scan_flags(case, ROCK)), "-states", "5", "-np", "1", *flags]


def swof(file):
    return np.loadtxt(file, comments=("--", "/", "S"))


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    case = Case(tmp_path_factory.mktemp("original") / "case")
    case.run(*scan(case))
    return case


@pytest.fixture
def swept(original, case):
    shutil.copytree(original.path, case.path)
    case.results = case.path / "postProcessing/relPerm"
    return case


def test_an_edited_case_is_not_reported_as_the_commands(swept):
    file = swept.path / "system/fvSolution"
    file.write_text(file.read_text().replace("tolerance ", "maxIter 500; /* more */ tolerance ", 1))
    swept.run(*scan(swept))
    swept.edit("system/relPermSweepDict", contactAngle=140).run("relPermSweep", "-restart")
    swept.refuses(" ".join(scan(swept)), "system/relPermSweepDict", "edited", "-overwrite")


def test_fields_can_be_asked_for_afterwards(swept):
    before = swept.table(TABLE)
    swept.run(*scan(swept, "-writeFields"))
    assert len(list(swept.path.glob("postProcessing/fields/*.vti"))) == len(before["state"])
    assert swept.table(TABLE)["kr2_xx"] == pytest.approx(before["kr2_xx"], rel=0.01, abs=2e-4)


@pytest.mark.parametrize("from_earlier_release", [False, True])
def test_a_users_copies_outlive_overwriting_and_cleaning(swept, from_earlier_release):
    if from_earlier_release:
        (swept.path / ".runRecord").unlink()
    copies = shutil.copytree(swept.results, swept.path / "copies").rename(swept.results / "old")
    kept = set(copies.rglob("*"))
    swept.run(*scan(swept, "-overwrite", "-drainageOnly"))
    assert not (swept.results / "hysteresis_x.inc").exists()
    swept.run("bash", "-c", f". '{ROOT}/etc/runFunctions'; cleanCase")
    assert set((swept.path / "postProcessing").rglob("*")) == kept | {copies, swept.results}


@pytest.mark.parametrize("name", ["fits.json", "relPerm.png"])
def test_a_report_replaces_only_its_own_files(folder, name):
    folder.put({"t.inc": SWOF, name: b"mine"}).refuses("relPermReport t.inc", name, "-output")
    assert {file.name for file in folder.path.iterdir()} == {"t.inc", name}
    assert (folder.path / name).read_bytes() == b"mine"

    # An earlier release left no record.
    folder.run("relPermReport", "t.inc", "-output", "out")
    (folder.path / "out/.runRecord").unlink()
    folder.run("relPermReport", "t.inc", "-output", "out")
    folder.put({"out/" + name: b"mine"}).refuses("relPermReport t.inc -output out", name)


def test_a_floods_picture_shows_the_last_run_alone(case):
    case.tutorial("twoScaleDarcyFoam/centrifuge").edit("system/controlDict", endTime=86400)
    case.run("./Allrun")
    case.edit("system/controlDict", endTime=172800).run("twoScaleDarcyFoam")
    show = ("twoScalePython", "-c", "from twoscale.report.flooding import *; "
            "print(*read_runs(HISTORY)['time'][[0, -1]])")
    assert case.run(*show).split() == ["0.0", "172800.0"]
    case.edit("system/controlDict", startFrom="startTime", endTime=43200).run("twoScaleDarcyFoam")
    assert case.run(*show).split() == ["0.0", "43200.0"]


@pytest.mark.full
def test_the_tables_suit_a_simulator(swept):
    swept.run("relPermReport", "-sgof")
    water, gas = (swof(swept.results / f"{name}_x_branch2.inc") for name in ("SWOF", "SGOF"))
    assert water[-1, :3].tolist() == [1, 1, 0]
    assert gas[0, 0] == 0 and gas[0, 2] == water[0, 2] and gas[-1, 0] + water[0, 0] <= 1 + 1e-9
    for units, bars in (("FIELD", 0.0689475729), ("LAB", 1.01325)):
        swept.run("relPermReport", "-outputUnits", units)
        assert swof(swept.results / "SWOF_x_branch2.inc") * (1, 1, 1, bars) == pytest.approx(
            water, rel=2e-4)


def test_drainage_and_mercury_are_compared_with_drainage(swept):
    table = swept.table(TABLE)
    rows = np.column_stack([table[name] for name in (
        "saturation", "kr1_xx", "kr2_xx", "capillaryPressure")])[table["branch"] == 1]
    np.savetxt(swept.path / "lab.csv", rows[:, :3], header="Sw krw kro", comments="")
    assert "rms difference 0.000" in swept.run("relPermReport", "-compare", "lab.csv")
    mercury = rows[1:, [0, 3]] * (1, 0.485 * np.cos(np.radians(40)) / 0.03)
    np.savetxt(swept.path / "mercury.csv", mercury, header="Sw Pc", comments="")
    assert "Pc is 1 times the measured" in swept.run("relPermReport", "-compare", "mercury.csv")


def test_a_scan_whose_image_was_removed_keeps_its_edits(swept):
    file = swept.path / "constant/transportProperties"
    file.write_text(file.read_text() + "// calibrated\n")
    shutil.rmtree(swept.path / "constant/image")
    assert "10 of 10 states are done" in swept.run(*scan(swept))
    swept.edit("constant/transportProperties", sigma=0.05)
    shutil.rmtree(swept.path / "constant/image")
    swept.refuses(" ".join(scan(swept)), "transportProperties", "edited", "-overwrite")
    assert "calibrated" in file.read_text() and "0.05" in file.read_text()


@pytest.mark.parametrize("change", ["Allclean", "own sweep", "no results"])
def test_a_meshed_case_keeps_its_edits(case, change):
    file = write_stl(case.path.parent / "plate.stl", brick((-1, 0.4, -1), (2, 0.6, 2)))
    command = "meshToRelPerm -np 1 -states 2 -drainageOnly -tolerance 0.01 -directions x"
    surface = f" '{file}' -scale 1mm -cells 15 -box '((0 0 0) (0.4 1 0.4))'"
    case.path.mkdir(parents=True, exist_ok=True)
    case.run("bash", "-c", command + surface)
    names = ("constant/transportProperties", "system/fvSolution", "system/snappyHexMeshDict")
    for name in names:
        (case.path / name).write_text((case.path / name).read_text() + "// calibrated\n")
    if change == "Allclean":
        case.run("./Allclean")
        case.run("bash", "-c", command + surface)
    case.edit(names[0], sigma=0.05)
    if change == "own sweep":
        drainage(case, (0.5,), "none").run("relPermSweep", "-restart")
    else:
        case.run("./Allclean") if change == "Allclean" else shutil.rmtree(
            case.path / "postProcessing")
    case.refuses(command + surface * (change != "no results"), "edited", "-overwrite")
    assert all("calibrated" in (case.path / name).read_text() for name in names)
    assert change != "own sweep" or len(case.table(TABLE)["state"]) == 1


def test_comments_and_spellings_change_nothing(swept):
    for name in ("constant/transportProperties", "system/relPermSweepDict"):
        file = swept.path / name
        file.write_text(file.read_text().replace("// ", "// Reworded: ").replace("0.03", "3e-2"))
    assert "10 of 10 states are done" in swept.run(
        *scan(swept, "-sigma", "0.030", "-directions", "xyz", "-voxelSize", "2um"))


def test_a_resumed_run_does_not_read_the_scan(swept):
    words, file = scan(swept), swept.path.with_suffix(".raw")
    assert "Image of" in swept.run(*words)
    status = file.stat()
    file.write_bytes(bytes(status.st_size))
    os.utime(file, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert "Image of" not in swept.run(*words)
    file.unlink()
    assert "10 of 10 states are done" in swept.run(*words)


def test_what_the_user_has_edited_is_never_lost(swept):
    edited = {}
    for name in ("relPerm.csv", "SWOF_x_branch2.inc", "../../system/controlDict"):
        file = swept.results / name
        file.write_bytes(edited.setdefault(file, file.read_bytes() + b"\n"))
    swept.refuses("relPermReport", "SWOF_x_branch2.inc", "edited")
    cleaned = swept.copy("cleaned")
    cleaned.run("bash", "-c", f". '{ROOT}/etc/runFunctions'; cleanCase")
    assert {file.name for file in cleaned.path.glob("postProcessing/*/*")} == {
        "relPerm.csv", "SWOF_x_branch2.inc"}
    swept.run(*scan(swept, "-overwrite"))
    assert len(list(swept.path.rglob("*.orig"))) == len(edited)
    assert all(Path(f"{file}.orig").read_bytes() == text != file.read_bytes()
               for file, text in edited.items())


@pytest.mark.full
def test_every_program_that_writes_takes_the_lock(swept):
    handle = os.open(swept.path, os.O_RDONLY)
    fcntl.flock(handle, fcntl.LOCK_EX)
    commands = [" ".join(scan(swept, "-overwrite")), "cellStokesFoam", "relPermSweep -restart",
                "setPhaseField", "relPermReport", "surfaceToCell",
                f"bash -c \". '{ROOT}/etc/runFunctions'; cleanCase\""]
    with ThreadPoolExecutor(len(commands)) as pool:
        list(pool.map(lambda command: swept.refuses(command, "in use by another run"), commands))
    swept.run("relPermReport", "-output", "../elsewhere")
    os.close(handle)
    assert "10 of 10 states are done" in swept.run(*scan(swept))


def test_some_of_a_scans_slices_are_another_scan(folder):
    folder.put(files := slices((~ROCK).T.astype("u1"), "scan"))
    flags = " -case out -voxelSize 5um -poreValue 0 -states 2 -drainageOnly -directions x -np 1"
    folder.run(*("scanToRelPerm scan" + flags).split())
    folder.refuses("scanToRelPerm " + " ".join(list(files)[:24]) + flags, "These differ: image")
