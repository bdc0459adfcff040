// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_diffuseProfile_H
#define twoScale_diffuseProfile_H

#include "diffuseInterface.H"

namespace Foam
{
namespace twoScale
{

//- alpha for a signed distance into fluid 2 that has been moved outwards by the growth.
//  The thickness is the width over the steepness.
inline scalarField
diffuse(const scalarField& distance, const scalar growth, const scalar thickness)
{
    scalarField alpha(distance.size());
    forAll(alpha, i)
    {
        alpha[i] = profile((distance[i] - growth) / thickness, 1);
    }
    return alpha;
}

//- A signed distance, stretched on one side of the interface until its alpha has this
//  mean. Unlike a growth, that leaves each cell its fluid, and so joins and cuts
//  nothing.
scalarField steepenedFor(
    scalar saturation, const scalarField& distance, scalar thickness,
    const fvMesh& mesh);

//- The same for the saturation of the sharp interface, which a plain profile would miss
//  by spilling more out of thin films than into them
scalarField
keepingVolume(const scalarField& distance, scalar thickness, const fvMesh& mesh);

} // namespace twoScale
} // namespace Foam

#endif
