"""Nothing stale or misplaced passes for current."""
import numpy as np
import pytest

from support.case import Case
from support.meshes import obstacle
from support.scans import image_case, rock, scan_flags, spanning

DISC = dict(type="disc", centre=(0, 0, 0), radius=0.3)
MESH = dict(flags=())


def test_stored_fields_are_not_integrated_for_other_fluids(case):
    case.mesh(obstacle(20)).fluids(width=0.2).set_shapes(DISC)
    solved = case.solve()["kr1"]
    command = "postProcess -func effectiveTensors -latestTime"
    file = case.path / "postProcessing/effectiveTensors/1/effectiveTensors.json"
    for changed, name in ((dict(mu=(10, 1)), "mu1"), (dict(rho=(2, 1)), "densityRatio"),
                          (dict(sigma=2), "sigma")):
        case.fluids(width=0.2, **changed).refuses(command, name, "cellStokesFoam again")
    file.unlink()
    case.fluids(width=0.2).run(*command.split())
    assert case.result()["kr1"] == pytest.approx(solved, nan_ok=True)
    case.set_shapes(dict(DISC, radius=0.31))
    (case.path / "1/alpha").write_bytes((case.path / "0/alpha").read_bytes())
    case.refuses(command, "'alpha' has changed")
    case.run("transformPoints", "-scale", "2")
    case.refuses(command, "meshVolume")


@pytest.mark.parametrize("boundary", ["periodic", "mirror"])
@pytest.mark.parametrize("factor", [0.5, 2])
def test_a_scaled_mesh_keeps_its_porosity(case, boundary, factor):
    before = image_case(case, np.pad(obstacle(20), ((0, 0), (2, 3))), boundary, **MESH).solve()
    case.run("transformPoints", "-scale", factor)
    after = case.solve()
    assert after["porosity"] == pytest.approx(before["porosity"]) and "scaled" in case.log
    assert after["permeability"][0, 0] == pytest.approx(factor ** 2 * before["permeability"][0, 0],
                                                        rel=1e-4, abs=0)
    case.run("transformPoints", "-scale", "(1 0.7 1)")
    case.refuses("cellStokesFoam", "cellSize", "does not fit the mesh")


def two_fluids():
    """Films of fluid 1 in a rock with a solid rim."""
    pore = np.pad(spanning(rock((24, 20, 20), 0.5, 1)), ((0, 0), (7, 0), (1, 3)))
    return np.where(pore, 2 * ~np.pad(rock((24, 20, 20), 0.33, 1), ((0, 0), (7, 0), (1, 3))), 1)


def test_a_scans_fluids_keep_their_place_and_volume(case):
    labels = two_fluids()
    first = labels.T[labels.T != 1] == 2
    image_case(case, labels, **MESH)
    alphas = [case.field("alpha")]
    image = dict(file=f'"{case.path}.raw"', dims=labels.shape, fluid1Value=2)
    case.write("system/setPhaseFieldDict", dict(image=image)).run("setPhaseField")
    alphas.append(case.field("alpha"))
    (case.path / "constant/cellProperties").unlink()
    case.run("transformPoints", "-translate", "(1e-3 0 -2e-3)")
    case.run("setPhaseField")
    for alpha in (*alphas, case.field("alpha")):
        assert np.array_equal(alpha > 0.5, first)
        assert alpha.mean() == pytest.approx(first.mean(), abs=2e-4)


def test_a_sweep_notices_that_its_image_has_changed(case):
    labels = two_fluids()
    image_case(case, labels, **MESH).write("system/setPhaseFieldDict", dict(image=dict(
        file=f'"{case.path}.raw"', dims=labels.shape, fluid1Value=2)))
    case.write("system/relPermSweepDict", dict(variable="mu1", values=[1e-3]))
    case.run("relPermSweep", "-directions", "x")
    assert "1 of 1 states are done" in case.run("relPermSweep", "-directions", "x")
    scan_flags(case, np.where(labels == 1, 1, 2 - labels))
    case.refuses("relPermSweep -directions x", "distribution/image/values", "-restart")


@pytest.mark.parametrize("name", ["Bob's rock", 'a "new" \\one'])
def test_quotes_in_the_name_of_a_case(case, name):
    flags = scan_flags(case, spanning(rock((24,) * 3, 0.4, 1)))
    case.run("scanToRelPerm", "-case", name, *flags, "-states", 2, "-np", 2)
    case.run("voxelToFoam", "-case", name + "/mesh", *flags, "-boundary", "mirror")
    case.run("cellStokesFoam", "-case", name + "/mesh")
    assert [entry.name for entry in case.path.iterdir()] == [name]
    assert Case(case.path / name / "mesh").result()["porosity"] == pytest.approx(
        Case(case.path / name).table("relPerm/relPerm.csv")["porosity"][0])


def test_partly_covered_ami_faces_count_once(case):
    def shear(points):
        return points + np.outer(0.05 * points[:, 0], (0, 1, 0))

    # At each end one face is partly covered, and OpenFOAM scales its weights only by default.
    normalised = case.mesh(np.ones((8, 8), bool), sides=("cyclicAMI", "wall"), warp=shear).solve()
    file = case.path / "constant/polyMesh/boundary"
    file.write_text(file.read_text().replace("transform ", "method partialFaceAreaWeightAMI; "
                                             "requireMatch false; transform "))
    assert case.solve()["permeability"] == pytest.approx(normalised["permeability"], rel=1e-6)
