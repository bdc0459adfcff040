// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_networkOrders_H
#define twoScale_networkOrders_H

#include "branchOrders.H"
#include "imageSpace.H"
#include "watershed.H"

namespace Foam
{
namespace twoScale
{

/*
The order in which a non-wetting fluid fills an image's pore space, as the capillary
pressure rises. The wetting fluid escapes along films and corners, so none is trapped.

The fluid passes each throat at the entry pressure of its section. In the pores that it
has reached it holds the spheres that the pressure allows: see sphereEntry. A meniscus
at an angle theta has the radius r / cos(theta), and so reaches further into the
corners.

Behind a throat a whole region fills at one pressure. To meet any saturation, it fills
outwards from what is already full.

The inlet is a side along the storage axes (2 axis + end). In bulk states that only
gives the axis, and oil grows from the widest pore. Collective.
*/
std::unique_ptr<drainageOrder> drainByNetwork(
    const imageSpace& space, const inscribedSpheres& spheres, const watershed& regions,
    int inlet, bool bulk);

//- A morphological opening: the largest spheres fill first, wherever they lie
std::unique_ptr<drainageOrder>
openBySpheres(const imageSpace& space, const inscribedSpheres& spheres);

/*
The order in which water drives oil out of an image, from a drained state.

The fillingEvents say when each pore and throat fills. Before that, water swells in a
water-wet pore's corners, as drainage at the flood's angle would have left it there. It
leaves a path of oil from the pore's centre to each throat that holds oil. An oil-wet
pore fills from its middle, as in drainage.

It takes the water's inlet, whether that was the drainage's outlet, and the oil that
drainage has placed, with its curvature. No water enters there unless the flood is fed.
Oil also leaves by the sources, if any are given. Collective.
*/
std::unique_ptr<imbibitionOrder> imbibeByNetwork(
    const imageSpace& space, const inscribedSpheres& spheres, const watershed& regions,
    int inlet, bool backwards, const voxelMask& oil, double curvature, bool fed,
    const poreSet* sources);

} // namespace twoScale
} // namespace Foam

#endif
