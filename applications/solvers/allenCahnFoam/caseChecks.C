// SPDX-License-Identifier: GPL-3.0-or-later

#include "caseChecks.H"
#include "openCase.H"
#include "input.H"
#include "unusedInput.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A dictionary in the folder constant; empty if there is none
dictionary optionalFile(const Time& runTime, const char* name)
{
    const fileName file(caseFile(runTime, fileName("constant") / name));
    return isFile(file) ? readDictionary(file, "") : dictionary();
}

//- The keywords of a fluid's viscosity model
std::string modelKeywords(const dictionary& properties, const word& fluid)
{
    const dictionary entries(viscosityModelOf(properties, fluid));
    const word model = entries.getOrDefault<word>("transportModel", "Newtonian");
    return " transportModel " + model + "Coeffs"
        + (model == "Newtonian" ? (entries.found("mu") ? "" : " nu")
               : entries.found(model + "Coeffs")
               ? ""
               : " k n m a nu0 nuInf nuMin nuMax tau0 function");
}

void nameUnusedProperties(const poreFlow& flow)
{
    const dictionary properties(readTransportProperties(flow.U.time()));
    std::string used = "fluid1 fluid2 sigma interfaceWidth volumeCorrection continuity "
                       "pressureGradient frozenAlpha interfaceModel";
    used += properties.found("depth") ? " depth depthAngle" : "";
    for (const word fluid : {"fluid1", "fluid2"})
    {
        used += modelKeywords(properties, fluid);
        nameOtherEntries(
            properties.subDict(fluid),
            "name rho mu" + modelKeywords(properties, fluid));
    }
    nameOtherEntries(properties, used + (flow.frozen ? "" : " mobility"));
    if (flow.pair.model != interfaceModel::permeable)
    {
        Info << "'interfaceModel' has no effect here: only cell problems hold "
                "interfaces still."
             << endl;
    }
}

} // namespace

void refuseOtherPhysics(const Time& runTime)
{
    const dictionary properties(optionalFile(runTime, "transportProperties"));
    if (properties.found("phases") && !properties.found("fluid1"))
    {
        refuse(
            properties, "phases",
            "shows that this is an interFoam case, which has no 'fluid1'. To write a "
            "copy that allenCahnFoam can run, call this in its folder:\n\n    "
            "interFoamToAllenCahn ../allenCahnCase");
    }
    for (const char* name : {"turbulenceProperties", "momentumTransport"})
    {
        const dictionary dict(optionalFile(runTime, name));
        const dictionary laminar(dict.subOrEmptyDict("laminar"));
        const word kind = dict.getOrDefault<word>("simulationType", "laminar");
        if (kind != "laminar")
        {
            refuse(
                dict, "simulationType",
                "is " + kind
                    + ", but the flow in pores is laminar, and no turbulence is "
                      "modelled. Write laminar.");
        }
        for (const char* keyword : {"laminarModel", "model"})
        {
            if (laminar.getOrDefault<word>(keyword, "Stokes") != "Stokes")
            {
                refuse(
                    laminar, keyword,
                    "must be Stokes. For a viscosity that follows the shear, give the "
                    "fluid a transportModel in transportProperties.");
            }
        }
    }
    const dictionary frames(optionalFile(runTime, "MRFProperties"));
    for (const entry& frame : frames)
    {
        if (frame.isDict() && frame.dict().getOrDefault("active", true))
        {
            refuse(
                frames, frame.keyword(),
                "is a rotating frame, and MRF is not supported. Remove it. A wall can "
                "turn by rotatingWallVelocity.");
        }
    }
    const dictionary motion(optionalFile(runTime, "dynamicMeshDict"));
    const word kind = motion.getOrDefault<word>("dynamicFvMesh", "staticFvMesh");
    if (kind != "staticFvMesh" && kind != "dynamicRefineFvMesh")
    {
        refuse(
            motion, "dynamicFvMesh",
            "is " + kind
                + ", but a mesh that moves is not supported. Write dynamicRefineFvMesh "
                  "or staticFvMesh, or remove the file.");
    }
    for (const word keyword : {"solvers", "motionSolver", "solver"})
    {
        if (kind != "staticFvMesh" && motion.found(keyword))
        {
            refuse(
                motion, keyword,
                "would move the mesh, which is not supported. Remove it.");
        }
    }
}

void nameUnusedInput(const poreFlow& flow)
{
    const fvMesh& mesh = flow.mesh;
    const dictionary& control = mesh.time().controlDict();
    const bool adjusts = control.getOrDefault("adjustTimeStep", false);
    const bool implicit = adjusts && !flow.frozen
        && control.getOrDefault<word>("implicitSteps", "auto") != "never";

    usedInput used;
    used.files = "transportProperties turbulenceProperties g hRef fvOptions "
                 "MRFProperties dynamicMeshDict";
    used.controls = "adjustTimeStep maxCo maxAlphaCo maxCapillaryCo maxReactionCo "
                    "maxDeltaT implicitSteps implicitSolver maxAlphaError";
    used.solution = "PIMPLE";
    used.solvers = "alpha alphaFinal U UFinal p_rgh p_rghFinal";
    used.schemes =
        "ddt(U) grad(U) flux(U) div(rhoPhi,U) div(phi,alpha) laplacian((rho*nuEff),U)";
    used.nameTheRest(mesh.time());
    nameOtherEntries(
        mesh.solutionDict().subOrEmptyDict("PIMPLE"),
        "nOuterCorrectors nCorrectors maxCorrectors correctorTolerance residualControl "
        "pRefCell pRefPoint pRefValue");
    nameUnusedProperties(flow);

    for (const char* keyword : {"implicitSteps", "implicitSolver", "maxAlphaError"})
    {
        if (control.found(keyword) && !implicit
            && control.getOrDefault<word>("implicitSteps", "auto") != "never")
        {
            Info << "'" << keyword
                 << "' has no effect with frozenAlpha, or without adjustTimeStep."
                 << endl;
        }
    }
    if (control.found("maxDeltaT") && !adjusts)
    {
        nameIgnored("system/controlDict: maxDeltaT", "it needs adjustTimeStep");
    }
    if (implicit
        && (word(mesh.ddtScheme("ddt(U)")) != "Euler"
            || mesh.divScheme("div(phi,alpha)").last() != word("linear")))
    {
        nameIgnored(
            "system/fvSchemes: ddt(U), div(phi,alpha)",
            "in implicit steps, which take Euler and linear");
    }
    for (const fvPatchScalarField& patch : flow.alpha.boundaryField())
    {
        if (patch.type().find("AlphaContactAngle") != std::string::npos)
        {
            refuse(
                flow.alpha.objectPath(),
                "the patch '" + patch.patch().name() + "' has interFoam's "
                    + patch.type()
                    + ", which would do nothing here. Write phaseFieldContactAngle.");
        }
    }
}

} // namespace twoScale
} // namespace Foam
