// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelMesh_H
#define twoScale_voxelMesh_H

#include "imageCase.H"

namespace Foam
{
namespace twoScale
{

//- Write a binary polyMesh with one cell for each pore voxel, in their order. The sides
//  are cyclic or symmetry planes, and the rest is the patch walls.
//
//  With an axis of a flood, the image's ends are the patches inlet and outlet, and each
//  label of the solid has a patch such as mineral2. The layers of the reservoirs are
//  the cell zones inletReservoir and outletReservoir. The zone sample begins at 0.
void writeVoxelMesh(
    const imageCase& image, const fileName& folder, label axisOfFlood, label reservoir);

} // namespace twoScale
} // namespace Foam

#endif
