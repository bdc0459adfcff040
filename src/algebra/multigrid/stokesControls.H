// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stokesControls_H
#define twoScale_stokesControls_H

#include "dictionary.H"
#include "vector.H"

namespace Foam
{
namespace twoScale
{

//- The optional dictionary cellStokes of system/fvSolution
struct stokesControls
{
    //- The relative error of the weighted mean velocities
    scalar tolerance = 1e-4;
    label maxIter = 2000;

    //- If above 0, solves with a held interface end once each kr is within this share
    //  of itself, or of leastKr if that is more
    scalar krTolerance = 0;
    static constexpr scalar leastKr = 0.02;

    //- For those solves: the velocity's integral along each axis for one fluid alone,
    //  of unit viscosity. It is zero for any other solve.
    vector oneFluidIntegral = Zero;

    //- Print the progress
    bool verbose = true;

    explicit stokesControls(const dictionary& fvSolution);

    //- The integral at leastKr; 0 if 'tolerance' is to end the solve
    double leastIntegral(const direction axis) const
    {
        return krTolerance > 0 ? leastKr * oneFluidIntegral[axis] : 0;
    }
};

//- How a solve has ended
struct stokesPerformance
{
    bool converged;
    label iterations;
};

} // namespace twoScale
} // namespace Foam

#endif
