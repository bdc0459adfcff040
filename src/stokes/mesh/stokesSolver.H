// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stokesSolver_H
#define twoScale_stokesSolver_H

#include "discretisation.H"
#include "stokesProblem.H"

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

struct stokesPerformance
{
    bool converged;
    label iterations;
};

//- Solve the problems until the mean velocities under each of the weights have
//  settled. The iterations are those of the slowest.
stokesPerformance solveStokes(
    const periodicCell& cell, const pores& space, const stokesMedium& medium,
    const UList<scalarField>& weights, const stokesControls& controls,
    UList<stokesProblem>& problems);

} // namespace twoScale
} // namespace Foam

#endif
