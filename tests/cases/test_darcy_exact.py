"""twoScaleDarcyFoam with tables, against exact solutions."""
import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from support.case import foam_text
from support.darcy import (PROPERTIES, S, assert_balanced, darcy_case, flood, history,
                           tensor_columns, write_table)
from support.exact import buckley_leverett
from support.flow import fixed
from support.meshes import obstacle


def face_values(values):
    return dict(type="fixedValue", value="nonuniform List<scalar> " + foam_text(values))


def check_buckley_leverett(new_case, columns):
    def mobility(name):
        return PchipInterpolator(columns["saturation"], columns[name])

    def fractional_flow(s):
        moving = mobility("K1_xx")(s)
        total = moving + mobility("K2_xx")(s)
        drift = mobility("M1_x")(s) + mobility("M2_x")(s)
        return moving / total * (1 + drift) - mobility("M1_x")(s)

    errors = []
    for cells in (100, 200, 400):
        case = write_table(flood(new_case(str(cells)), cells, 0.3), **columns)
        case.run("twoScaleDarcyFoam")
        assert_balanced(case)
        x, found = case.centres[:, 0], case.field("S")
        exact = buckley_leverett(fractional_flow, x / 0.3)
        errors.append(np.abs(found - exact).mean())
    assert np.all(np.divide(errors[:-1], errors[1:]) > 1.45)

    fine = np.linspace(0, 1, 2001)
    exact = buckley_leverett(fractional_flow, fine / 0.3)
    front = np.flatnonzero(exact)[-1]
    # Half of the shock's height, or the middle of a wave that has none
    level = exact[front] / 2 if exact[front] > 0.05 else 0.5
    place, expected = np.interp(-level, -found, x), np.interp(-level, -exact, fine)
    print(f"front at S = {level:.2f} off by {place / expected - 1:.2%}")
    assert place == pytest.approx(expected, rel=0.02)
    print("mean errors", errors)


@pytest.mark.parametrize("drift", [0, 3])
def test_buckley_leverett(new_case, drift):
    # With the drift the flux falls below zero before it rises.
    check_buckley_leverett(new_case, dict(
        saturation=S, K1_xx=2 * S ** 2, K2_xx=(1 - S) ** 2,
        M1_x=drift * S * (1 - S) ** 3, M2_x=0 * S))


def test_buckley_leverett_with_the_papers_curve(case, new_case):
    case.mesh(obstacle(80)).fluids(mu=(2, 1)).write("system/relPermSweepDict", {
        "variable": "saturation", "from": 0, "to": 1, "states": 21, "distribution": dict(
            shapes=dict(drop=dict(type="disc", centre=(0, 0, 0))))}).run("relPermSweep")
    table = case.table("relPerm/relPerm.csv")
    assert table["kr1_xx"].max() > 1.02
    check_buckley_leverett(new_case, {
        name: table[name] for name in ("saturation", "K1_xx", "K2_xx", "M1_x", "M2_x")})


@pytest.mark.parametrize("shear", [0, 0.3])
def test_rotated_tensor_converges_at_second_order(new_case, shear):
    turn = np.array([[np.cos(0.5), -np.sin(0.5)], [np.sin(0.5), np.cos(0.5)]])

    def pressure(points):
        x, y = (points[:, :2] @ turn / (10 ** 0.5, 1)).T
        return np.exp(3 * x) * np.cos(3 * y)

    def warp(points):
        return points + np.outer(shear * points[:, 1] ** 2, (1, 0, 0))

    errors = []
    for n in (16, 32, 64):
        case = darcy_case(new_case(str(n)), (n, n), 1e-6, ("patch", "patch"), warp=warp)
        # A uniform antisymmetric part turns the flux, and leaves the pressure.
        write_table(case, **tensor_columns(np.array([[10, 0.5], [-0.5, 1]])))
        case.edit(PROPERTIES, angle=np.degrees(0.5))
        t, zero = np.linspace(0, 1, n + 1), np.zeros(n + 1)
        edges = dict(left=(zero, t), right=(zero + 1, t), bottom=(t, zero),
                     top=(t, zero + 1))
        corners = {name: warp(np.column_stack([*edge, zero]))
                   for name, edge in edges.items()}
        case.set_field("p", 0, **{name: face_values(pressure((p[1:] + p[:-1]) / 2))
                                  for name, p in corners.items()})
        case.run("twoScaleDarcyFoam")
        errors.append(np.sqrt(np.mean((case.field("p") - pressure(case.centres)) ** 2)))
    print("orders", np.log2(np.divide(errors[:-1], errors[1:])))
    assert np.all(np.log2(np.divide(errors[:-1], errors[1:])) > 1.85)


def test_unsymmetric_tensor_in_3d(case):
    tensor = np.array([[3, 0.7, -0.2], [0.1, 2, 0.5], [0.4, -0.3, 1]]) * 1e-9
    darcy_case(case, (6, 4, 3), 1, ("patch", "cyclic", "cyclic"), size=(1e-2,) * 3)
    write_table(case, **tensor_columns(tensor)).set_field("S", 0.25)
    case.set_field("p", 0, left=fixed(100), right=fixed(0)).run("twoScaleDarcyFoam")
    for name, share in (("U1", 0.25), ("U2", 0.75)):
        assert case.field(name) / (0.5 * share * 1e4 * tensor[:, 0]) == pytest.approx(1)


@pytest.mark.parametrize("axis, mobility", [
    (0, 2 / (1 / 0.5 + 1 / 0.02)), (1, (0.5 + 0.02) / 2)], ids=["series", "parallel"])
def test_layers(case, axis, mobility):
    darcy_case(case, (8, 8), 1e-3)
    write_table(case, **tensor_columns(np.eye(2)))
    write_table(case, name="constant/tight.csv", **tensor_columns(np.diag([7, 0.1])))
    cells = np.flatnonzero(case.centres[:, axis] > 0.5)
    case.write("system/topoSetDict", dict(actions=(
        f"{{name cells; type cellSet; action new; source labelToCell; "
        f"value {foam_text(cells)};}}",
        "{name tight; type cellZoneSet; action new; source setToCellZone; set cells;}")))
    case.run("topoSet")
    case.edit(PROPERTIES, zones=dict(tight=dict(
        file='"<constant>/tight.csv"', porosity=0.2, angle=90)))
    case.set_field("p", 0, left=fixed(1), right=fixed(0)).run("twoScaleDarcyFoam")
    assert history(case)["rateOut2"][-1] * 8 == pytest.approx(mobility, rel=1e-9)


def drifting(case, sides, second):
    darcy_case(case, (20, 6), 0.5, sides).set_field("S", 0.4)
    return write_table(case, **tensor_columns(np.eye(2)), M1_x=-S, M1_y=0.5 * S,
                       M2_x=-second * (1 - S), M2_y=0.5 * second * (1 - S))


def test_uniform_drift_drives_its_flow(case):
    drifting(case, ("cyclic", "cyclic"), 3).run("twoScaleDarcyFoam")
    assert case.field("U1")[:, :2] / (0.5 * 0.4 * np.array([1, -0.5])) == pytest.approx(1)
    assert case.field("U2")[:, :2] / (0.5 * 1.8 * np.array([1, -0.5])) == pytest.approx(1)
    assert case.field("S") == pytest.approx(0.4, abs=1e-12)


def test_walls_hold_a_drift_back(new_case):
    even = drifting(new_case("even"), ("wall", "wall"), 1)
    even.run("twoScaleDarcyFoam")
    assert np.abs(even.field("U")).max() < 1e-10
    assert even.field("p") == pytest.approx((even.centres - 0.5) @ (1, -0.5, 0), abs=1e-9)

    parting = drifting(new_case("parting"), ("wall", "wall"), -1)
    parting.edit("system/controlDict", endTime=3).run("twoScaleDarcyFoam")
    assert_balanced(parting)
    assert parting.field("S").mean() == pytest.approx(0.4, abs=1e-12)
    assert np.ptp(parting.field("S")) > 0.99
