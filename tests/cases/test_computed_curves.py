"""What the commands give by default: solved rows along every axis, and the whole Pc curve."""
import json

import numpy as np
import pytest

from support.case import Case
from support.curves import curve_of, mean_kr
from support.ducts import ENTRY, SIGMA, duct, section, tilted
from support.scans import (VOXEL, beside, drainage, image_case, no_slip, oil_of, rock, scan_flags,
                           solve, spanning, sweep)
from support.surfaces import fibre_mat, write_stl

FOLDER = "postProcessing/relPerm"
ROCK = spanning(rock((48,) * 3, 0.4, 1, 1.6))


def swof(case, name):
    return np.loadtxt(case.path / FOLDER / name, comments=("--", "S", "/"))


def pressures(case):
    return np.genfromtxt(case.path / FOLDER / "capillaryPressure.csv", delimiter=",", names=True)


@pytest.fixture(scope="module")
def scanned(tmp_path_factory):
    case = Case(tmp_path_factory.mktemp("default") / "rock")
    case.rows = curve_of(case, ROCK, "mirror", "-states", 6, "-writeFields")
    return case


def test_each_row_is_that_of_its_stored_state(scanned, case):
    table = scanned.rows
    assert not table["equilibrium"].all()
    for state in (3, 4, 8):
        oil = oil_of(scanned, state)
        result = solve(image_case(case, np.where(oil, 0, np.where(ROCK, 2, 1))))
        row = {name: values[state - 1] for name, values in table.items()}
        assert result["saturation"] + row["cornerSaturation"] == pytest.approx(row["saturation"])
        for i, axis in enumerate("xyz"):
            assert [result["kr1"][i, i] + row["cornerKr"], result["kr2"][i, i]] == pytest.approx(
                [row[f"kr{k}_{axis * 2}"] for k in "12"], rel=0.01, abs=2e-4)


def test_an_isotropic_samples_tables_are_the_mean(scanned):
    assert "phaseField" in (scanned.path / "system/setPhaseFieldDict").read_text()
    assert "is isotropic" in (page := (scanned.path / FOLDER / "report.html").read_text())
    assert "<th>mean</th><th>spread</th>" in page
    rows, table = swof(scanned, "SWOF_branch1.inc"), scanned.rows
    for fluid in (1, 2):
        assert np.interp(table["saturation"][:5], rows[:, 0], rows[:, fluid]) == pytest.approx(
            mean_kr(table, fluid)[:5], abs=1e-5)
    assert np.array_equal(swof(scanned, "hysteresis.inc"),
                          np.vstack([rows, swof(scanned, "SWOF_branch2.inc")]))
    assert len(list(scanned.path.glob(FOLDER + "/SWOF_[xyz]_branch[12].inc"))) == 6


@pytest.mark.parametrize("kind", ["long pores", "layers"])
def test_an_anisotropic_samples_axes_are_never_averaged(scanned, kind):
    case = scanned.copy(kind)
    pore = rock((48,) * 3, 0.45, 1, (2.6, 2.6, 1.3))
    if kind == "layers":
        pore = np.dstack([rock((48, 48, 24), *layer) for layer in ((0.5, 1, 2.5), (0.4, 2, 1))])
    table = curve_of(case, pore, "mirror", "-states", 3, "-interfaceModel", "noSlip")
    assert "shown apart" in case.log and all(f"kr1_{axis * 2}" in table for axis in "xyz")
    assert not list(case.path.glob(FOLDER + "/SWOF_b*")) and (
        case.path / FOLDER / "SWOF_z_branch2.inc").exists()
    assert "mean" not in (case.path / FOLDER / "fits.json").read_text()


def test_the_rows_lie_on_the_whole_pressure_curve(scanned):
    whole, table = pressures(scanned), scanned.rows
    found = json.loads((scanned.path / FOLDER / "resolution.json").read_text())
    for branch, sign in ((1, -1), (2, 1)):
        points, rows = whole[whole["branch"] == branch], table["branch"] == branch
        assert len(points) > 20 and np.all(sign * np.diff(points["saturation"]) >= 0)
        assert np.all(sign * np.diff(points["capillaryPressure"]) <= 0)
        assert np.interp(sign * table["saturation"][rows], sign * points["saturation"],
                         points["capillaryPressure"]) == pytest.approx(
            table["capillaryPressure"][rows], rel=0.04)
    assert whole["saturation"][[0, -1]] == pytest.approx((1, table["saturation"][-1]), abs=1e-3)
    assert found["breakthroughPressure"] == pytest.approx(whole["capillaryPressure"][0])
    drained = table["branch"] == 1
    assert np.array_equal(table["kr2_xx"][drained] > 0,
                          table["saturation"][drained] <= found["breakthroughSaturation"])
    assert "Breakthrough along x" in scanned.log


def test_steps_of_the_pressure_make_no_jumps(case):
    # Forty tubes, whose entry pressures lie within 25 %, drain one by one.
    tubes = [np.pad(one := section("circle", radius, 0, (0.2, 0.3))[3:-3, 3:-3],
                    (0, 18 - len(one))) for radius in np.linspace(3.6, 4.45, 40)]
    table = sweep(drainage(no_slip(image_case(case, duct(np.hstack(tubes), 12), "periodic", 0.01)),
                           np.linspace(0.9, 0.1, 5), "none"))
    assert np.all(np.abs(table["kr1_xx"] + table["kr2_xx"] - 1) < 0.05)
    assert np.all(np.diff(table["capillaryPressure"]) > 0)
    assert table["capillaryPressure"][2] * VOXEL / SIGMA == pytest.approx(2 / 4.1, rel=0.06)


@pytest.mark.parametrize("shape, area, corners", [("square", 4, 4 - np.pi),
                                                  ("triangle", 27 ** 0.5, 27 ** 0.5 - np.pi)])
def test_water_in_corners_below_the_voxel_size_counts(case, shape, area, corners):
    no_slip(image_case(case, tilted(shape, 3, 17, (0.3, 0.17)), tolerance=0.01))
    row = sweep(drainage(case, (0.03,), "none"), "-directions", "x")
    whole = pressures(case)
    curvature = 3 * whole["capillaryPressure"] * VOXEL / SIGMA
    assert row["cornerSaturation"][0] > 0.01
    assert curvature[0] == pytest.approx(ENTRY[shape], rel=0.08)
    found = np.interp(3, curvature, whole["saturation"])
    print(found, corners / 9 / area)
    assert found == pytest.approx(corners / 9 / area, abs=0.025)


def test_a_measured_porosity_adds_water_and_no_flow(scanned, case):
    table = curve_of(case, ROCK, "mirror", "-states", 3, "-drainageOnly", "-porosity", 0.5)
    seen = scanned.rows["porosity"][0]
    assert table["porosity"][0] == pytest.approx(0.5)
    assert table["permeability_xx"][0] == pytest.approx(scanned.rows["permeability_xx"][0], abs=0)
    assert 1 - table["saturation"][-1] == pytest.approx(0.85 * seen / 0.5, abs=1e-3)
    assert mean_kr(table, 2)[-1] == pytest.approx(mean_kr(scanned.rows, 2)[5], abs=0.01)
    other = beside(case, "other")
    command = " ".join(map(str, ["scanToRelPerm", *scan_flags(other, ROCK), "-porosity "]))
    other.refuses(command + "22", "-porosity", "per cent")
    other.refuses(command + "0.2", "more than -porosity", "-poreValue")


@pytest.mark.full
def test_carbon_paper(case):
    case.path.mkdir(parents=True)
    case.run("meshToRelPerm", write_stl(case.path.parent / "paper.stl", fibre_mat(3, 60)), "-scale",
             "1um", "-box", "((37.5 37.5 20) (112.5 112.5 60))", "-boundary", "mirror",
             "-directions", "zx", "-drainageAngle", 65, "-sigma", 0.072, "-states", 2,
             "-drainageOnly")
    print(pressure := case.table("relPerm/relPerm.csv")["capillaryPressure"][-1])
    # Toray 090 with PTFE needs 7 kPa (Gostick et al. 2009), and coarse meshes of this piece up to
    # 8.2 kPa. Finer ones rise to 9.0 kPa, so the 10 % that Pc is allowed are all used.
    assert 0.9 * 7000 < pressure < 1.1 * 8200
    assert not (case.path / FOLDER / "SWOF.inc").exists()
