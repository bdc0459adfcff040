// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelDrainage_H
#define twoScale_voxelDrainage_H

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
class voxelDrainage
{
    fillOrder order_;

    //- The factor that turns the inverse of a level's radius into a curvature
    double scale_;

public:
    //- Drain from an inlet, which is a side along the storage axes (2 axis + end)
    voxelDrainage(
        const voxelNumbering& pores, const inscribedSpheres& spheres,
        const watershed& regions, int inlet);

    //- A morphological opening: the largest spheres fill first, wherever they lie
    voxelDrainage(const voxelNumbering& pores, const inscribedSpheres& spheres);

    //- The number of voxels that the fluid can reach
    double reach() const { return order_.countBefore(); }

    //- The invaded voxels of the state that is nearest to filling the given number
    voxelMask invaded(const double count) const { return order_.first(count); }

    //- That state's capillary pressure over the surface tension, in 1/voxel
    double curvature(const double count) const
    {
        return scale_ / radiusOf(order_.levelAt(std::round(count)));
    }
};

} // namespace twoScale
} // namespace Foam

#endif
