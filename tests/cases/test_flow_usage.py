"""allenCahnFoam: ranks, restarts, the time step and bad input."""
import re

import numpy as np
import pytest

from support.flow import angle, flow_case, history
from support.meshes import obstacle

PROPERTIES = "constant/transportProperties"


@pytest.fixture
def moving(case):
    flow_case(case, obstacle(40), 0.1, 1e-3, tight=True, adjustTimeStep=True,
              writeInterval=0.05)
    case.fluids(mu=(0.1, 0.03), rho=(3, 1), width=0.1, mobility=0.3,
                pressureGradient=(-5, 1, 0))
    case.set_field("alpha", 0, walls=angle(50))
    case.set_field("U", (0, 0, 0), walls=dict(type="navierSlip", slipLength=0.02))
    return case.set_shapes(dict(type="disc", centre=(0.15, 0.2, 0), radius=0.25))


def assert_same_state(a, b, tolerance):
    assert a.times()[-1] == b.times()[-1] == "0.1"
    for name in ("alpha", "U", "p_rgh"):
        scale = np.abs(a.field(name)).max()
        assert np.abs(a.field(name) - b.field(name)).max() < tolerance * scale, name


def test_two_ranks_equal_one(moving):
    parallel = moving.copy("parallel").decompose(2)
    moving.run("allenCahnFoam")
    parallel.run("allenCahnFoam", ranks=2)
    parallel.run("reconstructPar")
    assert_same_state(moving, parallel, 1e-7)
    assert history(parallel)["freeEnergy"] == pytest.approx(history(moving)["freeEnergy"])


@pytest.mark.parametrize("form, scheme, continuity", [
    ("ascii", "Euler", "solenoidal"), ("binary", "backward", "quasiCompressible")])
def test_restart_equals_an_unbroken_run(moving, form, scheme, continuity):
    moving.edit("system/controlDict", writeFormat=form, writePrecision=6)
    moving.edit("system/fvSchemes", default=scheme).edit(PROPERTIES, continuity=continuity)
    broken = moving.copy("broken")
    moving.run("allenCahnFoam")
    for end in (0.05, 0.1):
        broken.edit("system/controlDict", endTime=end).run("allenCahnFoam")
    assert_same_state(moving, broken, 1e-10)


@pytest.mark.parametrize("limit, control", [
    ("capillary", {}), ("advective", dict(maxCo=0.01)),
    ("reaction", dict(maxReactionCo=0.005)), ("maxDeltaT", dict(maxDeltaT=1e-3))])
def test_the_step_names_its_limit(moving, limit, control):
    log = moving.edit("system/controlDict", **control).run("allenCahnFoam")
    steps = re.findall(r"deltaT = (\S+), [a-z ]+ the (\w+) limit", log)
    assert steps[-1][1] == limit
    if limit == "reaction":
        assert max(float(step) for step, _ in steps) <= 1.001 * 0.005 * 0.1 / 0.3


def test_a_poor_mobility_or_width_is_named(moving):
    moving.edit("system/controlDict", endTime=20, writeInterval=20)
    moving.edit(PROPERTIES, mobility=1e-5).refuses("allenCahnFoam", "mobility", "is far below")
    moving.edit("system/controlDict", endTime=0.01)
    log = moving.edit(PROPERTIES, mobility=1e3).run("allenCahnFoam")
    assert re.search("Warning: mobility .* is far above", log)
    moving.edit("system/controlDict", endTime=0.02).edit(PROPERTIES, interfaceWidth=0.03)
    moving.refuses("allenCahnFoam", "interfaceWidth", "at least 3")


def test_divergence_is_diagnosed(moving):
    moving.edit(PROPERTIES, sigma=1e4)
    moving.edit("system/controlDict", adjustTimeStep=False, deltaT=0.05, endTime=5)
    moving.refuses("allenCahnFoam", "beyond the capillary limit")
    moving.edit("system/controlDict", maxCapillaryCo=1e4)
    log = moving.refuses("allenCahnFoam", "has diverged", "deltaT")
    assert f"last good time, {moving.times()[-1]}." in log
    assert np.abs(moving.field("alpha") - 0.5).max() < 0.75


def test_bad_input(moving):
    for degrees in (0, 180, -20):
        case = moving.copy(f"angle{degrees}").set_field("alpha", 0, walls=angle(degrees))
        case.refuses("allenCahnFoam", "0/alpha", "'theta0'")
    case = moving.copy("slip").edit("0/U", slipLength=-1)
    case.refuses("allenCahnFoam", "0/U", "'slipLength' is negative")
    case = moving.copy("mobility").edit(PROPERTIES, mobility=-1)
    case.refuses("allenCahnFoam", "transportProperties", "'mobility' is negative")
    moving.edit(PROPERTIES, continuity="quasiCompressible", volumeCorrection="none")
    moving.refuses("allenCahnFoam", "'continuity'", "cannot conserve mass")
