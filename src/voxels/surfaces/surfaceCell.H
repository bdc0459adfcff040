// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_surfaceCell_H
#define twoScale_surfaceCell_H

#include "surfaceBodies.H"
#include "dictionary.H"
#include "triSurface.H"

namespace Foam
{
namespace twoScale
{

/*
Prepares blockMesh and snappyHexMesh for a cell that a surface describes. From
system/surfaceCellDict:

    file        "grains.stl";       // in constant/triSurface; STL or OBJ
    scale       1e-6;               // metres in a unit of the file
    min         (0 0 0);            // the cell's box, in the file's units [its bounds]
    max         (100 100 100);
    cells       40;                 // along the longest side
    boundary    periodic;           // optional; or mirror
    inside      solid;              // optional; or pore
    refinement  0;                  // optional: levels at the surface
*/
class surfaceCell
{
    const fileName folder_;
    const dictionary dict_;
    const bool periodic_;
    const scalar scale_;
    const fileName file_;
    boundBox box_;
    labelVector cells_;

    autoPtr<surfaceBodies> bodies_;

    void writeSurface() const;
    void writeBlockMeshDict() const;
    void writeSnappyDict(const UList<point>& locations) const;

public:
    explicit surfaceCell(const fileName& folder);

    void write();
};

} // namespace twoScale
} // namespace Foam

#endif
