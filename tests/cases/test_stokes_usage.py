"""The function object, the result file and bad input."""
import shutil

import numpy as np
import pytest

from support.meshes import obstacle

DISC = dict(type="disc", centre=(0.1, 0, 0), radius=0.3)
PROPERTIES = "constant/transportProperties"


@pytest.fixture
def cell(case):
    return case.mesh(obstacle(40)).fluids(mu=(2, 1), width=0.1).set_shapes(DISC)


@pytest.mark.parametrize("ranks", [1, 2])
def test_post_process_integrates_the_stored_fields(cell, ranks):
    solved = cell.solve(ranks)
    del solved["solvedFor"]
    shutil.rmtree(cell.path / "postProcessing")
    cell.run("postProcess", "-func", "effectiveTensors", ranks=ranks)
    np.testing.assert_equal(cell.result(), solved)


def test_function_object_in_control_dict(cell):
    cell.control(functions={"#includeFunc": "effectiveTensors", "again": dict(
        type="effectiveTensors", libs='("libtwoScaleUpscaling.so")')})
    solved = cell.solve()
    del solved["solvedFor"]
    np.testing.assert_equal(cell.result("again"), solved)
    alpha, w = cell.field("alpha"), cell.field("w_y")
    assert solved["K1"][:, 1] == pytest.approx((alpha[:, None] * w).mean(0))
    assert solved["interfacialArea"] == pytest.approx(np.mean(40 * alpha * (1 - alpha)))


def test_a_second_run_reads_time_zero_again(cell):
    cell.control(startFrom="latestTime").solve()
    assert cell.set_field("alpha", 1).solve()["saturation"] == 1
    assert cell.times() == ["0", "1"]


def test_another_runs_time_folder_is_kept(cell):
    cell.write("1/alpha", dict(mine=1)).solve()
    assert "mine" in (cell.path / "1/alpha").read_text()
    assert (cell.path / "0/w_x").exists()


def test_one_fluid_needs_no_properties(case):
    result = case.mesh(obstacle(40)).solve()
    assert result["K1"] is None and result["saturation"] is None
    assert f"{result['permeability'][0, 0] / 9.869233e-16:.5g} mD" in case.log


def test_cell_size_can_be_given(case):
    case.mesh(np.ones((4, 8), bool), size=(1, 0.5), sides=("cyclic", "wall"))
    tight = case.solve()
    result = case.write("constant/cellProperties", dict(cellSize=(1, 2, 1))).solve()
    assert (tight["porosity"], result["porosity"]) == pytest.approx((1, 0.25))
    assert result["permeability"] == pytest.approx(tight["permeability"] / 4)


def test_no_convergence_is_never_hidden(cell):
    cell.write("system/fvSolution", dict(cellStokes=dict(maxIter=2)))
    cell.refuses("cellStokesFoam", "NOT CONVERGED", "maxIter")
    assert cell.result()["converged"] is False
    cell.run("postProcess", "-func", "effectiveTensors")
    assert cell.result()["converged"] is False


@pytest.mark.parametrize("sides, phrase", [
    (("wall", "wall"), "no cyclic patches"), (("cyclic", "cyclic"), "no walls")])
def test_bad_meshes(case, sides, phrase):
    case.mesh(np.ones((4, 4), bool), sides=sides)
    case.refuses("cellStokesFoam", phrase, "boundary")


@pytest.mark.parametrize("old, new, phrase", [
    ("mu 2;", "", "'mu' is missing"),
    ("mu 2;", "mu 0;", "'mu' is 0"),
    ("rho 1;", "rho -1;", "'rho' is -1"),
    ("mu 2;", "mu [0 2 -1 0 0 0 0] 2;", "'mu' has the dimensions"),
    ("0.1;", "0,1;", "'interfaceWidth' is not one number"),
    ("interfaceWidth", "interfaceWitdh", "Did you mean 'interfaceWidth'"),
])
def test_bad_properties(cell, old, new, phrase):
    file = cell.path / PROPERTIES
    file.write_text(file.read_text().replace(old, new))
    cell.refuses("cellStokesFoam", phrase, "transportProperties")


def test_bad_alpha(cell):
    cell.set_field("alpha", 7).refuses("cellStokesFoam", "0/alpha", "outside [0, 1]")
    cell.set_field("alpha", np.nan).refuses("cellStokesFoam", "0/alpha", "NaN")
    cell.set_field("alpha", 1).edit("0/alpha", dimensions="[0 1 0 0 0 0 0]")
    cell.refuses("cellStokesFoam", "0/alpha", "dimensions")


def test_narrow_interface_gets_a_warning(cell):
    cell.solve()
    assert "Warning" not in cell.log
    cell.fluids(width=0.05).set_shapes(DISC).solve()
    assert "interfaceWidth 0.05 spans only 2 cells" in cell.log


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_windows_saves_them(cell, encoding):
    expected = cell.solve()
    other = cell.copy("my case")
    other.edit(PROPERTIES, mu="mu [1 -1 -1 0 0 0 0] 2", sigma="[1 0 -2 0 0] 1")
    file = other.path / PROPERTIES
    file.write_bytes(file.read_text().replace("\n", "\r\n").encode(encoding))
    shutil.rmtree(other.path / "postProcessing")
    cell.run("cellStokesFoam", "-case", other.path)
    np.testing.assert_equal(other.result(), expected)
