// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelDrainage_H
#define twoScale_voxelDrainage_H

#include "voxelFlood.H"
#include "scalarField.H"

namespace Foam
{
namespace twoScale
{

/*
The order in which a non-wetting fluid fills an image's pore space, as the
capillary pressure rises. The wetting fluid escapes along films and corners, so
none is trapped.

At a pressure p_c = (d - 1) sigma cos(theta) / r, in d dimensions, the fluid holds
every sphere of radius r that can travel from the inlet. In an opening any sphere
may fill. A meniscus at an angle theta has the radius r / cos(theta), and so
reaches further into the corners.

Behind a throat a whole region fills at one pressure. To meet any saturation, it
fills outwards from what is already full.
*/
class voxelDrainage
{
    const voxelNumbering pores_;
    const int inlet_;
    const double cosine_;
    largeArray<arrival> order_;
    double criticalRadius_ = 0;
    double nPores_ = 0;

    //- The number of voxels that fill at each level, on all ranks
    scalarField perLevel_;

    void drain(inscribedSpheres&& spheres);
    void open(inscribedSpheres&& spheres);
    int depthOf(const voxelPlace& place) const;

public:
    struct state
    {
        voxelMask invaded;

        //- The capillary pressure over the surface tension, in 1/voxel
        double curvature;
    };

    //- The inlet is a side along the storage axes (2 axis + end), or -1 for an
    //  opening. The angle, through the wetting fluid, is in radians and below
    //  pi/2. Collective, as are the others.
    voxelDrainage(const voxelMask& pores, int inlet, double contactAngle);

    //- The share of the pore space that the fluid can reach
    double reach() const { return 1 - perLevel_[neverFilled] / nPores_; }

    //- The radius of the largest sphere that passes through the image, in voxels
    double criticalRadius() const { return criticalRadius_; }

    //- The state that is nearest to filling this share of the pore space
    state at(double share) const;

    //- The most memory that construction needs for each pore voxel
    static double bytesPerVoxel() { return 40; }
};

//- The critical radius alone, for an inlet. Collective.
double criticalRadius(const voxelMask& pores, int inlet);

} // namespace twoScale
} // namespace Foam

#endif
