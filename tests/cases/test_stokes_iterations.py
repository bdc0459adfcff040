"""The preconditioner's strength, as counts of iterations."""
import re

import numpy as np
import pytest

from support.meshes import grains, grid, obstacle, periodic_distance


def iterations(case, ranks=1):
    case.solve(ranks)
    return [int(count) for count in re.findall(r"converged in (\d+)", case.log)]


def test_refinement_at_most_doubles_them(new_case):
    (coarse,), (fine,) = (iterations(new_case(str(n)).mesh(obstacle(n))) for n in (50, 400))
    assert fine <= 2 * coarse


@pytest.mark.parametrize("pore, width", [
    (obstacle(120), 0.04), (periodic_distance(grid(32, 32, 32), (0.5,) * 3) > 0.37, 0.12)],
    ids=["2d", "3d"])
def test_a_contrast_of_100_at_most_triples_them(case, pore, width):
    case.mesh(pore).fluids(mu=(100, 1), width=width)
    case.set_shapes(dict(type="sphere", centre=(0, 0, 0), radius=0.45))
    alike = case.copy("alike").fluids(mu=(1, 1), width=width)
    assert iterations(case)[-1] <= 3 * iterations(alike)[-1]


@pytest.mark.parametrize("sides", ["cyclic", "symmetryPlane"])
def test_neither_ranks_nor_grading_double_them(new_case, sides):
    pore = grains((24,) * 3, 4, 0.35, 2)
    plain = new_case("plain").mesh(pore, sides=(sides,) * 3)
    graded = new_case("graded").mesh(pore, sides=(sides,) * 3,
                                     warp=lambda p: p + 0.08 * np.sin(2 * np.pi * p))
    assert max(iterations(plain, 3) + iterations(graded)) < 2 * iterations(plain)[0]
