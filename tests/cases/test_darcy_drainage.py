"""Drainage experiments at the Darcy scale end at their hydrostatic saturations."""
import numpy as np
import pytest

from support.cores import G, SOLVER, core
from support.darcy import history
from support.flow import fixed

BATH = dict(type="zeroCapillaryPressure", bath="fluid2")
SW = np.linspace(0.2, 1, 17)
CURVES = dict(saturation=SW, krw=(SW - 0.2) / 0.8, kro=(1 - SW) / 0.8, Pc=3e3 + 1e4 * (1 - SW))


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_column_drains_in_air(case, ranks):
    core(case, (1, 50), (0.02, 1), 1e7, CURVES, (1e-3, 1.8e-5), (1000, 1.2), ("wall", "patch"),
         permeability=1e-11, deltaT=0.1)
    case.set_field("S", 1, bottom=BATH, top=BATH)
    case.set_field("p", 0, top=fixed(0), bottom=fixed(1.2 * G))
    if ranks > 1:
        case.decompose(ranks, along=1)
    case.run(SOLVER, ranks=ranks)
    at_rest = np.interp(998.8 * G * case.centres[:, 1], CURVES["Pc"][::-1], SW[::-1])
    assert history(case)["saturation"][-1] == pytest.approx(at_rest.mean(), abs=1e-3)


def test_the_centrifuge_comes_to_rest_at_each_speed(case):
    case.tutorial("twoScaleDarcyFoam/centrifuge").run("./Allrun")
    table = np.loadtxt(case.path / "constant/curves.csv", delimiter=",", skiprows=2)[::-1]
    radius, rows = np.linspace(0.1, 0.15, 2000), history(case)
    # At rest the steps take hours, and rounding in p is all that flows.
    assert (rows["volume1"] + rows["volumeOut1"]) / rows["volume1"][0] == pytest.approx(1, abs=1e-8)
    for day, rpm in enumerate((1000, 1500, 2200, 3200), 1):
        pressure = 250 * (rpm * np.pi / 30) ** 2 * (0.15 ** 2 - radius ** 2) / 2
        assert np.interp(86400 * day, rows["time"], rows["saturation"]) == pytest.approx(
            np.interp(pressure, 1e3 * table[:, 3], table[:, 0]).mean(), abs=0.005)


def test_a_table_without_pressures_needs_no_solver_settings(case):
    core(case, (50, 1), (0.1, 0.002), 100, {name: CURVES[name] for name in list(CURVES)[:3]},
         deltaT=1)
    case.set_field("S", 0.2).set_field("p", 0, right=fixed(0),
                                       left=dict(type="fixedRate", rate=1e-10, fraction1=1))
    case.run(SOLVER)
    assert np.ptp(history(case)["volume1"]) == pytest.approx(1e-8, rel=1e-6, abs=0)
