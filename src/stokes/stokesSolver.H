// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stokesSolver_H
#define twoScale_stokesSolver_H

#include "discretisation.H"
#include "pores.H"

namespace Foam
{
namespace twoScale
{

//- One problem: -div(tau(w)) + grad(q) = force, div(rho w) = 0
struct stokesProblem
{
    //- A uniform force [N/m^3]. Between mirror planes it must be along an axis.
    vector force = Zero;

    //- The work of any other force along each link [Pa]; may be empty
    scalarField work;

    //- The solution: velocity, pressure with zero mean in each pore, and each
    //  link's volume flux. The velocity is the cell mean of the fluxes.
    vectorField velocity;
    scalarField pressure;
    scalarField flux;

    //- The unknowns as the solver holds them, which start the next solve
    std::vector<double> unknowns;
};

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

//- Solve up to four problems together, until the mean velocities under
//  each of the weights have settled
stokesPerformance solveStokes(
    const periodicCell& cell, const pores& space, const stokesMedium& medium,
    const UList<scalarField>& weights, const stokesControls& controls,
    UList<stokesProblem>& problems);

} // namespace twoScale
} // namespace Foam

#endif
