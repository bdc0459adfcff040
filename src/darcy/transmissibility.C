// SPDX-License-Identifier: GPL-3.0-or-later

#include "transmissibility.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The floor on the cosine between a face's area and the span to it. It keeps the
//  conductance positive and finite in a badly skewed cell; 'rest' makes up the
//  difference.
const scalar leastCosine = 0.02;

//- One cell's side of a face. Its flow is -conductance (p_face - p) - rest.grad(p). The
//  span leads from the cell's centre to the face.
struct halfFace
{
    scalar conductance;
    vector rest;

    halfFace(const vector& area, const vector& span, const tensor& mobility)
        : conductance(
            (mobility && sqr(area))
            / max(area & span, leastCosine * mag(area) * mag(span))),
          rest((area & mobility) - conductance * span)
    {
    }
};

} // namespace

transmissibility::transmissibility(
    const faceGraph& faces, const List<bool>& free, const scalar negligibleShare)
    : faces_(faces),
      free_(free),
      negligibleShare_(negligibleShare),
      ownRest_(faces.size(), Zero),
      otherRest_(faces.size(), Zero),
      direction_(faces.size()),
      toFace(faces.toFaces()),
      twoPoint(faces.size(), 0),
      ownShare(faces.size(), 1),
      halfCell(faces.size() - faces.nInner, 0),
      riseForInflow(halfCell)
{
}

void transmissibility::update(const tensorField& tensors)
{
    inverseMoment_ = symmTensorField(faces_.nNodes(), Zero);
    bool oblique = false;
    forAll(twoPoint, face)
    {
        const label cell = faces_.owner[face], beyond = faces_.neighbour[face];
        const vector& area = faces_.area[face];
        const halfFace own(area, toFace[face], tensors[cell]);
        vector along = span(face);
        if (faces_.joined[face])
        {
            const halfFace other(area, along - toFace[face], tensors[beyond]);
            ownShare[face] = other.conductance / (own.conductance + other.conductance);
            otherRest_[face] = (1 - ownShare[face]) * other.rest;
        }
        if (free_[face])
        {
            twoPoint[face] = ownShare[face] * own.conductance;
            ownRest_[face] = ownShare[face] * own.rest;
        }
        else
        {
            // A given flow fixes the derivative along the conormal.
            const label i = face - faces_.nInner;
            const vector conormal = area & tensors[cell];
            const bool conducts = mag(conormal) > ROOTVSMALL;
            halfCell[i] = own.conductance;
            riseForInflow[i] = conducts ? mag(along) / mag(conormal) : 0;
            along = conducts ? riseForInflow[i] * conormal : along;
        }

        const scalar length2 = magSqr(along);
        oblique = oblique
            || magSqr(ownRest_[face]) + magSqr(otherRest_[face])
                > sqr(negligibleShare_ * twoPoint[face]) * length2;
        inverseMoment_[cell] += sqr(along) / length2;
        inverseMoment_[beyond] += sqr(along) / length2;
        direction_[face] = along / length2;
    }
    oblique_ = onAnyRank(oblique);

    // The moments are inverted within the mesh's directions.
    const Vector<label>& solved = faces_.mesh().solutionD();
    const symmTensor emptyAxes(
        solved.x() < 0 ? 1 : 0, 0, 0, solved.y() < 0 ? 1 : 0, 0,
        solved.z() < 0 ? 1 : 0);
    inverseMoment_.resize(faces_.nCells);
    for (symmTensor& moment : inverseMoment_)
    {
        moment = inv(moment + emptyAxes) - emptyAxes;
    }
}

void transmissibility::keepTwoPointOnly()
{
    ownShare.clear();
    ownRest_.clear();
    otherRest_.clear();
    direction_.clear();
    inverseMoment_.clear();
}

scalarField transmissibility::changeAtNodes(const scalarField& change) const
{
    scalarField nodes(faces_.nodes(change));
    for (label face = faces_.nInner; face < faces_.size(); ++face)
    {
        nodes[faces_.neighbour[face]] *= faces_.joined[face] ? 1 : 0;
    }
    return nodes;
}

scalarField transmissibility::crossFlow(const vectorField& cellGradient) const
{
    const vectorField slope(faces_.nodes(cellGradient));
    scalarField flow(faces_.size());
    forAll(flow, face)
    {
        flow[face] = -(ownRest_[face] & slope[faces_.owner[face]])
            - (otherRest_[face] & slope[faces_.neighbour[face]]);
    }
    return flow;
}

} // namespace twoScale
} // namespace Foam
