// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_transmissibility_H
#define twoScale_transmissibility_H

#include "faceGraph.H"

namespace Foam
{
namespace twoScale
{

/*
The flow through each face that a potential drives, for a full and perhaps unsymmetric
tensor in each cell. The tensor is the mobility, or the permeability for a unit one.

    flow = -twoPoint difference + crossFlow(gradient)

Each side of a face splits its flow into a two-point part, and a rest that takes the
cell's least-squares gradient. Eliminating the face's potential puts the two sides in
series, which is exact for layers. The cross flow is there only if the mesh is not
orthogonal, or the tensor not aligned with it.
*/
class transmissibility
{
    const faceGraph& faces_;
    const List<bool>& free_;
    const scalar negligibleShare_;
    bool oblique_ = false;

    //- The factors on the gradients of each face's two cells
    vectorField ownRest_, otherRest_;

    //- For the gradient: each face's direction, and each cell's inverse moment
    vectorField direction_;
    symmTensorField inverseMoment_;

public:
    //- From each face's owner to its centre
    const vectorField toFace;

    //- The two-point transmissibility, which is 0 where the flow is given, and the
    //  weight of the owner's side in the series
    scalarField twoPoint, ownShare;

    //- For each boundary face whose flow is given: the transmissibility of the half
    //  cell, and the difference of the potential that a unit inflow causes
    scalarField halfCell, riseForInflow;

    //- The potential drives the flow of the free faces. Cross flows are left out if
    //  they stay below the given share of the two-point ones everywhere.
    transmissibility(
        const faceGraph& faces, const List<bool>& free, scalar negligibleShare);

    //- Take the nodes' tensors. Collective.
    void update(const tensorField& tensors);

    bool isOblique() const { return oblique_; }

    //- Free the memory that only update(), gradient() and crossFlow() need
    void keepTwoPointOnly();

    //- From a face's owner to the cell or the boundary beyond
    const vector& span(const label face) const
    {
        return faces_.joined[face] ? faces_.delta[face] : toFace[face];
    }

    //- A change of the potential at the nodes. The boundary's values do not change.
    scalarField changeAtNodes(const scalarField& change) const;

    //- The cells' gradient, from a function that gives the difference across a face
    template<class Difference>
    vectorField gradient(const Difference& across) const
    {
        vectorField sum(faces_.nNodes(), Zero);
        forAll(direction_, face)
        {
            const vector moment = direction_[face] * across(face);
            sum[faces_.owner[face]] += moment;
            sum[faces_.neighbour[face]] += moment;
        }
        sum.resize(faces_.nCells);
        return vectorField(inverseMoment_ & sum);
    }

    //- The flow through each face that the two-point term misses. Collective.
    scalarField crossFlow(const vectorField& cellGradient) const;
};

} // namespace twoScale
} // namespace Foam

#endif
