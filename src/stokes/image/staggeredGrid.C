// SPDX-License-Identifier: GPL-3.0-or-later

#include "staggeredGrid.H"
#include "vectorised.H"

#include <cstring>
#include <map>
#include <string>

namespace Foam
{
namespace twoScale
{

namespace
{

voxelMask withCaps(const voxelMask& fluid, const int axis)
{
    voxelMask capped(fluid);
    for (int end = 0; axis >= 0 && end < 2; ++end)
    {
        const voxelAddress step = (2 * end - 1) * fluid.slab().stride[axis];
        fluid.forEachOnSide(
            axis, end, [&](const voxelAddress at) { capped.set(at + step); });
    }
    return capped;
}

//- Finds the stencil for a voxel's surroundings, and lists each distinct one once
class stencilCatalogue
{
    staggeredGrid& grid_;
    std::vector<std::uint16_t> ofInner_;
    std::map<std::uint32_t, std::uint16_t> ofOuter_;
    std::map<std::string, std::uint16_t> ofContent_;

public:
    explicit stencilCatalogue(staggeredGrid& grid)
        : grid_(grid),
          ofInner_(surroundings::nInner)
    {
        grid.stencils.resize(1);
    }

    [[gnu::noinline]] std::uint16_t lookUp(const surroundings& around)
    {
        std::uint16_t& kind = around.pattern() < surroundings::nInner
            ? ofInner_[around.pattern()]
            : ofOuter_[around.pattern()];
        if (kind == 0)
        {
            const faceStencil stencil =
                around.stencil(grid_.nodes.slab(), grid_.drivenAxis);
            const auto known = ofContent_.emplace(
                std::string(reinterpret_cast<const char*>(&stencil), sizeof(stencil)),
                std::uint16_t(grid_.stencils.size()));
            if (known.second)
            {
                grid_.stencils.push_back(stencil);
            }
            kind = known.first->second;
        }
        return kind;
    }

    std::uint16_t operator()(const surroundings& around)
    {
        const std::uint32_t pattern = around.pattern();
        return pattern < surroundings::nInner && ofInner_[pattern] != 0
            ? ofInner_[pattern]
            : lookUp(around);
    }
};

twoScaleVectorised void describeNodes(
    staggeredGrid& grid, const std::array<voxelMask, 3>& openFaces,
    stencilCatalogue& catalogue)
{
    const voxelNumbering& nodes = grid.nodes;
    const imageSlab& s = nodes.slab();
    nodes.forEach(
        [&](const voxelPlace& place, const voxelAddress at, const int node)
        {
            const bool ghostLayer = place[2] < 0 || place[2] == s.nLayers;
            const bool cap = grid.drivenAxis >= 0
                && s.global(place, grid.drivenAxis) == s.size[grid.drivenAxis];
            const bool inside = !ghostLayer && place[0] >= 0 && place[0] < s.size[0]
                && place[1] >= 0 && place[1] < s.size[1];
            if (!inside && !(cap && (grid.drivenAxis == 2 || !ghostLayer)))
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
            if (cap)
            {
                around.markCap();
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
    const std::uint16_t* kind = grid.kind.data();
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
            quad sum = s.diagonal * own;
            for (int side = 0; side < 6; ++side)
            {
                sum -= s.neighbour[side] * near[side];
            }
            sum += s.open * pressureRise(own[pressureLane], near[0], near[2], near[4]);
            sum[pressureLane] = inflow(s, own, near[1], near[3], near[5]);
            y[i] = sum;
            return sum * own;
        });
}

} // namespace

staggeredGrid::staggeredGrid(const voxelMask& fluid, const int axis)
    : drivenAxis(fluid.slab().periodic ? -1 : axis),
      nodes(voxelNumbering::withGhosts(withCaps(fluid, drivenAxis))),
      beside(nodes.size()),
      kind(nodes.size())
{
    std::array<voxelMask, 3> openFaces;
    for (int lane = 0; lane < 3; ++lane)
    {
        openFaces[lane] = nodes.mask().above(nodes.mask(), lane);
        openFaces[lane].fillGhosts();
    }
    stencilCatalogue catalogue(*this);
    describeNodes(*this, openFaces, catalogue);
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
