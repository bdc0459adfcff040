// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_transmissibility_H
#define twoScale_transmissibility_H

#include "faceGraph.H"

namespace Foam
{
namespace twoScale
{

/*
The flow through each face for a unit mobility, from a potential's differences across
the faces:

    flow = -twoPoint difference + oblique(differences)

The second part takes each cell's least-squares gradient. It is there only if the mesh
is not orthogonal, or the permeability not aligned with it.
*/
class transmissibility
{
    const faceGraph& faces_;
    vectorField ownRest_, otherRest_, direction_;
    symmTensorField inverseMoment_;

public:
    //- The two-point transmissibility [m^3]. On the boundary it is that of the half
    //  cell.
    scalarField twoPoint;

    //- From each face's owner to the cell or the face beyond
    vectorField span;

    //- For each boundary face whose flow is given: the potential difference across it
    //  that a unit flow into the domain causes, at unit mobility
    scalarField riseForInflow;

    //- From the nodes' permeabilities, and the faces whose flow a potential drives
    transmissibility(
        const faceGraph& faces, const symmTensorField& permeability,
        const UList<bool>& free);

    bool isOblique() const { return !direction_.empty(); }

    //- The cross-term flow through each face. Collective.
    scalarField oblique(const scalarField& differences) const;
};

} // namespace twoScale
} // namespace Foam

#endif
