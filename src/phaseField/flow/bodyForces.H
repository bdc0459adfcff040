// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_bodyForces_H
#define twoScale_bodyForces_H

#include "capillaryForce.H"
#include "faceGraph.H"
#include "uniformDimensionedFields.H"

namespace Foam
{
namespace twoScale
{

//- Surface tension, gravity, a uniform driving pressure gradient, and the curvature
//  between a floor and a lid. Each acts as its
//  work across a face: the force per volume, integrated from one cell's centre to the
//  next. That work is directly comparable with the difference of p_rgh there.
class bodyForces
{
    const faceGraph& faces_;
    uniformDimensionedVectorField g_;
    uniformDimensionedScalarField hRef_;

    //- The part of gravity along the periodic directions, in which no hydrostatic
    //  pressure can carry the weight
    vector periodicGravity_;
    vector pressureGradient_;

    //- g.x for the rest of gravity, at the nodes
    scalarField gh_;

    scalarField work_;
    scalarField potential_;

public:
    //- The floor and the lid's drag over mu U [1/m^2], and their part of p2 - p1 [Pa]
    const scalar lidDrag, lidPressure;

    bodyForces(const fvMesh& mesh, const dictionary& properties);

    //- Adopt a mesh whose cells have changed
    void updateMesh();

    void update(
        const volScalarField& alpha, const volScalarField& rho,
        const capillaryForce& capillary);

    const vector& gravity() const { return g_.value(); }

    //- The work of gravity and the driving gradient alone, from the density at the
    //  nodes
    scalarField weightWork(const scalarField& density) const;

    //- That of the curvature between floor and lid, from alpha at the nodes
    scalarField lidWork(const scalarField& alpha) const;

    //- The work of all the forces across each face [Pa]
    const scalarField& work() const { return work_; }

    //- The part of p_rgh that moves with the interface, per cell
    const scalarField& potential() const { return potential_; }

    //- g.x for the non-periodic part of gravity, in each cell and ghost [m^2/s^2]
    const scalarField& gh() const { return gh_; }
};

} // namespace twoScale
} // namespace Foam

#endif
