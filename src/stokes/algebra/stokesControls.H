// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stokesControls_H
#define twoScale_stokesControls_H

#include "dictionary.H"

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

    //- Print the progress
    bool verbose = true;

    explicit stokesControls(const dictionary& fvSolution);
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
