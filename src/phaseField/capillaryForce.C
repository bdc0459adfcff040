// SPDX-License-Identifier: GPL-3.0-or-later

#include "capillaryForce.H"
#include "diffuseInterface.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

volumeCorrection readVolumeCorrection(const dictionary& properties)
{
    const wordList names({"interface", "uniform", "none"});
    return volumeCorrection(names.find(readChoice(properties, "volumeCorrection", names, "interface")));
}

scalar correctionShape(const volumeCorrection kind, const scalar alpha)
{
    return kind == volumeCorrection::uniform ? 1 : interfaceBump(alpha);
}

capillaryForce::capillaryForce(const volScalarField& alpha, const fluids& pair, const volumeCorrection kind)
:
    excess((-1.5*pair.sigma/pair.width)*imbalance(alpha, pair.width)),
    pressure(alpha.size())
{
    scalarField shape(alpha.size());
    forAll(shape, i) { shape[i] = correctionShape(kind, alpha[i]); }

    // Any level gives the same force; this one is the equilibrium's.
    const scalar meanShape = poreMean(alpha.mesh(), shape);
    const scalar level = meanShape > 1e-10 ? poreMean(alpha.mesh(), excess)/meanShape : 0;
    const auto integral = [&](const scalar a)
    {
        return kind == volumeCorrection::uniform ? a : interfaceBumpIntegral(a);
    };
    forAll(shape, i)
    {
        excess[i] -= level*shape[i];
        pressure[i] = level*integral(alpha[i]);
    }
    jump = level*integral(1);
}

} // namespace twoScale
} // namespace Foam
