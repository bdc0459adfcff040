"""A simulator's deck means what OPM Flow reads in it."""
import numpy as np
import pytest

from support.cores import SOLVER, core
from support.darcy import PROPERTIES
from support.flow import fixed

ROWS = np.array([[0.2, 0, 0.9, 0.5], [0.5, 0.1, 0.45, 0.3], [0.8, 0.4, 0, 0.1]])


def table(rows=ROWS, form="%g %g %g %g"):
    return "".join(form % tuple(row) + "\n" for row in rows) + "/\n"


SWOF = "SWOF\n" + table()
OLD = "SWOF\n" + table(ROWS * (1, 0.5, 0.5, 2))
FILES = {"sub dir/curves.inc": SWOF.encode()}
# OPM's parser reads a SWOF in each of these.
WITH_SWOF = {
    "title": "TITLE\nA field of LAB rock\nPROPS\n" + SWOF,
    "skip": "PROPS\nSKIP\n" + OLD + "ENDSKIP\n" + SWOF,
    "exponents": "PROPS\nSWOF\n2D-1 0 9.0d-1 5D-1\n0.5 0.1 2*\n0.8 0.4 0 1.0D-1 / old: 0.2\n",
    "commas": "PROPS\nSWOF\n" + table(form="%g, %g, %g, %g"),
    "include": "PROPS\nINCLUDE\n'sub dir/curves.inc' /\n",
    "field": "FIELD\nPROPS\nSWOF\n" + table(ROWS * (1, 1, 1, 14.5037738), "%g %g %g %.9g")}
OTHERS = {
    "sgof": "SGOF\n" + table(np.column_stack([1 - ROWS[:, 0], ROWS[:, [2, 1, 3]]])[::-1]),
    "swfn": "SWFN\n" + table(ROWS[:, [0, 1, 3]], "%g %g %g") + "SOF2\n"
    + table(np.column_stack([1 - ROWS[:, 0], ROWS[:, 2]])[::-1], "%g %g"),
    "gas and water": "Sg,krw,krg,Pc [bar]\n" + table(
        np.column_stack([1 - ROWS[:, 0], ROWS[:, 1:]]), "%g,%g,%g,%g")[:-2]}


def read(folder, text):
    output = folder.put({"D.DATA": text.encode(), **FILES}).run("twoScaleTable", "D.DATA")
    return np.loadtxt([line for line in output.splitlines() if line[:1].isdigit()],
                      delimiter=",") / (1, 1, 1, 1, 1e5)


@pytest.mark.parametrize("name", {**WITH_SWOF, **OTHERS})
def test_each_way_of_writing_a_table(folder, name):
    assert read(folder, {**WITH_SWOF, **OTHERS}[name])[:, 1:] == pytest.approx(ROWS)


def test_an_empty_table_repeats_the_one_before(folder):
    rows = read(folder, SWOF + "/\n" + OLD[5:])
    assert rows[:, 0].tolist() == [1] * 3 + [2] * 3 + [3] * 3
    assert rows[3:6, 1:] == pytest.approx(ROWS) and rows[6, 4] == pytest.approx(1)


def test_a_j_function_is_refused(folder):
    folder.put({"D.DATA": ("JFUNC\nWATER 30 /\n" + SWOF).encode()})
    folder.refuses("twoScaleTable D.DATA", "JFUNC")


def test_a_flood_asks_which_region_is_meant(case):
    core(case, (10, 1), (0.1, 0.01), 1e-3, dict(saturation=(0, 1), krw=(0, 1), kro=(1, 0)),
         deltaT=1e-3)
    (case.path / "D.DATA").write_text("PROPS\n" + SWOF + OLD[5:] + "REGIONS\nSATNUM\n5*1 5*2 /\n")
    case.set_field("S", 0.5).set_field("p", 0, left=fixed(1e4), right=fixed(0))
    case.edit(PROPERTIES, file='"D.DATA"').refuses(SOLVER, "'branch'", "SATNUM")
    case.edit(PROPERTIES, branch=2).run(SOLVER)
    mobility = 0.05 / 1e-3 + 0.225 / 5e-3
    assert case.field("U")[:, 0] == pytest.approx(1e-13 * mobility * 1e5, rel=1e-3)


@pytest.mark.full
@pytest.mark.parametrize("name", WITH_SWOF)
def test_opm_reads_the_same(folder, name):
    from opm.io.parser import Parser
    ours = read(folder, "RUNSPEC\nOIL\nWATER\nTABDIMS\n/\n" + WITH_SWOF[name])[:, 1:]
    item = Parser().parse(str(folder.path / "D.DATA"))["SWOF"][0][0]
    theirs = np.reshape(item.get_SI_data_list(), (-1, 4)) / (1, 1, 1, 1e5)
    # The parser leaves defaults for Flow to interpolate.
    given = np.ones(ROWS.shape, bool)
    given[1, 2:] = "2*" not in WITH_SWOF[name]
    assert ours[given] == pytest.approx(theirs[given])
