"""A 3-D pack's transient drainage beside its quasi-static one."""
import numpy as np
import pytest

pytestmark = pytest.mark.full


def agreement(flood):
    """The share of the pore volume that holds the same fluid at breakthrough and in a
    quasi-static drainage to that saturation: of all, and beyond the inlet's reservoir"""
    still = flood.copy("quasiStatic")
    rows = flood.table("flood/0/history.csv")
    assert rows["breakthrough"][-1] == 1
    still.write("system/setPhaseFieldDict", dict(
        saturation=rows["saturation"][-1],
        drainage=dict(inlet="xMin", model="phaseField", wetting="fluid1", contactAngle=45)))
    still.run("setPhaseField", "-time", "0")
    for name in ("writeCellVolumes", "writeCellCentres"):
        still.run("postProcess", "-func", name, "-time", "0")
    same = (flood.field("alpha") > 0.5) == (still.field("alpha", "0") > 0.5)
    volumes = still.field("V", "0")
    return [np.average(same, weights=weights)
            for weights in (volumes, volumes * (still.field("Cx", "0") > 0))]


def test_a_slow_flood_fills_the_pores_of_quasi_static_drainage(case):
    case.tutorial("allenCahnFoam/packDrainage").run("./Allrun", timeout=7200)
    shares = agreement(case)
    print(shares)
    assert min(shares) > 0.9
    rows = case.table("flood/0/history.csv")
    assert rows["maxSpeed"].max() > 1000 * 3e-5
    assert np.ptp(rows["volume2"] - rows["time"] * rows["flowRate"]) < 1e-3 * rows["volume2"][-1]
