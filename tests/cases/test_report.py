"""relPermReport."""
import json
import re

import numpy as np
import pytest

from support.darcy import write_table
from support.meshes import obstacle

FOLDER = "postProcessing/relPerm"
S = np.linspace(0, 1, 21)
EFFECTIVE = np.clip((S - 0.15) / 0.75, 0, 1)
COREY = dict(kr1_xx=EFFECTIVE ** 4, kr2_xx=(1 - EFFECTIVE) ** 2 * (1 - EFFECTIVE ** 2),
             capillaryPressure=2e4 * (1.1 - S), interfacialArea=S * (1 - S))
HUMPED = dict(kr1_xx=1.1 * np.sin(2 * S), kr2_xx=1 - S)


def report(case, columns, *options):
    (case.path / FOLDER).mkdir(parents=True, exist_ok=True)
    write_table(case, S, FOLDER + "/relPerm.csv", **columns)
    return case.run("relPermReport", *options)


def fits(case):
    return json.loads((case.path / FOLDER / "fits.json").read_text())["x"]


def swof(case):
    return np.loadtxt(case.path / FOLDER / "SWOF_x.inc", comments=("--", "SWOF", "/"))


def test_fits_recover_their_parameters(case):
    report(case, COREY)
    best = fits(case)["BrooksCorey"]
    assert list(best["parameters"].values()) == pytest.approx([2, 0.15, 0.1], abs=1e-4)
    assert best["maxError"] < 1e-6 < fits(case)["vanGenuchten"]["rmsError"]

    rest = (1 - EFFECTIVE ** (1 / 0.6)) ** 0.6
    report(case, dict(kr2_xx=(EFFECTIVE ** 0.5 * (1 - rest) ** 2)[::-1],
                      kr1_xx=((1 - EFFECTIVE) ** 0.5 * rest ** 2)[::-1]), "-wetting", 2)
    assert fits(case)["vanGenuchten"]["parameters"]["m"] == pytest.approx(0.6, abs=0.01)


def test_swof_changes_a_curve_only_when_asked(case):
    report(case, COREY, "-rows", 21)
    assert swof(case)[1:-1] == pytest.approx(np.column_stack(
        [S, COREY["kr1_xx"], COREY["kr2_xx"], 0.2 * (1.1 - S)])[1:-1], abs=1e-6)
    assert "krw is not monotone" in report(case, HUMPED)
    assert not (case.path / FOLDER / "SWOF_x.inc").exists()
    report(case, HUMPED, "-monotone", "-rows", 30)
    water = swof(case)[:, 1]
    assert np.all(np.diff(water) >= 0) and (water[0], water[-1]) == (0, 1)
    assert water[:10] == pytest.approx(HUMPED["kr1_xx"][:10], abs=1e-6)


def test_overlay_of_a_spreadsheets_copy(case):
    report(case, COREY)
    expected = fits(case)
    text = (case.path / FOLDER / "relPerm.csv").read_text()
    (case.path / "my $copy_.csv").write_text(
        text.replace(",", ";").replace(".", ",").upper(), "utf-16", newline="\r\n")
    case.run("relPermReport", "my $copy_.csv", ".", "-output", FOLDER, "-title", "$\\x$")
    assert fits(case) == expected
    (case.path / "bad.csv").write_text(text.replace("0.05,", "x,", 1))
    case.refuses("relPermReport bad.csv", "bad.csv: row 3", "not a number")
    case.refuses("relPermReport nowhere", "is missing")


@pytest.mark.parametrize("keys, present, absent", [
    ({}, ("voxels wide", "The image is", "too small"), ("-cells", "lattice")),
    (dict(mesh=True, lattice=False), ("cells wide", "The mesh is", "too small"),
     ("voxel", "image is", "scan")),
    (dict(mesh=True, lattice=True), ("cells wide", "endless lattice"), ("too small", "voxel"))])
def test_the_verdict_speaks_of_what_was_swept(case, keys, present, absent):
    (case.path / FOLDER).mkdir(parents=True)
    (case.path / FOLDER / "resolution.json").write_text(json.dumps(dict(
        direction="x", throatWidth=2.5, voxelSize=1e-6, sizeInPores=2, resolved=False,
        largeEnough=False, **keys)))
    report(case, COREY)
    verdict = (case.path / FOLDER / "report.html").read_text().split("<h2>")[1]
    assert [phrase for phrase in present + absent if phrase in verdict] == list(present)


DECK = """RUNSPEC\nDIMENS\n 20 1 1 /\nOIL\nWATER\nMETRIC\nTABDIMS\n 1 1 100 /
WELLDIMS\n 2 1 1 2 /\nSTART\n 1 JAN 2020 /\nGRID
DX\n 20*5 /\nDY\n 20*10 /\nDZ\n 20*10 /\nTOPS\n 20*1000 /\nPORO\n 20*0.2 /
PERMX\n 20*500 /\nPERMY\n 20*500 /\nPERMZ\n 20*500 /
PROPS\nINCLUDE\n 'postProcessing/relPerm/SWOF_x.inc' /
PVTW\n 100 1 1e-6 2 0 /\nPVDO\n 10 1.0001 1\n 900 0.9999 1 /\nDENSITY\n 900 1000 1 /
ROCK\n 100 1e-6 /\nSOLUTION\nPRESSURE\n 20*100 /\nSWAT\n 20*0 /
SUMMARY\nFOPT\nRUNSUM\nSCHEDULE\nRPTSCHED\n FIP=1 /
WELSPECS\n I G 1 1 1* WATER /\n P G 20 1 1* OIL /\n/
COMPDAT\n I 1 1 1 1 OPEN 2* 0.2 /\n P 20 1 1 1 OPEN 2* 0.2 /\n/
WCONINJE\n I WATER OPEN RATE 10 1* 800 /\n/\nWCONPROD\n P OPEN BHP 5* 100 /\n/
TSTEP\n 10*2 /\nEND
"""


@pytest.fixture
def swept(case):
    case.mesh(obstacle(40)).fluids(mu=(2, 1), width=0.08)
    case.write("system/relPermSweepDict", {
        "variable": "saturation", "from": 0, "to": 1, "states": 11,
        "distribution": dict(shapes=dict(drop=dict(type="disc", centre=(0, 0, 0))))})
    case.run("relPermSweep")
    return case


@pytest.mark.full
def test_opm_flow_runs_our_table(swept):
    swept.run("relPermReport", "-monotone")
    (swept.path / "CORE.DATA").write_text(DECK)
    swept.run("flow", "CORE.DATA")
    # Before breakthrough, the 200 m^3 of water displace as much of the 2000 of oil.
    oil = re.findall(r"CURRENTLY +IN PLACE\s*:\s*(\d+)",
                     (swept.path / "CORE.PRT").read_text(errors="replace").upper())
    assert float(oil[-1]) == pytest.approx(1800, rel=0.01)
