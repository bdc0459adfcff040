"""twoScaleDarcyFoam with the cell problems as its closure."""
import numpy as np
import pytest

from support.case import Case, profile
from support.darcy import PROPERTIES, assert_balanced, darcy_case, flood, history
from support.flow import angle, fixed, flow_case
from support.meshes import grid, obstacle, periodic_distance

SOLVER = "twoScaleDarcyFoam"
DISC = dict(shapes=dict(drop=dict(type="disc", centre=(0, 0, 0))))


def with_pore_cell(case, mode, sigma=1e-3, **settings):
    pore = Case(case.path / "pore").mesh(obstacle(40))
    pore.fluids(mu=(0.5, 1), sigma=sigma, width=0.08, mobility=0.1)
    pore.write("system/setPhaseFieldDict", DISC).set_field("alpha", 0, walls=angle(130))
    case.write(PROPERTIES, dict(closure="cellProblems", poreCase='"<case>/pore"',
                                porosity=0.5, phaseProblem=mode, **settings))
    return pore


def test_a_prescribed_shape_agrees_with_its_table(case):
    pore = with_pore_cell(flood(case, 50, 0.9), dict(mode="none"))
    pore.write("system/relPermSweepDict", {
        "variable": "saturation", "from": 0, "to": 1, "states": 41}).run("relPermSweep")
    table = case.copy("table").edit(
        PROPERTIES, closure="table", file='"pore/postProcessing/relPerm/relPerm.csv"')
    for one in (case, table):
        one.run(SOLVER)
    assert_balanced(case)
    print("largest difference in S", np.abs(case.field("S") - table.field("S")).max())
    assert case.field("S") == pytest.approx(table.field("S"), abs=0.002)
    for name in ("recovery", "pressureRange"):
        assert history(case)[name] == pytest.approx(history(table)[name], rel=0.001)
    assert history(case)["cellSolves"][-1] <= 51


@pytest.fixture
def there_and_back(case):
    flood(case, 12, 1.6, deltaT=0.02, writeInterval=0.8)
    with_pore_cell(case, dict(mode="equilibrium"), saturationTolerance=0.1)
    case.set_field("S", 0.2, **{
        name: dict(type="inletOutlet", inletValue=f"uniform {value}", value="uniform 0.2")
        for name, value in (("left", 0.9), ("right", 0.2))})
    return case.edit("0/p", rate="table ((0 0.04) (0.795 0.04) (0.796 -0.04))")


@pytest.mark.full
def test_history_ranks_and_restart(there_and_back):
    case = there_and_back
    parallel, broken = case.copy("parallel").decompose(2), case.copy("broken")
    case.run(SOLVER)
    assert_balanced(case)
    parallel.run(SOLVER, ranks=2)
    parallel.run("reconstructPar")
    # The restart also changes the number of ranks.
    broken.edit("system/controlDict", endTime=0.8).run(SOLVER)
    broken.edit("system/controlDict", endTime=1.6).decompose(2).run(SOLVER, ranks=2)
    broken.run("reconstructPar")
    for other in (parallel, broken):
        assert other.field("S") == pytest.approx(case.field("S"), abs=1e-9)
        assert other.field("p") == pytest.approx(case.field("p"), rel=1e-8)

    case.run(SOLVER, "-time", 0.8, "-poreState", "(0.3 0.5 0)")
    pore = Case(case.path / "poreStates/at_0.3_0.5_0")
    assert pore.field("alpha").mean() == pytest.approx(case.field("S", "0.8")[3], abs=1e-8)
    case.edit(PROPERTIES, saturationTolerance=0.05).refuses(SOLVER, "saturationTolerance")


def test_history_matters(new_case):
    """Two cells reach the same saturation from above and from below."""
    mobilities = []
    for start, fraction in ((0.3, 1), (0.9, 0)):
        case = darcy_case(new_case(str(start)), (2, 1), 0.3, deltaT=0.01)
        with_pore_cell(case, dict(mode="equilibrium"), sigma=1e-6, saturationTolerance=0.1)
        case.edit("pore/constant/transportProperties", mu=0.1)
        case.set_field("S", start, left=fixed(fraction))
        case.set_field("p", 0, right=fixed(0), left=dict(type="fixedRate", rate=1))
        case.run(SOLVER)
        rows = history(case)
        order = np.argsort(rows["saturation"])
        mobilities.append(np.interp(0.6, rows["saturation"][order],
                                    1 / rows["pressureRange"][order]))
    assert abs(mobilities[0] / mobilities[1] - 1) > 0.05


def test_coupled_cells_feel_the_pressure_gradient(case):
    """A uniform state must carry the flux of its own coupled cell problem."""
    darcy_case(case, (3, 1), 1e-3, deltaT=5e-4).set_field("S", 0.2)
    case.set_field("p", 0, left=fixed(1), right=fixed(0))
    pore = with_pore_cell(case, dict(mode="coupled", time=300), sigma=0.3,
                          saturationTolerance=0.1)
    # A bridge between two grains, which the flow bends but does not move
    pore.set_field("alpha", 0, walls=angle(60)).set_shapes(
        dict(type="slab", centre=(0.5, 0, 0), normal=(1, 0, 0), thickness=0.3))
    pore.edit("constant/transportProperties", mobility=0.02)
    case.run(SOLVER)
    pore.run("setPhaseField", "-saturation", 0.2)
    pore.write("system/cellPhaseDict", dict(mode="coupled", pressureGradient=(-1, 0, 0)))
    result = pore.solve(application="cellPhaseFoam")
    assert result["steady"] and abs(result["M2"][0]) > 0.1 * result["K2"][0, 0]
    assert case.field("U")[1, 0] == pytest.approx(
        0.5 * (result["darcyVelocity1"] + result["darcyVelocity2"])[0] / result["porosity"],
        rel=0.001)


def test_homogenisation(new_case):
    n, width = 40, 0.1
    pore = np.roll(obstacle(n), 31, 0)
    alpha = profile(periodic_distance(grid(n, n), (0.4, 0)) - 0.2, width)
    fluids = dict(mu=(4, 1), rho=(1e-6, 1e-6), sigma=0, width=width, frozenAlpha=True)
    cell = new_case("cell").mesh(pore).fluids(**fluids).set_field("alpha", alpha[pore])
    tensors = cell.solve()

    darcy = darcy_case(new_case("darcy"), (4, 1), 1e-9, porosity=tensors["porosity"])
    (darcy.path / "constant/relPerm.csv").write_text("saturation,K1_xx,K2_xx\n" + "".join(
        f"{s},{tensors['K1'][0, 0]},{tensors['K2'][0, 0]}\n" for s in (0, 1)))
    darcy.set_field("S", tensors["saturation"])
    darcy.set_field("p", 0, left=fixed(1), right=fixed(0)).run(SOLVER)

    errors = []
    for count in (4, 8, 16):
        strip = np.tile(pore, (count, 1))
        case = flow_case(new_case(str(count)), strip, 4, 1, size=(count, 1),
                         sides=("patch", "cyclic"))
        case.fluids(**fluids).set_field("alpha", np.tile(alpha, (count, 1))[strip])
        case.set_field("U", (0, 0, 0), **dict.fromkeys(
            ("left", "right"), dict(type="zeroGradient")))
        case.set_field("p_rgh", 0, left=fixed(count), right=fixed(0)).run("allenCahnFoam")
        flux = case.field("U")[:, 0].mean() * pore.mean()
        errors.append(flux / darcy.field("U")[0, 0] - 1)
    print("errors", errors)
    assert np.all(np.divide(errors[:-1], errors[1:]) > 1.5) and abs(errors[-1]) < 0.01
