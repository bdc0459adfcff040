"""setPhaseField's shapes, with one from a user's library."""
import numpy as np
import pytest

from support.case import profile
from support.meshes import obstacle, periodic_distance

WIDTH = 0.15


@pytest.fixture
def box(case):
    return case.mesh(np.ones((24, 24, 24), bool), sides=("cyclic", "cyclic", "wall")) \
        .fluids(width=WIDTH)


def distance(case, centre, axes=(0, 1, 2)):
    offset = case.centres - centre
    offset[:, :2] = (offset[:, :2] + 0.5) % 1 - 0.5
    return np.linalg.norm(offset[:, axes], axis=1)


def test_shapes_have_their_exact_profiles(box):
    x, y, z = box.centres.T
    ball = dict(type="sphere", centre=(0.9, 0, 0.1), radius=0.3)
    inside = distance(box, ball["centre"]) - 0.3
    slab = dict(type="slab", centre=(0, 0.9, 0), normal=(0, 2, 0), thickness=0.4)
    layer = periodic_distance([y], [0.9]) - 0.2
    for shapes, options, expected in [
        ([ball], {}, inside),
        ([ball], dict(steepness=5), 1.25 * inside),
        ([dict(ball, type="disc")], {}, distance(box, ball["centre"], (0, 1)) - 0.3),
        ([ball, slab], {}, np.minimum(inside, layer)),
        ([ball, slab], dict(invert=True), -np.minimum(inside, layer)),
        ([dict(ball, invert=True), slab], {}, np.minimum(-inside, layer)),
        ([dict(type="halfSpace", point=(0, 0, 0.3), normal=(0, 0, -1))], {}, 0.3 - z),
        ([dict(type="halfSpace", point=(0.4, 0, 0), normal=(1, 0, 0))], {},
         periodic_distance([x], [0.2]) - 0.2),
    ]:
        found = box.set_shapes(*shapes, **options).field("alpha")
        assert found == pytest.approx(profile(expected, WIDTH), abs=1e-12)


@pytest.mark.parametrize("saturation", [0, 0.05, 0.5, 0.99, 1])
def test_target_saturation(case, saturation):
    case.mesh(obstacle(40)).fluids(width=0.1)
    case.set_shapes(dict(type="disc", centre=(0, 0, 0)), saturation=saturation)
    assert case.field("alpha").mean() == pytest.approx(saturation, abs=1e-10)


def test_wall_conditions_survive_and_ranks_agree(box):
    box.set_field("alpha", 0, walls=dict(type="phaseFieldContactAngle", theta0=40))
    box.decompose(2).set_shapes(dict(type="sphere", centre=(0, 0, 0)), saturation=0.3)
    serial = box.field("alpha")
    box.run("setPhaseField", ranks=2)
    box.run("reconstructPar", "-withZero")
    assert box.field("alpha") == pytest.approx(serial, abs=1e-9)
    assert b"theta0          40;" in (box.path / "0/alpha").read_bytes()


def test_bad_input(box):
    box.set_shapes(dict(type="sphere", centre=(0, 0, 0), radius=0.2))
    before = box.field("alpha")
    box.refuses("setPhaseField -saturation 1.5", "'saturation'", "[0, 1]")
    box.refuses("setPhaseField -saturation 1e-9", "distribution's reach")
    box.edit("system/setPhaseFieldDict", type="sphear")
    box.refuses("setPhaseField", "setPhaseFieldDict", "Did you mean 'sphere'")
    assert np.array_equal(box.field("alpha"), before)


def test_a_library_adds_a_shape(box, user_library):
    ring = dict(type="ring", centre=(0.9, 0, 0.5), radius=0.3, thickness=0.2)
    box.write("system/setPhaseFieldDict", dict(shapes=dict(film=ring)))
    box.refuses("setPhaseField", "'ring'", "disc, ellipsoid, halfSpace, slab, sphere, union")
    box.control(libs=user_library).run("setPhaseField")
    assert box.field("alpha") == pytest.approx(
        profile(abs(distance(box, ring["centre"]) - 0.3) - 0.1, WIDTH), abs=1e-12)
