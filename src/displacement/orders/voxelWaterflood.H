// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelWaterflood_H
#define twoScale_voxelWaterflood_H

#include "branchOrders.H"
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
pore fills from its middle, as in drainage.
*/
class voxelWaterflood : public floodOrder
{
public:
    //- Construct from the water's inlet, whether that was the drainage's outlet, and
    //  the oil that drainage has placed, with its curvature. No water enters there
    //  unless the flood is fed. Oil also leaves by the sources, if any are given.
    voxelWaterflood(
        const voxelNumbering& pores, const inscribedSpheres& spheres,
        const watershed& regions, int inlet, bool backwards, const voxelMask& oil,
        double curvature, bool fed, const poreSet* sources);
};

} // namespace twoScale
} // namespace Foam

#endif
