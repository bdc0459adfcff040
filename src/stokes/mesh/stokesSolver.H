// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stokesSolver_H
#define twoScale_stokesSolver_H

#include "discretisation.H"
#include "stokesControls.H"
#include "stokesProblem.H"

namespace Foam
{
namespace twoScale
{

//- Solve the problems until the mean velocities under each of the weights have
//  settled. The iterations are those of the slowest.
stokesPerformance solveStokes(
    const periodicCell& cell, const pores& space, const stokesMedium& medium,
    const UList<scalarField>& weights, const stokesControls& controls,
    UList<stokesProblem>& problems);

} // namespace twoScale
} // namespace Foam

#endif
