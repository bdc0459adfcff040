// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_watershed_H
#define twoScale_watershed_H

#include "poreNetwork.H"

namespace Foam
{
namespace twoScale
{

/*
Divides the pore space into pores. Each voxel belongs to the peak of the inscribed
spheres' radius that the steepest way leads to. Peaks with no real constriction between
them are one pore, unless they lie far apart along a duct. A throat is the border of two
pores, or a pore's part of the inlet or the outlet. The result does not depend on the
ranks.
*/
struct watershed
{
    //- The pore of each voxel and ghost
    largeArray<int> poreOf;

    poreNetwork network;

    //- The inlet is a side along the storage axes (2 axis + end). Sections that are to
    //  serve the corners alone are measured more quickly. Collective.
    watershed(
        const voxelNumbering& pores, const inscribedSpheres& spheres, int inlet,
        const wettability& walls, bool cornersAlone);
};

} // namespace twoScale
} // namespace Foam

#endif
