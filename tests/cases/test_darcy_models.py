"""The keyword flowModel, and what twoScaleDarcyFoam's two models have in common."""
import numpy as np
import pytest

from support.cores import G, SOLVER, constant_field, core, loop_curves
from support.darcy import PROPERTIES, assert_balanced, history
from support.exact import buckley_leverett
from support.flow import fixed

S = np.linspace(0, 1, 101)
COREY = dict(saturation=S, krw=S ** 2, kro=(1 - S) ** 2)
MODELS = ("onePressure", "twoPressures")


@pytest.mark.parametrize("model, bound", [(None, 0.004), (MODELS[0], 0.004), (MODELS[1], 0.016)])
def test_either_model_follows_buckley_and_leverett(case, model, bound):
    """The mean flow has unit speed."""
    core(case, (200, 1), (1, 1), 0.3, COREY, mu=(1e-3, 2e-3), deltaT=1e-4)
    case.edit(PROPERTIES, **dict(flowModel=model) if model else {}).set_field("S", 0)
    case.set_field("p", 0, right=fixed(0),
                   left=dict(type="fixedRate", rate=0.25 / 200, fraction1=1))
    assert ("Newton" in case.run(SOLVER)) == (model == "twoPressures")
    assert_balanced(case)
    exact = buckley_leverett(lambda s: 2 * s ** 2 / (2 * s ** 2 + (1 - s) ** 2),
                             case.centres[:, 0] / 0.3)
    error = np.abs(case.field("S") - exact).mean()
    print("mean error", error)
    assert error < bound


def test_both_models_have_one_transmissibility(new_case):
    """At a uniform saturation they solve one equation, cross terms included."""
    def skew(points):
        x, y, _ = points.T
        return points + np.outer(0.08 * np.sin(np.pi * x) * np.sin(2 * np.pi * y), (1, 0.8, 0))

    found = []
    for model in MODELS:
        case = core(new_case(model), (8, 8), (1, 1), 1e-3, COREY, warp=skew,
                    permeability=(3e-13, 1e-13, 0, 2e-13, 0, 1e-13))
        case.write("system/fvSolution", dict(darcy=dict(tolerance=1e-10)))
        case.edit(PROPERTIES, flowModel=model).set_field("S", 0.5)
        case.set_field("p", 0, right=fixed(0), left=dict(type="fixedRate", rate=1e-7)).run(SOLVER)
        found.append((case.field("p"), case.field("U1"), history(case)["rateOut1"][-1]))
    for one, two in zip(*found):
        assert np.abs(one - two).max() < 1e-7 * np.abs(one).max()


def test_a_model_that_cannot_serve_is_refused(case):
    def refuses(one, *phrases):
        one.refuses(SOLVER, "twoScaleProperties", "'flowModel'", *phrases)

    core(case, (4, 1), (1, 1), 1, loop_curves()).set_field("S", 0.5)
    refuses(case.edit(PROPERTIES, flowModel="twoPressure"), "twoPressures")
    refuses(case.edit(PROPERTIES, flowModel="onePressure"), "'capillarity'", "choose twoPressures")
    refuses(case.edit(PROPERTIES, capillarity=False), "hysteresis", "'branch'")
    case.edit(PROPERTIES, branch=1)
    refuses(constant_field(case.copy("field"), "K", np.full(4, 1e-13)), "constant/K")
    refuses(case.copy("spun").edit(PROPERTIES, centrifuge=dict(rpm=1)), "'centrifuge'")
    refuses(case.copy("heavy").write("constant/g", dict(value=(0, -G, 0))), "constant/g")
    refuses(case.copy("cells").edit(PROPERTIES, flowModel="twoPressures", closure="cellProblems"),
            "cellProblems", "Choose onePressure")
    assert "Newton" not in case.run(SOLVER)
