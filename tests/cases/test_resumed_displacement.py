"""A sweep that resumes takes its displacement from the file that it has stored."""
import numpy as np
import pytest

from support.meshes import grid, periodic_distance
from support.scans import VOXEL, drainage, image_case, no_slip, rock, spanning

FOLDER = "postProcessing/relPerm"
TABLE = "relPerm/relPerm.csv"
SWEEP = ("relPermSweep", "-directions", "x")


def planned(case, model, inlet="none", angle=0):
    return drainage(case, (0.8, 0.6, 0.4, 0.3), inlet, angle, model,
                    flood=dict(states=4, contactAngle=30, agedAngle=120))


def scan(case):
    return no_slip(image_case(case, spanning(rock((30, 26, 24), 0.35, 1, 2)), tolerance=1e-5))


def discs(case):
    """A mesh whose walls are not those of voxels"""
    points = grid(48, 48)
    pore = (periodic_distance(points, (0.3, 0.3)) > 0.22) & (
        periodic_distance(points, (0.75, 0.8)) > 0.17)
    case.mesh(pore, (48 * VOXEL,) * 2, tolerance=1e-6, warp=lambda at: at + 0.05 * VOXEL * np.sin(
        2 * np.pi * at[:, [1, 0, 2]] / (48 * VOXEL)) * (1, 1, 0))
    return case.fluids((1e-3, 1e-3), sigma=0.03, width=4 * VOXEL, interfaceModel="noSlip")


def orders(case):
    return case.path / FOLDER / "fillingOrders.bin"


def interrupt(case, ranks=1):
    """Let the states fail, which leaves the sweep unfinished on any number of ranks."""
    settings = case.path / "system/fvSolution"
    text = settings.read_text()
    settings.write_text(text.replace("tolerance", "maxIter 1; tolerance", 1))
    assert "FAILED" in case.attempt(*SWEEP, ranks=ranks).stdout
    settings.write_text(text)
    return orders(case).read_bytes()


def assert_same_curves(found, expected):
    a, b = found.table(TABLE), expected.table(TABLE)
    assert list(a) == list(b)
    for name in ("branch", "saturation", "capillaryPressure", "trappedSaturation",
                 "cornerSaturation"):
        assert a[name] == pytest.approx(b[name], rel=1e-9, abs=1e-12), name
    for name in ("kr1_xx", "kr2_xx", "cornerKr"):
        assert a[name] == pytest.approx(b[name], abs=1e-4), name
    for name in ("capillaryPressure.csv", "slices/slice008.pgm"):
        assert (found.path / FOLDER / name).read_bytes() == (
            expected.path / FOLDER / name).read_bytes()


@pytest.mark.parametrize("model, inlet", [("phaseField", "none"), ("network", "xMin")])
def test_a_killed_sweep_gives_the_unbroken_table(case, model, inlet):
    killed = planned(scan(case), model, inlet).copy("killed")
    assert "Placing the fluids" in case.run(*SWEEP)
    file = killed.path / "postProcessing" / TABLE
    killed.kill(*SWEEP, when=lambda: file.exists() and "\n2," in file.read_text())
    assert 2 <= len(killed.table(TABLE)["state"]) < 8

    log = killed.run(*SWEEP)
    assert "Reading the displacement" in log and "Placing the fluids" not in log
    assert_same_curves(killed, case)
    assert (killed.path / FOLDER / "resolution.json").read_text() == (
        case.path / FOLDER / "resolution.json").read_text()
    assert not orders(case).exists() and not orders(killed).exists()

    log = killed.run(*SWEEP)
    assert "8 of 8 states are done" in log
    assert "Reading the displacement" not in log and "Placing the fluids" not in log


@pytest.mark.parametrize("sample, model", [(scan, "phaseField"), (discs, "phaseField"),
                                           (discs, "network")])
def test_the_orders_serve_any_number_of_ranks(case, sample, model):
    planned(sample(case), model, "xMin")
    if sample is discs:
        case.decompose(2, 1)
    from_one, from_two = case.copy("one"), case.copy("two")
    case.run(*SWEEP)
    stored = interrupt(from_one), interrupt(from_two, ranks=2)
    if sample is scan:
        assert stored[0] == stored[1]
        # Two plain arrays would take eight bytes for each pore voxel.
        pores = np.count_nonzero(np.fromfile(case.path / "constant/image/solid.raw", bool) == 0)
        assert len(stored[0]) < 8 * pores
    for resumed, ranks in ((from_one, 2), (from_two, 1)):
        log = resumed.run(*SWEEP, ranks=ranks)
        assert "Reading the displacement" in log and "Placing the fluids" not in log
        assert_same_curves(resumed, case)


def test_stale_or_damaged_orders_do_not_pass(case):
    other = planned(scan(case), "network").copy("other")
    foreign = interrupt(planned(other.copy("foreign"), "network", angle=40))
    case.run(*SWEEP)
    whole = interrupt(other)
    for content in (foreign, whole[:-100], whole[:-9] + bytes([whole[-9] ^ 1]) + whole[-8:]):
        orders(other).write_bytes(content)
        assert "Placing the fluids again" in other.run(*SWEEP)
        assert_same_curves(other, case)
    orders(other).write_bytes(whole)
    assert "Reading the displacement" not in other.run(*SWEEP, "-restart")


def test_a_renumbered_mesh_is_displaced_again(case):
    other = planned(discs(case), "phaseField", "xMin").copy("other")
    case.run(*SWEEP)
    interrupt(other)
    other.run("renumberMesh", "-overwrite")
    assert "Placing the fluids again" in other.run(*SWEEP)
    assert other.table(TABLE)["saturation"] == pytest.approx(case.table(TABLE)["saturation"])


def test_a_disk_without_room_for_the_orders_still_gets_the_table(case):
    other = planned(discs(case), "phaseField", "xMin").copy("other")
    case.run(*SWEEP)
    size = len(interrupt(other))
    assert size > max(file.stat().st_size for file in (case.path / FOLDER).rglob("*.*"))
    done = other.attempt_on_full_disk(*SWEEP, "-restart", largest_file=size - 1)
    assert done.returncode == 0 and "could not be written" in done.stdout
    assert_same_curves(other, case)
