"""scanToRelPerm, and the limits of size and memory."""
import resource

import numpy as np
import pytest

from support.meshes import obstacle
from support.scans import VOXEL, beside, image_case, rock, scan_flags, solve, spanning

TABLE = "relPerm/relPerm.csv"
ROCK = spanning(rock((48,) * 3, 0.35, 1, 2.5))


def command(case, *flags, pore=ROCK):
    return ["scanToRelPerm", *scan_flags(case, pore), *flags]


def rows(case):
    file = case.path / "postProcessing" / TABLE
    lines = file.read_text().splitlines() if file.exists() else []
    return [line for line in lines if line[0] != "#"][1:]


def assert_same_curve(case, other):
    for name, expected in other.table(TABLE).items():
        # The drag of one fluid on the other is as exact as their own mobilities are.
        own = other.table(TABLE).get(name.replace("12", "11").replace("21", "22"))
        slack = 1e-4 * own.max() if "12" in name or "21" in name else 0
        assert case.table(TABLE)[name] == pytest.approx(expected, rel=1e-3, abs=slack)


def test_one_command_gives_the_curve_and_its_report(new_case):
    case = new_case("my rock")
    log = case.run(*command(case, "-np", 1, "-drainageOnly", "-tolerance", 5e-4))
    table = case.table(TABLE)
    assert table["saturation"] == pytest.approx(np.linspace(1, 0.15, 12), abs=1e-3)
    assert "critical throat" in log and "State 12 of 12" in log and "s left" in log
    assert min(table[f"kr2_{axis * 2}"][-1] for axis in "xyz") > 0.4
    swof = np.loadtxt(case.path / "postProcessing/relPerm/SWOF_x.inc", comments=("--", "S", "/"))
    assert swof[0, 1] == 0 and swof[-1, 2] == 0 and np.all(np.diff(swof[:, 0]) > 0)
    swof = swof[-12:]
    assert swof[:0:-1, 1] == pytest.approx(table["kr1_xx"][:-1], abs=2e-4)
    assert swof[-2::-1, 3] == pytest.approx(table["capillaryPressure"][1:] / 1e5, rel=1e-4)

    # The same rock, turned, with other fluids and on two ranks
    other = new_case("turned")
    words = command(other, "-directions", "zx", "-sigma", 0.06, "-viscosities", "(0.025 0.05)",
                    "-np", 2, "-drainageOnly", "-tolerance", 5e-4, pore=ROCK.T)
    words[words.index(VOXEL)] = "2 µm"
    assert "on 2 ranks" in other.run(*words)
    turned = other.table(TABLE)
    assert turned["capillaryPressure"] == pytest.approx(2 * table["capillaryPressure"])
    for name, factor in (("kr1", 1), ("kr2", 1), ("K1", 25), ("K2", 25), ("permeability", 1)):
        assert factor * turned[name + "_zz"] == pytest.approx(table[name + "_xx"], rel=1e-3,
                                                              abs=0)


@pytest.mark.full
@pytest.mark.parametrize("ranks", [1, pytest.param(2, marks=pytest.mark.full)])
def test_a_killed_run_goes_on_where_it_stopped(case, ranks):
    unbroken = beside(case, "unbroken")
    unbroken.run(*command(unbroken, "-states", 20, "-tolerance", 5e-4, "-np", 1))
    words = command(case, "-states", 20, "-tolerance", 5e-4, "-np", ranks)
    case.kill(*words, when=(case.path / "constant").exists)
    case.kill(*words, when=lambda: len(rows(case)) >= 3)
    finished = rows(case)
    assert 3 <= len(finished) < 40
    case.run(*words)
    assert rows(case)[:len(finished)] == finished
    assert_same_curve(case, unbroken)


@pytest.mark.full
def test_a_full_disk_loses_no_state(case):
    words = command(case, "-np", 1)
    case.run(*words)
    whole = case.copy("whole")
    (case.path / "postProcessing" / TABLE).unlink()
    # Later states have larger views than the first two.
    largest = (case.path / "postProcessing/relPerm/slices/middle002.vti").stat().st_size + 1
    done = case.attempt_on_full_disk(*words, largest_file=largest)
    assert done.returncode == 1 and "cannot be written" in done.stdout, done.stdout[-2000:]
    finished = len(rows(case))
    assert f"Resuming: {finished} of 24" in case.run(*words) and finished > 1
    assert_same_curve(case, whole)


def test_another_scan_or_other_flags_do_not_resume(case):
    case.run(*command(case, "-states", 3))
    before = rows(case)
    for flags, pore, name in ((("-states", 4), ROCK, "relPermSweepDict"),
                              (("-states", 3), ROCK[::-1], "image")):
        done = case.attempt(*command(case, *flags, pore=pore))
        assert done.returncode == 1 and f"These differ: {name}." in done.stdout
    assert rows(case) == before
    case.run(*command(case, "-states", 4, "-overwrite"))
    assert len(rows(case)) == 8


def test_bad_scans_and_flags(case):
    def refuses(pore, flags, *phrases):
        words = ["scanToRelPerm", *scan_flags(case, pore)[:5], "-poreValue", 0, flags]
        case.refuses(" ".join(map(str, words)), *phrases)
        assert not list(case.path.iterdir())

    closed = np.pad(np.ones((4, 4, 4), bool), 2)
    refuses(closed & False, "", "no pore space")
    refuses(closed | True, "", "no solid")
    refuses(closed, "", "no path")
    closed[3, 3] = True
    refuses(closed, "-directions x", "no path along x", "-directions from z")
    for flag, value in (("-drainageAngle", 90), ("-initialSaturation", 15), ("-states", 1),
                        ("-interfaceModel", "sharp"), ("-viscosities", 1), ("-directions", "u"),
                        ("-voxelSize", "5parsec"), ("-np", 0), ("-sigma", "0,03")):
        refuses(ROCK, f"{flag} {value}", flag, str(value))


def limited(gigabytes):
    return lambda: resource.setrlimit(resource.RLIMIT_DATA, (int(gigabytes * 1e9),) * 2)


@pytest.mark.parametrize("flags, application", [
    (["-noMesh"], "cellStokesFoam"), (["-noMesh"], "relPermSweep"), ([], "cellStokesFoam"),
    ([], "relPermSweep"), ([], "cellPhaseFoam"), ([], "allenCahnFoam"),
    ([], "twoScaleDarcyFoam")])
def test_too_little_memory_is_said_at_once(case, flags, application):
    image_case(case, np.repeat(obstacle(100)[:, :, None], 900 if flags else 60, 2), flags=flags)
    done = case.attempt(application, preexec_fn=limited(0.6), timeout=60)
    assert done.returncode == 1 and "#0 " not in done.stdout
    assert "GB of memory, and there are 0.6 GB" in done.stdout, done.stdout[-2000:]
    assert ("-coarsen" if flags else "-noMesh") in done.stdout


def test_a_failed_allocation_gets_a_message(case):
    # No estimate covers a list of two billion states.
    image_case(case, ROCK).edit("system/relPermSweepDict", states=2000000000)
    done = case.attempt("relPermSweep", preexec_fn=limited(2), timeout=60)
    assert done.returncode == 1 and "Out of memory, after" in done.stdout
    assert "#0 " not in done.stdout


@pytest.mark.full
def test_more_voxels_than_a_label_can_count(case):
    # A sparse file of solid, with one square duct along x in its last layers
    case.path.mkdir()
    shape = (1024, 1456, 1456)
    assert np.prod(shape, dtype=float) > 2 ** 31
    scan = np.memmap(case.path / "huge.raw", "u1", "w+", shape=shape[::-1])
    scan[1440:1448, 1440:1448] = 1
    scan.flush()

    def convert(*flags, **options):
        done = case.attempt("voxelToFoam", "huge.raw", "-dims", ",".join(map(str, shape)),
                            "-voxelSize", "1um", "-poreValue", 1, "-noMesh", "-overwrite", *flags,
                            **options)
        assert done.returncode == 0, done.stdout[-2000:]
        result = solve(case)
        return result["porosity"], 1e12 * result["permeability"][0, 0] / result["porosity"]

    porosity, whole = convert()
    assert porosity == pytest.approx((8 / 1456) ** 2)
    # A square duct's mean velocity is 0.035144 times its area. The midpoint rule adds 5 %.
    assert whole == pytest.approx(0.035144 * 64, rel=0.07)
    assert convert("-crop", "1000,1436,1436,20,16,16", preexec_fn=limited(0.5)) == pytest.approx(
        (0.25, whole), rel=2e-4)
    assert convert("-coarsen", 4, preexec_fn=limited(0.5))[0] == pytest.approx(porosity)
