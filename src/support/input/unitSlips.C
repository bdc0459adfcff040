// SPDX-License-Identifier: GPL-3.0-or-later

#include "unitSlips.H"
#include "input.H"

#include <set>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A value with dimensions is taken as it is.
bool isBare(const dictionary& dict, const word& keyword)
{
    return dict.found(keyword) && !dict.lookup(keyword).found(token(token::BEGIN_SQR));
}

void refuseSlip(
    const fileName& file, const std::string& keyword, const std::string& values,
    const std::string& advice, const std::string& dimensions)
{
    static std::set<std::string> given;
    if (given.insert(file + keyword).second)
    {
        refuseIfNew(
            file,
            '\'' + keyword + "' is " + values
                + ", which is far from what real ones have. Its unit is " + advice
                + ". If it is meant, write its dimensions before it: " + keyword + " ["
                + dimensions + " 0 0 0 0] ...");
    }
}

bool isBareInFluids(const dictionary& dict, const word& keyword)
{
    return isBare(dict.subOrEmptyDict("fluid1"), keyword)
        && isBare(dict.subOrEmptyDict("fluid2"), keyword);
}

} // namespace

bool isPoreSized(const scalar length)
{
    return length < 1e-3;
}

void doubtSurfaceTension(const dictionary& dict, const scalar sigma)
{
    // Mercury has 0.485 N/m.
    if (sigma > 0.6 && isBare(dict, "sigma"))
    {
        refuseSlip(
            dict.name(), "sigma", asText(sigma),
            "N/m, so " + asText(sigma) + " mN/m or dyn/cm is " + asText(sigma / 1e3),
            "1 0 -2");
    }
}

void doubtViscosities(const dictionary& dict, const scalar mu1, const scalar mu2)
{
    // In cP, hot water has a quarter and a gas a hundredth. One fluid alone may be a
    // heavy oil.
    const scalar leastOfWater = 0.25, leastOfGas = 0.01;
    if (max(mu1, mu2) >= leastOfWater && min(mu1, mu2) >= leastOfGas
        && isBareInFluids(dict, "mu"))
    {
        refuseSlip(
            dict.name(), "mu", asText(mu1) + " and " + asText(mu2),
            "Pa s, so a viscosity of 1 cP or mPa s is 1e-3", "1 -1 -1");
    }
}

void doubtDensities(const dictionary& dict, const scalar rho1, const scalar rho2)
{
    // One fluid is a liquid, and mercury has 13.5 g/cm^3. Equal densities have no
    // effect.
    if (max(rho1, rho2) < 20 && rho1 != rho2 && isBareInFluids(dict, "rho"))
    {
        refuseSlip(
            dict.name(), "rho", asText(rho1) + " and " + asText(rho2),
            "kg/m^3, so 1 g/cm^3 is 1000", "1 -3 0");
    }
}

bool doubtPermeability(
    const dictionary& dict, const fileName& file, const scalar permeability,
    const scalar leastViscosity)
{
    // Gravel has 1e-7 m^2, and a unit cell less than a half.
    const bool ofRock = permeability < 1e-6;
    const bool slipped = !ofRock
        && (permeability >= 0.5 || (leastViscosity > 0 && leastViscosity < 0.01));
    if (slipped && (isBare(dict, "permeability") || !dict.found("permeability")))
    {
        refuseSlip(
            file, "permeability", asText(permeability), "m^2, so 1 mD is 9.87e-16",
            "0 2 0");
    }
    return ofRock || slipped;
}

} // namespace twoScale
} // namespace Foam
