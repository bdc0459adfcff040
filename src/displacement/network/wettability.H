// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_wettability_H
#define twoScale_wettability_H

#include "voxelMask.H"

namespace Foam
{
namespace twoScale
{

//- The cosines of a wall's contact angles, through the fluid that wets in drainage
struct wallCosines
{
    double drainage;

    //- The cosines in the flood: where the other fluid has touched the wall, and where
    //  it has not
    double touched, untouched;
};

//- The contact angles of an image's walls
struct wettability
{
    struct mineral
    {
        voxelMask voxels;
        wallCosines cosines;

        //- Its place among the labels, or among a mesh's wall patches
        int wall;
    };

    std::vector<mineral> minerals;

    //- The cosines of the walls that belong to none of the minerals
    wallCosines rest{1, 1, 1};
};

} // namespace twoScale
} // namespace Foam

#endif
