"""The tables, fits and page that relPermReport makes of a drainage and its flood."""
import json
import os
import re
import shutil
from urllib.parse import unquote

import numpy as np
import pytest

from support.case import Case
from support.scans import rock, scan_flags, spanning

FOLDER = "postProcessing/relPerm"
TITLE = "<script>alert(1)</script> & \"$x$\" \u00b5"
LAB = "<b>lab's #1.csv"


@pytest.fixture(scope="module")
def scanned(tmp_path_factory):
    case = Case(tmp_path_factory.mktemp("flood") / "my rock")
    flags = scan_flags(case, spanning(rock((56,) * 3, 0.33, 2)))
    case.run("scanToRelPerm", *flags, "-states", 24, "-interfaceModel", "noSlip", "-np", 1,
             "-directions", "x")
    (case.path / LAB).write_text("Sw (%);krw;kro;Pc [psi]\n20;0;0,5;2\n50;0,05;;1\n")
    case.log = case.run("relPermReport", "-sgof", "-title", TITLE, "-compare", LAB)
    return case


def tables(case, name):
    text = re.sub("--.*|S[WG]OF", "", (case.path / FOLDER / name).read_text())
    return [np.array(part.split(), float).reshape(-1, 4) for part in text.split("/")[:-1]]


def test_each_branch_has_a_table_that_follows_it(scanned):
    curve = scanned.table("relPerm/relPerm.csv")
    both = tables(scanned, "hysteresis_x.inc")
    assert np.array_equal(both[0][0], both[1][0]) and both[0][0, 0] == pytest.approx(0.15, abs=1e-3)
    for branch, rows in enumerate(both, 1):
        own, = tables(scanned, f"SWOF_x_branch{branch}.inc")
        assert rows[:, 1:3] == pytest.approx(np.transpose([np.interp(rows[:, 0], own[:, 0],
                                                                     own[:, k])
                                                           for k in (1, 2)]), abs=0.01)
        rows = own
        assert len(rows) == 20 and rows[0, 1] == rows[-1, 2] == 0
        assert np.all(np.diff(rows * (1, 1, -1, -1), axis=0) >= 0)
        states = (curve["branch"] == branch) & (np.abs(curve["saturation"] - 0.575) < 0.42)
        # The table carries kro on from where the oil stops spanning.
        states &= (curve["kr2_xx"] > 0) | (branch == 1)
        for column, name, unit in ((1, "kr1_xx", 1), (2, "kr2_xx", 1),
                                   (3, "capillaryPressure", 1e5)):
            assert np.interp(curve["saturation"][states], rows[:, 0], rows[:, column]) \
                == pytest.approx(curve[name][states] / unit, abs=0.02)
        gas, = tables(scanned, f"SGOF_x_branch{branch}.inc")
        assert gas[0, 0] == gas[0, 1] == gas[-1, 2] == 0 and len(gas) <= 20
        assert gas[-1] == pytest.approx((1 - rows[0, 0], rows[0, 2], 0, rows[0, 3]))
    assert both[1][-2:, 0] == pytest.approx((curve["saturation"][-1], 1), abs=1e-6)

    land = json.loads((scanned.path / FOLDER / "fits.json").read_text())["x_branch2"]["Land"]
    assert land["parameters"]["C"] == pytest.approx(
        1 / curve["trappedSaturation"][-1] - 1 / (1 - curve["saturation"][23]))
    flood = [curve[name][23:] for name in ("saturation", "kr1_xx", "kr2_xx")]
    errors = [*(np.interp((0.2, 0.5), *flood[:2]) - (0, 0.05)), np.interp(0.2, *flood[::2]) - 0.5]
    assert f"{np.sqrt(np.mean(np.square(errors))):.3f} over 3 values" in scanned.log


def test_corey_and_let_recover_their_parameters(case):
    s = np.linspace(0, 1, 13)
    case.path.mkdir()
    for name, water, oil, expected in (
            ("Corey", s ** 3, (1 - s) ** 1.5, dict(nw=3, no=1.5)),
            ("LET", s ** 3 / (s ** 3 + 2 * (1 - s) ** 1.2),
             (1 - s) ** 2 / ((1 - s) ** 2 + 0.5 * s ** 1.6),
             dict(Lw=3, Ew=2, Tw=1.2, Lo=2, Eo=0.5, To=1.6))):
        np.savetxt(case.path / "t.csv", np.transpose([0.2 + 0.6 * s, 0.3 * water, 0.9 * oil]),
                   delimiter=",", header="Sw,krw,kro", comments="")
        case.run("relPermReport", "t.csv")
        best = json.loads((case.path / "fits.json").read_text())["x"][name]
        expected.update(waterFrom=0.2, oilTo=0.8, krwMax=0.3, kroMax=0.9)
        assert best["fits"] and {key: best["parameters"][key] for key in expected} \
            == pytest.approx(expected, rel=1e-3)

    # No pore-size index gives water an exponent below 3, or oil one above.
    np.savetxt(case.path / "t.csv", np.transpose([s, s ** 2.5, (1 - s) ** 4]), delimiter=",",
               header="Sw,krw,kro", comments="")
    assert "BrooksCorey: does not fit" in case.run("relPermReport", "t.csv")
    assert not json.loads((case.path / "fits.json").read_text())["x"]["BrooksCorey"]["fits"]


def test_the_page_in_a_browser(scanned, tmp_path):
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 f"user-data-dir={tmp_path}"] + ["no-sandbox"] * (os.geteuid() == 0):
        options.add_argument("--" + flag)
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                          options=options) as browser:
        def ask(expression):
            return browser.execute_script("return " + expression)

        browser.get((scanned.path / FOLDER / "report.html").as_uri())
        assert browser.title == ask("document.querySelector('h1').textContent") == TITLE
        assert ask("document.querySelectorAll('script, b').length") == 0
        text = ask("document.body.innerText")
        curve = scanned.table("relPerm/relPerm.csv")
        for phrase in (LAB, "-states 24", "too small", f"{curve['porosity'][0]:.4f}",
                       f"{curve['trappedSaturation'][-1]:.3f}", "Corey", "Land"):
            assert phrase in text
        assert ask("[...document.images].map(i => i.naturalWidth > 0 && "
                   "i.src.startsWith('data:'))") == [True] * 10
        links = ask("[...document.links].map(a => a.pathname)")
        assert len(links) == 7 and all(os.path.isfile(unquote(link)) for link in links)

        # A telephone, and an A4 page between its margins
        for width, media in ((340, "screen"), (700, "print"), (1400, "screen")):
            browser.execute_cdp_cmd("Emulation.setEmulatedMedia", dict(media=media))
            browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", dict(
                width=width, height=800, deviceScaleFactor=1, mobile=False))
            assert ask("document.documentElement.scrollWidth") <= width
            assert ask("document.images[0].width") > 280


DECK = """RUNSPEC\nDIMENS\n 1 1 1 /\nOIL\nWATER\nMETRIC\nTABDIMS\n 2 1 20 /\nSATOPTS\n HYSTER /
WELLDIMS\n 3 1 1 3 /\nSTART\n 1 JAN 2020 /\nGRID\nDX\n 10 /\nDY\n 10 /\nDZ\n 10 /\nTOPS\n 1000 /
PORO\n 0.2 /\nPERMX\n 5000 /\nPERMY\n 5000 /\nPERMZ\n 5000 /
PROPS\nINCLUDE\n 'postProcessing/relPerm/hysteresis_x.inc' /\nEHYSTR\n 0.1 0 2* KR /
PVTW\n 100 1 1e-5 1 0 /\nPVDO\n 10 1.0001 1\n 900 0.9999 1 /\nDENSITY\n 800 1000 1 /
ROCK\n 100 1e-6 /\nREGIONS\nSATNUM\n 1 /\nIMBNUM\n 2 /\nSOLUTION\nPRESSURE\n 100 /\nSWAT\n 0.151 /
SCHEDULE\nRPTSCHED\n FIP=1 /\nWELSPECS\n I G 1 1 1* WATER /\n P G 1 1 1* OIL /\n/
COMPDAT\n I 1 1 1 1 OPEN 2* 0.2 /\n P 1 1 1 1 OPEN 2* 0.2 /\n/
WCONINJE\n I WATER OPEN RATE 100 1* 800 /\n/\nWCONPROD\n P OPEN BHP 5* 100 /\n/
TSTEP\n 10*0.01 10*0.1 20*20 /\nEND
"""


def oil_left(case, deck):
    """The oil's saturation at the end of OPM Flow's run"""
    (case.path / "CELL.DATA").write_text(deck)
    # The default step control divides by the change of a step, which here becomes 0.
    case.run("flow", "CELL.DATA", "--time-step-control=iterationcount")
    text = (case.path / "CELL.PRT").read_text(errors="replace").upper()
    return float(re.findall(r"CURRENTLY +IN PLACE\s*:\s*(\d+)", text)[-1]) / 200


@pytest.mark.full
def test_opm_flow_traps_the_oil_of_our_flood(scanned):
    rows = tables(scanned, "SWOF_x_branch2.inc")[0]
    assert oil_left(scanned, DECK) == pytest.approx(1 - rows[rows[:, 2] == 0][0, 0], abs=0.015)


@pytest.mark.full
def test_opm_flow_leaves_no_oil_in_an_aquifer(scanned):
    # The cell lies below the oil-water contact, and has the flood's table and no wells.
    deck = DECK.replace("SATNUM\n 1", "SATNUM\n 2").partition("SOLUTION")[0]
    assert oil_left(scanned, deck + "SOLUTION\nEQUIL\n 900 100 900 0 /\n"
                    "SCHEDULE\nRPTSCHED\n FIP=1 /\nTSTEP\n 1 /\nEND\n") == 0
