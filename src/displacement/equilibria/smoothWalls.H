// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_smoothWalls_H
#define twoScale_smoothWalls_H

#include "voxelMask.H"

namespace Foam
{
namespace twoScale
{

//- The facet of a smooth wall that one face between a pore voxel and the solid stands
//  for. Lengths are in voxels.
struct wallFacet
{
    //- Its area; negative if the face is no wall
    float area = -1;

    //- The volume that it adds to the voxel, which is negative if it cuts into it
    float gain = 0;

    //- The volume between it and the voxel's centre
    float depth = 0;
};

/*
Recovers the smooth wall from the steps of the voxels. The steps have too much area, and
would pin a contact line as if its angle were 20 degrees more.

Seen along a face's normal, the wall is a height on each of the two lines of the grid
through the face. These are followed until the wall bends, and fitted by a straight line
or a parabola. That gives the wall's slope and its place within the voxel. A wall
that bends within a few voxels stays on the faces, with the slope of the smoothed image.
*/
class smoothWalls
{
    //- This rank's voxels and a margin, in which the image repeats or is mirrored
    const imageSlab padded_;
    voxelMask pores_;

    struct fit
    {
        float height = 0, slope = 0;

        //- The mean square of the steps about the fit. Only steps show where a wall is.
        float scatter = 0;

        //- The length of wall that it fits
        int length = 0;
    };

    fit along(voxelAddress at, voxelAddress outwards, voxelAddress sideways) const;

    voxelAddress addressOf(const voxelPlace& place) const;

    //- The component along a face's normal of the smoothed image's unit normal
    float roughFacing(voxelAddress at, int side) const;

public:
    //- Collective
    explicit smoothWalls(const voxelMask& pores);
    smoothWalls(const smoothWalls&) = delete;
    void operator=(const smoothWalls&) = delete;

    //- Whether a pore voxel or a ghost has solid on any side
    bool isBeside(const voxelPlace& place) const;

    //- The walls on the sides (2 axis + end) of a pore voxel or a ghost
    std::array<wallFacet, 6> operator()(const voxelPlace& place) const;
};

} // namespace twoScale
} // namespace Foam

#endif
