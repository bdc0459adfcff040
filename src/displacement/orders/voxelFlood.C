// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelFlood.H"
#include "parallel.H"
#include "vectorised.H"

#include <deque>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The voxels from which a flood fill has yet to spread. The stages are taken in turn,
//  by all ranks together. Within each the search is breadth first.
class fillFront
{
    const voxelNumbering& pores_;
    const voxelMask own_;
    const entryRule rule_;
    arrival* arrivals_;
    std::vector<std::deque<voxelAddress>> pending_;

public:
    fillFront(const voxelNumbering& pores, const entryRule& rule, arrival* arrivals)
        : pores_(pores),
          own_(pores.mask().withoutGhosts()),
          rule_(rule),
          arrivals_(arrivals),
          pending_(nFillStages)
    {
    }

    void offer(const voxelAddress at, const int voxel, const arrival when)
    {
        if (when < arrivals_[voxel])
        {
            arrivals_[voxel] = when;
            pending_[stageOfArrival(when)].push_back(at);
        }
    }

    //- Offer a neighbour the arrival that it would have by way of a voxel
    void step(const int from, const voxelAddress to)
    {
        if (!own_[to])
        {
            return;
        }
        const int voxel = pores_.from(to);
        const bool towardsWall =
            rule_.nearWall != nullptr && rule_.height[voxel] < rule_.height[from];
        const arrival narrowest =
            arrival((towardsWall ? rule_.nearWall : rule_.stage)[voxel]) << stepBits;
        const arrival before = arrivals_[from];
        offer(
            to, voxel,
            std::max(narrowest, before + ((before & mostSteps) < mostSteps ? 1 : 0)));
    }

    //- The first stage, from this one on, that has voxels to go on from
    int nextStage(int stage) const
    {
        while (stage < neverFilled && pending_[stage].empty())
        {
            ++stage;
        }
        return stage;
    }

    void spread(const int stage)
    {
        for (auto& queue = pending_[stage]; !queue.empty(); queue.pop_front())
        {
            const voxelAddress at = queue.front();
            const int voxel = pores_.from(at);
            for (const voxelAddress stride : pores_.slab().stride)
            {
                step(voxel, at - stride);
                step(voxel, at + stride);
            }
        }
    }
};

twoScaleVectorised void spread(fillFront& front, const int stage)
{
    front.spread(stage);
}

} // namespace

largeArray<arrival> floodFillFrom(
    const voxelNumbering& pores, const voxelMask& seeds, const int closedAxis,
    const entryRule& rule)
{
    const imageSlab& s = pores.slab();
    largeArray<arrival> arrivals(pores.size());
    std::fill(arrivals.begin(), arrivals.end(), never);
    fillFront front(pores, rule, arrivals.data());
    seeds.forEachAddress(
        [&](const voxelAddress at)
        { front.offer(at, pores[at], arrival(rule.stage[pores[at]]) << stepBits); });

    // The fill enters from other ranks, and through periodic sides, by way of ghosts.
    // Each crossing remembers the last arrival that it has passed on.
    struct crossing
    {
        int ghost;
        voxelAddress inside;
        arrival seen;
    };
    std::vector<crossing> crossings;
    pores.forEachGhost(
        [&](const voxelAddress at, const int axis, const int inwards)
        {
            const bool betweenRanks = axis == 2
                && (inwards > 0 ? s.firstLayer > 0
                                : s.firstLayer + s.nLayers < s.size[2]);
            if (axis != closedAxis || betweenRanks)
            {
                crossings.push_back({pores[at], at + inwards * s.stride[axis], never});
            }
        });

    for (int stage = 0;
         (stage = -maxOverRanks(label(-front.nextStage(stage)))) < neverFilled;)
    {
        spread(front, stage);
        pores.fill(arrivals.data());
        for (crossing& border : crossings)
        {
            if (arrivals[border.ghost] < border.seen
                && stageOfArrival(arrivals[border.ghost]) <= stage)
            {
                border.seen = arrivals[border.ghost];
                front.step(border.ghost, border.inside);
            }
        }
    }
    return arrivals;
}

double criticalRadius(
    const voxelNumbering& pores, const inscribedSpheres& spheres, const int inlet)
{
    const largeArray<arrival> arrivals(floodFillFrom(
        pores, pores.mask().onSide(inlet / 2, inlet % 2), inlet / 2,
        {spheres.stage.data(), nullptr, nullptr}));
    arrival first = never;
    pores.mask().forEachOnSide(
        inlet / 2, 1 - inlet % 2,
        [&](const voxelAddress at) { first = std::min(first, arrivals[pores[at]]); });
    const label stage = -maxOverRanks(-label(stageOfArrival(first)));
    return stage == neverFilled ? 0 : radiusOf(int(stage));
}

voxelMask joinedTo(const voxelMask& set, const int side)
{
    const voxelNumbering members(voxelNumbering::withGhosts(set));
    const largeArray<fillStage> atOnce(members.size());
    const largeArray<arrival> arrivals(floodFillFrom(
        members, set.onSide(side / 2, side % 2), side / 2,
        {atOnce.data(), nullptr, nullptr}));
    voxelMask joined(set.slab());
    members.forEach([&](const voxelPlace&, const voxelAddress at, const int i)
                    { joined.set(at, arrivals[i] < never); });
    return joined;
}

} // namespace twoScale
} // namespace Foam
