// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelDisplacement_H
#define twoScale_voxelDisplacement_H

#include "cornerFlow.H"
#include "displacementPlan.H"
#include "voxelDrainage.H"
#include "voxelWaterflood.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

//- The states of an image's pore network as oil drains it, and as water floods it.
//  "Water" is whichever fluid wets in drainage. Amounts are numbers of voxels. All
//  calls are collective.
class voxelDisplacement
{
    const voxelNumbering pores_;

    double criticalRadius_ = 0;
    poreNetwork network_;
    std::unique_ptr<voxelDrainage> drainage_;
    std::unique_ptr<voxelWaterflood> flood_;
    std::unique_ptr<cornerFlow> corners_;

public:
    //- The curvature at which the flood begins
    double initialCurvature = 0;

    struct state
    {
        voxelMask oil;

        //- The oil that has no way to the outlet, in a flood
        voxelMask trapped;

        //- The capillary pressure over the surface tension, in 1/voxel
        double curvature;

        //- Whether the state belongs to the flood, and not to drainage
        bool floods;
    };

    //- Without its states it serves for the corners and the critical radius alone.
    voxelDisplacement(
        const voxelMask& pores, const displacementPlan& plan, bool withStates);

    const poreNetwork& network() const { return network_; }
    const voxelDrainage& drainage() const { return *drainage_; }
    const voxelWaterflood& flood() const { return *flood_; }

    //- The radius of the largest sphere that passes through the image
    double criticalRadius() const { return criticalRadius_; }

    //- The water's kr in corners that are narrower than a voxel. The stiffness is as in
    //  crossSection.H, and the permeability in voxel^2.
    double cornerKr(const state& fluids, double stiffness, double permeability) const;

    //- The most memory that construction needs for each pore voxel
    static double bytesPerVoxel() { return 50; }
};

} // namespace twoScale
} // namespace Foam

#endif
