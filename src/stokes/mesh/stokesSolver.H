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
//  settled. Where those are the works of the problems' own forces alone, and the
//  density is uniform, they can be corrected, and settle sooner. The iterations are
//  those of the slowest.
stokesPerformance solveStokes(
    const periodicCell& cell, const pores& space, const stokesMedium& medium,
    const UList<scalarField>& weights, bool worksAlone, const stokesControls& controls,
    UList<stokesProblem>& problems);

} // namespace twoScale
} // namespace Foam

#endif
