"""twoScaleDarcyFoam's tables of kr, and its rates in time, with one pressure and with two."""
import numpy as np
import pytest

from support.cores import OPEN_FACE, SOLVER, constant_field, core, steps
from support.darcy import PROPERTIES, TABLE, assert_balanced, history, write_table
from support.flow import fixed

S = np.linspace(0.2, 0.8, 13)
WATER, OIL = 0.4 * ((S - 0.2) / 0.6) ** 2, 0.9 * ((0.8 - S) / 0.6) ** 2
BOTH = pytest.mark.parametrize("capillary", [False, True], ids=["one pressure", "two"])


def flood(case, rate, capillary=False, end=4000, outlet=0, **inlet):
    """The core's pores hold 5e-5 m^3."""
    curves = dict(saturation=S, krw=WATER, kro=OIL, **dict(Pc=1e5 * (0.8 - S)) if capillary else {})
    core(case, (50, 1), (0.1, 1), end, curves, deltaT=100)
    case.write("system/fvSolution", dict(solvers=dict(p=dict(solver="PCG", preconditioner="DIC"))))
    case.set_field("S", 0.2, left=fixed(1), right=OPEN_FACE)
    return case.set_field("p", outlet, right=fixed(outlet),
                          left=dict(type="fixedRate", rate=rate, **inlet))


def test_kr_swof_and_mobilities_give_the_same_flood(new_case):
    results = []
    for name in ("kr", "swof", "mobilities"):
        case = flood(new_case(name), 3e-9)
        if name == "swof":
            np.savetxt(case.path / TABLE, np.transpose([S, WATER, OIL, 0.1 / S]), header="SWOF",
                       footer="/", comments="")
        if name == "mobilities":
            write_table(case, S, K1_xx=WATER * 1e-13 / 0.25e-3, K2_xx=OIL * 1e-13 / 0.25 / 5e-3)
            case.refuses(SOLVER, "'permeability' and 'mu' cannot act")
            case.write(PROPERTIES, dict(closure="table", file=f'"{TABLE}"', porosity=0.25))
        case.edit(PROPERTIES, capillarity=False).run(SOLVER)
        results.append(np.append(case.field("S"), history(case)["pressureDrop"] / 1e5))
    assert np.ptp(results, axis=0).max() < 1e-4
    assert history(case)["volumeIn1"][-1] == pytest.approx(1.2e-5)
    assert history(case)["pressureDrop"][0] == pytest.approx(3e-9 / 2e-3 * 0.1 * 5e-3 / 0.9e-13)

    # A field of the same permeability takes the implicit solver, whose front is less sharp.
    case = constant_field(flood(new_case("field"), 3e-9), "K", np.full(50, 1e-13))
    assert "Newton" in case.run(SOLVER)
    assert np.abs(case.field("S") - results[0][:50]).mean() < 0.012


@BOTH
@pytest.mark.parametrize("rate, fraction, volumes", [
    (steps((0, 2500, 2510), (0, 1e-7, 0)), 0.3, (3e-7, 7e-7)),
    ("table ((0 0) (1000 0) (3000 4e-9) (3001 0))", "table ((1000 0) (3000 1) (3001 1))",
     (8e-6 / 3 + 2e-9, 4e-6 / 3)),
    ("{ type square; frequency 1e-3; markSpace 0.25; amplitude 1; scale 1e-9; level 1e-9; }", 1,
     (1.6e-6, 0)),
    ("{ type sine; frequency 1.125e-3; amplitude 1; scale 1e-9; level 1e-9; }", 1,
     (4e-6 + 1e-6 / 1.125 / np.pi, 0))], ids=["pulse", "ramps", "square", "sine"])
def test_rates_are_integrated(case, capillary, rate, fraction, volumes):
    flood(case, rate, capillary, fraction1=fraction)
    (case.path / "0/p").write_text((case.path / "0/p").read_text().replace("};", "}"))
    case.run(SOLVER)
    assert_balanced(case)
    rows = history(case)
    assert (rows["volumeIn1"][-1], rows["volumeIn2"][-1]) == pytest.approx(volumes, rel=1e-6,
                                                                           abs=1e-14)
    assert "2500" not in rate or np.abs(rows["time"] - 2500).min() < 1e-6


@BOTH
@pytest.mark.parametrize("outlet", [0, 1e7])
def test_a_shut_in_runs_and_redistributes(case, capillary, outlet):
    flood(case, steps((0, 1000), (5e-9, 0)), capillary, 2e5, outlet)
    case.edit("system/controlDict", maxDeltaT=4000).run(SOLVER)
    assert_balanced(case)
    assert case.field("S").mean() == pytest.approx(0.3, abs=1e-6)
    assert np.ptp(case.field("S")) < 1e-3 if capillary else np.ptp(case.field("S")) > 0.3


def test_what_has_no_effect_is_named(case):
    flood(case, 1e-9, True).edit(PROPERTIES, fluid1=dict(mu=1e-3, rho=1000), drift=False)
    log = case.edit("system/controlDict", maxCo=1).run(SOLVER)
    for name in ("rho", "drift", "maxCo", "solvers"):
        assert f"'{name}' has no effect" in log
    assert "Picture" in case.run("relPermReport")
    profiles = case.table("saturationProfiles/0/history.csv")
    assert profiles["saturation"][profiles["time"] == 4000] == pytest.approx(case.field("S"))
