// SPDX-License-Identifier: GPL-3.0-or-later

#include "transmissibility.H"
#include "halfFace.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

transmissibility::transmissibility(
    const faceGraph& faces, const symmTensorField& permeability,
    const UList<bool>& free)
    : faces_(faces),
      ownRest_(faces.size(), Zero),
      otherRest_(faces.size(), Zero),
      direction_(faces.size()),
      inverseMoment_(faces.nNodes(), Zero),
      twoPoint(faces.size()),
      span(faces.toFaces()),
      riseForInflow(faces.size() - faces.nInner, 0)
{
    // Cross terms are dropped if their square, relative to the two-point term's, is
    // below this everywhere. So little comes from the rounding of a mesh's points.
    const scalar leastObliqueness = 1e-10;
    bool isNeeded = false;
    forAll(twoPoint, face)
    {
        const label cell = faces.owner[face], beyond = faces.neighbour[face];
        const vector& area = faces.area[face];
        const halfFace own(area, span[face], permeability[cell], Zero);
        scalar share = 1;
        if (faces.joined[face])
        {
            // The two halves lie in series.
            const halfFace other(
                area, faces.delta[face] - span[face], permeability[beyond], Zero);
            share = other.conductance / (own.conductance + other.conductance);
            otherRest_[face] = (1 - share) * other.rest;
            span[face] = faces.delta[face];
        }
        twoPoint[face] = share * own.conductance;
        ownRest_[face] = (free[face] ? share : 0) * own.rest;
        direction_[face] = span[face];
        if (!free[face])
        {
            // A given flow fixes the derivative along the conormal.
            const vector conormal = area & permeability[cell];
            riseForInflow[face - faces.nInner] = mag(span[face]) / mag(conormal);
            direction_[face] = riseForInflow[face - faces.nInner] * conormal;
        }

        const scalar length2 = magSqr(direction_[face]);
        isNeeded = isNeeded
            || magSqr(ownRest_[face]) + magSqr(otherRest_[face])
                > leastObliqueness * sqr(twoPoint[face]) * length2;
        inverseMoment_[cell] += sqr(direction_[face]) / length2;
        inverseMoment_[beyond] += sqr(direction_[face]) / length2;
        direction_[face] /= length2;
    }
    inverseMoment_.resize(faces.nCells);
    for (symmTensor& moment : inverseMoment_)
    {
        moment = invertMoment(moment, faces.mesh());
    }
    if (!onAnyRank(isNeeded))
    {
        ownRest_.clear();
        otherRest_.clear();
        direction_.clear();
        inverseMoment_.clear();
    }
}

scalarField transmissibility::oblique(const scalarField& differences) const
{
    vectorField sum(faces_.nNodes(), Zero);
    forAll(differences, face)
    {
        sum[faces_.owner[face]] += direction_[face] * differences[face];
        sum[faces_.neighbour[face]] += direction_[face] * differences[face];
    }
    sum.resize(faces_.nCells);
    const vectorField slope(faces_.nodes(vectorField(inverseMoment_ & sum)));
    scalarField flow(differences.size());
    forAll(flow, face)
    {
        flow[face] = -(ownRest_[face] & slope[faces_.owner[face]])
            - (otherRest_[face] & slope[faces_.neighbour[face]]);
    }
    return flow;
}

} // namespace twoScale
} // namespace Foam
