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
Finds how much the corners that the voxels do not resolve add to the water's relative
permeability. The pore network conducts through its water-filled elements, and through
the corners of the others. The result is (Q - Q0) / Q1, where Q is the network's flow
from the inlet to the outlet, Q0 its flow without the corners, and Q1 its flow with no
oil at all. The filled elements are scaled so that Q1 gives the image's own
permeability. The same network gives the corners' part of the relative diffusivity, with
areas for its conductances.
*/
class cornerFlow
{
public:
    //- What a section conducts for a unit gradient
    using sectionRule = std::function<double(const crossSection&)>;

private:
    const poreNetwork& network_;
    const sectionRule filled_;

    //- The distances from each throat to the centres of its pores
    std::vector<std::array<float, 2>> lengths_;

    //- The network's conductance when it holds no oil
    double withoutOil_;

    //- The area of the image's cross-section over its length, in voxels
    double aspect_;

    //- The length of a throat's way from pore to pore that lies beside oil
    double besideOil(int throat, const std::vector<bool>& oil) const;

    //- The conductance of the whole network, given which elements hold oil and the
    //  conductance of each throat's corners
    double conductance(const std::vector<bool>& oil, const scalarField& corners) const;

public:
    //- The inlet is a side along the storage axes. The rule is that of a filled
    //  section.
    cornerFlow(
        const poreNetwork& network, const imageSlab& slab, int inlet,
        sectionRule filled);

    //- What the corners add to the water's kr, given which elements hold oil. The
    //  permeability is in voxel^2. The callback gives the conductance of a section's
    //  corners. Where that is an area, all are scaled down to hold at most this volume.
    double
    kr(const std::vector<bool>& oil, double permeability, const sectionRule& ofCorners,
       double volume) const;
};

} // namespace twoScale
} // namespace Foam

#endif
