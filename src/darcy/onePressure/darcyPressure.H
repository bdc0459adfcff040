// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_darcyPressure_H
#define twoScale_darcyPressure_H

#include "faceMatrix.H"
#include "pressureReference.H"
#include "injection.H"

namespace Foam
{
namespace twoScale
{

/*
The Darcy-scale pressure equation with a full, unsymmetric mobility,

    div(u) = q,    u = -mobility grad(p) - drift.

Each side of a face splits its flux into a two-point part, and a rest that
takes the cell's least-squares gradient. Eliminating the face's pressure puts
the two sides in series, which is exact for layers. The two-point matrix then
preconditions PETSc's GMRES on the whole operator.
*/
class darcyPressure
{
    const faceGraph& faces_;
    volScalarField& p_;
    const vectorField toFace_;

    //- Whether the pressure, and not a boundary condition, sets a face's flux
    const List<bool> free_;
    const pressureReference reference_;

    //- A face's flux is known - conductance (p_neighbour - p_owner) -
    //  ownRest.grad(p_owner) - otherRest.grad(p_neighbour).
    scalarField known_, conductance_;
    vectorField ownRest_, otherRest_;
    bool twoPoint_ = true;

    //- For the gradient: each face's direction, each cell's inverse moment,
    //  and the derivative along that direction where the flux is given
    vectorField direction_;
    symmTensorField inverseMoment_;
    scalarField givenSlope_;

    scalarField givenFlux(
        const tensorField& mobility, const vectorField& drift,
        const timeSpan& span) const;

    //- The sum of the fluxes that the rounding of p alone can give
    scalar roundingFlux() const;
    scalarField withZeroBoundary(const scalarField& change) const;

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

    darcyPressure(volScalarField& p, const dictionary& properties);

    //- Whether any fluid may cross a face
    bool isOpen(const label face) const { return free_[face] || known_[face] != 0; }

    //- 1 for each axis along which the mesh lets fluid move
    vector flowAxes() const;

    //- Assemble from the nodes' total mobility and drift, both times the porosity
    void assemble(
        const tensorField& mobility, const vectorField& drift, const timeSpan& span);
    void
    assemble(const tensorField& mobility, const vectorField& drift, const scalar time)
    {
        assemble(mobility, drift, timeSpan{time, time});
    }

    //- Returns the faces' total flux, which meets the sources to rounding
    scalarField solve(const scalarField& source, const dictionary& solver);

    //- The pressure on each boundary face
    scalarField onBoundary() const;

    vectorField gradient() const { return gradientOf(faces_.nodes(p_), false); }
};

} // namespace twoScale
} // namespace Foam

#endif
