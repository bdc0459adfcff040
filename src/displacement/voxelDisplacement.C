// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelDisplacement.H"
#include "heap.H"
#include "imageSpace.H"

namespace Foam
{
namespace twoScale
{

namespace
{

displacementPlan planOf(
    const int inlet, const wettability& walls, const int floodInlet, const double oil)
{
    displacementPlan plan;
    plan.inlet = inlet;
    plan.walls = walls;
    plan.floodInlet = floodInlet;
    plan.initialOil = oil;
    return plan;
}

} // namespace

voxelDisplacement::voxelDisplacement(
    const voxelMask& pores, const int inlet, const wettability& walls,
    const int floodInlet, const double initialOil)
    : voxelDisplacement(pores, planOf(inlet, walls, floodInlet, initialOil), true)
{
}

voxelDisplacement::voxelDisplacement(
    const voxelMask& pores, const displacementPlan& plan, const bool withStates)
    : pores_(voxelNumbering::withGhosts(pores)),
      floodInlet_(plan.floodInlet)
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
        initialCurvature = drainage_->curvature(plan.initialOil);
        const bool fed = !plan.bulkFlood
            || drainage_->needsInlet(imageSpace(pores_), plan.initialOil);
        flood_.reset(new voxelWaterflood(
            pores_, spheres, regions, floodInlet_, floodInlet_ != inlet,
            drainage_->invaded(plan.initialOil), initialCurvature, fed));
        if (plan.bulkFlood && fed && !pores.slab().isFlat())
        {
            flood_->mergeFront(drainage_->leavesFront(plan.initialOil));
        }
    }
    network_ = std::move(regions.network);
    corners_.reset(new cornerFlow(network_, pores_.slab(), inlet));
}

voxelDisplacement::state voxelDisplacement::drained(const double oil) const
{
    return {
        drainage_->invaded(oil), voxelMask(pores_.slab()), drainage_->curvature(oil),
        false};
}

voxelDisplacement::state voxelDisplacement::flooded(const double recovered) const
{
    const voxelMask oil(flood_->oilAfter(recovered));
    return {
        oil, oil.without(joinedTo(oil, floodInlet_ ^ 1)), flood_->curvature(recovered),
        true};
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
