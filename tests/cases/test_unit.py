"""Runs the C++ unit tests, alone and under MPI."""
import pytest

from support.meshes import grid


@pytest.mark.parametrize("ranks", [1, 3])
def test_unit_tests(case, ranks):
    # Two channels along x, and a closed pore across the cyclic sides
    x, y = grid(24, 24)
    channels = (abs(y - 0.25) < 0.125) | (abs(y - 0.625) < 0.04)
    case.mesh(channels | ((abs(x - 0.5) > 0.25) & (abs(y - 0.875) < 0.04)))
    if ranks > 1:
        # A stock tool cannot load a sanitized library.
        case.control(libs="()").decompose(ranks)
    assert case.run("twoScaleUnitTests", ranks=ranks).count("All tests passed") == ranks
