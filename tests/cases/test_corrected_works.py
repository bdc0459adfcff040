"""A mesh's solves stop early, as their residuals correct the tensors. Tight solves are the
reference."""
import re

import numpy as np
import pytest

from support.meshes import grains
from support.scans import beside

PORE = grains((24,) * 3, 4, 0.35, 2)


def meshed(case, sides, tolerance=None):
    """The cells are skew, so the equations are not quite symmetric."""
    return case.mesh(PORE, sides=(sides,) * 3, tolerance=tolerance, warp=lambda at: at + 0.01
                     * np.sin(2 * np.pi * at).prod(axis=1, keepdims=True) * (1, -2, 1.5))


def iterations(case):
    return int(re.findall(r"converged in (\d+)", case.log)[-1])


@pytest.mark.parametrize("sides", ["cyclic", "symmetryPlane"])
def test_the_permeability_meets_the_tolerance_sooner_than_the_fields(case, sides):
    tight = meshed(beside(case, "tight"), sides, 1e-8)
    found, exact = (np.array(one.solve()["permeability"], float)
                    for one in (meshed(case, sides), tight))
    assert np.abs(found - exact).max() < 1e-4 * exact.diagonal().min()
    assert 2 * iterations(case) < iterations(tight)


@pytest.mark.parametrize("sides, model, mu", [
    ("cyclic", "pinned", (1, 2)), ("symmetryPlane", "pinned", (100, 1)),
    ("cyclic", "pinned", (1, 100)), ("symmetryPlane", "noSlip", (1, 2))])
def test_each_kr_is_within_one_per_cent(case, sides, model, mu):
    tight = meshed(beside(case, "tight"), sides, 1e-7)
    meshed(case, sides).write("system/fvSolution", dict(cellStokes=dict(krTolerance=0.01)))
    for one in (case, tight):
        one.fluids(mu=mu, width=4 / 24, interfaceModel=model).set_shapes(
            dict(type="slab", centre=(0.5, 0.5, 0.5), normal=(0, 1, 0), thickness=0.5))
    found, exact = case.solve(), tight.solve()
    for name in ("kr1", "kr2"):
        kr, wanted = (np.array(one[name], float).diagonal() for one in (found, exact))
        assert wanted[0] > 0.01
        assert kr == pytest.approx(wanted, rel=0.01, abs=2e-4)
    assert 2 * iterations(case) < iterations(tight)
