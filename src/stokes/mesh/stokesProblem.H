// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stokesProblem_H
#define twoScale_stokesProblem_H

#include "pores.H"
#include "stokesCoefficients.H"

namespace Foam
{
namespace twoScale
{

//- One problem: -div(tau(w)) + grad(q) = force, div(rho w) = 0
struct stokesProblem
{
    //- A uniform force [N/m^3]. Between mirror planes it must be along an axis.
    vector force = Zero;

    //- Whether that force acts on each pore; empty if it acts on all
    boolList forced;

    //- The work of any other force along each link [Pa]; may be empty
    scalarField work;

    //- Unless these are 0, the integral of each held fluid's velocity need only be
    //  within krTolerance of the larger of the two.
    FixedList<scalar, 2> leastIntegral{0, 0};

    //- The solution: velocity, pressure with zero mean in each pore, and each
    //  link's volume flux. The velocity is the cell mean of the fluxes.
    vectorField velocity;
    scalarField pressure;
    scalarField flux;

    //- With a held interface: fluid 1's part of that velocity
    vectorField firstFluidsVelocity;

    //- The unknowns as the solver holds them, which start the next solve: the
    //  velocities of all cells, and then their pressures
    std::vector<double> unknowns;
};

//- The lanes that hold these problems side by side
laneLayout layoutOf(const periodicCell& cell, const UList<stokesProblem>& problems);

//- The work of the problems' forces along each link, as [link][lane]. The faces that a
//  pinned interface cuts follow the links.
std::vector<double> workOf(
    const periodicCell& cell, const pores& space, const stokesCoefficients& c,
    const UList<stokesProblem>& problems);

//- Work out the problems' velocities, pressures and fluxes from their unknowns
void findSolutions(
    const periodicCell& cell, const pores& space, const stokesCoefficients& c,
    UList<stokesProblem>& problems);

} // namespace twoScale
} // namespace Foam

#endif
