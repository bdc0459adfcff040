// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cutVoxels_H
#define twoScale_cutVoxels_H

#include "voxelInterface.H"

namespace Foam
{
namespace twoScale
{

//- The faces and voxels that the interface on a grid passes. Forces act on the driven
//  voxels alone. Collective.
voxelInterface::terms findCuts(const staggeredGrid& grid, const voxelMask& driven);

} // namespace twoScale
} // namespace Foam

#endif
