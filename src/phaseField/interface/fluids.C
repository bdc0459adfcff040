// SPDX-License-Identifier: GPL-3.0-or-later

#include "fluids.H"
#include "openCase.H"
#include "fluidNames.H"
#include "input.H"
#include "unitSlips.H"
#include "dimensionSets.H"

namespace Foam
{
namespace twoScale
{

dictionary readTransportProperties(const Time& runTime)
{
    dictionary properties(readDictionary(
        caseFile(runTime, "constant/transportProperties"),
        "fluid1, fluid2, sigma and interfaceWidth"));
    checkSpelling(
        properties,
        {"fluid1", "fluid2", "sigma", "interfaceWidth", "mobility", "volumeCorrection",
         "continuity", "pressureGradient", "frozenAlpha", "interfaceModel", "depth",
         "depthAngle"});
    readFluidNames(properties);
    return properties;
}

wordList interfaceModelNames()
{
    return wordList({"permeable", "noSlip", "pinned"});
}

interfaceModel readInterfaceModel(const dictionary& properties)
{
    const wordList names(interfaceModelNames());
    return interfaceModel(
        names.find(readChoice(properties, "interfaceModel", names, names[0])));
}

scalar readInterfaceWidth(const dictionary& properties)
{
    return readPositive(properties, "interfaceWidth", dimLength);
}

tmp<scalarField>
mix(const scalarField& alpha, const scalar inFluid1, const scalar inFluid2)
{
    return inFluid2 + (inFluid1 - inFluid2) * min(max(alpha, scalar(0)), scalar(1));
}

dictionary viscosityModelOf(const dictionary& properties, const word& fluid)
{
    dictionary model(properties);
    model.merge(properties.subDict(fluid));
    model.name() = properties.subDict(fluid).name();
    return model;
}

fluids::fluids(const dictionary& properties)
{
    const auto readFluid = [&](const word& name, scalar& rho, scalar& mu)
    {
        const dictionary& fluid = readBlock(properties, name, "rho 1000; mu 1e-3;");
        checkSpelling(fluid, {"rho", "mu", "name"});
        rho = readPositive(fluid, "rho", dimDensity);

        // Without mu, a viscosity model's own value at rest serves.
        const dictionary model(viscosityModelOf(properties, name));
        const dictionary& coeffs = model.optionalSubDict(
            model.getOrDefault<word>("transportModel", "") + "Coeffs");
        const word atRest = coeffs.found("nu0") ? "nu0"
            : coeffs.found("nuMax")             ? "nuMax"
                                                : "nu";
        mu = coeffs.found(atRest) && !fluid.found("mu")
            ? rho * readPositive(coeffs, atRest, dimViscosity)
            : readPositive(fluid, "mu", dimPressure * dimTime);
    };
    readFluid("fluid1", rho1, mu1);
    readFluid("fluid2", rho2, mu2);
    sigma = readNonNegative(properties, "sigma", dimForce / dimLength);
    width = readInterfaceWidth(properties);
    model = readInterfaceModel(properties);

    // A surface tension of exactly 1 marks a case without dimensions, whatever its
    // size.
    if (isPoreSized(width) && sigma != 1)
    {
        doubtSurfaceTension(properties, sigma);
        doubtViscosities(properties, mu1, mu2);
        doubtDensities(properties, rho1, rho2);
    }
}

} // namespace twoScale
} // namespace Foam
