// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_wallDistance_H
#define twoScale_wallDistance_H

#include "voxelNumbering.H"

namespace Foam
{
namespace twoScale
{

//- The exact Euclidean distance transform of an image's pore space
class wallDistance
{
    //- This rank's layers, and those of others that its distances reach into
    imageSlab window_;
    voxelNumbering nearby_;

public:
    //- For each pore voxel and ghost: the squared distance, in voxels, from its
    //  centre to the nearest centre of a solid voxel
    largeArray<int> squared;

    //- Collective
    explicit wallDistance(const voxelNumbering& pores);
    wallDistance(const wallDistance&) = delete;
    void operator=(const wallDistance&) = delete;

    //- The pore space, out to two voxels beyond any of this rank's distances
    const voxelMask& nearby() const { return nearby_.mask(); }
};

} // namespace twoScale
} // namespace Foam

#endif
