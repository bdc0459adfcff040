// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_darcyPressure_H
#define twoScale_darcyPressure_H

#include "drivingForces.H"
#include "faceMatrix.H"
#include "transmissibility.H"

namespace Foam
{
namespace twoScale
{

/*
The Darcy-scale pressure equation with a full, unsymmetric mobility,

    div(u) = q,    u = -mobility grad(p) - drift.

The matrix of the two-point fluxes preconditions PETSc's GMRES on the whole operator.
*/
class darcyPressure
{
    const faceGraph& faces_;
    volScalarField& p_;
    const drivingForces& forces_;
    transmissibility transmissibility_;

    //- The part of each face's flux that does not depend on p
    scalarField known_;

    //- The difference of p across each boundary face whose flux is given
    scalarField givenDifference_;

    //- The outflows that fixedRate and fixedGradient give the boundary faces
    scalarField givenFlux(const tensorField& mobility, const vectorField& drift) const;

    void assemble(const tensorField& mobility, const vectorField& drift);

    //- The sum of the fluxes that the rounding of p alone can give
    scalar roundingFlux() const;

    //- The cells' least-squares gradient. With 'homogeneous', here and below, the given
    //  fluxes and drifts are left out, which leaves the linear operator alone.
    vectorField gradientOf(const scalarField& nodes, bool homogeneous) const;

    scalarField fluxOf(const scalarField& nodes, bool homogeneous) const;

    //- Solve the whole equation, cross terms included, by flexible GMRES
    void iterate(
        const faceMatrix& matrix, const scalarField& source, const dictionary& solver,
        scalar size, scalarField& flux);

public:
    label iterations = 0;

    darcyPressure(volScalarField& p, const drivingForces& forces);

    //- Whether any fluid may cross a face
    bool isOpen(const label face) const
    {
        return forces_.free[face] || known_[face] != 0;
    }

    //- 1 for each axis along which the mesh lets fluid move
    vector flowAxes() const;

    //- Solve for the nodes' total mobility and drift, both times the porosity. Returns
    //  the faces' total flux, which meets the sources to rounding.
    scalarField solve(const tensorField& mobility, const vectorField& drift);

    //- The pressure on each boundary face
    scalarField onBoundary() const;

    vectorField gradient() const { return gradientOf(faces_.nodes(p_), false); }
};

} // namespace twoScale
} // namespace Foam

#endif
