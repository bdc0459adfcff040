// SPDX-License-Identifier: GPL-3.0-or-later

#include "staggeredGrid.H"
#include "vectorised.H"

#include <cstring>

namespace Foam
{
namespace twoScale
{

namespace
{

voxelMask withCapsAndGhosts(const voxelMask& fluid, const int axis)
{
    if (fluid.words.empty())
    {
        return fluid;
    }
    voxelMask capped(fluid);
    for (int end = 0; axis >= 0 && end < 2; ++end)
    {
        const voxelAddress step = (2 * end - 1) * fluid.slab().stride[axis];
        fluid.forEachOnSide(
            axis, end, [&](const voxelAddress at) { capped.set(at + step); });
    }
    capped.fillGhosts();
    return capped;
}

//- A hash table from keys other than 0 to stencils' indices. It is one array, which
//  makes a search several times faster than std::unordered_map's.
class kindTable
{
    using entry = std::pair<std::uint64_t, int>;
    std::vector<entry> entries_{1024};
    std::size_t used_ = 0;

    entry& placeOf(const std::uint64_t key)
    {
        const std::size_t last = entries_.size() - 1;
        std::size_t i = mixed(key) >> 32U & last;
        while (entries_[i].first != key && entries_[i].first != 0)
        {
            i = (i + 1) & last;
        }
        return entries_[i];
    }

    [[gnu::noinline]] entry& add(const std::uint64_t key)
    {
        if (2 * ++used_ > entries_.size())
        {
            std::vector<entry> earlier(2 * entries_.size());
            earlier.swap(entries_);
            for (const entry& one : earlier)
            {
                placeOf(one.first) = one;
            }
        }
        return placeOf(key) = {key, 0};
    }

public:
    //- Fibonacci hashing, after the upper half has been folded into the lower
    static std::uint64_t mixed(const std::uint64_t bits)
    {
        return (bits ^ bits >> 29U) * 0x9E3779B97F4A7C15U;
    }

    //- The index is 0 for a new key
    int& operator[](const std::uint64_t key)
    {
        entry& found = placeOf(key);
        return (found.first == key ? found : add(key)).second;
    }
};

//- Finds the stencil for a voxel's surroundings, and lists each distinct one once
class stencilCatalogue
{
    const staggeredGrid& grid_;

    //- The patterns of one fluid, which are few and frequent; the other patterns; and
    //  the stencils' digests, so that patterns with equal ones share them
    kindTable ofUsual_, ofOthers_, ofDigest_;

    [[gnu::noinline]] int describe(const surroundings& around)
    {
        const faceStencil stencil = around.stencil(
            grid_.nodes.slab(), grid_.drivenAxis, grid_.viscosities,
            grid_.unresolved.permeability, grid_.unresolved.lidDrag);
        std::array<std::uint64_t, sizeof(faceStencil) / 8> words{}, known{};
        std::memcpy(words.data(), &stencil, sizeof(words));
        std::uint64_t digest = 0;
        for (const std::uint64_t word : words)
        {
            digest = kindTable::mixed(digest + word);
        }
        int& kind = ofDigest_[digest | 1U];
        std::memcpy(known.data(), &stencils[kind], sizeof(known));
        if (kind == 0 || known != words)
        {
            kind = int(stencils.size());
            stencils.push_back(stencil);
        }
        return kind;
    }

public:
    std::vector<faceStencil> stencils{faceStencil{}};

    explicit stencilCatalogue(const staggeredGrid& grid) : grid_(grid) {}

    int operator()(const surroundings& around)
    {
        int& kind = (around.onlyFluid() >= 0 ? ofUsual_ : ofOthers_)[around.pattern()];
        if (kind == 0)
        {
            kind = describe(around);
        }
        return kind;
    }
};

//- Find the stencil and the neighbours of each node that has equations
twoScaleVectorised void describeNodes(
    staggeredGrid& grid, const std::array<voxelMask, 3>& openFaces,
    stencilCatalogue& catalogue)
{
    const voxelNumbering& nodes = grid.nodes;
    const imageSlab& s = nodes.slab();
    nodes.forEach(
        [&](const voxelPlace& place, const voxelAddress at, const int node)
        {
            const auto isInner = [&](const int axis) {
                return place[axis] > 0
                    && place[axis] < (axis == 2 ? s.nLayers : s.size[axis]) - 1;
            };
            const bool onBorder = !(isInner(0) && isInner(1) && isInner(2));
            if (onBorder && !grid.hasEquations(place))
            {
                return;
            }
            surroundings around(nodes.mask(), openFaces, at);
            for (int axis = 0; onBorder && !s.periodic && axis < 3; ++axis)
            {
                const int coordinate = s.global(place, axis);
                if (coordinate == 0 && s.extendsAlong(axis))
                {
                    around.markMirror(2 * axis);
                }
                if (coordinate == s.size[axis] - 1 && s.extendsAlong(axis))
                {
                    around.markMirror(2 * axis + 1);
                }
            }
            if (onBorder && grid.isOutletCap(place))
            {
                around.markCap();
            }
            if (!grid.second.words.empty())
            {
                around.markSecondFluid(grid.second, at);
            }
            if (!grid.unresolved.voxels.words.empty())
            {
                around.markUnresolved(grid.unresolved.voxels, at);
            }
            grid.kind[node] = catalogue(around);
            grid.beside[node] = {
                nodes[at - s.stride[1]], nodes[at + s.stride[1]],
                nodes[at - s.stride[2]], nodes[at + s.stride[2]]};
        },
        1);
}

twoScaleVectorised double multiply(const staggeredGrid& grid, const quad* x, quad* y)
{
    const gridRows rows(grid);
    return sumOfTerms(
        1, grid.size() - 1,
        [=](const int i)
        {
            const faceStencil& s = rows.stencilOf<1, 3>(i);
            const staggeredGrid::neighbours at = rows.beside[i];
            const quad own = x[i];
            const quad near[6] = {x[i - 1],    x[i + 1],   x[at.lowY],
                                  x[at.highY], x[at.lowZ], x[at.highZ]};

            // Differences keep the digits that a fast and very viscous fluid would
            // lose.
            quad sum = s.ground * own;
            for (int side = 0; side < 6; ++side)
            {
                sum += s.neighbour[side] * (own - near[side]);
            }
            sum += s.lowPasses
                * pressureRise(own[pressureLane], near[0], near[2], near[4]);
            sum[pressureLane] = inflow(s, own, near[1], near[3], near[5]);
            y[i] = sum;
            return sum * own;
        });
}

} // namespace

staggeredGrid::staggeredGrid(
    const voxelMask& pores, const int axis, const voxelMask& fluid2,
    const viscosityPair& mu, const brinkmanZone& zone)
    : drivenAxis(pores.slab().periodic ? -1 : axis),
      nodes(withCapsAndGhosts(pores, drivenAxis)),
      second(withCapsAndGhosts(fluid2, drivenAxis)),
      viscosities(mu),
      unresolved{
          withCapsAndGhosts(zone.voxels, drivenAxis), zone.permeability, zone.lidDrag},
      beside(nodes.size()),
      kind(nodes.size())
{
    stencilCatalogue catalogue(*this);
    describeNodes(*this, openFaces(), catalogue);
    stencils = largeArray<faceStencil>(catalogue.stencils.size());
    std::copy(catalogue.stencils.begin(), catalogue.stencils.end(), stencils.begin());
}

std::array<voxelMask, 3> staggeredGrid::openFaces() const
{
    std::array<voxelMask, 3> open;
    for (int lane = 0; lane < 3; ++lane)
    {
        open[lane] = nodes.mask().above(nodes.mask(), lane);
        open[lane].fillGhosts();
    }
    return open;
}

double staggeredGrid::apply(quad* x, quad* y) const
{
    nodes.fill(x);
    return multiply(*this, x, y);
}

void staggeredGrid::addForce(const int axis, quad* y) const
{
    for (int i = 1; i < size() - 1; ++i)
    {
        y[i][axis] += stencilOf(i).volume[axis];
    }
}

double staggeredGrid::integral(const int axis, const quad* x) const
{
    return sumOfTerms(
        1, size() - 1,
        [&](const int i) { return stencilOf(i).volume[axis] * x[i][axis]; });
}

} // namespace twoScale
} // namespace Foam
