// SPDX-License-Identifier: GPL-3.0-or-later

#include "staggeredGrid.H"
#include "vectorised.H"

#include <cstring>
#include <string>
#include <unordered_map>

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

//- Finds the stencil for a voxel's surroundings, and lists each distinct one once
class stencilCatalogue
{
    staggeredGrid& grid_;

    //- The stencil's index for each pattern, or 0 if it is not yet known. An array
    //  holds the usual patterns, of one fluid and away from mirror planes, and a map
    //  the rest.
    std::vector<int> ofUsual_;
    std::unordered_map<std::uint64_t, int> ofOthers_;

    //- The index of each stencil by its bytes, so that patterns with equal ones share
    //  it
    std::unordered_map<std::string, int> ofContent_;

    [[gnu::noinline]] int describe(const surroundings& around)
    {
        const faceStencil stencil = around.stencil(
            grid_.nodes.slab(), grid_.drivenAxis, grid_.viscosities,
            grid_.unresolved.permeability);
        const auto known = ofContent_.emplace(
            std::string(reinterpret_cast<const char*>(&stencil), sizeof(stencil)),
            int(grid_.stencils.size()));
        if (known.second)
        {
            grid_.stencils.push_back(stencil);
        }
        return known.first->second;
    }

public:
    explicit stencilCatalogue(staggeredGrid& grid)
        : grid_(grid),
          ofUsual_(std::size_t(2) * surroundings::nInner)
    {
        grid.stencils.resize(1);
    }

    int operator()(const surroundings& around)
    {
        const int fluid = around.onlyFluid();
        int& kind = fluid >= 0 && around.pattern() < surroundings::nInner
            ? ofUsual_[fluid * surroundings::nInner + around.pattern()]
            : ofOthers_[around.patternOfFluids()];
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
            if (!grid.hasEquations(place))
            {
                return;
            }
            surroundings around(nodes.mask(), openFaces, at);
            for (int axis = 0; !s.periodic && axis < 3; ++axis)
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
            if (grid.isOutletCap(place))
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
    const faceStencil* stencils = grid.stencils.data();
    const int* kind = grid.kind.data();
    const staggeredGrid::neighbours* beside = grid.beside.data();
    return sumOfTerms(
        1, grid.size() - 1,
        [=](const int i)
        {
            const faceStencil& s = stencils[kind[i]];
            const staggeredGrid::neighbours at = beside[i];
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
    const voxelMask& fluid, const int axis, const brinkmanZone& zone)
    : staggeredGrid(fluid, axis, voxelMask(), {{1, 1}}, zone)
{
}

staggeredGrid::staggeredGrid(
    const voxelMask& pores, const int axis, const voxelMask& fluid2,
    const viscosityPair& mu, const brinkmanZone& zone)
    : drivenAxis(pores.slab().periodic ? -1 : axis),
      nodes(withCapsAndGhosts(pores, drivenAxis)),
      second(withCapsAndGhosts(fluid2, drivenAxis)),
      viscosities(mu),
      unresolved{withCapsAndGhosts(zone.voxels, drivenAxis), zone.permeability},
      beside(nodes.size()),
      kind(nodes.size())
{
    stencilCatalogue catalogue(*this);
    describeNodes(*this, openFaces(), catalogue);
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
