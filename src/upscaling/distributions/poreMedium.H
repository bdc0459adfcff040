// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreMedium_H
#define twoScale_poreMedium_H

#include "voxelMask.H"
#include "wordList.H"

#include <functional>

namespace Foam
{
namespace twoScale
{

//- The voxels that a displacement runs on: those of an image case, or a mesh's
struct poreMedium
{
    const voxelMask* pores;

    //- The voxels with unresolved pores; null, or without words, if there are none
    const voxelMask* unresolved;

    //- A voxel's side [m]
    scalar voxelSize;

    //- The number of pore voxels, and the volume with the unresolved pores, in voxels
    double nPores, volume;

    //- The minerals' labels or the wall patches, and the solid voxels of each
    wordList walls;
    std::function<voxelMask(label)> voxelsOfWall;

    //- The share of the box that lies inside the sample
    scalar sampleShare;

    //- The depth between a floor and a lid, as in etching.H [m]
    scalar depth;
};

} // namespace twoScale
} // namespace Foam

#endif
