// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_pressureLevels_H
#define twoScale_pressureLevels_H

#include "faceGraph.H"

namespace Foam
{
namespace twoScale
{

//- The cell that is nearest to a point, on the one rank that has it; else -1
label nearestCell(const fvMesh& mesh, const point& place);

//- The connected parts of a mesh in which no boundary sets the pressure. Each
//  has a level of its own, which the equations leave open.
class pressureLevels
{
    const faceGraph& faces_;

    //- Each cell's part; each part's volume, or 0 if a boundary sets its level
    labelList poreOfCell_;
    scalarField sealedVolume_;

    labelList anchors_;

    label referenceCell_ = -1;
    scalar referenceValue_ = 0;
    bool hasReference_ = false;

public:
    //- From the faces whose flux the pressure sets, and a dictionary that may
    //  give pRefCell or pRefPoint, and pRefValue
    pressureLevels(
        const faceGraph& faces, const UList<bool>& free, const dictionary& dict);

    //- Whether no boundary at all sets the pressure
    bool sealed() const { return min(sealedVolume_) > 0; }

    //- One cell of each sealed part, to make a matrix regular with
    const labelList& anchors() const { return anchors_; }

    //- Whether the cells' inflows cancel in each sealed part
    bool balanced(const scalarField& inflow) const;

    //- Shift the sealed parts' pressure to the reference, or to zero mean
    void set(scalarField& pressure) const;
};

} // namespace twoScale
} // namespace Foam

#endif
