// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sphereCover_H
#define twoScale_sphereCover_H

#include "inscribedSpheres.H"

namespace Foam
{
namespace twoScale
{

/*
For each pore voxel, the earliest level of any sphere that covers it. Collective.

Each voxel has a sphere about its centre, with the level at which it fills, and a
squared radius that is multiplied by the swelling. Both arrays must hold the ghosts'
values. No sphere reaches round through the sides of the closed axis, if there is
one (or -1).
*/
largeArray<radiusLevel> coverBySpheres(
    const voxelNumbering& pores, const largeArray<radiusLevel>& level,
    const largeArray<int>& squaredRadius, double swelling, int closedAxis);

} // namespace twoScale
} // namespace Foam

#endif
