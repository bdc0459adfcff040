// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelDrainage_H
#define twoScale_voxelDrainage_H

#include "branchOrders.H"
#include "fillOrder.H"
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
corners. In an opening there are no throats, and any sphere may fill.

Behind a throat a whole region fills at one pressure. To meet any saturation, it fills
outwards from what is already full. All calls are collective.
*/
class voxelDrainage : public drainageOrder
{
public:
    //- Drain from an inlet, which is a side along the storage axes (2 axis + end).
    //  In bulk states that only gives the axis, and oil grows from the widest pore.
    voxelDrainage(
        const voxelNumbering& pores, const inscribedSpheres& spheres,
        const watershed& regions, int inlet, bool bulk = false);

    //- A morphological opening: the largest spheres fill first, wherever they lie
    voxelDrainage(const voxelNumbering& pores, const inscribedSpheres& spheres);
};

} // namespace twoScale
} // namespace Foam

#endif
