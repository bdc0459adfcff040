// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellFluids.H"
#include "openCase.H"
#include "input.H"
#include "phaseFieldContactAngle.H"
#include "unusedInput.H"
#include "volFields.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Whether a displacement places the case's fluids. No fluid passes through their
//  menisci then.
bool displacesFluids(const Time& runTime)
{
    const auto given = [&](const char* name)
    {
        const fileName file(caseFile(runTime, name));
        return isFile(file) ? readDictionary(file, "") : dictionary();
    };
    const dictionary sweep(given("system/relPermSweepDict"));
    const dictionary distribution(
        sweep.isDict("distribution") ? sweep.subDict("distribution")
                                     : given("system/setPhaseFieldDict"));
    return distribution.found("drainage");
}

} // namespace

dictionary readCellFluids(const Time& runTime)
{
    dictionary properties(readTransportProperties(runTime));
    if (!properties.found("interfaceModel") && !keepsEarlierDefaults()
        && displacesFluids(runTime))
    {
        properties.add("interfaceModel", word("pinned"));
    }
    for (const char* name : {"fluid1", "fluid2"})
    {
        if (readInterfaceModel(properties) != interfaceModel::permeable
            && !readBlock(properties, name, "mu 1e-3;").found("rho"))
        {
            setExactly(properties.subDict(name), "rho", 1);
        }
    }
    return properties;
}

void nameUnusedCellInput(const Time& runTime)
{
    usedInput used;
    used.files = "transportProperties";
    used.solution = "cellStokes";
    used.nameTheRest(runTime);

    const fileName file(caseFile(runTime, "constant/transportProperties"));
    const dictionary properties(isFile(file) ? readDictionary(file, "") : dictionary());

    // An image's solver names those of a mesh itself.
    nameOtherEntries(
        properties,
        std::string("fluid1 fluid2 sigma interfaceWidth interfaceModel mobility "
                    "volumeCorrection")
            + (isImageCase(runTime.globalPath())
                   ? " continuity pressureGradient frozenAlpha"
                   : ""));
    for (const char* name : {"fluid1", "fluid2"})
    {
        const dictionary* fluid = properties.findDict(name);
        if (fluid != nullptr)
        {
            nameOtherEntries(
                *fluid, fluid->found("mu") ? "name rho mu" : "name rho nu");
        }
    }
}

void nameUnusedSettings(const volScalarField& alpha, const word& mode)
{
    const dictionary properties(readTransportProperties(alpha.time()));
    const interfaceModel model = readInterfaceModel(readCellFluids(alpha.time()));
    if (model == interfaceModel::permeable)
    {
        return;
    }
    const std::string chosen = "interfaceModel " + interfaceModelNames()[label(model)];
    if (properties.subDict("fluid1").found("rho")
        || properties.subDict("fluid2").found("rho"))
    {
        Info << "The densities 'rho' have no effect with " << chosen.c_str() << '.'
             << endl;
    }
    for (const fvPatchScalarField& wall : alpha.boundaryField())
    {
        if (mode == "none" && isA<phaseFieldContactAngle>(wall))
        {
            warn(
                "the contact angle 'theta0' of alpha has no effect on the flow with "
                + chosen
                + ", as nothing relaxes the interface. Use mode equilibrium to let it "
                  "act.");
            return;
        }
    }
}

} // namespace twoScale
} // namespace Foam
