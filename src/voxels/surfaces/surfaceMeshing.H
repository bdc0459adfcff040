// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_surfaceMeshing_H
#define twoScale_surfaceMeshing_H

#include "surfaceCell.H"

namespace Foam
{
namespace twoScale
{

//- Write what blockMesh and snappyHexMesh need to mesh a cell, with so many cells along
//  its longest side, and so many levels of refinement at the surface
void prepareMeshing(
    const surfaceCell& cell, const fileName& folder, scalar nCells, label refinement);

} // namespace twoScale
} // namespace Foam

#endif
