// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_flowBlocks_H
#define twoScale_flowBlocks_H

#include "faceGraph.H"
#include "multigrid.H"
#include "stepMatrix.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

/*
Approximate solvers for U and q of an implicit step, with the interface held still.

Eliminating E turns that interface into a drag along its normal. U gets a multigrid
cycle on viscosity, inertia and that drag. As in stokesPreconditioner, q gets

    mu/V + (-div(k grad))^-1,    k = A^-1 1.
*/
class flowBlocks
{
    const label nAxes_;
    std::unique_ptr<multigrid> viscous_, darcy_;
    scalarField viscousSchurInverse_;

    //- A cycle's result, with room for its ghosts
    std::vector<double> x_;

    scalarField setUpViscous(
        const stepMatrix& step, const scalarField& volume,
        const scalarField& permeance);

public:
    //- The faces' conductances are 0 where no pressure drives the flux. In each cell,
    //  the square of E's force over the interface's permeance is its drag.
    flowBlocks(
        const stepMatrix& step, const faceGraph& faces, const scalarField& conductance,
        const scalarField& viscosity, const scalarField& permeance);

    void velocity(const double* momentum, double* change);
    void pressure(const double* outflow, double* change);
};

} // namespace twoScale
} // namespace Foam

#endif
