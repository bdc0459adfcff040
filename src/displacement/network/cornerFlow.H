// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cornerFlow_H
#define twoScale_cornerFlow_H

#include "poreNetwork.H"
#include "scalarField.H"
#include <functional>

namespace Foam
{
namespace twoScale
{

/*
What the corners that the voxels do not resolve add to the water's relative
permeability. The pore network conducts through its water-filled elements, and through
the corners of the others. The result is its flow from the inlet to the outlet, less
that without the corners, over that with no oil at all. The filled elements are scaled
so that the last gives the image's own permeability.
*/
class cornerFlow
{
    const poreNetwork& network_;

    //- From each throat to the centres of its pores
    std::vector<std::array<float, 2>> lengths_;

    double withoutOil_;

    //- The image's section over its length
    double aspect_;

    //- Of the whole network, from those of the throats' corners
    double conductance(const std::vector<bool>& oil, const scalarField& corners) const;

public:
    //- The inlet is a side along the storage axes
    cornerFlow(const poreNetwork& network, const imageSlab& slab, int inlet);

    //- The permeability is in voxel^2. The callback gives the conductance of a
    //  section's corners. Collective.
    double
    kr(const voxelMask& oil, double permeability,
       const std::function<double(const crossSection&)>& ofCorners) const;
};

} // namespace twoScale
} // namespace Foam

#endif
