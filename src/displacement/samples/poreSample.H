// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreSample_H
#define twoScale_poreSample_H

#include "voxelMask.H"
#include "vector.H"
#include "wordList.H"

#include <functional>
#include <memory>

namespace Foam
{
namespace twoScale
{

class imageCase;
class meshVoxels;
class periodicCell;

//- The voxels that a displacement runs on: those of an image case, or a mesh's
struct poreSample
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

    //- The owner of a mesh's voxels, which each rank holds whole; null for an image
    std::shared_ptr<const meshVoxels> mesh;

    //- The number of straight passages through a pore along each storage axis: the
    //  pore voxels that have none before them. Collective.
    vector passages() const;

    //- The most memory that placing the fluids needs for each pore voxel
    static constexpr double bytesPerVoxel = 50;
};

//- The sample of an image, which must outlive it
poreSample sampleOf(const imageCase& image);

//- The sample of a mesh, given the interface's width [m]. Collective.
poreSample sampleOf(const periodicCell& cell, scalar width);

} // namespace twoScale
} // namespace Foam

#endif
