"""Fluids with names, of which either may wet, and thin layers that are fed from one face."""
import json
import re

import numpy as np
import pytest

from support.case import ROOT, Case
from support.scans import drainage, image_case, no_slip, read_vti, rock, scan_flags, solve, sweep

PORES = rock((28, 28, 28), 0.45, 2, 2.5)


def curve(case, *flags, pores=PORES):
    case.log = case.run("scanToRelPerm", *scan_flags(case, pores), "-states", 5, "-np", 1, *flags)
    case.results = case.path / "postProcessing/relPerm"
    return case.table("relPerm/relPerm.csv")


def swof(case, name):
    return np.loadtxt(case.results / name, comments=("--", "/", "SWOF", "SGWFN"))


def test_swapping_the_fluids_gives_the_same_numbers(case, new_case):
    other, common = new_case("other"), ("-directions", "x", "-diffusivity")
    first = curve(case, "-fluids", "(brine CO2)", "-drainageAngle", 20, *common)
    second = curve(other, "-fluids", "(CO2 brine)", "-drainageAngle", 160, *common)
    assert second["saturation"] == pytest.approx(1 - first["saturation"], abs=1e-9)
    assert second["capillaryPressure"] == pytest.approx(-first["capillaryPressure"])
    for name in ("kr{}_xx", "diffusivity{}_xx"):
        for k in (1, 2):
            assert second[name.format(k)] == pytest.approx(first[name.format(3 - k)], abs=2e-3)
    for name in ("SWOF_x_branch2.inc", "SGWFN_x_branch1.inc"):
        assert swof(other, name) == pytest.approx(swof(case, name), abs=2e-3)
    page = re.sub("<[^>]*>", "", (other.results / "report.html").read_text().split("</style>")[1])
    # SGOF's note names the place that a deck has for oil.
    assert "residual CO2" in page and not re.search(r"\b(oil|rock)\b(?!&|')", page + other.log)


def test_water_that_does_not_wet_is_still_a_simulators_water(case):
    table = curve(case, "-drainageAngle", 150, "-directions", "x", "-interfaceModel", "noSlip")
    assert table["saturation"][[0, 4]] == pytest.approx((0, 0.85), abs=1e-3)
    rows = swof(case, "SWOF_x_branch1.inc")
    assert np.all(np.diff(rows[:, 1]) >= 0) and np.all(np.diff(rows[:, 3]) <= 0) and rows[-1, 3] < 0
    assert np.interp(table["saturation"][3], rows[:, 0], rows[:, 1]) == pytest.approx(
        table["kr1_xx"][3], abs=1e-3)


def test_air_and_water_get_van_genuchtens_parameters(case):
    """The table is made from the formula."""
    head = np.geomspace(0.1, 5, 12)
    saturation = np.append(1, 0.1 + 0.9 * (1 + (2 * head) ** 3) ** (-2 / 3))
    case.path.mkdir()
    np.savetxt(case.path / "soil.csv", np.column_stack([
        saturation, np.append(0, 9790 * head), saturation ** 4, (1 - saturation) ** 2,
        np.full(13, 0.4), np.full(13, 1e-12)]), delimiter=",", comments="", header=(
            "# fluid1: water\n# fluid2: air\n"
            "saturation,capillaryPressure,kr1_xx,kr2_xx,porosity,permeability_xx"))
    case.run("relPermReport", "soil.csv")
    found = json.loads((case.path / "fits.json").read_text())["x"]["vanGenuchtenRetention"]
    assert [found["parameters"][name] for name in ("alpha", "n", "thetaR", "thetaS", "Ks")] == \
        pytest.approx((2, 3, 0.04, 0.4, 9.77e-6), rel=1e-3)
    assert not list(case.path.glob("*.inc"))


def test_fluids_that_cannot_be_meant_are_refused(case):
    scan = "scanToRelPerm " + " ".join(map(str, scan_flags(case, PORES)))
    case.refuses(scan + " -fluids '(water <b>)'", "-fluids", "two different names")
    case.refuses(scan + " -fluids '(mercury air)'", "-viscosities and -sigma")
    case.refuses(scan + " -drainageAngle 90", "-drainageAngle")
    case.refuses(scan + " -drainageAngle 120 -porosity 0.5", "Swap the fluids")


LAYER = rock((30, 28, 22), 0.7, 5, 1.5)


@pytest.mark.parametrize("inlet, ranks", [("zMin", 1), ("zMax", 2)])
def test_a_thin_layer_is_solved_without_its_flooded_face(case, new_case, inlet, ranks):
    """The rest of the layer, as a scan with the same fluids, gives the same kr."""
    no_slip(image_case(case, LAYER)).write("system/relPermSweepDict", dict(
        variable="saturation", values=(0.75,), diffusivity=True,
        distribution=dict(drainage=dict(inlet=inlet, contactAngle=65, cornerFlow=False))))
    table = sweep(case, "-writeFields", ranks=ranks)
    depth = round(json.loads((case.path / "postProcessing/relPerm/resolution.json").read_text())[
        "inletLayer"] / 2e-6)
    fields = read_vti(case.path / "postProcessing/fields/state001.vti")
    labels = np.where(fields["pore"], 2 * fields["alpha"], 1)
    rest = no_slip(image_case(new_case("rest"), labels[:, :, depth:] if inlet == "zMin"
                              else labels[:, :, :-depth]))
    flow = solve(rest)
    assert table["kr1_zz"][0] == pytest.approx(flow["kr1"][2, 2], abs=2e-3) and depth > 2
    assert table["kr1_zz"][0] > 0.3
    assert table["kr2_xx"][0] == pytest.approx(flow["kr2"][0, 0], abs=2e-3)
    assert table["innerSaturation"][0] == pytest.approx(flow["saturation"], abs=2e-3)
    rest.run("cellDiffusionFoam")
    assert table["diffusivity1_zz"][0] / table["diffusivity_zz"][0] == pytest.approx(
        rest.result()["diffusivity1"][2, 2] / rest.result()["diffusivity"][2, 2], abs=2e-3)


def test_a_thin_mesh_gives_the_curve_of_its_voxels(case, new_case):
    cases = image_case(case, LAYER), image_case(new_case("mesh"), LAYER, flags=())
    image, mesh = (sweep(no_slip(drainage(one, (0.75,), "zMin", 65)), "-directions", "z")
                   for one in cases)
    assert mesh["kr1_zz"] == pytest.approx(image["kr1_zz"], abs=0.02)


@pytest.mark.full
def test_the_carbon_paper_tutorial(case):
    before = sorted(case.tutorial("scanToRelPerm/carbonPaper").path.rglob("*"))
    case.run("./Allrun")
    table = Case(case.path / "runs/paper").table("relPerm/relPerm.csv")
    assert 0.3 < np.interp(0.2, table["saturation"][:8], table["kr2_zz"][:8]) < 0.8
    page = (case.path / "runs/paper/postProcessing/relPerm/report.html").read_text()
    for words in ("Breakthrough of water through the plane", "in the plane (x, y)", "Injection"):
        assert words in page
    case.run("./Allclean")
    assert sorted(case.path.rglob("*")) == before


def toray(case):
    """The permeability through the plane, and the water's excess pressure at Sw = 0.5 each way"""
    case.path.mkdir()
    case.run("twoScalePython", ROOT / "tutorials/scanToRelPerm/carbonPaper/makeFibres.py", 6, 240)
    case.run("scanToRelPerm", "paper.raw", "-dims", "(240 240 189)", "-voxelSize", "1.5333um",
             "-poreValue", 0, "-fluids", "(water air)", "-drainageAngle", 110, "-inlet", "zMin",
             "-directions", "z", "-states", 2, "-interfaceModel", "noSlip")
    steps = case.table("relPerm/capillaryPressure.csv")
    found = [case.table("relPerm/relPerm.csv")["permeability_zz"][0]]
    for branch, way in ((1, 1), (2, -1)):
        saturation, pressure = (steps[name][steps["branch"] == branch][::way]
                                for name in ("saturation", "capillaryPressure"))
        found.append(-np.interp(0.5, saturation, pressure))
    return found


@pytest.mark.full
def test_toray_090_beside_its_measurements(case):
    """Gostick et al. (2006) give 8.99e-12 m2. In their measurements of 2009, water reaches
    Sw = 0.5 at +7.0 kPa, and falls back to it at -4.1 kPa."""
    found = toray(case)
    print("Toray 090:", found)
    assert found[1] == pytest.approx(7000, rel=0.3)
    if found != pytest.approx((8.99e-12, 7000, -4100), rel=0.3):
        pytest.xfail("The permeability and the withdrawal are known misses: see validation.md.")
