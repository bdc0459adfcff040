"""With the defaults, a surface gives its right permeability, or a refusal that says what to
give."""
import json
import re

import numpy as np
import pytest

from support.ducts import flow_in_rectangle
from support.scans import beside, image_case, rock, solve
from support.surfaces import balls, brick, closed, fibre_mat, hull, write_stl

QUICK = "-noRender -states 2 -drainageOnly"
CHIP = np.vstack([brick((0, y, 0), (60, y + 80, 40)) for y in (10, 110, 210)])
OF_CHIP = "-scale 1um -inside pore -box '(0 0 0 60 300 40)'"


def command(case, triangles, flags):
    case.path.mkdir(parents=True, exist_ok=True)
    write_stl(case.path.parent / "a.stl", triangles)
    return f"meshToRelPerm ../a.stl {flags} {QUICK}"


def assert_gives(case, triangles, flags, porosity, permeability):
    case.log = case.run("bash", "-c", command(case, triangles, flags))
    table = case.table("relPerm/relPerm.csv")
    print(re.findall("The surface has been.*", case.log),
          table["permeability_xx"][0] / permeability)
    assert table["porosity"][0] == pytest.approx(porosity, rel=0.015)
    assert table["permeability_xx"][0] == pytest.approx(permeability, rel=0.05, abs=0)
    assert json.loads((case.path / "constant/surfaceCheck.json").read_text())["passed"]


def test_a_chip_is_asked_for_its_floor_and_lid(new_case):
    case = new_case("it's")
    case.refuses(command(case, CHIP, OF_CHIP), "floor and a lid", "(periodic periodic wall)")
    case.refuses(command(case, CHIP, OF_CHIP.replace("1um", "1") + " -boundary mirror"),
                 "-scale 1", "1um")
    assert_gives(case, CHIP, OF_CHIP + " -depth 40um -np 1", 0.8,
                 flow_in_rectangle(80, 40) / 4000 * 1e-12)


@pytest.mark.full
@pytest.mark.parametrize("kinds", ["periodic periodic wall", "mirror periodic wall"])
def test_floor_and_lid(case, kinds):
    assert_gives(case, CHIP, f"{OF_CHIP} -boundary '({kinds})'", 0.8,
                 flow_in_rectangle(80, 40) / 4000 * 1e-12)


@pytest.mark.full
def test_thin_walls_keep_all_channels(case):
    places, wall = np.array((0.09, 0.427, 0.71)), 0.01
    walls = [np.roll(brick((-1, at - wall / 2, -1), (2, at + wall / 2, 2)), turn, -1)
             for at in places for turn in (0, 1)]
    gaps = np.diff(places, append=places[0] + 1) - wall
    assert_gives(case, np.vstack(walls), "-scale 1mm -box '(0 0 0 0.125 1 1)'", gaps.sum() ** 2,
                 1e-6 * sum(flow_in_rectangle(a, b) for a in gaps for b in gaps))


@pytest.mark.full
def test_thin_fibres(case):
    ring = 0.01 * np.exp(2j * np.pi * np.arange(48) / 48)
    fibres = [hull([(0.07 + i / 5 + at.real, 0.11 + j / 5 + at.imag, z)
                    for at in ring for z in (-1, 1)]) for i, j in np.ndindex(5, 5)]
    solid = np.pi * 0.05 ** 2
    # Sangani and Acrivos (1982)
    assert_gives(case, np.vstack(fibres), "-scale 1mm -box '(0 0 0 1 1 0.08)'", 1 - solid,
                 4e-8 / (8 * np.pi) * (-np.log(solid) - 1.476 + 2 * solid))


@pytest.mark.full
def test_touching_spheres(case):
    basis, radius = np.array([(0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)]) / 2, 2 ** 0.5 / 4
    grains = [np.append(at + shift + (0.13, 0.21, 0.07), radius)
              for shift in np.ndindex(2, 2, 2) for at in basis]
    # Zick and Homsy (1982) give a drag of 435 times Stokes's.
    assert_gives(case, balls(grains), "-scale 100um -box '(0 0 0 2 2 2)'", 0.2595,
                 1e-8 / (24 * np.pi * radius * 435))
    assert "solved as voxels" in case.log
    permeability = case.table("relPerm/relPerm.csv")["permeability_xx"]
    assert "2 of 2 states are done" in case.run("meshToRelPerm", *QUICK.split())
    case.run("./Allclean")
    case.run("./Allrun")
    assert case.table("relPerm/relPerm.csv")["permeability_xx"] == pytest.approx(permeability, 2e-3)


def test_the_skin_of_voxels_is_solved_as_those(case):
    pore = rock((24, 24, 24), 0.3, 3)
    voxels = solve(image_case(beside(case, "voxels"), pore))
    assert_gives(case, closed(~pore), "-scale 2um -np 1 -directions x", voxels["porosity"],
                 voxels["permeability"][0, 0])
    assert "those very voxels" in case.log


@pytest.mark.full
def test_too_few_cells_are_refused_with_a_figure_that_passes(case):
    flags = "-scale 1mm -box '(0 0 0 1 1 1)' -directions x -cells "
    sphere = balls([np.array((0.5, 0.5, 0.5, 0.55))])
    log = case.refuses(command(case, sphere, flags + "14"), "-cells 14 is too few", "which passes")
    assert not (case.path / "constant/polyMesh").exists()
    case.run("bash", "-c", command(case, sphere, flags + re.search(r"Give -cells (\d+)", log)[1]))


@pytest.mark.full
def test_a_coarse_mesh_of_carbon_paper_is_refused(case):
    case.refuses(command(case, fibre_mat(3, 60), "-scale 1um -box '(37.5 37.5 20 112.5 112.5 60)' "
                         "-cells 24"), "too few", "leave it out")


def test_each_axis_of_an_image_has_its_own_kind_of_side(case):
    pore = rock((20, 16, 12), 0.6, 1)
    mixed = solve(image_case(case, pore, "(periodic mirror wall)"))
    whole = np.pad(np.concatenate([pore, pore[:, ::-1]], 1), ((0, 0), (0, 0), (0, 4)))
    unfolded = solve(image_case(case, whole, "periodic"))
    assert mixed["porosity"] == pytest.approx(unfolded["porosity"] * 16 / 12)
    assert np.diag(mixed["permeability"]) == pytest.approx(
        np.diag(unfolded["permeability"]) * 16 / 12, rel=1e-3, abs=0)
