// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sphereCover_H
#define twoScale_sphereCover_H

#include "inscribedSpheres.H"

namespace Foam
{
namespace twoScale
{

/*
For each pore voxel, the earliest stage of any sphere that covers it. Collective.

Each voxel has a sphere about its centre, with the stage at which it fills, and a
squared radius that is multiplied by the swelling. Both arrays must hold the ghosts'
values. No sphere reaches round through the sides of the closed axis, if there is
one (or -1).
*/
largeArray<fillStage> coverBySpheres(
    const voxelNumbering& pores, const largeArray<fillStage>& stage,
    const largeArray<int>& squaredRadius, double swelling, int closedAxis);

} // namespace twoScale
} // namespace Foam

#endif
