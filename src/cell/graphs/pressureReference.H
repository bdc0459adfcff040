// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_pressureReference_H
#define twoScale_pressureReference_H

#include "faceGraph.H"

namespace Foam
{
namespace twoScale
{

//- The cell that is nearest to a point, on the one rank that has it; else -1
label nearestCell(const fvMesh& mesh, const point& place);

//- The connected parts of a mesh in which no boundary sets the pressure. The equations
//  fix the pressure of each such sealed part only up to a constant.
class pressureReference
{
    const faceGraph& faces_;

    //- Each cell's part; each part's volume, or 0 if a boundary sets its pressure
    labelList poreOfCell_;
    scalarField sealedVolume_;

    labelList anchors_;

    label referenceCell_ = -1;
    scalar referenceValue_ = 0;
    bool hasReference_ = false;

public:
    //- Construct from the faces whose flux the pressure drives, and a dictionary that
    //  may give pRefCell or pRefPoint, and pRefValue
    pressureReference(
        const faceGraph& faces, const UList<bool>& free, const dictionary& dict);

    //- Whether no boundary at all sets the pressure
    bool sealed() const { return min(sealedVolume_) > 0; }

    //- One reference cell in each sealed part, at which a solver can fix the pressure
    //  so that its matrix is not singular
    const labelList& anchors() const { return anchors_; }

    //- Whether the cells' inflows cancel in each sealed part
    bool balanced(const scalarField& inflow) const;

    //- Shift the sealed parts' pressure to the reference, or to zero mean.
    //  The hydrostatic part is what the pressure lacks in the reference cell.
    void set(scalarField& pressure, scalar hydrostatic = 0) const;

    //- The reference cell; -1 unless this rank has it
    label cell() const { return referenceCell_; }
};

} // namespace twoScale
} // namespace Foam

#endif
