"""An ordinary mistake gives the right result, or a refusal."""
import shutil

import numpy as np
import pytest

from support.case import Case, profile
from support.cores import SOLVER, core
from support.curves import curve_of
from support.darcy import PROPERTIES, history
from support.ducts import SIGMA, duct_mesh
from support.flow import fixed, flow_case
from support.scans import VOXEL, drainage, image_case, rock, scan_flags, sweep
from support.stock import H, RHO, channel, inter_case, moved, push

S = np.linspace(0, 1, 13)
LAB = dict(saturation=0.15 + 0.6 * S, krw=0.4 * S ** 3, kro=0.9 * (1 - S) ** 2,
           Pc=3e4 * (1 - S) ** 2 + 1e3 * (1 - S))
RESULTS = "postProcessing/relPerm"


@pytest.fixture(scope="module")
def scanned(tmp_path_factory):
    case = Case(tmp_path_factory.mktemp("scanned") / "case")
    case.rows = curve_of(case, rock((32,) * 3, 0.3, 2), "mirror", "-states", 5, "-sigma", "30mN/m",
                         "-viscosities", "(1 2 cP)", "-directions", "x")
    return case


def flooded(case, curves=LAB, **entries):
    """One pore volume takes 2500 s."""
    core(case, (12, 1), (0.1, 0.01), 5000, curves, deltaT=1).set_field("S", 0.15)
    case.set_field("p", 0, right=fixed(0), left=dict(type="fixedRate", rate=8.33e-10, fraction1=1))
    return rewrite(case, **entries)


def rewrite(case, **entries):
    """An entry of None is left out."""
    entries = dict(dict(closure="table", file='"<constant>/relPerm.csv"', porosity=0.25,
                        permeability=1e-13, fluid1=dict(mu=1e-3), fluid2=dict(mu=2e-3)), **entries)
    return case.write(PROPERTIES, {key: one for key, one in entries.items() if one is not None})


def end_of(case, name="recovery"):
    case.log = case.edit("system/controlDict", startFrom="startTime").run(SOLVER)
    return history(case)[name][-1]


def test_a_core_follows_the_curve_of_the_swof_table(scanned, case):
    own = dict.fromkeys(("porosity", "permeability", "fluid1", "fluid2"))
    by_csv = end_of(flooded(case, file=f'"{scanned.path / RESULTS}/relPerm.csv"', **own))
    assert "too small to stand for its material" in case.log
    by_swof = end_of(rewrite(case, file=f'"{scanned.path / RESULTS}/hysteresis_x.inc"',
                             porosity=scanned.rows["porosity"][0],
                             permeability=scanned.rows["permeability_xx"][0]))
    assert "too small to stand for its material" in case.log
    assert by_csv == pytest.approx(by_swof, rel=2e-3)
    unfinished = (scanned.path / RESULTS / "relPerm.csv").read_text().replace("10 of", "8 of")
    (case.path / "constant/relPerm.csv").write_text("".join(unfinished.splitlines(True)[:-2]))
    rewrite(case, **own).refuses(SOLVER, "unfinished sweep")


def test_a_tables_capillary_pressure_counts(case):
    assert end_of(flooded(case)) == end_of(rewrite(case, capillarity=True)) \
        != end_of(rewrite(case, capillarity=False))
    flooded(case, dict(LAB, Pc=LAB["Pc"] / 6895)).refuses(SOLVER, "no unit", "Pc [psi]")


@pytest.mark.parametrize("entries, phrase", [
    (dict(permeability=100), "1 mD is"), (dict(fluid1=dict(mu=1), fluid2=dict(mu=5)), "1 cP")])
def test_a_laboratorys_units_are_refused(case, entries, phrase):
    flooded(case, **entries).refuses(SOLVER, "twoScaleProperties", phrase)


def test_a_permeability_in_the_first_time_is_read(case):
    expected = end_of(flooded(case, permeability=1e-14), "pressureDrop")
    rewrite(case).write("0/K", dict(dimensions="[0 2 0 0 0 0 0]", internalField="uniform 1e-14",
                                    boundaryField={}), "volScalarField")
    assert end_of(case, "pressureDrop") == pytest.approx(expected)


def test_two_tables_must_say_what_they_are(case):
    flooded(case, file='"t.inc"')
    tables = ("SWOF\n0.15 0 0.9 0\n0.45 0.05 0.3 0\n0.8 0.5 0 0\n/\n"
              "0.15 0 0.9 0\n0.35 0.02 0.2 0\n0.55 0.15 0 0\n/\n")
    (case.path / "t.inc").write_text(tables)
    case.refuses(SOLVER, "'branch'", "hysteresis true")
    told = end_of(case.edit(PROPERTIES, hysteresis=True))
    (case.path / "t.inc").write_text("-- drainage, then imbibition\n" + tables)
    assert end_of(rewrite(case, file='"t.inc"')) == told
    (case.path / "t.inc").write_text(
        tables.replace("0.9 0\n", "0.9 0.1\n").replace("0.8 0.5", "1 1"))
    assert end_of(case) == pytest.approx(0.4 / 0.85, abs=0.02)


def test_a_collated_time_that_lacks_files_is_passed_over(case):
    flooded(case).edit("system/controlDict", writeInterval=1000)
    case.run(SOLVER, "-fileHandler", "collated")
    whole = case.field("S")
    shutil.rmtree(case.path / "5000")
    (case.path / "4000/U1").unlink()
    (case.path / "4000/S").write_text("")
    assert "4000 is not whole" in case.run(SOLVER, "-fileHandler", "collated")
    assert case.field("S") == pytest.approx(whole, abs=1e-6)


def test_flags_need_the_unit_of_an_odd_value(scanned, case):
    properties = (scanned.path / "constant/transportProperties").read_text()
    assert "mu 0.002;" in properties and " 0.03;" in properties
    command = " ".join(map(str, ["scanToRelPerm", *scan_flags(case, rock((16, 16, 1), 0.8, 1))]))
    for flags, phrase in (("-sigma 30", "30mN/m"), ("-viscosities '(1 2)'", "cP"),
                          ("-depth 20", "20um"), ("-voxelSize 1e300m", "no scan")):
        case.refuses(f"{command} {flags}", phrase)
    case.run("bash", "-c", command + " -viscosities '(1 2 Pa.s)' -states 2 -drainageOnly -np 1")
    table = case.table("relPerm/relPerm.csv")
    assert table["K1_xx"][0] * table["porosity"][0] == pytest.approx(table["permeability_xx"][0],
                                                                     abs=0, rel=1e-6)


def test_results_do_not_outlive_their_settings(scanned):
    case = scanned.copy("edited").edit("constant/transportProperties", sigma=0.06)
    case.refuses("relPermReport", "'sigma' has been edited", "-restart")
    case.edit("system/relPermSweepDict", states=2).run("relPermSweep", "-restart")
    assert not [*case.path.rglob("*.inc"), *case.path.rglob("report.html")]


def test_a_drained_mesh_holds_its_interfaces(case):
    file = duct_mesh(case, "square", 4, 12).path / "constant/transportProperties"
    file.write_text(file.read_text().replace("interfaceModel noSlip;", ""))
    # The oil is a plug that does not span the duct.
    assert sweep(drainage(case, (0.6,)))["kr2_xx"][0] == 0


def test_ranks_of_an_earlier_mesh_are_refused(case):
    case.mesh(np.ones((8, 8), bool), sides=("cyclic", "wall")).decompose(2)
    for cells, size in ((8, 10), (4, 1)):
        case.mesh(np.ones((cells,) * 2, bool), size=(size,) * 2, sides=("cyclic", "wall"))
        done = case.attempt("cellStokesFoam", ranks=2)
        assert done.returncode == 1 and "decomposePar -force" in done.stdout


def test_two_drops_at_rest_keep_their_sizes(case):
    flow_case(case, np.ones((36, 36), bool), 1, 0.01, adjustTimeStep=True)
    large, small = (np.hypot(*(case.centres[:, :2] - at).T) - radius
                    for at, radius in ((0.3, 0.22), (0.78, 0.15)))
    case.fluids(width=0.09, mobility=1).set_field("alpha", profile(np.minimum(large, small), 0.09))
    case.run("allenCahnFoam")
    before, after = (case.field("alpha", time)[small < large].sum() for time in ("0", None))
    assert after == pytest.approx(before, rel=0.02)


def test_a_micromodel_has_the_entry_pressure_of_a_rectangle(case):
    width, depth = 40, 8
    image_case(case, np.pad(np.ones((80, width, 1), bool), ((0, 0), (2, 2), (0, 0))),
               tolerance=0.01, flags=("-noMesh", "-depth", depth * VOXEL))
    # Mayer, Stowe and Princen
    exact = (width + depth + np.sqrt((width - depth) ** 2 + np.pi * width * depth)) / width / depth
    pressure = sweep(drainage(case, (0.5,)), "-directions", "x")["capillaryPressure"][0]
    assert pressure * VOXEL / SIGMA == pytest.approx(exact, rel=0.015)


@pytest.mark.parametrize("gravity", [9.81, -9.81])
def test_the_pressures_level_is_that_of_interfoam(case, gravity):
    inter_case(case, (3, 8), H, "wall", 1e-3, 1, gravity=(0, gravity, 0))
    case.write("constant/hRef", dict(dimensions="[0 1 0 0 0 0 0]", value=0.7 * H),
               "uniformDimensionedScalarField")
    ours = moved(case)
    ours.run("allenCahnFoam")
    heights = case.centres[:, 1]
    assert ours.field("p") == pytest.approx(RHO * gravity * (heights - heights[0]), abs=1e-6)
    assert ours.field("p") - ours.field("p_rgh") == pytest.approx(
        RHO * gravity * (heights - 0.7 * H), abs=1e-6)


def test_a_porous_baffle_resists_the_flow(case):
    baffle = dict(type="porousBafflePressure", patchType="cyclic", D=1.2e7, I=0, length=H,
                  jump="uniform 0", value="uniform 0", uniformJump=True)
    ours = moved(channel(case, push(), 1.5, 150, p=dict(left=baffle, right=baffle)))
    ours.run("allenCahnFoam")
    # The baffle resists as much as the slit does, which halves the speed.
    assert ours.field("U")[:, 0].mean() == pytest.approx(5e-4, rel=0.03)


def test_hysteresis_tables_suit_killoughs_model(case):
    """In one cell of a lattice the oil spans late, and little of it is trapped."""
    case.path.mkdir(parents=True)
    rows = [(1, 1, 1, 0), (1, 0.6, 0.1, 0), (1, 0.3, 0.01, 0), (1, 0.15, 0, 0.6),
            (2, 0.3, 0.01, 0.2), (2, 0.6, 0.1, 0.05), (2, 0.9, 0.6, 0)]
    np.savetxt(case.path / "t.csv", [(*row, 0, 1) for row in rows], "%g", ",", comments="",
               header="branch,saturation,kr1_xx,kr2_xx,trappedSaturation,K11_xx")
    case.run("relPermReport", "t.csv")
    rows = np.loadtxt(case.path / "hysteresis_x.inc", comments=("--", "/", "SWOF"))
    drained, flood = np.split(rows, np.flatnonzero(rows[:, 0] == 1)[:1] + 1)
    critical, residual = (1 - one[one[:, 2] <= 1e-6][0, 0] for one in (drained, flood))
    assert 1 / (residual - critical) - 1 / (0.85 - critical) > 0
