"""Meshes as converters, simpleFoam cases and parallel meshers leave them."""
import itertools
import shutil

import numpy as np
import pytest

from support.case import NO_SCHEMES
from support.curves import distance
from support.ducts import SIGMA, flow_in_rectangle
from support.flow import fixed
from support.scans import VOXEL, beside, image_case, sphere_pack, drainage, sweep

QUICK = ("-np", 1, "-noRender", "-states", 2, "-drainageOnly")
TABLE = "relPerm/relPerm.csv"


def box(case, shape, sides):
    return case.mesh(np.ones(shape, bool), tuple(VOXEL * np.array(shape)), sides)


def rename(case, **names):
    file = case.path / "constant/polyMesh/boundary"
    text = file.read_text()
    for old, new in names.items():
        text = text.replace(old, new)
    file.write_text(text)
    return case


def test_a_solid_of_type_patch_has_its_angle(case):
    box(case, (24, 12, 12), ("cyclic", "patch", "patch")).run("meshToRelPerm", *QUICK)
    # Mayer, Stowe and Princen
    assert case.table(TABLE)["capillaryPressure"][-1] == pytest.approx(
        (2 + np.pi ** 0.5) * SIGMA / (12 * VOXEL), rel=0.03)


@pytest.mark.parametrize("beside_the_flow", ["wall", "symmetryPlane", "cyclic"])
def test_an_inlet_and_an_outlet_are_the_ends(case, beside_the_flow):
    box(case, (18, 6, 12), (beside_the_flow, "patch", "wall"))
    if beside_the_flow == "cyclic":
        case.refuses("cellStokesFoam", "'top'", "may be a wall or an opening")
        case.set_field("U", (0, 0, 0), top=fixed("(0 -1 0)"))
    elif beside_the_flow == "symmetryPlane":
        rename(case, top="inlet", bottom="outlet")
    exact = flow_in_rectangle(18, 12) / 216 if beside_the_flow == "wall" else 12
    assert case.solve(2)["permeability"][1, 1] == pytest.approx(exact * VOXEL ** 2, rel=0.025,
                                                                abs=0)


def test_the_inlet_gives_the_axis(case):
    rename(box(case, (8, 8, 10), ("symmetryPlane", "patch", "wall")), top="in", bottom="out")
    assert "Breakthrough along y" in case.run("meshToRelPerm", *QUICK)
    corner = box(beside(case, "corner"), (6, 6, 6),
                 (("patch", "wall"), ("patch", "wall"), "cyclic"))
    rename(corner, left="inlet", bottom="outlet").refuses("cellStokesFoam", "opposite side")


@pytest.mark.full
@pytest.mark.parametrize("background", [True, False])
def test_a_mesh_that_only_the_ranks_have(case, background):
    pore = sphere_pack([(0.5, 0.5, 0.5)], 0.35, 14)
    result = case.mesh(pore, (14 * VOXEL,) * 3).solve()
    for folder in ("1", "postProcessing"):
        shutil.rmtree(case.path / folder)
    case.decompose(2)
    for file in case.path.glob("processor*/constant/polyMesh/*Addressing"):
        file.unlink()
    shutil.rmtree(case.path / "constant/polyMesh")
    if background:
        box(case, (14,) * 3, None)
    case.run("meshToRelPerm", *QUICK)
    assert case.table(TABLE)["permeability_xx"][0] == pytest.approx(
        result["permeability"][0, 0], rel=2e-3, abs=0)
    assert (case.path / "constant/polyMesh.orig1/faces").is_file() == background


def test_a_castellated_mesh_has_the_pressures_of_its_voxels(case):
    pore = sphere_pack([(0.5, 0.5, 0.5)], 0.55, 16)
    image = image_case(beside(case, "image"), pore, "periodic", 0.05)
    case.mesh(pore, (16 * VOXEL,) * 3, tolerance=0.05)
    pressures = [sweep(drainage(one.fluids((1e-3, 1e-3), sigma=SIGMA, width=3 * VOXEL,
                                           interfaceModel="noSlip"),
                                (0.3,), "none", flood=dict(contactAngle=55, states=2)),
                       "-directions", "x")["capillaryPressure"] for one in (case, image)]
    assert pressures[0] == pytest.approx(pressures[1], rel=1e-3)


def wavy_duct(case, kind):
    """By gmshToFoam, whose patches all have 'type patch'"""
    shape = np.array((45, 15, 15))
    number = 1 + np.arange(np.prod(shape + 1)).reshape(shape + 1)
    x, y, z = np.indices(shape + 1).reshape(3, -1) - shape[:, None] / 2
    width = 1 + 0.25 * np.cos(2 * np.pi * x / shape[0])
    # The corners of a cell and of its low face, as Gmsh orders them, by the bits of x, y and z
    cells, faces = dict(
        hexahedra=([(0, 2, 3, 1, 4, 6, 7, 5)], [(0, 2, 3, 1)]),
        prisms=([(0, 4, 6, 1, 5, 7), (0, 6, 2, 1, 7, 3)], [(0, 2, 3, 1)]),
        tetrahedra=([(0, a, a + b, 7) for a, b, _ in itertools.permutations((1, 2, 4))],
                    [(0, 1, 3), (0, 2, 3)]))[kind]
    places, elements = np.column_stack([x, y * width, z * width]), []
    for at in np.ndindex(*shape):
        corners = number[tuple(slice(i, i + 2) for i in at)].ravel()
        for cell in cells:
            own = corners[list(cell)]
            if len(own) == 4 and np.linalg.det(places[own[1:] - 1] - places[own[0] - 1]) < 0:
                own = own[[1, 0, 2, 3]]
            elements.append(({4: 4, 6: 6, 8: 5}[len(own)], 3, own))
        for end in (0, 1):
            elements += [(len(face) - 1, 1 + end, corners[np.add(face, 4 * end)])
                         for face in faces if at[0] == end * (shape[0] - 1)]
    case.control().write("system/fvSchemes", NO_SCHEMES).write("system/fvSolution", {})
    (case.path / "duct.msh").write_text("\n".join([
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n2 1 \"inlet\"\n2 2 \"outlet\"",
        f"$EndPhysicalNames\n$Nodes\n{len(places)}",
        *("%d %.12g %.12g %.12g" % (i + 1, *VOXEL * place) for i, place in enumerate(places)),
        f"$EndNodes\n$Elements\n{len(elements)}",
        *(f"{i + 1} {form} 2 {tag} {tag} " + " ".join(map(str, own))
          for i, (form, tag, own) in enumerate(elements)), "$EndElements\n"]))
    case.run("gmshToFoam", "duct.msh")
    return case


@pytest.mark.full
@pytest.mark.parametrize("kind", ["tetrahedra", "prisms", "polyhedra"])
def test_any_cells_give_the_curve_of_hexahedra(case, kind):
    tables = []
    for one, cells in ((beside(case, "hexahedra"), "hexahedra"), (case, kind)):
        wavy_duct(one, cells.replace("poly", "tetra"))
        if cells == "polyhedra":
            one.run("polyDualMesh", 40, "-overwrite")
            (one.path / "constant/polyMesh/cellZones").unlink()
        # The reference has many states, so that it shows its steps.
        one.run("meshToRelPerm", "-noRender", "-states", 5 if tables else 20,
                "-initialSaturation", 0.05)
        tables.append(one.table(TABLE))
    errors = [distance(*tables[::-1], branch, fluid) for branch in (1, 2) for fluid in (1, 2)]
    print(errors, [table["capillaryPressure"] for table in tables])
    assert max(errors[:2]) < 0.05
    assert tables[1]["capillaryPressure"][2] == pytest.approx(tables[0]["capillaryPressure"][2],
                                                              0.1)
    if max(errors[2:]) >= 0.05:
        pytest.xfail("A known miss in the flood, which is one jump: the oil breaks elsewhere in it")
