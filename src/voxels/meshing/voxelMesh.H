// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelMesh_H
#define twoScale_voxelMesh_H

#include "poreImage.H"

namespace Foam
{
namespace twoScale
{

//- Refuse an image whose mesh would not fit the labels or the memory
void checkMeshSize(const poreImage& image);

//- Write a binary polyMesh with one cell for each pore voxel, in their order.
//  The sides are cyclic or symmetry planes, and the rest is the patch walls.
void writeVoxelMesh(
    const poreImage& image, scalar voxelSize, bool periodic, const fileName& folder);

} // namespace twoScale
} // namespace Foam

#endif
