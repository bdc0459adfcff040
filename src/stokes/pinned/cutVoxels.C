// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelInterface.H"
#include "faceShare.H"
#include "vectorised.H"
#include <map>
#include <numeric>

namespace Foam
{
namespace twoScale
{

namespace
{

// The 27 voxels round one are the bits (x + 1) + 3 (y + 1) + 9 (z + 1) of a cube.
using cube = std::uint32_t;
const int centre = 13;
const int bitStep[3] = {1, 3, 9};
const cube wholeCube = (1U << 27U) - 1;

//- The bits on the low side along each axis
const cube lowSide[3] = {0x1249249, 0x01C0E07, 0x00001FF};

int offsetOf(const int bit, const int axis)
{
    return bit / bitStep[axis] % 3 - 1;
}

bool has(const cube voxels, const int bit)
{
    return (voxels >> bit & 1U) != 0;
}

//- The members of a set among the 27 voxels round an address
cube cubeOf(const voxelMask& set, const voxelAddress at)
{
    cube voxels = 0;
    const auto& step = set.slab().stride;
#pragma GCC unroll 9
    for (int row = 0; row < 9; ++row)
    {
        voxels |=
            threeAround(set, at, (row % 3 - 1) * step[1] + (row / 3 - 1) * step[2])
            << 3 * row;
    }
    return voxels;
}

//- The same voxels, as the next cube along an axis sees them
cube seenFromAbove(const cube voxels, const int axis)
{
    return (voxels & ~lowSide[axis]) >> bitStep[axis];
}

//- The voxels, together with all in the cube that share a face with them
cube widened(const cube voxels)
{
    cube wider = voxels;
    for (int axis = 0; axis < 3; ++axis)
    {
        wider |=
            seenFromAbove(voxels, axis) | (voxels << bitStep[axis] & ~lowSide[axis]);
    }
    return wider & wholeCube;
}

//- The set, and all voxels that touch it by a face, an edge or a corner
voxelMask dilated(voxelMask set)
{
    for (int axis = 0; axis < 3; ++axis)
    {
        const std::vector<std::uint64_t> own(set.words);
        const std::size_t step = axis == 0 ? 1 : set.slab().stride[axis] / 64;
        for (std::size_t i = 0; i < own.size(); ++i)
        {
            const std::uint64_t low = i >= step ? own[i - step] : 0;
            const std::uint64_t high = i + step < own.size() ? own[i + step] : 0;
            set.words[i] |= axis == 0
                ? own[i] << 1U | low >> 63U | own[i] >> 1U | high << 63U
                : low | high;
        }
    }
    return set;
}

//- The other fluid's part of a voxel, and the host that it joins: see voxelInterface.H
struct sliver
{
    //- The voxels that the host is joined to within the cube; none without a host
    cube reach : 27;

    //- The host's bit in the cube
    cube hostBit : 5;
};

//- The level set in a cube's pores, with 0 elsewhere, and 1 for each pore
struct nearLevels
{
    float level[27], isPore[27];
};

//- Fluid 1's share of the middle voxel's low face. The level set at a vertex is the
//  mean of the pores round it, so that neighbouring faces agree on where the interface
//  runs.
float firstFluidsShare(const nearLevels& near, const int axis)
{
    const int u = (axis + 1) % 3, v = (axis + 2) % 3;
    float sum[3][3], count[3][3];
#pragma GCC unroll 9
    for (int i = 0; i < 9; ++i)
    {
        const int own = centre + (i % 3 - 1) * bitStep[u] + (i / 3 - 1) * bitStep[v];
        const int below = own - bitStep[axis];
        sum[i % 3][i / 3] = near.level[own] + near.level[below];
        count[i % 3][i / 3] = near.isPore[own] + near.isPore[below];
    }
    const auto vertex = [&](const int j, const int k)
    {
        return ((sum[j][k] + sum[j + 1][k + 1]) + (sum[j + 1][k] + sum[j][k + 1]))
            / (count[j][k] + count[j + 1][k + 1] + count[j + 1][k] + count[j][k + 1]);
    };
    const float corner[4] = {vertex(0, 0), vertex(1, 0), vertex(1, 1), vertex(0, 1)};
    const float low = std::min({corner[0], corner[1], corner[2], corner[3]});
    if (low > 0 || std::max({corner[0], corner[1], corner[2], corner[3]}) < 0)
    {
        return float(low > 0);
    }
    const float middle = ((corner[0] + corner[2]) + (corner[1] + corner[3])) / 4;
    float share = 0;
    for (int i = 0; i < 4; ++i)
    {
        share += positiveShare(corner[i], corner[(i + 1) % 4], middle) / 4;
    }
    return share;
}

//- The other fluid's share of a face between two voxels of one fluid. It is at most
//  a half, so that the level set cannot overrule the voxels' labels.
float sliverShare(const nearLevels& near, const int axis, const int fluid)
{
    const float first = firstFluidsShare(near, axis);
    return std::min(fluid == 0 ? 1 - first : first, 0.5F);
}

class cutFinder
{
    const staggeredGrid& grid_;
    const imageSlab& slab_;

    //- The open pores and the driven voxels, with ghosts but no caps. To the interface,
    //  unresolved pores are a wall.
    voxelMask pores_, driven_;

    const std::array<voxelMask, 3> openFaces_;

    largeArray<float> levelSet_;
    largeArray<sliver> slivers_;

    //- The global numbers of this rank's first node, of the node that each node or
    //  ghost stands for, and of its host
    const std::int64_t firstNode_;
    largeArray<std::int64_t> original_, host_;

    std::map<std::int64_t, int> remoteNumbers_;
    std::array<voxelAddress, 27> steps_{};

    int local(std::int64_t global);
    std::uint32_t lowFace(voxelAddress at, int axis);
    void findHost(voxelAddress at, int node);
    void addStrained(voxelAddress at, int node);
    nearLevels levelsAround(voxelAddress at) const;
    void addInnerFace(voxelAddress at, int node, int axis, const nearLevels& near);
    void addEndFace(voxelAddress at, int end);

    int fluidAt(const voxelAddress at) const { return int(grid_.second[at]); }

    //- Half of the other fluid's weight in the interface's velocity
    float donorWeight(const int fluid) const
    {
        const viscosityPair& mu = grid_.viscosities;
        return mu[1 - fluid] / (mu[0] + mu[1]) / 2;
    }

public:
    voxelInterface::terms found;

    cutFinder(
        const staggeredGrid& grid, const voxelMask& driven, largeArray<float>& levels);
    void findAll();
};

//- A node's place in an array of this rank. Another rank's node gets one beyond the
//  grid's own.
int cutFinder::local(const std::int64_t global)
{
    if (global >= firstNode_ && global < firstNode_ + grid_.size())
    {
        return int(global - firstNode_);
    }
    const auto known =
        remoteNumbers_.emplace(global, grid_.size() + int(found.remote.size()));
    if (known.second)
    {
        found.remote.push_back(global);
    }
    return known.first->second;
}

//- The place of a voxel's low face in an array of floats. A closed face gets a place in
//  the spare node.
std::uint32_t cutFinder::lowFace(const voxelAddress at, const int axis)
{
    return 4U * (openFaces_[axis][at] ? local(original_[grid_.nodes.from(at)]) : 0)
        + axis;
}

//- Find a voxel's host. Of the voxels beyond a face or, failing those, beyond an edge,
//  it is the one that lies deepest in the other fluid.
void cutFinder::findHost(const voxelAddress at, const int node)
{
    const cube pores = cubeOf(pores_, at);
    const cube second = cubeOf(grid_.second, at);
    const cube other = pores & (has(second, centre) ? ~second : second);
    if (other == 0 || !has(pores, centre))
    {
        return;
    }
    const cube sides = widened(1U << centre) & pores;
    cube choice = other & ((sides & other) != 0 ? sides : widened(sides));
    if (choice == 0)
    {
        return;
    }
    int best = 0;
    float deepest = -1e30F;
    for (; choice != 0; choice &= choice - 1)
    {
        const int bit = __builtin_ctz(choice);
        const float depth = (has(second, bit) ? -1.0F : 1.0F)
            * levelSet_[grid_.nodes.from(at + steps_[bit])];
        best = depth > deepest ? bit : best;
        deepest = std::max(depth, deepest);
    }
    cube reach = 1U << best;
    for (cube last = 0; reach != last; reach = widened(reach) & other)
    {
        last = reach;
    }
    slivers_[node] = {reach & wholeCube, cube(best) & 31U};
    host_[node] = original_[grid_.nodes.from(at + steps_[best])];
}

//- List a voxel beside the interface for the transposed stress
void cutFinder::addStrained(const voxelAddress at, const int node)
{
    const cube nodes = cubeOf(grid_.nodes.mask(), at);
    const cube second = cubeOf(grid_.second, at);
    const voxelMask& zone = grid_.unresolved.voxels;
    const cube open = zone.words.empty() ? nodes : nodes & ~cubeOf(zone, at);
    voxelInterface::strainedVoxel voxel{
        node, {}, cube(fluidAt(at)) << voxelInterface::fluidBit};
    for (int a = 0; a < 3; ++a)
    {
        voxel.code |= cube(has(nodes, centre - bitStep[a]))
            << (voxelInterface::firstOpenBit + a);
        if (has(nodes, centre + bitStep[a]))
        {
            voxel.high[a] = local(original_[grid_.nodes.from(at + slab_.stride[a])]);
        }
    }
#pragma GCC unroll 12
    for (int edge = 0; edge < 12; ++edge)
    {
        const int along = (edge % 2 * 2 - 1) * bitStep[edge / 4];
        const int across = (edge / 2 % 2 * 2 - 1) * bitStep[(edge / 4 + 1) % 3];
        const cube round = 1U << centre | 1U << (centre + along)
            | 1U << (centre + across) | 1U << (centre + along + across);
        const int excess =
            __builtin_popcount(open & round) - 2 * __builtin_popcount(second & round);
        voxel.code |= (excess > 0 ? 0U : excess < 0 ? 1U : 2U) << 2 * edge;
    }
    found.voxels.push_back(voxel);
}

nearLevels cutFinder::levelsAround(const voxelAddress at) const
{
    const cube pores = cubeOf(pores_, at), nodes = cubeOf(grid_.nodes.mask(), at);
    nearLevels near{};
#pragma GCC unroll 9
    for (int first = 0; first < 27; first += 3)
    {
        int node = grid_.nodes.from(at + steps_[first]);
        for (int bit = first; bit < first + 3; ++bit)
        {
            near.isPore[bit] = float(has(pores, bit));
            near.level[bit] = near.isPore[bit] * levelSet_[node];
            node += int(has(nodes, bit));
        }
    }
    return near;
}

//- Add a voxel's low face along an axis to the cut faces, if a sliver passes it
void cutFinder::addInnerFace(
    const voxelAddress at, const int node, const int axis, const nearLevels& near)
{
    const voxelAddress below = at - slab_.stride[axis];
    const int lowNode = grid_.nodes.from(below);
    const sliver low = slivers_[lowNode], high = slivers_[node];
    const int fluid = fluidAt(at);
    voxelInterface::cutFace cut{{}, 4U * node + axis, {}, 0};
    voxelInterface::passageLengths lengths{};

    // Each end is the voxel itself or its host.
    const auto setPassage =
        [&](const int k, const bool fromHost, const bool toHost, const float share)
    {
        const int fromBit = fromHost ? int(low.hostBit) : centre;
        const int toBit = toHost ? int(high.hostBit) : centre;
        const std::int64_t from = (fromHost ? host_ : original_)[lowNode];
        const std::int64_t to = (toHost ? host_ : original_)[node];
        if (from != to)
        {
            cut.fluids[k] = {local(from), local(to), share};
        }
        cut.fluids[k].share = share;
        for (int a = 0; a < 3 && driven_[at + steps_[toBit]]; ++a)
        {
            lengths[k][a] = std::int8_t(
                2 * (offsetOf(toBit, a) - offsetOf(fromBit, a) + int(a == axis)));
        }
    };
    if (fluidAt(below) != fluid)
    {
        const float first = firstFluidsShare(near, axis);
        const float share[2] = {first, 1 - first};
        if (has(low.reach, centre + bitStep[axis]))
        {
            setPassage(fluid, true, false, share[fluid]);
        }
        if (has(high.reach, centre - bitStep[axis]))
        {
            setPassage(1 - fluid, false, true, share[1 - fluid]);
        }
    }
    else if ((seenFromAbove(low.reach, axis) & high.reach) != 0)
    {
        const float share = sliverShare(near, axis, fluid);
        if (share == 0)
        {
            return;
        }
        setPassage(fluid, false, false, -share);
        setPassage(1 - fluid, true, true, share);
        cut.donorWeight = donorWeight(fluid);
        cut.donors[0] = lowFace(at + steps_[low.hostBit], axis);
        cut.donors[1] = lowFace(at + steps_[high.hostBit], axis);
    }

    // A passage from a host to itself has no effect.
    const auto matters = [&](const int k)
    {
        return cut.fluids[k].share != 0
            && (cut.fluids[k].to != 0 || lengths[k] != std::array<std::int8_t, 3>{});
    };
    if (matters(0) || matters(1))
    {
        found.faces.push_back(cut);
        found.lengths.push_back(lengths);
    }
}

//- Add a voxel's face on the inlet (0) or the outlet (1), if a sliver passes it
void cutFinder::addEndFace(const voxelAddress at, const int end)
{
    const int axis = grid_.drivenAxis;
    const int node = grid_.nodes.from(at);
    const int hostBit = slivers_[node].hostBit;
    if (slivers_[node].reach == 0 || offsetOf(hostBit, axis) != 0)
    {
        return;
    }
    const int fluid = fluidAt(at);
    const voxelAddress high = at + end * slab_.stride[axis];
    const float share = sliverShare(levelsAround(high), axis, fluid);
    const std::uint32_t donor = lowFace(high + steps_[hostBit], axis);
    voxelInterface::cutFace cut{
        {}, lowFace(high, axis), {donor, donor}, donorWeight(fluid)};
    voxelInterface::passageLengths lengths{};
    for (int k = 0; k < 2; ++k)
    {
        const int inner = k == fluid ? node : local(host_[node]);
        cut.fluids[k] = {end * inner, (1 - end) * inner, k == fluid ? -share : share};
        lengths[k][axis] =
            std::int8_t(driven_[at + steps_[k == fluid ? centre : hostBit]]);
    }
    found.faces.push_back(cut);
    found.lengths.push_back(lengths);
}

cutFinder::cutFinder(
    const staggeredGrid& grid, const voxelMask& driven, largeArray<float>& levels)
    : grid_(grid),
      slab_(grid.nodes.slab()),
      pores_(grid.nodes.mask().withoutGhosts()),
      driven_(driven),
      openFaces_(grid.openFaces()),
      firstNode_(halo::firstRow(grid.size()))
{
    if (!grid.unresolved.voxels.words.empty())
    {
        pores_ = pores_.without(grid.unresolved.voxels);
    }
    pores_.fillGhosts();
    driven_.fillGhosts();
    for (int bit = 0; bit < 27; ++bit)
    {
        for (int axis = 0; axis < 3; ++axis)
        {
            steps_[bit] += offsetOf(bit, axis) * slab_.stride[axis];
        }
    }
    levelSet_ = levelSetOf(grid, pores_, levels);
}

void cutFinder::findAll()
{
    const staggeredGrid& grid = grid_;
    const voxelMask near(pores_.within(dilated(grid.second))
                             .within(dilated(pores_.without(grid.second))));
    original_ = largeArray<std::int64_t>(grid.size());
    std::iota(original_.begin(), original_.end(), firstNode_);
    grid.nodes.fill(original_.data());
    host_ = largeArray<std::int64_t>(grid.size());
    slivers_ = largeArray<sliver>(grid.size());
    near.forEach([&](const voxelPlace&, const voxelAddress at)
                 { findHost(at, grid.nodes.from(at)); });
    grid.nodes.fill(host_.data());
    grid.nodes.fill(slivers_.data());

    near.forEach(
        [&](const voxelPlace&, const voxelAddress at)
        {
            const int node = grid.nodes.from(at);
            if (slivers_[node].reach == 0)
            {
                return;
            }
            addStrained(at, node);
            const nearLevels levels(levelsAround(at));
#pragma GCC unroll 3
            for (int axis = 0; axis < 3; ++axis)
            {
                if (pores_[at - slab_.stride[axis]])
                {
                    addInnerFace(at, node, axis, levels);
                }
            }
        });
    for (int end = 0; grid.drivenAxis >= 0 && end < 2; ++end)
    {
        pores_.forEachOnSide(
            grid.drivenAxis, end, [&](const voxelAddress at) { addEndFace(at, end); });
    }
}

twoScaleVectorised void findAll(cutFinder& finder)
{
    finder.findAll();
}

} // namespace

voxelInterface::terms
findCuts(const staggeredGrid& grid, const voxelMask& driven, largeArray<float>& levels)
{
    cutFinder finder(grid, driven, levels);
    findAll(finder);
    finder.found.faces.shrink_to_fit();
    finder.found.voxels.shrink_to_fit();
    return std::move(finder.found);
}

} // namespace twoScale
} // namespace Foam
