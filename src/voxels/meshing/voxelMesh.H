// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelMesh_H
#define twoScale_voxelMesh_H

#include "poreImage.H"

#include <map>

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

//- Write the mesh of an image that is flooded along an axis, and whose first and last
//  layers are reservoirs. Its ends are the patches inlet and outlet, its other sides
//  symmetry planes. The cell zones are inletReservoir, sample and outletReservoir, and
//  the sample begins at 0. Returns the wall patches by their labels, with -1 for a
//  solid that has none.
std::map<label, word> writeFloodMesh(
    const poreImage& image, direction axis, label reservoir, const fileName& folder);

} // namespace twoScale
} // namespace Foam

#endif
