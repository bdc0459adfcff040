"""Unresolved porosity, by Brinkman's term."""
import numpy as np
import pytest

from support.scans import VOXEL, beside, image_case, rock, scan_flags, solve, spanning

FINE, POROSITY = 3, 0.25


def unresolved(permeability):
    """The flags for a permeability in voxel^2."""
    return ["-unresolved", f"({FINE} {POROSITY} {permeability * VOXEL ** 2})"]


def layered(gap, layer, permeability):
    """The mean velocity along open and unresolved layers, by Stokes and Brinkman."""
    depth = np.sqrt(permeability)
    slip = gap / 2 * depth / np.tanh(layer / 2 / depth)
    return (gap ** 3 / 12 + (gap + layer) * permeability + gap * (slip + permeability)) / (
        gap + layer)


@pytest.mark.parametrize("permeability", [1e-7, 1e-4, 0.05, 4])
@pytest.mark.parametrize("boundary, ranks", [("periodic", 1), ("mirror", 2)])
def test_layers_in_series_and_in_parallel(case, permeability, boundary, ranks):
    labels = np.zeros((40, 6, 6), int)
    labels[12:28] = FINE
    result = solve(image_case(case, labels, boundary, flags=["-noMesh", *unresolved(permeability)]),
                   ranks=ranks)
    found = np.diag(result["permeability"]) / VOXEL ** 2
    print(found / (permeability * 40 / 16, *[layered(24, 16, permeability)] * 2) - 1)
    assert result["porosity"] == pytest.approx((24 + 16 * POROSITY) / 40)
    assert found[0] == pytest.approx(permeability * 40 / 16, rel=2e-4, abs=0)
    assert found[1:] == pytest.approx(layered(24, 16, permeability), rel=0.01)


@pytest.mark.full
@pytest.mark.parametrize("model", ["pinned", pytest.param("noSlip", marks=pytest.mark.full)])
def test_it_stays_full_of_water_and_conducts_it(case, model):
    pore = spanning(rock((36,) * 3, 0.3, 1))
    labels = np.where(pore, 0, np.where(rock((36,) * 3, 0.6, 1), FINE, 1))
    flags = ["-states", 4, "-interfaceModel", model]
    tables = []
    for name, permeability in (("tight", 1e-7), ("loose", 1e-2)):
        other = beside(case, name)
        log = other.run("scanToRelPerm", *scan_flags(other, labels), *flags,
                        *unresolved(permeability))
        tables.append(other.table("relPerm/relPerm.csv"))
    tight, loose = tables
    connate = 1 - pore.mean() / loose["porosity"][0]
    assert loose["porosity"][0] == pytest.approx(pore.mean() + POROSITY * np.mean(labels == FINE),
                                                 abs=0.005)
    assert "It stops there" in log and loose["saturation"][3] == pytest.approx(connate, abs=2e-4)
    assert loose["kr1_xx"][3] - loose["cornerKr"][3] > 0.01 > tight["kr1_xx"][3]

    # If it is tight it is a solid to the flow.
    case.run("scanToRelPerm", *scan_flags(case, pore), *flags, "-initialSaturation", 1e-4)
    solid = case.table("relPerm/relPerm.csv")
    assert tight["permeability_xx"] == pytest.approx(solid["permeability_xx"], rel=4e-3, abs=0)
    for name in ("kr1_xx", "kr2_xx"):
        assert tight[name] == pytest.approx(solid[name], abs=0.01)


def test_bad_input(case):
    labels = np.zeros((20, 8, 8), int)
    labels[:, 0], labels[8:12] = 1, FINE
    words = " ".join(map(str, scan_flags(case, labels)))
    for flags, phrases in (("(5 0.2 1e-15)", ("-unresolved label 5",)),
                           ("(0 0.2 1e-15)", ("label of its own",)),
                           ("(3 20 1e-15)", ("porosity",)), ("(3 0.2 5)", ("m^2",))):
        case.refuses(f"voxelToFoam {words} -noMesh -unresolved '{flags}'", *phrases)
    case.refuses(f"voxelToFoam {words} -unresolved '(3 0.2 1e-15)'", "-noMesh")
    case.refuses(f"scanToRelPerm {words} -unresolved '(3 0.25 1e-15)' -initialSaturation 0.3",
                 "-initialSaturation 0.3", "reaches only a saturation of 0.5334")
