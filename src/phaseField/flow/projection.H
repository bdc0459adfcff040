// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_projection_H
#define twoScale_projection_H

#include "faceMatrix.H"
#include "pressureReference.H"
#include "fvMatricesFwd.H"

namespace Foam
{
namespace twoScale
{

//- The force that a uniform unit velocity would meet in each cell
scalarField rowSums(const fvVectorMatrix& equation);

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

    std::unique_ptr<pressureReference> reference_;

    //- The mobility k [m^2/(Pa s)]. It is written for restarts, as each step's solve
    //  starts from the last value.
    volScalarField mobility_;

public:
    projection(
        const volVectorField& U, const volScalarField& pressure,
        const dictionary& pimple);

    //- Adopt a mesh whose cells have changed
    void updateMesh(const volVectorField& U, const dictionary& pimple);

    const List<bool>& free() const { return free_; }
    const scalarField& mobility() const { return mobility_; }
    const pressureReference& reference() const { return *reference_; }

    //- The faces' flux over their difference of pressure, for a mobility at the nodes
    scalarField conductance(const scalarField& k) const;

    //- Find k from A: the faces' viscous conductance and each row's sum
    void update(
        const scalarField& viscousConductance, const scalarField& rowSum,
        const dictionary& solver);

    //- Rid the flux of each cell's surplus of outflow, by div(k grad(dp)) = surplus.
    //  Returns dp, and sets the last argument to its difference across each face.
    scalarField project(
        surfaceScalarField& phi, const scalarField& surplus, const dictionary& solver,
        scalarField& pressureDifferences) const;
};

} // namespace twoScale
} // namespace Foam

#endif
