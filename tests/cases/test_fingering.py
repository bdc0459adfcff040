"""A micromodel's transient floods beside its quasi-static drainage."""
import numpy as np
import pytest
from scipy import ndimage

from support.case import Case
from support.scans import image_case, placed

pytestmark = pytest.mark.full
DRAINAGE = dict(inlet="xMin", model="phaseField", wetting="fluid1", contactAngle=30)


def swept_voxels(flood, time, pore):
    """The oil, and the water that it has cut off. Quasi-static drainage lets such water
    escape along films, which two dimensions lack."""
    alpha = flood.field("alpha", time)
    layers = (len(alpha) - pore.sum()) // (2 * len(pore))
    water = np.pad(pore, ((0, 0), (layers, layers)), constant_values=True)
    water[water.copy()] = alpha > 0.5
    clusters = ndimage.label(water)[0]
    return pore & (clusters != clusters[0, -1])[:, layers:-layers]


def astray(runs, image_folder):
    """For each flood, the largest share of the pores that is out of the predicted order.

    The first figure compares voxel by voxel. But quasi-static drainage fills several pores in
    one jump, and predicts no order among them. So the second counts only oil beyond the jump
    that is under way, or water left behind it. The third is the first one at breakthrough."""
    pore = np.fromfile(runs / "model.raw", "u1").reshape(112, 168) == 0
    image = image_case(image_folder, pore.T[:, :, None])

    def water(saturation):
        return placed(image, (168, 112, 1), saturation, drainage=DRAINAGE)[:, :, 0].T

    levels = np.linspace(0.995, 0.005, 100)
    image.write("system/relPermSweepDict", dict(
        variable="saturation", values=tuple(levels), distribution=dict(drainage=DRAINAGE)))
    image.run("relPermSweep")
    pressures = image.table("relPerm/relPerm.csv")["capillaryPressure"]
    # Entry pressures on voxels are known to about 3 %, so jumps within that count as one.
    for i in range(1, len(pressures)):
        pressures[i] = pressures[i] if pressures[i] > 1.03 * pressures[i - 1] else pressures[i - 1]

    shares = {}
    for name in ("Ca1e-6", "Ca1e-3"):
        flood = Case(runs / name)
        assert flood.table("phaseFieldHistory/0/history.csv")["breakthrough"][-1] == 1
        shares[name] = []
        for time in flood.times()[1:]:
            swept = swept_voxels(flood, time, pore)
            saturation = 1 - swept.sum() / pore.sum()
            jump = levels[pressures == pressures[np.abs(levels - saturation).argmin()]]
            ahead, behind = swept & water(jump.min()), pore & ~swept & ~water(jump.max())
            counts = (swept & water(saturation)).sum(), max(ahead.sum(), behind.sum())
            shares[name].append(np.divide(counts, pore.sum()))
    return {name: (*np.max(rows, axis=0), rows[-1][0]) for name, rows in shares.items()}


def test_a_slow_flood_takes_the_order_of_quasi_static_drainage(case, new_case):
    before = sorted(case.tutorial("allenCahnFoam/fingering").path.rglob("*"))
    case.run("./Allrun", timeout=2400)
    shares = astray(case.path / "runs", new_case("image"))
    print(shares)
    assert shares["Ca1e-6"][1] < 0.05 < shares["Ca1e-3"][1]
    assert shares["Ca1e-6"][2] <= shares["Ca1e-6"][0] < 0.08
    case.run("./Allclean")
    assert sorted(case.path.rglob("*")) == before
