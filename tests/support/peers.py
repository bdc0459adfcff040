"""Stock OpenFOAM solvers, set up as well as we know how, for comparison."""
import re
import shutil

import numpy as np

# Small enough for inertia to play no part
FORCE = 1e-6


def simple_foam(case, relaxation, iterations, axis=0, monitor=False):
    """Turn a cell case into a SIMPLEC run with a body force along one axis.
    Patches of type 'patch' get zero pressure and free velocity."""
    for time in case.times():
        shutil.rmtree(case.path / time)
    shutil.rmtree(case.path / "postProcessing", ignore_errors=True)
    boundary = (case.path / "constant/polyMesh/boundary").read_bytes().decode()
    ends = re.findall(r"(\w+)\s*\{\s*type\s+patch;", boundary)
    case.set_field("U", (0, 0, 0)).set_field("p", 0, **{
        name: dict(type="fixedValue", value="uniform 0") for name in ends})
    case.edit("0/p", dimensions="[0 2 -2 0 0 0 0]")
    case.write("constant/transportProperties", dict(transportModel="Newtonian", nu=1))
    case.write("constant/turbulenceProperties", dict(simulationType="laminar"))
    case.write("constant/fvOptions", dict(push=dict(
        type="vectorSemiImplicitSource", selectionMode="all",
        volumeMode="specific",
        injectionRateSuSp=dict(U=(FORCE * np.eye(3)[axis], 0)))))
    case.write("system/fvSchemes", dict(
        ddtSchemes=dict(default="steadyState"),
        gradSchemes=dict(default="Gauss linear"),
        divSchemes=dict(default="Gauss linear"),
        laplacianSchemes=dict(default="Gauss linear orthogonal"),
        interpolationSchemes=dict(default="linear"),
        snGradSchemes=dict(default="orthogonal")))

    # With no absolute tolerance, a component that is at rest would take a thousand sweeps.
    loose = dict(tolerance=1e-12, relTol=0.1)
    case.write("system/fvSolution", dict(
        solvers=dict(
            p=dict(solver="GAMG", smoother="GaussSeidel", **loose),
            U=dict(solver="smoothSolver", smoother="symGaussSeidel", **loose)),
        SIMPLE=dict(consistent=True, pRefCell=0, pRefValue=0),
        relaxationFactors=dict(equations=dict(U=relaxation))))
    case.control(libs="()", endTime=iterations,
                 writeInterval=1 if monitor else iterations)
    return case


def inter_foam(case, fluids, sigma, gravity, predictor):
    """Turn an allenCahnFoam case at time 0 into interFoam's, with the usual
    settings of its laminar tutorials. Each fluid is a (rho, mu) pair."""
    alpha = np.clip(0.5 + 4 * (case.field("alpha", "0") - 0.5), 0, 1)
    case.set_field("alpha.one", alpha)
    if "walls" in (case.path / "0/p_rgh").read_text():
        case.set_field("p_rgh", 0, walls=dict(
            type="fixedFluxPressure", value="uniform 0"))
    case.write("constant/transportProperties", dict(
        phases="(one two)", sigma=sigma,
        **{name: dict(transportModel="Newtonian", nu=mu / rho, rho=rho)
           for name, (rho, mu) in zip(("one", "two"), fluids)}))
    case.write("constant/turbulenceProperties", dict(simulationType="laminar"))
    case.write("constant/g", dict(dimensions="[0 1 -2 0 0 0 0]", value=gravity),
               "uniformDimensionedVectorField")
    case.edit("system/fvSchemes", divSchemes={
        "default": "Gauss linear", "div(phi,alpha)": "Gauss vanLeer"})
    pressure = dict(solver="GAMG", smoother="DIC", tolerance=1e-7)
    return case.write("system/fvSolution", dict(
        solvers={
            '"alpha.one.*"': dict(nAlphaCorr=1, nAlphaSubCycles=1, cAlpha=1),
            '"pcorr.*"': dict(pressure, relTol=0),
            "p_rgh": dict(pressure, relTol=0.05),
            "p_rghFinal": dict(pressure, relTol=0),
            '"U.*"': dict(solver="smoothSolver", smoother="symGaussSeidel",
                          tolerance=1e-6, relTol=0)},
        PIMPLE=dict(momentumPredictor=predictor, nCorrectors=3, pRefCell=0, pRefValue=0)))


def iterations_to_converge(case, relaxation, most, axis=0):
    """How long simpleFoam's mean velocity takes to stay within 0.1 % of its limit."""
    simple_foam(case, relaxation, most, axis, monitor=True).run("simpleFoam")
    means = np.array([case.field("U", time)[:, axis].mean() for time in case.times()[1:]])
    return int(np.flatnonzero(abs(means / means[-1] - 1) > 1e-3)[-1]) + 2
