// SPDX-License-Identifier: GPL-3.0-or-later

#include "fillOrder.H"
#include "parallel.H"
#include "vectorised.H"

namespace Foam
{
namespace twoScale
{

namespace
{

template<class Visitor>
twoScaleVectorised void forEachPore(const voxelNumbering& pores, const Visitor& visit)
{
    pores.forEach(visit);
}

} // namespace

fillOrder::fillOrder(
    const voxelNumbering& pores, const int side, largeArray<arrival> order)
    : pores_(&pores),
      side_(side),
      order_(std::move(order))
{
    perStage_.resize(nFillStages, 0);
    forEachPore(
        pores,
        [&](const voxelPlace&, voxelAddress, const int i)
        { ++perStage_[stageOfArrival(order_[i])]; });
    sumEntriesOverRanks(perStage_);
    perStage_[neverFilled] = 0;
}

int fillOrder::depthOf(const voxelPlace& place) const
{
    const imageSlab& s = pores_->slab();
    const int axis = side_ / 2;
    return side_ < 0     ? 0
        : side_ % 2 == 0 ? s.global(place, axis)
                         : s.size[axis] - 1 - s.global(place, axis);
}

voxelMask fillOrder::first(const double count) const
{
    double wanted = std::round(count);
    const label stage = binThatHolds(perStage_, wanted);

    // Within the stage, narrow down to one step and then to one depth.
    std::vector<std::pair<arrival, int>> inStage;
    label longest = 0;
    forEachPore(
        *pores_,
        [&](const voxelPlace& place, voxelAddress, const int i)
        {
            if (stageOfArrival(order_[i]) == stage)
            {
                inStage.emplace_back(order_[i] & mostSteps, depthOf(place));
                longest = max(longest, label(inStage.back().first));
            }
        });
    scalarField perStep(maxOverRanks(longest) + 1, 0);
    for (const auto& voxel : inStage)
    {
        ++perStep[label(voxel.first)];
    }
    sumEntriesOverRanks(perStep);
    const auto step = arrival(binThatHolds(perStep, wanted));
    scalarField perDepth(cmptMax(pores_->slab().dims), 0);
    for (const auto& voxel : inStage)
    {
        perDepth[voxel.second] += voxel.first == step ? 1 : 0;
    }
    sumEntriesOverRanks(perDepth);
    label depth = binThatHolds(perDepth, wanted);
    depth += 2 * wanted > perDepth[depth] ? 1 : 0;

    voxelMask taken(pores_->slab());
    const arrival last = arrival(stage) << stepBits | step;
    forEachPore(
        *pores_,
        [&](const voxelPlace& place, const voxelAddress at, const int i) {
            taken.set(
                at, order_[i] < last || (order_[i] == last && depthOf(place) < depth));
        });
    return taken;
}

} // namespace twoScale
} // namespace Foam
