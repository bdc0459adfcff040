"""twoScaleDarcyFoam with a table by rate."""
import numpy as np
import pytest

from support.darcy import PROPERTIES, assert_balanced, darcy_case, history, write_table
from support.driven import LAPLACE, plug, rates
from support.flow import fixed, flow_case
from support.flow import history as pore_history

SOLVER = "twoScaleDarcyFoam"
HELD_UP_TO = 0.01


def washboard(rate):
    return np.sqrt(np.clip(1 - (HELD_UP_TO / rate) ** 2, 0, 1))


def rock(case, end=1e-6, cells=20):
    """Both fluids are held at S = 0.5 up to a gradient of 1. The Darcy velocity is then
    washboard(gradient / 100) times the gradient."""
    darcy_case(case, (cells, 1), end).set_field("S", 0.5)
    rate = np.array([1e-3, 0.02, 0.03, 0.05, 0.1, 1])
    write_table(case, 0.5, capillaryNumber=rate, apparentKr1_x=0.75 * washboard(rate),
                apparentKr2_x=0.25 * washboard(rate),
                mobilisingCa=np.where(rate == 0.02, HELD_UP_TO, np.nan))
    return case.edit(PROPERTIES, permeability="[0 2 0 0 0 0 0] 1", sigma=100, fluid1=dict(mu=1),
                     fluid2=dict(mu=1))


@pytest.mark.parametrize("gradient", [0.8, 1.05, 1.5, 4])
def test_a_given_gradient(case, gradient):
    rock(case).set_field("p", 0, left=fixed(gradient), right=fixed(0)).run(SOLVER)
    exact = gradient * washboard(gradient / 100)
    assert case.field("U")[10, 0] == pytest.approx(exact, rel=0.01, abs=1e-3)
    assert case.field("U2")[10, 0] == pytest.approx(exact / 4, rel=0.01, abs=1e-3)


@pytest.mark.parametrize("speed", [0.01, 1])
def test_a_given_rate(case, speed):
    rock(case).set_field("p", 0, left=dict(type="fixedRate", rate=speed / 20), right=fixed(0))
    case.run(SOLVER)
    assert history(case)["pressureDrop"][-1] == pytest.approx(np.hypot(1, speed), rel=0.005)


def test_a_flood_on_two_ranks(case):
    rock(case, 0.1).set_field("S", 0.5, left=fixed(1))
    case.set_field("p", 0, left=fixed(3), right=fixed(0))
    parallel = case.copy("parallel").decompose(2)
    case.run(SOLVER)
    parallel.run(SOLVER, ranks=2)
    assert_balanced(case)
    assert history(case)["recovery"][-1] > 0.1
    assert history(parallel)["recovery"] == pytest.approx(history(case)["recovery"], rel=1e-5)


def test_what_a_table_by_rate_cannot_take(case):
    rock(case).set_field("p", 0, left=fixed(2), right=fixed(0))
    case.copy("two").edit(PROPERTIES, flowModel="twoPressures").refuses(
        SOLVER, "twoScaleProperties", "table by rate")
    file = case.path / PROPERTIES
    file.write_text(file.read_text().replace("sigma 100;", ""))
    case.refuses(SOLVER, "relPerm.csv", "'sigma'")


@pytest.mark.full
def test_a_resolved_strip_of_sixteen_cells(new_case):
    """Half of its cells hold a plug, so it is freed at half of a cell's gradient."""
    cell = plug(new_case("cell"), mobility=0.12)
    table = rates(cell, [0.002, 0.015, 0.025, 0.05, 0.1])
    length, porosity = 16 * 240e-6, table["porosity"][0]
    for share, end in ((0.35, 6e-3), (1.5, 8.5e-4)):
        darcy = darcy_case(new_case(f"darcy{share}"), (16, 1), 1e-9, size=(length, 82e-6))
        darcy.write(PROPERTIES, dict(
            closure="table", file=f'"{cell.path}/postProcessing/relPerm/relPerm.csv"'))
        darcy.set_field("S", np.repeat([0.82, 1], 8))
        darcy.set_field("p", 0, left=fixed(share * LAPLACE * length), right=fixed(0)).run(SOLVER)
        upscaled = darcy.field("U")[:, 0].mean()

        strip = flow_case(new_case(f"strip{share}"), np.ones((2, 2), bool), end, 1e-8,
                          sides=("cyclic", "wall"), adjustTimeStep=True, maxCo=0.8)
        plug(strip, 16, 8, keeps_settings=True, mobility=0.12, rho=(1, 1),
             pressureGradient=(-share * LAPLACE, 0, 0)).run("allenCahnFoam")
        rows = pore_history(strip)
        # The plugs' own way counts, so that no leak does. Each period takes them one cell on.
        way = np.unwrap(rows["centroid2_x"], period=length)
        free = share * LAPLACE * table["permeability_xx"][0] / 1e-3
        if share < 0.5:
            resolved = porosity * (way[-1] - way[-2]) / (rows["time"][-1] - rows["time"][-2])
            assert max(abs(resolved), abs(upscaled)) < 1e-3 * free
        else:
            resolved = porosity * 240e-6 / (rows["time"][-1]
                                            - np.interp(way[-1] - 240e-6, way, rows["time"]))
            print(f"The Darcy flux is {upscaled / resolved:.3f} of the resolved one")
            assert way[-1] - way[0] > 240e-6 and upscaled == pytest.approx(resolved, rel=0.05)
