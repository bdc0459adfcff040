"""relPermSweep, and the paper's studies."""
import numpy as np
import pytest

from support.case import Case
from support.flow import angle
from support.meshes import cross, obstacle

TABLE = "relPerm/relPerm.csv"
DICT = "system/relPermSweepDict"
DISC = dict(type="disc", centre=(0.1, 0.05, 0), radius=0.3)


@pytest.fixture
def small(case):
    case.mesh(obstacle(40), tolerance=1e-8).fluids(mu=(3, 1), width=0.1, mobility=1)
    return case.set_field("alpha", 0, walls=angle(50)).set_shapes(DISC)


def assert_same_table(a, b, tolerance):
    assert list(a) == list(b)
    for name in a:
        assert a[name] == pytest.approx(b[name], abs=tolerance), name


@pytest.mark.parametrize("variable, values, single", [
    ("radius", (0.2, 0.3, 0.4), lambda c, v: c.set_shapes(dict(DISC, radius=v))),
    ("saturation", (0.2, 0.5), lambda c, v: c.set_shapes(DISC, saturation=v)),
    ("position", ((0, 0, 0), (0.3, 0.1, 0)), lambda c, v: c.set_shapes(dict(DISC, centre=v))),
    ("densityRatio", (1, 4), lambda c, v: c.fluids((3, 1), (v, 1), width=0.1)),
], ids=["radius", "saturation", "position", "densityRatio"])
def test_each_row_equals_its_single_run(small, variable, values, single):
    sweep = small.copy("sweep").write(DICT, dict(variable=variable, values=values,
                                                 keepStates=True))
    sweep.run("relPermSweep")
    table = sweep.table(TABLE)
    for row, value in enumerate(values):
        result = single(small, value).solve()
        found = [table[name][row] for name in (
            "saturation", "K2_xy", "kr1_yx", "M1_y", "throughFlow_kr2_xx")]
        assert found == pytest.approx([
            result["saturation"], result["K2"][0, 1], result["kr1"][1, 0],
            result["M1"][1], result["throughFlow"]["kr2"][0, 0]], abs=1e-7)
        assert sweep.field("alpha", str(row + 1)) == pytest.approx(small.field("alpha"))


@pytest.mark.parametrize("hysteresis", [False, True])
def test_kill_resume_and_ranks(small, hysteresis):
    small.write(DICT, {"variable": "saturation", "from": 0.2, "to": 0.8, "states": 7,
                       "hysteresis": hysteresis, "phaseProblem": dict(
                           mode="relaxation", time=1)})
    killed, parallel = small.copy("killed"), small.copy("parallel").decompose(2)
    small.run("relPermSweep")
    file = killed.path / "postProcessing" / TABLE
    killed.kill("relPermSweep", when=lambda: file.exists() and "\n3," in file.read_text())
    assert 3 <= len(killed.table(TABLE)["state"]) < 7
    assert "Resuming" in killed.run("relPermSweep")
    parallel.run("relPermSweep", ranks=2)
    assert_same_table(small.table(TABLE), killed.table(TABLE), 1e-7)
    assert_same_table(small.table(TABLE), parallel.table(TABLE), 1e-5)


def test_hysteresis_tutorial_has_two_branches(case):
    case.tutorial("relPermSweep/hysteresis").run("./Allrun")
    table = case.table(TABLE)
    assert table["saturation"] == pytest.approx(table["saturation"][::-1])
    # The loop dissipates work: drainage needs the higher capillary pressure.
    gap = (table["capillaryPressure"] - table["capillaryPressure"][::-1])[:15]
    assert gap.min() > -1 and gap.max() > 0.03 / 1e-4


def test_bad_input(small):
    for values, phrase in (((0.5, 1.2), "[0, 1]"), ((0.5, 1e-9), "reach"), ((), "empty")):
        small.write(DICT, dict(variable="saturation", values=values))
        small.refuses("relPermSweep", phrase)
        assert not (small.path / "postProcessing").exists()
    small.edit(DICT, values=(0.5,)).run("relPermSweep")
    small.edit("constant/transportProperties", sigma=2)
    small.refuses("relPermSweep", "transportProperties/sigma", "-restart")
    small.run("relPermSweep", "-restart")


def test_a_failed_state_is_marked_and_tried_again(small):
    small.write(DICT, dict(variable="viscosityRatio", values=(1, 1e4, 2)))
    small.write("system/fvSolution", dict(cellStokes=dict(maxIter=22)))
    small.refuses("relPermSweep", "State 2 FAILED")
    table = small.table(TABLE)
    assert list(table["converged"]) == [1, 0, 1]
    assert list(np.isnan(table["kr1_xx"])) == [False, True, False]
    small.write("system/fvSolution", {}).run("relPermSweep")
    assert all(small.table(TABLE)["converged"])


def test_default_curve_peaks_as_in_the_paper(case):
    case.tutorial("relPermSweep/obstacle").run("./Allrun")
    table = case.table(TABLE)
    peak = table["kr1_xx"].argmax()
    print(f"peak {table['kr1_xx'][peak]:.4f} at {table['saturation'][peak]:.3f}")
    assert table["kr1_xx"][peak] == pytest.approx(1.039, abs=0.006)
    assert 0.90 <= table["saturation"][peak] <= 0.97


def test_light_fluid_peaks_in_the_cross(case):
    case.mesh(cross(100)).fluids(rho=(10, 1)).write(DICT, {
        "variable": "saturation", "from": 0.3, "to": 0.6, "states": 11, "distribution":
        dict(shapes=dict(drop=dict(type="disc", centre=(0, 0.5, 0))))}).run("relPermSweep")
    table = case.table(TABLE)
    assert table["saturation"][table["kr2_xx"].argmax()] == pytest.approx(0.45, abs=0.04)


@pytest.mark.full
def test_the_papers_six_studies(case):
    case.tutorial("relPermSweep/paper").run("./Allrun")
    runs = {run.name: Case(run).table(TABLE) for run in (case.path / "runs").iterdir()}
    for name in ("equal-obstacle", "equal-cross"):
        assert runs[name]["kr1_xx"] + runs[name]["kr2_xx"] == pytest.approx(1, abs=2e-4)
        assert np.all(np.diff(runs[name]["throughFlow_kr1_xx"]) > -2e-4)
    for name in ("position-0.15", "position-0.3"):
        assert np.ptp(runs[name]["saturation"]) < 1e-9 < 0.02 < np.ptp(runs[name]["kr1_xx"])
    dense = runs["density2-obstacle"]
    assert np.all((dense["kr1_xx"] + dense["kr2_xx"])[1:-1] < 1)
    dense = runs["density10-cross"]
    peak = dense["saturation"][dense["kr2_xx"].argmax()]
    print(f"cross, R = 10: {dense['kr2_xx'].max():.3f} at {peak:.3f}")
    assert peak == pytest.approx(0.45, abs=0.04)
    assert all(run["throughFlow_kr2_xx"].min() >= -1e-9 for run in runs.values())
    assert (np.abs(runs["drift-symmetric"]["M2_x"]).max()
            < 1e-4 * np.abs(runs["drift-asymmetric"]["M2_x"]).max())
