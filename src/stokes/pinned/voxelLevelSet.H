// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelLevelSet_H
#define twoScale_voxelLevelSet_H

#include "staggeredGrid.H"

namespace Foam
{
namespace twoScale
{

//- A smooth function on a grid's nodes and ghosts, which is positive in fluid 1 and
//  whose zeros follow the surface that the fluids' voxels sample. The mask holds the
//  nodes and their ghosts, but no caps. Collective.
largeArray<float> levelSetOf(const staggeredGrid& grid, const voxelMask& pores);

} // namespace twoScale
} // namespace Foam

#endif
