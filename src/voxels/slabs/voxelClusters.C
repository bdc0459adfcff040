// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelClusters.H"
#include "components.H"
#include "halo.H"
#include "parallel.H"
#include "vectorised.H"
#include "windings.H"

#include <set>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The first voxel of each run along x
voxelMask runStarts(const voxelMask& members)
{
    return members.without(members.above(members, 0));
}

//- Join the two runs that meet at each voxel of 'overlaps'. One holds the voxel, and
//  the other its neighbour 'step' addresses earlier.
twoScaleVectorised void joinRuns(
    const voxelMask& overlaps, const voxelNumbering& runs, const voxelAddress step,
    components& parts)
{
    overlaps.forEachAddress(
        [&](const voxelAddress at)
        { parts.join(runs.from(at + 1) - 1, runs.from(at + 1 - step) - 1); });
}

} // namespace

std::vector<int> voxelClusters::localParts() const
{
    components parts(runs_.size() - 1);
    for (const int axis : {1, 2})
    {
        joinRuns(
            runStarts(members_.above(members_, axis)), runs_,
            members_.slab().stride[axis], parts);
    }
    return parts.numbered();
}

voxelClusters::voxelClusters(const voxelMask& members)
    : own_(members),
      members_(members)
{
    const imageSlab& s = members.slab();
    members_.fillGhosts();
    runs_ = voxelNumbering(runStarts(members_));
    const std::vector<int> part = localParts();

    // Only parts that reach the slab's border need be known to all ranks. Part 0 is
    // that of the numbering's spare entry, and holds no voxels.
    std::vector<int> shared(countParts(part), -1);
    int nShared = 0;
    const auto share = [&](const int run)
    { shared[part[run]] = shared[part[run]] < 0 ? nShared++ : shared[part[run]]; };
    const auto shareAt = [&](const voxelAddress at) { share(runAt(at)); };
    for (int side = 0; side < 6; ++side)
    {
        if (s.extendsAlong(side / 2))
        {
            members_.forEachOnSide(side / 2, side % 2, shareAt);
        }
    }
    const voxelMask ghosts(members_.without(members));
    ghosts.forEachAddress(shareAt);
    for (const int z : {0, s.nLayers - 1})
    {
        for (int run = runs_.layerStart(z); run < runs_.layerStart(z + 1); ++run)
        {
            share(run);
        }
    }
    const int firstShared = int(halo::firstRow(nShared));
    std::vector<int> own(runs_.size());
    for (std::size_t run = 0; run < part.size(); ++run)
    {
        own[run] = firstShared + shared[part[run]];
    }

    // Each ghost belongs with the voxel that it copies.
    std::vector<int> copied(own);
    runs_.fillLayers(copied.data(), sizeof(int));
    std::set<std::array<int, 4>> contacts;
    ghosts.forEach(
        [&](const voxelPlace& place, const voxelAddress at)
        {
            const int axis = place[2] < 0 || place[2] == s.nLayers ? 2
                : place[1] < 0 || place[1] == s.size[1]            ? 1
                                                                   : 0;
            const int outside = s.global(place, axis);
            const int periods = outside < 0 ? -1 : outside == s.size[axis] ? 1 : 0;
            const int source = axis == 2
                ? copied[runAt(at)]
                : own[runAt(at - periods * s.size[axis] * s.stride[axis])];
            contacts.insert({{own[runAt(at)], source, axis, periods}});
        },
        1);
    DynamicList<labelPair> pairs;
    DynamicList<vector> shifts;
    for (const auto& contact : contacts)
    {
        vector shift(Zero);
        shift[s.caseAxis(contact[2])] = contact[3] * s.size[contact[2]];
        pairs.append(
            {labelPair(contact[0], contact[1]), labelPair(contact[1], contact[0])});
        shifts.append({shift, -shift});
    }
    windings joined(sumOverRanks(label(nShared)), pairs, shifts, cmptMax(s.dims));

    // Between mirror planes, a cluster spans an axis if it touches both.
    for (int axis = 0; !s.periodic && axis < 3; ++axis)
    {
        scalarField touches(2 * joined.open.size(), 0);
        for (int end = 0; s.extendsAlong(axis) && end < 2; ++end)
        {
            members_.forEachOnSide(
                axis, end,
                [&](const voxelAddress at)
                { touches[2 * joined.poreOfPart[own[runAt(at)]] + end] = 1; });
        }
        sumEntriesOverRanks(touches);
        forAll(joined.open, cluster)
        {
            if (touches[2 * cluster] > 0 && touches[2 * cluster + 1] > 0)
            {
                joined.open[cluster].add(tensor::I.row(s.caseAxis(axis)));
            }
        }
    }

    spanned_.resize(joined.open.size());
    forAll(joined.open, cluster)
    {
        for (direction axis = 0; axis < 3; ++axis)
        {
            if (joined.open[cluster].reaches(axis))
            {
                spanned_[cluster] |= 1U << axis;
                open_.add(joined.open[cluster].projector() & tensor::I.row(axis));
            }
        }
        (spanned_[cluster] != 0 ? nSpanning_ : nClosed_) += 1;
    }
    nClosed_ += sumOverRanks(scalar(shared.size() - 1 - nShared));
    nClusters_ = int(spanned_.size() + shared.size());
    cluster_.resize(part.size());
    for (std::size_t run = 0; run < part.size(); ++run)
    {
        cluster_[run] = shared[part[run]] < 0 ? int(spanned_.size()) + part[run]
                                              : int(joined.poreOfPart[own[run]]);
    }
}

voxelMask voxelClusters::spanning(const Vector<bool>& axes) const
{
    const unsigned wanted =
        unsigned(axes.x()) + 2 * unsigned(axes.y()) + 4 * unsigned(axes.z());
    scalarField spans(nClusters_, 0);
    for (std::size_t cluster = 0; cluster < spanned_.size(); ++cluster)
    {
        spans[label(cluster)] = spanned_[cluster] & wanted;
    }
    return chosen(spans);
}

voxelMask voxelClusters::holding(const voxelMask& seeds) const
{
    scalarField holds(nClusters_, 0);
    seeds.within(own_).forEachAddress([&](const voxelAddress at)
                                      { holds[cluster_[runAt(at)]] = 1; });
    SubList<scalar> shared(holds, label(spanned_.size()));
    sumEntriesOverRanks(shared);
    return chosen(holds);
}

voxelMask voxelClusters::chosen(const UList<scalar>& values) const
{
    // Adding a run's first bit to its word carries through the whole run, and clears
    // it. The bits that the sum clears are therefore the wanted runs. The carry
    // continues a run into the next word.
    voxelMask kept(members_.slab());
    std::uint64_t carry = 0;
    int run = 1;
    for (std::size_t i = 0; i < kept.words.size(); ++i)
    {
        std::uint64_t firsts = 0;
        for (std::uint64_t bits = runs_.mask().words[i]; bits != 0; bits &= bits - 1)
        {
            firsts |= values[cluster_[run++]] > 0 ? bits & -bits : 0;
        }
        const std::uint64_t word = members_.words[i];
        kept.words[i] = word & ~(word + firsts + (carry & word));
        carry = kept.words[i] >> 63U;
    }
    return kept.within(own_);
}

} // namespace twoScale
} // namespace Foam
