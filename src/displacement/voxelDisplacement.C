// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelDisplacement.H"
#include "heap.H"
#include "imageSpace.H"

namespace Foam
{
namespace twoScale
{

voxelDisplacement::voxelDisplacement(
    const voxelMask& pores, const displacementPlan& plan, const bool withStates)
    : pores_(voxelNumbering::withGhosts(pores))
{
    const int inlet = plan.inlet;
    const inscribedSpheres spheres(pores_);
    if (inlet < 0)
    {
        drainage_.reset(new voxelDrainage(pores_, spheres));
        return;
    }

    criticalRadius_ = twoScale::criticalRadius(pores_, spheres, inlet);
    watershed regions(pores_, spheres, inlet, plan.walls, !withStates);
    releaseHeap();
    if (withStates)
    {
        drainage_.reset(new voxelDrainage(pores_, spheres, regions, inlet, plan.bulk));
        releaseHeap();
    }
    if (withStates && plan.initialOil >= 0)
    {
        const imageSpace space(pores_);
        const double oil = drainage_->withCorners(plan.initialOil, plan.corners);
        initialCurvature = drainage_->curvature(oil);
        const bool withinJump = plan.bulk && plan.bulkFlood && space.dimension() == 3
            && drainage_->leavesFront(oil);
        const bool fed =
            !plan.bulkFlood || (!withinJump && drainage_->needsInlet(space, oil));
        flood_.reset(new voxelWaterflood(
            pores_, spheres, regions, plan.floodInlet, plan.floodInlet != inlet,
            drainage_->invaded(oil), initialCurvature, fed,
            withinJump && pores.slab().periodic ? &drainage_->sources() : nullptr));
        if (plan.bulkFlood && fed && !pores.slab().isFlat())
        {
            flood_->mergeFront(drainage_->leavesFront(oil));
        }
    }
    network_ = std::move(regions.network);
    corners_.reset(new cornerFlow(network_, pores_.slab(), inlet));
}

double voxelDisplacement::cornerKr(
    const state& fluids, const double stiffness, const double permeability) const
{
    const auto ofCorners = [&](const crossSection& section)
    {
        // Corners that oil wets hold no water, and those beside oil-wet walls no more
        // than drainage has left them.
        const bool pinned = fluids.floods && section.cosines.touched < 0;
        return fluids.floods && section.cosines.untouched < 0
            ? 0
            : section.cornerConductance(
                pinned ? initialCurvature : fluids.curvature, stiffness);
    };
    return corners_ && permeability > 0
        ? corners_->kr(fluids.oil, permeability, ofCorners)
        : 0;
}

} // namespace twoScale
} // namespace Foam
