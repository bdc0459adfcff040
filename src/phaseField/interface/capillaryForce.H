// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_capillaryForce_H
#define twoScale_capillaryForce_H

#include "fluids.H"
#include "volumeConstraint.H"
#include "volFields.H"

namespace Foam
{
namespace twoScale
{

class faceGraph;

//- 1 for each axis along which no boundary can push on the interface
vector detachedAxes(const volScalarField& alpha);

//- The change of alpha times the cell's volume when the whole field moves backwards
//  along each axis, per unit distance: that is, the volume times grad(alpha)
vectorField translationShape(
    const faceGraph& faces, const scalarField& alphaNodes,
    const scalarField& faceAlpha);

//- 3 sigma/(2 xi), which turns a chemicalPotential() into a pressure [Pa]
scalar potentialUnit(const fluids& pair);

//- The work of E grad(alpha) + L grad(B) across each face, from values at the nodes.
//  With the face values that are advected, the work that the flow takes is the energy
//  that the interface loses.
scalarField surfaceTensionWork(
    const faceGraph& faces, const scalarField& E, const scalarField& alpha,
    const scalarField& L, const scalarField& B, const scalarField& faceAlpha);

//- A safe step for an interface that a creeping flow moves explicitly
scalar creepingTimeStep(const fluids& pair, scalar mobility);

/*
Surface tension in balanced form,

    f = eta grad(alpha) = excess grad(alpha) + grad(pressure),

where eta = (3/2) sigma (P'/xi - xi laplacian(alpha)). The excess vanishes in
the Allen-Cahn equation's discrete equilibrium, and the pressure part is an
exact gradient, so a drop at rest moves nothing.
*/
struct capillaryForce
{
    //- The two fields of the equation above, in each cell [Pa]
    scalarField excess;
    scalarField pressure;

    //- Pressure of fluid 1 less that of fluid 2, averaged over the interface
    scalar jump = 0;

    //- B(alpha) in each cell
    scalarField integral;

    //- With 'volumeCorrection cluster', each cluster has a capillary pressure of its
    //  own, which adds offset grad(B) to f. This field is otherwise empty.
    scalarField offset;

    //- What has been taken out of the excess, as the grid's pull on a free drop; empty
    //  if the interface touches a wall
    scalarField gridPull;

    capillaryForce(
        const volScalarField& alpha, const fluids& pair, volumeCorrection kind,
        const volumeConstraint* clusters = nullptr);

    //- The work of all of f across each face [Pa]
    scalarField faceWork(const volScalarField& alpha) const;

    //- The work of the excess from one cell's centre to the next [Pa]
    static scalar work(
        const scalar excessA, const scalar excessB, const scalar alphaA,
        const scalar alphaB)
    {
        return 0.5 * (excessA + excessB) * (alphaB - alphaA);
    }

private:
    scalarField multiplier_;

    void removeSelfPropulsion(const volScalarField& alpha);
};

} // namespace twoScale
} // namespace Foam

#endif
