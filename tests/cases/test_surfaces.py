"""From an STL or OBJ file, through snappyHexMesh, to the tensors."""
import numpy as np
import pytest

from support.surfaces import closed, skin, write_stl

DICT = "system/surfaceCellDict"


def box(low, high):
    """The vertices and faces of a box, as OBJ text."""
    corners = [np.where(at, high, low) for at in np.ndindex(2, 2, 2)]
    faces = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4),
             (1, 5, 7, 3))
    return ("".join("v %g %g %g\r\n" % tuple(corner) for corner in corners)
            + "".join("f %d %d %d %d\r\n" % tuple(np.add(face, 1)) for face in faces))


@pytest.fixture
def template(case):
    case.tutorial("snappyHexMesh/template")
    return case.edit(DICT, scale=1e-6, min=(10, 0, 0), max=(20, 20, 10), cells=20)


def drop_in(case, text):
    (case.path / "constant/triSurface/my part.OBJ").write_text(text)


@pytest.mark.parametrize("boundary", ["periodic", "mirror"])
def test_a_capped_plate_makes_a_slit(template, boundary):
    drop_in(template, box((10, 0, 0), (20, 5, 10)).replace(" 0 ", " 2 "))
    template.edit(DICT, boundary=boundary).run("./Allrun")
    result = template.result()
    # Mirrored, the plate leaves slits of twice 2 and twice 15 micrometres.
    cubes = 17 ** 3 + 2 * 17 if boundary == "periodic" else 4 * (2 ** 3 + 15 ** 3) + 2 * 17
    assert result["porosity"] == pytest.approx(0.85)
    assert result["permeability"][0, 0] * 1e12 == pytest.approx(cubes / 240, rel=1e-3)


def test_bad_surfaces(template):
    template.refuses("./Allrun", "holds 0 STL or OBJ files")
    drop_in(template, box((12, 2, 2), (16, 6, 6)).rsplit("f", 1)[0])
    template.refuses("./Allrun", "my part.OBJ", "open surface")
    drop_in(template, box((0, 0, 0), (1, 1, 1)))
    template.refuses("./Allrun", "holds no solid")


# Zick & Homsy (1982): the drag on a sphere over Stokes's
@pytest.mark.parametrize("solid, drag, centre", [(0.216, 7.442, 0.5)] + [
    pytest.param(*values, marks=pytest.mark.full)
    for values in ((0.216, 7.442, 0), (0.45, 28.1, 0.5), (0.45, 28.1, 0))])
def test_sphere_array(case, solid, drag, centre):
    radius = (3 * solid / (4 * np.pi)) ** (1 / 3)
    case.tutorial("snappyHexMesh/spheres").run("./Allrun", *[centre] * 3, radius)
    found = 1e-8 / (6 * np.pi * radius * np.diag(case.result()["permeability"]))
    print("off by", found / drag - 1)
    assert found == pytest.approx(drag, rel=0.02)


def put_stl(case, triangles):
    return write_stl(case.path / "constant/triSurface/a.stl", triangles).read_bytes()


@pytest.mark.full
@pytest.mark.parametrize("boundary", ["periodic", "mirror"])
def test_cavities_and_open_surfaces(template, boundary):
    # A bar along x, and a grain that touches nothing
    solid = np.zeros((6, 6, 6), bool)
    solid[:, 1:3, 1:2] = solid[2:4, 3:5, 3:5] = True
    template.edit(DICT, min=(0, 0, 0), max=(6, 6, 6), cells=12, boundary=boundary)
    grain = solid & (np.arange(6) > 2)
    results = []
    for triangles, inside in (
            (closed(solid), "solid"), (closed(~solid), "pore"), (skin(solid), "solid"),
            (skin(~solid), "pore"),
            (np.concatenate([closed(~solid | grain), closed(grain)]), "pore"),
            (skin(np.pad(solid, ((1, 1), (0, 0), (0, 0)), "edge")) - (1, 0, 0), "solid")):
        put_stl(template, triangles)
        template.edit(DICT, inside=inside).run("./Allrun")
        results.append(template.result())
    for result in results:
        # snappyHexMesh rounds the edges off.
        assert result["porosity"] == pytest.approx(1 - solid.mean(), abs=0.01)
        assert result["porosity"] == pytest.approx(results[0]["porosity"], abs=1e-3)
        assert np.diag(result["permeability"]) == pytest.approx(
            np.diag(results[0]["permeability"]), rel=0.01, abs=0)
    data = put_stl(template, closed(solid))
    (template.path / "constant/triSurface/a.stl").write_bytes(data[:-70])
    template.refuses("surfaceToCell", "a.stl", "truncated")
