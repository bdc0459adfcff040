"""A mesh that refines at the interface, as constant/dynamicMeshDict asks."""

import numpy as np
import pytest

from support.case import profile
from support.meshes import write_mesh
from support.flow import (CELL, WATER, angle, bubble_3d, fixed, flow_case, history,
                          refining, slit)
from support.stock import H, moved, through
from support.surfaces import balls, write_stl
from support.viewer import assert_paraview_reads


def changes(log):
    return log.count("\nRefined from"), log.count("\nUnrefined from")


def assert_fine_at_the_interface(case, level):
    alpha, levels = case.field("alpha"), case.field("cellLevel")
    assert np.all(levels[abs(alpha - 0.5) < 0.49] == level) and levels.min() < level


def assert_volumes_kept(case):
    for name in ("volume1", "volume2"):
        assert history(case)[name] == pytest.approx(history(case)[name][0], rel=1e-11, abs=0)


def tube(case, levels, cells=8):
    """A meniscus in a square tube, which is pushed 16 fine cells at Ca = 1e-6"""
    flow_case(case, np.ones((48 >> levels, cells >> levels, cells >> levels), bool), 2 / 3, 1e-8,
              size=(48 * CELL, cells * CELL, cells * CELL), sides=("patch", "wall", "wall"),
              adjustTimeStep=True, writeInterval=1 / 3)
    case.fluids(**WATER, width=4 * CELL, mobility=0.3)
    case.set_field("U", (0, 0, 0), left=fixed("(3e-5 0 0)")).set_field("p_rgh", 0, right=fixed(0))
    case.set_field("alpha", 0, left=fixed(1), walls=angle(70))
    if levels:
        refining(case, levels)
    return case.set_shapes(dict(type="halfSpace", point=(14 * CELL, 0, 0), normal=(1, 0, 0)))


def test_the_first_interface_is_refined_and_other_fields_follow(case):
    flow_case(case, np.ones((8, 8, 8), bool), 1, 1, sides=("wall",) * 3).fluids(width=4 / 32)
    case.set_field("p_rgh", case.centres[:, 0])
    kept = {name: (case.path / name).read_bytes() for name in ("constant/polyMesh/owner", "0/U")}
    refining(case, 2)
    for centre in ((0, 0, 0), (1, 1, 1)):
        case.set_shapes(dict(type="sphere", centre=centre, radius=0.4))
        assert_fine_at_the_interface(case, 2)
        volumes = 8 ** -(case.field("cellLevel") + 3)
        # The profile adds this share to a sphere's volume.
        exact = np.pi / 6 * 0.4 ** 3 * (1 + (np.pi * 0.125 / 0.4) ** 2 / 16)
        assert volumes @ case.field("alpha") == pytest.approx(exact, rel=1e-3)
        assert volumes @ case.field("p_rgh") == pytest.approx(0.5, rel=1e-12)
        assert len(volumes) < 0.3 * 32 ** 3
    assert all((case.path / name).read_bytes() == text for name, text in kept.items())
    assert "Mesh OK" in case.run("checkMesh", "-time", "0")


@pytest.mark.parametrize("shape, size", [((8, 8, 8), 0.5), ((12, 12), 0.75)])
def test_a_drop_rests(case, shape, size):
    flow_case(case, np.ones(shape, bool), 3, 1e-3, size=(size,) * len(shape),
              sides=(("symmetryPlane", "wall"),) * len(shape), adjustTimeStep=True)
    refining(case.fluids(mu=(0.1, 0.1), width=4 / 64, mobility=0.1), 2)
    case.set_shapes(dict(type="disc" if len(shape) == 2 else "sphere", centre=(0, 0, 0),
                         radius=0.25)).run("allenCahnFoam")
    rows = history(case)
    print(f"mu U/sigma {0.1 * rows['maxSpeed'][-1]:.2g}, {rows['capillaryPressure'][-1]}")
    assert 0.1 * rows["maxSpeed"][-1] < (3e-6 if len(shape) == 2 else 1e-7)
    assert rows["capillaryPressure"][-1] == pytest.approx(-4 * (len(shape) - 1), rel=0.03)
    assert_volumes_kept(case)


@pytest.mark.parametrize("cells, levels, end", [
    (32, 1, 0.6), pytest.param(64, 2, 3, marks=pytest.mark.full)])
def test_a_bubble_rises_as_on_the_fine_mesh(new_case, cells, levels, end):
    fine, refined = (bubble_3d(new_case(str(n)), cells, n, end) for n in (0, levels))
    fine.run("allenCahnFoam")
    assert min(changes(refined.run("allenCahnFoam"))) > (levels > 1) - 1
    ours, wanted = history(refined), history(fine)
    late = ours["time"] > 0.2
    for name in ("centroid1_y", "velocity1_y"):
        expected = np.interp(ours["time"], wanted["time"], wanted[name])
        print(name, np.abs(ours[name] / expected - 1)[late].max())
        assert ours[name][late] == pytest.approx(expected[late], rel=0.005)
    assert_volumes_kept(refined)
    assert_fine_at_the_interface(refined, levels)


def test_implicit_steps_follow_the_mesh_across_a_restart(new_case):
    whole = tube(new_case("whole"), 1)
    broken, fine = whole.copy("broken"), tube(new_case("fine"), 0)
    log = whole.run("allenCahnFoam")
    assert log.count(", implicit") > 8 and min(changes(log)) > 1
    fine.run("allenCahnFoam")
    rows = history(whole)
    assert rows["pressureDrop"][-1] == pytest.approx(history(fine)["pressureDrop"][-1], rel=1e-3)
    # Later, the profile's tail begins to leave by the outlet.
    early = rows["time"] < 0.4
    assert np.ptp((rows["volume1"] - rows["time"] * rows["flowRate"])[early]) \
        < 1e-9 * rows["volume1"][0]
    assert_fine_at_the_interface(whole, 1)

    broken.edit("system/controlDict", writeFormat="ascii", purgeWrite=1)
    for end in (1 / 3, 2 / 3):
        broken.edit("system/controlDict", endTime=end).run("allenCahnFoam")
    assert broken.field("alpha") == pytest.approx(whole.field("alpha"), abs=1e-6)

    # The stored times have meshes of their own.
    whole.run("allenCahnFoam", "-postProcess", "-func", "phaseFieldHistory", "-time", "0.1:")
    last = max((whole.path / "postProcessing/phaseFieldHistory").iterdir()).name
    assert whole.table(f"phaseFieldHistory/{last}/history.csv")["volume1"][-1] == pytest.approx(
        rows["volume1"][-1], rel=1e-9, abs=0)


@pytest.mark.full
def test_two_ranks_refine_as_one_does(case):
    parallel = tube(case, 1).copy("parallel").decompose(2, along=1)
    case.run("allenCahnFoam")
    for end in (1 / 3, 2 / 3):
        parallel.edit("system/controlDict", endTime=end).run("allenCahnFoam", ranks=2)
    parallel.run("reconstructParMesh", "-latestTime")
    parallel.run("reconstructPar", "-latestTime")
    for name in ("alpha", "p_rgh"):
        found, wanted = (np.sort(one.field(name)) for one in (parallel, case))
        assert found == pytest.approx(wanted, abs=1e-4 * abs(wanted).max())


@pytest.mark.full
def test_paraview_reads_a_changing_mesh(case):
    tube(case, 1).run("allenCahnFoam")
    assert_paraview_reads(case.path)


@pytest.mark.full
def test_a_scan_can_be_refined(case):
    # A duct with rough walls, in which many voxels touch only at an edge
    solid = np.random.default_rng(1).random((9, 9, 14)) < 0.5
    solid[2:-2, 2:-2] = False
    case.path.mkdir(exist_ok=True)
    solid.astype(np.uint8).tofile(case.path / "scan.raw")
    case.run("voxelToFoam", "scan.raw", "-dims", "(14 9 9)", "-voxelSize", "2um", "-poreValue", "0",
             "-boundary", "inletOutlet", "-capillaryNumber", "3e-2")
    refining(case, 1, lowerRefineLevel=0.01, upperRefineLevel=0.99)
    case.edit("constant/transportProperties", interfaceWidth=4e-6, mobility=3)
    log = case.edit("system/controlDict", endTime=2e-5, writeInterval=2e-5).run("allenCahnFoam")
    assert min(changes(log)) > 0 and "no hexahedra" not in log
    assert_fine_at_the_interface(case, 1)
    assert "Mesh OK" in case.run("checkMesh", "-latestTime")
    rows = history(case)
    assert np.ptp(rows["volume1"] + rows["volume2"]) < 1e-12 * rows["volume1"][0]
    assert np.diff(rows["volume2"]) == pytest.approx(
        np.diff(rows["time"]) * rows["flowRate"][1:], rel=1e-3, abs=0)


def test_refinement_moves_over_from_inter_foam(case):
    through(case, (16, 4), 2e-3, 20, water=lambda centres: centres[:, 0] < 1.5 * H,
            U=dict(left=fixed("(0 0 0)")))
    ours = moved(refining(case, 2, field="alpha.water"))
    assert "interfaceWidth 0.00025 m" in ours.log
    ours.run("allenCahnFoam")
    ours.run("postProcess", "-func", "writeCellCentres", "-latestTime")
    assert_fine_at_the_interface(ours, 2)
    assert ours.field("alpha") == pytest.approx(
        profile(ours.field("Cx") - 1.5 * H, H / 4), abs=0.02)


def test_a_snappy_mesh_can_be_refined(case):
    case.tutorial("snappyHexMesh/template").edit("system/surfaceCellDict", cells=14, scale=3e-5)
    write_stl(case.path / "constant/triSurface/ball.stl", balls([(0.5, 0.5, 0.5, 0.33)]))
    case.run("bash", "-c", '. "$TWOSCALE_DIR/etc/runFunctions"; meshSurface')
    other = flow_case(case.copy("settings"), np.ones((1, 1, 1), bool), 2e-6, 2e-7)
    for name in ("controlDict", "fvSchemes", "fvSolution"):
        (other.path / "system" / name).replace(case.path / "system" / name)
    case.fluids(**WATER, width=4.3e-6, mobility=0.3).set_field("U", (0, 0, 0))
    case.set_field("p_rgh", 0).set_field("alpha", 0, walls=angle(60))
    case.set_shapes(dict(type="slab", centre=(1.5e-5,) * 3, normal=(1, 0, 0), thickness=1.2e-5))
    case.run("postProcess", "-func", "phaseFieldHistory")
    before = history(case)["volume1"][0]
    log = refining(case, 1, lowerRefineLevel=0.01, upperRefineLevel=0.99).run("allenCahnFoam")
    assert changes(log)[0] > 0 and "no hexahedra" not in log
    assert_fine_at_the_interface(case, 1)
    assert history(case)["volume1"] == pytest.approx(before, rel=1e-11, abs=0)


@pytest.mark.parametrize("entries, phrases", [
    (dict(field="alpha.water"), ("'field'", "alpha")),
    (dict(maxRefinement=0), ("'maxRefinement'",)),
    (dict(lowerRefineLevel=2), ("'lowerRefineLevel'", "0.001"))])
def test_bad_settings_are_refused(case, entries, phrases):
    refining(slit(case, 1e-6, (12, 4, 4)), 1, **entries).refuses(
        "allenCahnFoam", "dynamicMeshDict", *phrases)


def test_the_refinement_of_an_earlier_mesh_is_refused(case):
    tube(case, 1).run("setPhaseField")
    write_mesh(case.path / "constant/polyMesh", np.ones((24, 4, 4), bool),
               np.array((60, 8, 8)) * CELL, ("patch", "wall", "wall"))
    case.refuses("setPhaseField", "0/polyMesh", "has not been made from")


def test_a_full_mesh_is_refused(case):
    refining(slit(case, 1e-6, (12, 4, 4)), 1, maxCells=100).refuses("allenCahnFoam", "'maxCells'")
