"""voxelToFoam -boundary inletOutlet, and what the history reads from the flood."""
import shlex

import numpy as np
import pytest

from support.flow import history
from support.scans import VOXEL, image_case, scan_flags


def flood(case, labels, *flags):
    return image_case(case, labels, "inletOutlet", flags=flags)


def channels(*widths, length=40):
    """Slits along x between walls of 6 voxels. The last wall is of another mineral."""
    column = np.concatenate([[1] * 6 + [0] * width for width in widths] + [[3] * 6])
    return np.tile(column, (length, 1))


@pytest.mark.parametrize("turned, ranks", [(False, 1),
                                           pytest.param(True, 2, marks=pytest.mark.full)])
def test_each_mineral_has_its_angle(case, turned, ranks):
    labels = channels(20)
    flood(case, labels.T if turned else labels, "-contactAngle", 70, "-mineralAngles", "(3 40)",
          "-poreVolumes", 0.5, "-viscosities", "(2e-2 1e-2)")
    case.edit("system/controlDict", writeControl="timeStep", writeInterval=10000)
    if ranks > 1:
        case.run("decomposePar")
    case.run("allenCahnFoam", ranks=ranks)
    rows = history(case)
    entry = 0.03 * np.cos(np.radians([70, 40])).sum() / (20 * VOXEL)
    print(len(rows["time"]), rows["pressureDrop"][-1] / entry, rows["sampleSaturation"][-1])
    assert rows["pressureDrop"][-1] == pytest.approx(entry, rel=0.001)
    assert rows["capillaryNumber"] == pytest.approx(1e-6)
    assert rows["flowRate"] == pytest.approx(3e-6 * 32 * VOXEL ** 2, abs=0)
    assert rows["sampleSaturation"][-1] == pytest.approx(0.5, abs=0.01)
    assert not rows["breakthrough"].any()


def test_water_breaks_through_and_leaves_oil_behind(case):
    # A dead end opens from the channel, and holds its oil.
    labels = channels(14, length=48)
    labels = np.pad(labels, ((0, 0), (18, 0)), constant_values=1)
    labels[16:32, 4:24] = 0
    flood(case, labels, "-inject", "water", "-contactAngle", 80, "-rate", 4e-12,
          "-viscosities", "(1e-2 1e-2)", "-poreVolumes", "breakthrough")
    assert "has broken through" in case.run("allenCahnFoam")
    rows = history(case)
    left = (1 - rows["sampleSaturation"][-1]) * (labels == 0).sum() * VOXEL ** 3
    print(len(rows["time"]), rows["trappedVolume"][-1] / left, left / (16 * 20 * VOXEL ** 3))
    assert rows["flowRate"] == pytest.approx(4e-12, abs=0)
    assert list(rows["breakthrough"][-3:]) == [0, 1, 1] and rows["trappedVolume"][0] == 0
    assert float(case.times()[-1]) == pytest.approx(rows["time"][-1])
    trapped = rows["trappedVolume"][rows["trappedVolume"] > 0]
    assert 0.6 < trapped[-1] / (16 * 20 * VOXEL ** 3) < 1.1
    assert trapped[-1] == pytest.approx(trapped[-len(trapped) // 3], rel=1e-3, abs=0)

    case.run("postProcess", "-func", "phaseFieldHistory", "-latestTime")
    again = case.table(f"phaseFieldHistory/{case.times()[-1]}/history.csv")
    for name in ("pressureDrop", "trappedVolume", "breakthrough"):
        assert again[name][-1] == pytest.approx(rows[name][-1], abs=0)
    flood(case, labels)
    assert case.times() == ["0"] and not list(case.path.rglob("history.csv"))


def test_a_scan_starts_with_its_own_fluids(case):
    labels = np.ones((20, 14, 14), int)
    labels[:, 2:12, 2:12] = 0
    labels[:8, 2:12, 2:12] = 2
    flood(case, labels, "-capillaryNumber", 1e-2, "-poreVolumes", 0.1, "-contactAngle", 90)
    assert "Water enters along x" in case.log
    case.run("allenCahnFoam")
    assert history(case)["sampleSaturation"][[0, -1]] == pytest.approx((0.4, 0.5), abs=0.01)


def test_bad_input(case):
    def refuses(labels, phrase, *flags):
        words = ["voxelToFoam", *scan_flags(case, labels), "-boundary", "inletOutlet", *flags]
        case.refuses(shlex.join(map(str, words)), phrase)
        assert not (case.path / "constant").exists()

    refuses(channels(20), "no path from the inlet to the outlet along y", "-direction", "y")
    refuses(channels(2), "too narrow. Refine it by a further factor of 4")
    refuses(channels(20), "no solid with the label 4", "-mineralAngles", "(4 30)")
    refuses(channels(20), "-contactAngle cannot be '180'", "-contactAngle", 180)
    refuses(channels(20), "Give oil or water", "-inject", "gas")
    refuses(channels(20), "not both", "-rate", 1e-12, "-capillaryNumber", 1e-5)
    refuses(channels(20), "needs a mesh", "-noMesh")
    assert "too narrow for accurate entry pressures" in flood(case, channels(6)).log
    assert "Warning" not in flood(case, channels(6), "-refine", 2).log
    assert "-rate has no effect" in image_case(case, channels(6), flags=("-rate", 1e-12)).log
