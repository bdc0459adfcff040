// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_diffuseProfile_H
#define twoScale_diffuseProfile_H

#include "diffuseInterface.H"

namespace Foam
{
namespace twoScale
{

//- alpha from the signed distance into fluid 2, after fluid 1's surface has been moved
//  outwards by 'growth' [m]. The thickness is the interface's width over its steepness.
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

//- A signed distance, stretched on one side of the interface until its alpha has the
//  given mean. Unlike moving the surface, that keeps each cell in its fluid, and so
//  neither joins nor cuts any cluster.
scalarField steepenedFor(
    scalar saturation, const scalarField& distance, scalar thickness,
    const fvMesh& mesh);

//- steepenedFor() the saturation of the sharp interface. A plain profile would miss
//  that saturation, as it spills more out of thin films than into them.
scalarField
keepingVolume(const scalarField& distance, scalar thickness, const fvMesh& mesh);

} // namespace twoScale
} // namespace Foam

#endif
