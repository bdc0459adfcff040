// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_halfFace_H
#define twoScale_halfFace_H

// The geometry of Darcy-scale fluxes.

#include "faceGraph.H"

namespace Foam
{
namespace twoScale
{

//- One cell's flux through a face: -conductance (p_face - p) - rest.grad(p) - drift
struct halfFace
{
    scalar conductance;
    vector rest;
    scalar drift;

    halfFace(
        const vector& area, const vector& span, const tensor& mobility,
        const vector& cellDrift)
        : conductance(
            (mobility && sqr(area)) / max(area & span, 0.02 * mag(area) * mag(span))),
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
