// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelFlood_H
#define twoScale_voxelFlood_H

#include "inscribedSpheres.H"

namespace Foam
{
namespace twoScale
{

//- The time at which a flood fill reaches a voxel. The high bits hold the stage that
//  its way there needs, and the low stepBits the number of steps since that way was
//  narrowest.
using arrival = std::uint32_t;

const int stepBits = 20;
const arrival mostSteps = (arrival(1) << stepBits) - 1;

const arrival never = arrival(neverFilled) << stepBits;

inline fillStage stageOfArrival(const arrival when)
{
    return fillStage(when >> stepBits);
}

//- The stage at which a flood fill may enter each voxel
struct entryRule
{
    const fillStage* stage;

    //- If nearWall is not null, its earlier stage holds for any step to a voxel of less
    //  height above the wall.
    const fillStage* nearWall;
    const int* height;
};

//- Flood-fill the pores from seeds, by the way that is earliest for each voxel. No way
//  leads round through the closed axis of a periodic image, unless that is -1. The
//  result does not depend on the ranks. Collective.
largeArray<arrival> floodFillFrom(
    const voxelNumbering& pores, const voxelMask& seeds, int closedAxis,
    const entryRule& rule);

//- The radius of the largest sphere that travels from the inlet to the opposite side;
//  0 if none does. Collective.
double
criticalRadius(const voxelNumbering& pores, const inscribedSpheres& spheres, int inlet);

//- The members of a set that are connected to a side through the set. Collective.
voxelMask joinedTo(const voxelMask& set, int side);

} // namespace twoScale
} // namespace Foam

#endif
