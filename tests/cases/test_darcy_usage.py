"""twoScaleDarcyFoam: wells, ranks, restarts, tables as users save them, bad input."""
import numpy as np
import pytest

from support.darcy import (PROPERTIES, S, TABLE, assert_balanced, darcy_case, flood,
                           history, tensor_columns, write_table)

SOLVER = "twoScaleDarcyFoam"


@pytest.fixture
def five_spot(case):
    darcy_case(case, (16, 16), 0.4, ("wall", "wall"), adjustTimeStep=True, deltaT=1e-3,
               writeInterval=0.2)
    write_table(case, M1_x=S * (1 - S), **tensor_columns(
        np.array([[3, 1], [0.5, 1]]), 2 * S ** 2, (1 - S) ** 2))
    return case.edit(PROPERTIES, sources=dict(
        injector=dict(point=(0, 0, 0), rate=0.06),
        producer=dict(point=(1, 1, 0), rate=-0.06)))


def test_wells_ranks_and_restart(five_spot):
    parallel, broken = five_spot.copy("parallel").decompose(2), five_spot.copy("broken")
    five_spot.run(SOLVER)
    assert_balanced(five_spot)
    rows = history(five_spot)
    assert rows["volumeIn1"][-1] == pytest.approx(0.4 * 0.06) and rows["rateOut1"][-1] > 0

    parallel.run(SOLVER, ranks=2)
    parallel.run("reconstructPar")
    for end in (0.2, 0.4):
        broken.edit("system/controlDict", endTime=end).run(SOLVER)
    for other in (parallel, broken):
        for name in ("S", "p", "U1"):
            assert other.field(name) == pytest.approx(five_spot.field(name), abs=1e-8)
    assert history(broken, "0.2")["recovery"][-1] == pytest.approx(rows["recovery"][-1])


def test_volumes_balance_whatever_the_tolerance(five_spot):
    five_spot.write("system/fvSolution", dict(solvers=dict(p=dict(
        solver="GAMG", smoother="GaussSeidel", tolerance=1e-3, relTol=0.1)))).run(SOLVER)
    assert_balanced(five_spot)


def test_a_spreadsheets_table_gives_the_same_result(case):
    flood(case, 20, 0.3)
    other = case.copy("other")
    names, *rows = (case.path / TABLE).read_text().splitlines()
    rows = np.random.default_rng(0).permutation(rows)
    lines = ["Core 7, 20 °C", "", names.upper().replace(",", "; ") + ";note"] + [
        row.replace(",", ";").replace(".", ",") + ';"a; b"' for row in rows] + [";;;"]
    (other.path / "lab data.csv").write_bytes("\r\n".join(lines).encode("utf-8-sig"))
    other.edit(PROPERTIES, file='"lab data.csv"').run(SOLVER)
    case.run(SOLVER)
    assert np.array_equal(case.field("S"), other.field("S"))


@pytest.mark.parametrize("text, phrases", [
    ("saturation,K1_xx\n0,0\n1,1", ["'K2_xx' is missing"]),
    ("x,K1_xx,K2_xx\n0,0,1\n1,1,0", ["'saturation' is missing"]),
    ("saturation,K1_xx,K2_xx\n0,0,1\n1,1,0\n0,0,2", ["row 4", "repeated saturation"]),
    ("#\nsaturation,K1_xx,K2_xx\n0,0,1\n1,n/a,0", ["row 4", "'n/a'", "not a number"]),
    ("saturation,K1_xx,K2_xx\n0,0,1\n#DIV/0!,1,1\n1,1,0", ["row 3", "not a number"]),
    ("saturation,converged,K1_xx,K2_xx\n0,1,0,1\n1,0,nan,nan", ["row 3", "failed state"]),
    ("saturation,K1_xx,K2_xx\n0,0,1\n.5,-1,.5\n1,1,0", ["row 3", "not positive definite"]),
    ("saturation,K1_xx,K2_xx\n0,0,1\n1.2,1,0", ["row 3", "per cent"]),
    ("saturation,K1_xx,K2_xx\n0.2,0,1\n1,1,0", ["from 0.2 to 1", "in a cell"]),
    ("saturation,K1_xx,K2_xx\n0,0,1\n0.8,1,0.1", ["from 0 to 0.8", "on an inlet"]),
])
def test_bad_tables(case, text, phrases):
    (flood(case, 10, 0.1).path / TABLE).write_text(text)
    case.refuses(SOLVER, "relPerm.csv", *phrases)


def test_bad_settings(five_spot):
    five_spot.edit(PROPERTIES, rate=0.07).refuses(SOLVER, "do not sum to zero")
    five_spot.edit(PROPERTIES, porosty=0.2).refuses(SOLVER, "Did you mean 'porosity'")
