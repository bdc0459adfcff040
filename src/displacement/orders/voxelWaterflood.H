// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelWaterflood_H
#define twoScale_voxelWaterflood_H

#include "fillOrder.H"
#include "watershed.H"

namespace Foam
{
namespace twoScale
{

/*
The order in which water drives oil out of an image, from a drained state.

A networkFlood says when each pore and throat fills. Before that, water swells in a
water-wet pore's corners, as drainage at the flood's angle would have left it there. It
leaves a path of oil from the pore's centre to each throat that holds oil. An oil-wet
pore fills from its middle, as in drainage. A voxel of oil leaves only if other voxels
still join it to the outlet, so what is trapped never moves. All calls are collective.
*/
class voxelWaterflood
{
    //- The voxels of oil that leave, in reverse order
    fillOrder mobile_;

    //- The curvature at each level of that order
    std::vector<double> curvatures_;

    //- The oil that never leaves
    voxelMask residual_;

    double whileSpanning_;

public:
    //- Construct from the water's inlet, whether that was the drainage's outlet, and
    //  the oil that drainage has placed, with its curvature
    voxelWaterflood(
        const voxelNumbering& pores, const inscribedSpheres& spheres,
        const watershed& regions, int inlet, bool backwards, const voxelMask& oil,
        double curvature);

    //- The number of voxels that the flood recovers in all
    double recovery() const { return mobile_.countBefore(); }

    //- The number that it has recovered when the oil ceases to span the image
    double recoveryWhileSpanning() const { return whileSpanning_; }

    //- The oil that is left when about the given number of voxels has been recovered
    voxelMask oilAfter(const double count) const
    {
        return residual_.with(mobile_.first(recovery() - count));
    }

    //- That state's capillary pressure over the surface tension, in 1/voxel
    double curvature(const double count) const
    {
        return curvatures_[mobile_.levelAt(std::round(recovery() - count) + 1)];
    }
};

} // namespace twoScale
} // namespace Foam

#endif
