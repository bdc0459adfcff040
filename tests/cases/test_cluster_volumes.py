"""volumeCorrection cluster: drops that do not ripen."""
import numpy as np
import pytest

from support.ducts import doublet, flooded
from support.scans import image_case


@pytest.mark.parametrize("invert, ranks", [(False, 1), (True, 2)])
def test_a_small_drop_keeps_its_volume_beside_a_large_one(case, invert, ranks):
    pore = np.ones((96, 50), bool)
    pore[:, 0] = False
    case.mesh(pore, (1.92, 1))
    drops = [dict(type="disc", centre=(x, 0.5, 0), radius=r) for x, r in ((0.5, 0.3), (1.4, 0.15))]
    left = {}
    for correction in ("interface", "cluster"):
        run = case.copy(correction).fluids(width=0.08, mobility=1, volumeCorrection=correction)
        run.set_shapes(*drops, invert=invert)
        small = run.centres[:, 0] > 1.05
        before = np.abs(invert - run.field("alpha", "0"))[small].sum()
        run.write("system/cellPhaseDict", dict(mode="relaxation", time=0.2)
                  if correction != "cluster"
                  else dict(mode="equilibrium", tolerance=1e-3))
        run.solve(ranks, "cellPhaseFoam")
        if ranks > 1:
            run.run("reconstructPar")
        left[correction] = np.abs(invert - run.field("alpha"))[small].sum() / before
    assert left["interface"] < 0.7 and left["cluster"] == pytest.approx(1, abs=1e-4)


def test_a_relaxed_flood_keeps_its_ganglia(case):
    one = doublet(True)[0][:, :, 0]
    pore = np.concatenate([one, one[np.r_[:65, 80:150, [149] * 15]]], axis=1)
    upper = np.nonzero(pore.T)[0] >= one.shape[1]
    flooded(image_case(case, pore, flags=()), 0.05, keep=True, states=1, model="network")
    before = 1 - case.field("alpha")
    case.edit("system/relPermSweepDict", phaseProblem=dict(mode="relaxation", time=1e-4))
    case.run("relPermSweep", "-restart")
    kept = 1 - case.field("alpha")
    case.edit("constant/transportProperties", volumeCorrection="interface")
    assert "will ripen" in case.run("relPermSweep", "-restart")
    ripened = 1 - case.field("alpha")
    assert np.abs(kept - before).max() > 0.5
    for ganglion in (upper, ~upper):
        assert kept[ganglion].sum() == pytest.approx(before[ganglion].sum(), rel=1e-5)
        assert ripened[ganglion].sum() != pytest.approx(before[ganglion].sum(), rel=1e-3)
