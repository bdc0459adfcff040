// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelBlocks_H
#define twoScale_voxelBlocks_H

#include "blockLevel.H"
#include "staggeredGrid.H"

namespace Foam
{
namespace twoScale
{

//- The first coarse level of a grid: the connected parts of its cubes of two voxels a
//  side. An outlet's cap joins its voxel's block. No block lies on both sides of the
//  border of the set 'apart', which may be unallocated. Collective.
blockMap findBlocks(const staggeredGrid& grid, const voxelMask& apart);

} // namespace twoScale
} // namespace Foam

#endif
