// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sectionGauge_H
#define twoScale_sectionGauge_H

#include "crossSection.H"
#include "smoothImage.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

//- Measures the narrowest section through a voxel, by rays from it to the walls. Each
//  rank holds the layers that its rays reach, at one bit a voxel.
class sectionGauge
{
    const wettability& walls_;
    const double reach_;
    const smoothImage pores_;
    std::vector<std::unique_ptr<smoothImage>> minerals_;

    //- Add the weighted cosines at a place on a wall to a sum. Each mineral counts by
    //  its share of the solid there.
    void addWall(const vector& place, double weight, wallCosines& sum) const;

    crossSection inPlane(const vector& centre, double radius) const;

    //- Measure the section in the plane with this normal. The centre is moved to that
    //  of the section's inscribed circle.
    crossSection across(vector& centre, const vector& normal, double radius) const;

public:
    //- The longest ray, in inscribed radii, for an entry pressure and for the corners
    //  alone. The first puts a slit's entry 3 % too high.
    static constexpr double entryReach = 40, cornerReach = 4;

    //- Construct for sections in this rank's slab, of up to the widest inscribed
    //  radius. Collective.
    sectionGauge(
        const voxelMask& pores, const ownFrame& frame, const wettability& walls,
        double reach, double widest);

    //- The section at a place in the frame, given the radius of the inscribed sphere
    //  there. A throat's entry curvature is the highest within two such radii along it.
    crossSection operator()(const voxelPlace& centre, double radius, bool throat) const;
};

} // namespace twoScale
} // namespace Foam

#endif
