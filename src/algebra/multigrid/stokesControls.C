// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesControls.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

stokesControls::stokesControls(const dictionary& fvSolution)
{
    checkSpelling(fvSolution, {"cellStokes"});
    if (fvSolution.isDict("cellStokes"))
    {
        const dictionary& dict = fvSolution.subDict("cellStokes");
        checkKeywords(
            dict, {"tolerance", "krTolerance", "maxIter", "directions", "solver"});
        tolerance = readPositive(dict, "tolerance", dimless, tolerance);
        krTolerance = dict.found("krTolerance") ? readFraction(dict, "krTolerance") : 0;
        maxIter = readCount(dict, "maxIter", maxIter);
    }
}

} // namespace twoScale
} // namespace Foam
