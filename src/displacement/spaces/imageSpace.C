// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageSpace.H"
#include "parallel.H"
#include "sphereCover.H"
#include "vectorised.H"
#include "voxelClusters.H"
#include "voxelField.H"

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

//- The order of an image's voxels. Of those that arrive together, the nearest to a side
//  come first.
class voxelOrder : public poreOrder
{
    const voxelNumbering& pores_;
    const int side_;
    const largeArray<arrival> order_;

    //- A place's distance from the side, in voxels; 0 if the side is -1
    int depthOf(const voxelPlace& place) const
    {
        const imageSlab& s = pores_.slab();
        const int axis = side_ / 2;
        return side_ < 0     ? 0
            : side_ % 2 == 0 ? s.global(place, axis)
                             : s.size[axis] - 1 - s.global(place, axis);
    }

public:
    voxelOrder(const voxelNumbering& pores, const int side, largeArray<arrival> order)
        : pores_(pores),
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

    arrival arrivalOf(const int i) const override { return order_[i]; }
    voxelMask first(double count) const override;
};

voxelMask voxelOrder::first(const double count) const
{
    double wanted = std::round(count);
    const label stage = binContaining(perStage_, wanted);

    // Within the stage, narrow down to one step and then to one depth.
    std::vector<std::pair<arrival, int>> inStage;
    label longest = 0;
    forEachPore(
        pores_,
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
    const auto step = arrival(binContaining(perStep, wanted));
    scalarField perDepth(cmptMax(pores_.slab().dims), 0);
    for (const auto& voxel : inStage)
    {
        perDepth[voxel.second] += voxel.first == step ? 1 : 0;
    }
    sumEntriesOverRanks(perDepth);
    label depth = binContaining(perDepth, wanted);
    depth += 2 * wanted > perDepth[depth] ? 1 : 0;

    voxelMask taken(pores_.slab());
    const arrival last = arrival(stage) << stepBits | step;
    forEachPore(
        pores_,
        [&](const voxelPlace& place, const voxelAddress at, const int i) {
            taken.set(
                at, order_[i] < last || (order_[i] == last && depthOf(place) < depth));
        });
    return taken;
}

} // namespace

double imageSpace::volumeOf(const poreSet& set) const
{
    return sumOverRanks(set.count());
}

poreSet imageSpace::halfAt(const int side) const
{
    const imageSlab& s = own_.slab();
    poreSet half(s);
    own_.forEach(
        [&](const voxelPlace& place, const voxelAddress at)
        {
            const int fromMiddle = 2 * s.global(place, side / 2) + 1 - s.size[side / 2];
            half.set(at, side % 2 == 0 ? fromMiddle <= 0 : fromMiddle >= 0);
        });
    return half;
}

poreSet imageSpace::spanning(const poreSet& set, const int axis) const
{
    Vector<bool> axes(axis < 0, axis < 0, axis < 0);
    axes[own_.slab().caseAxis(std::max(axis, 0))] = true;
    return voxelClusters(set).spanning(axes);
}

poreSet imageSpace::connectedTo(const poreSet& set, const poreSet& seeds) const
{
    return voxelClusters(set).holding(seeds);
}

std::unique_ptr<poreOrder>
imageSpace::order(const int side, largeArray<arrival> arrivals) const
{
    return std::unique_ptr<poreOrder>(
        new voxelOrder(pores_, side, std::move(arrivals)));
}

void imageSpace::write(const poreOrder& order, orderEncoder& out) const
{
    for (int z = 0; z < own_.slab().nLayers; ++z)
    {
        out.beginRun();
        pores_.forEachInLayer(
            z,
            [&](const voxelPlace&, voxelAddress, const int i)
            { out.putArrival(order.arrivalOf(i)); });
    }
}

largeArray<arrival> imageSpace::read(orderDecoder& in) const
{
    largeArray<arrival> arrivals(size());
    const scalarList counts(fromEachRank(own_.count()));
    forAll(counts, rank)
    {
        for (int skipped = 0; rank != myRank() && skipped < counts[rank]; ++skipped)
        {
            in.nextArrival();
        }
        for (int z = 0; rank == myRank() && z < own_.slab().nLayers; ++z)
        {
            in.beginRun();
            pores_.forEachInLayer(
                z,
                [&](const voxelPlace&, voxelAddress, const int i)
                { arrivals[i] = in.nextArrival(); });
        }
    }
    return arrivals;
}

std::string imageSpace::signature() const
{
    return std::to_string(own_.checksum());
}

poreSpace::spheres imageSpace::inscribed() const
{
    inscribedSpheres own(pores_);
    largeArray<fillStage> cover(
        coverBySpheres(pores_, own.stage, own.squaredRadius, 1, -1));
    return {std::move(own.stage), std::move(cover)};
}

vector imageSpace::placeOf(const voxelAddress at) const
{
    const imageSlab& s = own_.slab();
    const voxelAddress offset = at - s.address(0, 0, 0), layer = offset / s.stride[2];
    const voxelAddress row = offset % s.stride[2] / s.stride[1];
    return {
        scalar(offset % s.stride[2] % s.stride[1]), scalar(row),
        scalar(layer + s.firstLayer)};
}

vector imageSpace::wrapped(vector offset) const
{
    for (direction axis = 0; axis < 3; ++axis)
    {
        const scalar period = own_.slab().size[axis];
        offset[axis] -=
            isPeriodic(axis) ? period * std::round(offset[axis] / period) : 0;
    }
    return offset;
}

std::unique_ptr<invadingField> imageSpace::field(const wettability& walls) const
{
    return std::unique_ptr<invadingField>(new voxelField(pores_.mask(), walls));
}

} // namespace twoScale
} // namespace Foam
