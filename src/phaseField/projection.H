// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_projection_H
#define twoScale_projection_H

#include "faceMatrix.H"
#include "pressureLevels.H"

namespace Foam
{
namespace twoScale
{

/*
The pressure correction of the pore-scale flow.

PISO relates velocity to pressure through the momentum matrix's diagonal, and
stalls once viscosity dominates it. Here the relation is the local mobility
k = A^-1 1 of the whole matrix A. It is dt/rho for short steps and Darcy's
permeability over viscosity for long ones, so that a few corrections suffice
for any step.
*/
class projection
{
    const faceGraph& faces_;
    const volScalarField& pressure_;

    //- Whether the pressure, and not a boundary condition, sets a face's flux
    List<bool> free_;

    pressureLevels levels_;

    //- k. It is stored, as each step's value starts from the last.
    volScalarField mobility_;

public:
    projection(
        const volVectorField& U, const volScalarField& pressure,
        const dictionary& pimple);

    const List<bool>& free() const { return free_; }
    const scalarField& mobility() const { return mobility_; }

    const pressureLevels& levels() const { return levels_; }

    //- Find k from A: the faces' viscous conductance and each row's sum
    void update(
        const scalarField& friction, const scalarField& rowSum,
        const dictionary& solver);

    //- Give the flux this outflow in each cell. Returns the change of
    //  pressure, with the rise of it across each face.
    scalarField project(
        scalarField& flux, const scalarField& outflow, const dictionary& solver,
        scalarField& rises) const;
};

} // namespace twoScale
} // namespace Foam

#endif
