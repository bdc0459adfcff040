// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_halfFace_H
#define twoScale_halfFace_H

// The geometry of Darcy-scale fluxes.

#include "faceGraph.H"

namespace Foam
{
namespace twoScale
{

//- One cell's side of a face. Its flux is -conductance (p_face - p) - rest.grad(p) -
//  drift, where 'rest' is the part of area.mobility that the two-point term misses. The
//  span leads from the cell's centre to the face.
struct halfFace
{
    //- The floor on the cosine between the area and the span. It keeps the conductance
    //  positive and finite in a badly skewed cell; 'rest' makes up the difference.
    static constexpr scalar leastCosine = 0.02;

    scalar conductance;
    vector rest;
    scalar drift;

    halfFace(
        const vector& area, const vector& span, const tensor& mobility,
        const vector& cellDrift)
        : conductance(
            (mobility && sqr(area))
            / max(area & span, leastCosine * mag(area) * mag(span))),
          rest((area & mobility) - conductance * span),
          drift(area & cellDrift)
    {
    }
};

//- Whether a patch of p fixes the pressure. Refuses those that give no conservative
//  flux.
bool setsPressure(const volScalarField& p, label patchi);

//- The inverse of a least-squares moment within the mesh's directions
symmTensor invertMoment(const symmTensor& moment, const fvMesh& mesh);

} // namespace twoScale
} // namespace Foam

#endif
