"""What a surface is found to be, in whatever file it comes."""
import gzip
import json

import numpy as np
import pytest

from support.surfaces import GYROID, balls, brick, write_stl

UNIT = dict(min=(0, 0, 0), max=(1, 1, 1))
SPHERE = balls([np.array((0.5, 0.5, 0.5, 0.3))])


def survey(case, triangles=None, **entries):
    if triangles is not None:
        write_stl(case.path / "constant/triSurface/a.stl", triangles)
    case.write("system/surfaceCellDict", dict(scale=1e-4, **entries))
    done = case.attempt("surfaceToCell", "-survey")
    return done.stdout if done.returncode else json.loads(done.stdout[done.stdout.index('{"'):]
                                                          .splitlines()[0])


def hard_grains(count, periodic):
    random, centres = np.random.default_rng(1), np.empty((0, 3))
    while len(centres) < count:
        apart = centres - (new := random.uniform(size=3))
        if np.all(np.linalg.norm(apart - periodic * apart.round(), axis=1) > 0.26):
            centres = np.vstack([centres, new])
    return np.column_stack([centres, np.full(count, 0.13)])


def test_a_cell_is_told_from_a_piece(case):
    cell = hard_grains(30, True)
    found = survey(case, balls(cell), **UNIT)
    assert found["kinds"] == ["periodic"] * 3
    assert found["porosity"] == pytest.approx(1 - 30 * 4 / 3 * np.pi * 0.13 ** 3, abs=0.003)
    assert "cuts no solid" in survey(case) and "-box" in survey(case)
    assert survey(case, min=(0.1,) * 3, max=(0.8,) * 3)["kinds"] == ["mirror"] * 3
    assert survey(case, balls(hard_grains(40, False)), **UNIT)["kinds"] == ["mirror"] * 3
    # The file holds the grains' images too.
    images = [grain + (*np.subtract(shift, 1), 0) for shift in np.ndindex(3, 3, 3)
              for grain in cell]
    whole = survey(case, balls([one for one in images if abs(one[:3] - 0.5).max() < 0.63]), **UNIT)
    assert whole["kinds"] == found["kinds"]
    assert whole["porosity"] == pytest.approx(found["porosity"], abs=1e-4)


def test_a_period_is_told_for_each_axis(case):
    (case.path / "constant/triSurface").mkdir(parents=True)
    case.run("twoScalePython", GYROID)
    (case.path / "gyroid.stl").rename(case.path / "constant/triSurface/a.stl")
    assert survey(case)["kinds"] == ["periodic"] * 3
    part = dict(min=(0, 0, 0), max=(400, 300, 400))
    assert survey(case, **part)["kinds"] == ["periodic", "mirror", "periodic"]
    assert "not periodic: its opposite faces along y" in survey(
        case, min=(0, 0, 0), max=(400, 200, 400), boundary="periodic")


def test_a_fluid_that_reaches_beyond_the_box_is_not_repeated(case):
    fluid = np.vstack([brick((-0.1,) * 3, (1.1,) * 3), SPHERE[:, ::-1]])
    found = survey(case, fluid, inside="pore", **UNIT)
    assert found["porosity"] == pytest.approx(1 - 4 / 3 * np.pi * 0.3 ** 3, abs=0.002)


def test_faults_of_exporters_are_mended(case):
    cube = brick((0.25,) * 3, (0.75,) * 3)
    collapsed = cube[:1, [0, 1, 1]]
    for triangles, solid in ((np.vstack([cube, cube[:1], collapsed]), 1 / 8),
                             (np.vstack([cube, brick((0.25,) * 3, (0.5, 0.5, 0.75))]), 1 / 8),
                             (np.vstack([cube, brick((0.75, 0.25, 0.25), (0.875, 0.75, 0.75))]),
                              5 / 32)):
        assert survey(case, triangles, **UNIT)["porosity"] == pytest.approx(1 - solid, abs=1e-6)
    (case.path / "constant/triSurface/a.stl").unlink()
    (case.path / "constant/triSurface/a.obj").write_text(obj(cube, "f -3 -2 -1\n"))
    assert "meshToRelPerm" in survey(case, **UNIT)
    (case.path / "constant/triSurface/a.obj").write_text(obj(cube))
    assert survey(case, **UNIT)["porosity"] == pytest.approx(7 / 8, abs=1e-6)


def obj(triangles, face=""):
    """Each triangle has vertices of its own."""
    return "".join("v %g %g %g\n" * 3 % tuple(one.ravel())
                   + (face or f"f {3 * i + 1} {3 * i + 2} {3 * i + 3}\n")
                   for i, one in enumerate(triangles))


@pytest.mark.parametrize("name", ["a.obj", "a.STL.gz", "a.ply", "a.vtk"])
def test_formats(case, name):
    from twoscale.commands.surface_file import readable_surface
    cube = brick((0.25,) * 3, (0.75,) * 3)
    points = "%g %g %g\n" * 36 % tuple(cube.ravel())
    faces = "3 %d %d %d\n" * 12 % tuple(range(36))
    file = write_stl(case.path / name, cube)
    file.write_bytes({
        "a.obj": obj(cube, "f -3 -2 -1\n").encode(), "a.STL.gz": gzip.compress(file.read_bytes()),
        "a.ply": b"ply\nformat binary_little_endian 1.0\nelement vertex 36\nproperty float x\n"
                 b"property float y\nproperty float z\nelement face 12\n"
                 b"property list uchar uchar vertex_indices\nend_header\n"
                 + cube.astype("<f4").tobytes() + bytes(map(int, faces.split())),
        "a.vtk": ("# vtk DataFile Version 3.0\nx\nASCII\nDATASET POLYDATA\nPOINTS 36 float\n"
                  f"{points}POLYGONS 12 48\n{faces}").encode()}[name])
    suffix, content = readable_surface(file)
    (case.path / "constant/triSurface").mkdir(parents=True)
    (case.path / "constant/triSurface" / ("b" + suffix)).write_bytes(content)
    assert survey(case, **UNIT)["porosity"] == pytest.approx(7 / 8, abs=1e-6)
