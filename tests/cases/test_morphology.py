"""Drainage and opening."""
import numpy as np
import pytest

from support.meshes import grains


@pytest.fixture
def ink_bottle(case):
    """From the left: a wide inlet, a narrow neck, and a still wider chamber."""
    x, y = np.indices((90, 40)) + 0.5
    height = np.select([x < 30, x < 50], [10, 4], 18)
    case.mesh(abs(y - 20) < height, size=(90, 40), sides=("symmetryPlane",) * 2)
    return case.fluids(width=3)


def distribute(case, saturation, ranks=1, **method):
    case.write("system/setPhaseFieldDict", dict(saturation=saturation, **method))
    case.run("setPhaseField", ranks=ranks)
    if ranks > 1:
        case.run("reconstructPar", "-withZero")
    assert case.field("alpha").mean() == pytest.approx(saturation, abs=1e-9)
    return case.field("alpha")


def test_opening_fills_the_widest_pore_and_drainage_the_reachable_one(ink_bottle):
    x = ink_bottle.centres[:, 0]
    inlet, chamber = x < 20, x > 60
    opened = distribute(ink_bottle, 0.75, opening=dict(wetting="fluid1"))
    assert opened[inlet].min() > 0.99 and opened[chamber].min() < 0.01
    drained = distribute(ink_bottle, 0.75, drainage=dict(wetting="fluid1", inlet="xMin"))
    assert drained[inlet].max() < 0.05 and drained[chamber].min() > 0.99
    swapped = distribute(ink_bottle, 0.25, drainage=dict(wetting="fluid2", inlet="xMin"))
    assert swapped == pytest.approx(1 - drained, abs=1e-8)


def test_entry_pressure_is_that_of_the_narrowest_throat_so_far(ink_bottle):
    ink_bottle.write("system/relPermSweepDict", dict(
        variable="saturation", values=(0.85, 0.4),
        distribution=dict(drainage=dict(wetting="fluid1", inlet="xMin")))).run("relPermSweep")
    assert ink_bottle.table("relPerm/relPerm.csv")["entryPressure"] == pytest.approx(
        (1 / 10, 1 / 4), rel=0.04)


@pytest.mark.parametrize("shape", [(60, 60), (20, 20, 20)])
@pytest.mark.parametrize("method", [dict(opening=dict(wetting="fluid1")),
                                    dict(drainage=dict(wetting="fluid1", inlet="yMax"))],
                         ids=["opening", "drainage"])
def test_states_are_nested_and_ranks_agree(case, shape, method):
    case.mesh(grains(shape, 4, 0.65, 2)).fluids(width=3 / shape[0])
    states = [distribute(case, saturation, **method) for saturation in (0.8, 0.6, 0.4)]

    # No cell returns to the wetting fluid. Only the profile shifts, to meet each saturation.
    wet = np.greater(states, 0.5)
    assert not (wet[1:] & ~wet[:-1]).any() and np.diff(states, axis=0).max() < 0.1
    parallel = distribute(case.decompose(2), 0.4, 2, **method)
    assert parallel == pytest.approx(states[-1], abs=1e-8)
