// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelMultigrid.H"
#include "vectorised.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Of 0.5 to 1, this weakening took the fewest iterations on sandstones, and as few as
//  any on arrays of spheres. Levels from the third on are cycled twice, and hypre
//  takes none.
const blockLevel<quad>::settings viscousLevels{0.7, 3, -1};

//- A pinned interface keeps the stiffer fluid from moving across it, which the viscous
//  term alone does not know. So blocks feel a drag on each face between the fluids, in
//  units of that fluid's viscosity. From 0.1 to 1 it matters little, but without it
//  a viscosity ratio of 1000 took up to twenty times the iterations.
const float interfaceDrag = 0.3;

//- A forward Gauss-Seidel sweep from zero velocity
template<bool AgainstPressure>
twoScaleVectorised void sweepDown(const staggeredGrid& grid, const quad* force, quad* x)
{
    const faceStencil* stencils = grid.stencils.data();
    const int* kind = grid.kind.data();
    const staggeredGrid::neighbours* beside = grid.beside.data();
    quad last{};
    float lastPressure = 0;
    for (int i = 1, end = grid.size() - 1; i < end; ++i)
    {
        const faceStencil& s = stencils[kind[i]];
        const quad lowY = x[beside[i].lowY];
        const quad lowZ = x[beside[i].lowZ];
        const float pressure = AgainstPressure ? x[i][pressureLane] : 0;
        quad sum = force[i] + s.neighbour[2] * lowY + s.neighbour[4] * lowZ;
        if (AgainstPressure)
        {
            sum += x[i]
                - s.lowPasses
                    * pressureRise(pressure, quad{} + lastPressure, lowY, lowZ);
        }
        // Only one multiplication has to wait for the last voxel.
        last = s.inverse * sum + (s.inverse * s.neighbour[0]) * last;
        quad stored = last;
        stored[pressureLane] = lastPressure = pressure;
        x[i] = stored;
    }
}

//- Restrict the residual that sweepDown leaves, which comes from the later neighbours
//  alone
twoScaleVectorised void restrictResidual(
    const staggeredGrid& grid, const int* blockOf, const quad* x, quad* coarse)
{
    const faceStencil* stencils = grid.stencils.data();
    const int* kind = grid.kind.data();
    const staggeredGrid::neighbours* beside = grid.beside.data();
    for (int i = 1, end = grid.size() - 1; i < end; ++i)
    {
        const faceStencil& s = stencils[kind[i]];
        coarse[blockOf[i]] += s.neighbour[1] * x[i + 1]
            + s.neighbour[3] * x[beside[i].highY] + s.neighbour[5] * x[beside[i].highZ];
    }
}

//- Add the blocks' correction and sweep backwards, as in blockMultigrid.C
twoScaleVectorised void
sweepUp(const staggeredGrid& grid, const int* blockOf, const quad* correction, quad* x)
{
    const faceStencil* stencils = grid.stencils.data();
    const int* kind = grid.kind.data();
    const staggeredGrid::neighbours* beside = grid.beside.data();
    quad last{};
    for (int i = grid.size() - 2; i > 0; --i)
    {
        const faceStencil& s = stencils[kind[i]];
        const staggeredGrid::neighbours at = beside[i];
        const quad sum = s.neighbour[0] * correction[blockOf[i - 1]]
            + s.neighbour[2] * correction[blockOf[at.lowY]]
            + s.neighbour[4] * correction[blockOf[at.lowZ]]
            + s.neighbour[3] * x[at.highY] + s.neighbour[5] * x[at.highZ];
        x[i] = last = (x[i] + s.inverse * sum) + (s.inverse * s.neighbour[1]) * last;
    }
}

} // namespace

coarsenedGrid::coarsenedGrid(const staggeredGrid& fine, const voxelMask& apart)
    : grid(fine),
      blocks(findBlocks(fine, apart))
{
    grid.nodes.forEachGhost(
        [&](const voxelAddress at, const int axis, const int inwards)
        {
            const int node = grid.nodes[at + inwards * grid.nodes.slab().stride[axis]];
            if (node != 0)
            {
                outerLinks.push_back(
                    {node, grid.nodes[at], 2 * axis + (inwards > 0 ? 0 : 1)});
            }
        });
}

viscousMultigrid::viscousMultigrid(const coarsenedGrid& levels)
    : levels_(levels),
      coarse_(levels.blocks, viscousLevels)
{
    const staggeredGrid& grid = levels.grid;
    const largeArray<int>& blockOf = levels.blocks.blockOf;

    const float drag =
        interfaceDrag * std::max(grid.viscosities[0], grid.viscosities[1]);
    for (int i = 1; i < grid.size() - 1; ++i)
    {
        const faceStencil& s = grid.stencilOf(i);
        if (grid.kind[i] != 0)
        {
            coarse_.addGround(
                blockOf[i], s.friction + drag * velocitiesOf(s.open - s.lowPasses));
            coarse_.addLink(blockOf[i], blockOf[i - 1], s.meanLink[0]);
            coarse_.addLink(blockOf[i], blockOf[grid.beside[i].lowY], s.meanLink[1]);
            coarse_.addLink(blockOf[i], blockOf[grid.beside[i].lowZ], s.meanLink[2]);
        }
    }
    for (const auto& link : levels.outerLinks)
    {
        if (link.side == 5 && blockOf[link.ghost] >= levels.blocks.nBlocks)
        {
            coarse_.addLink(
                blockOf[link.node], blockOf[link.ghost],
                float(total(grid.stencilOf(link.node).neighbour[5]))
                    / float(grid.nodes.slab().dimension()));
        }
    }
    coarse_.finish(levels.blocks);
}

//- The part of a cycle that follows the forward sweep
void viscousMultigrid::finishCycle(quad* x)
{
    const staggeredGrid& grid = levels_.grid;
    const int* blockOf = levels_.blocks.blockOf.data();
    grid.nodes.fill(x);

    // The forward sweep took all ghosts for zero. Those on a node's low sides are made
    // up for here, in the blocks' source and in the node itself.
    quad* source = coarse_.newSource();
    restrictResidual(grid, blockOf, x, source);
    for (const auto& link : levels_.outerLinks)
    {
        if (link.side % 2 == 0)
        {
            const faceStencil& s = grid.stencilOf(link.node);
            const quad ghostTerm = s.neighbour[link.side] * x[link.ghost];
            source[blockOf[link.node]] += ghostTerm;
            x[link.node] += s.inverse * ghostTerm;
        }
    }

    const quad* correction = coarse_.solve();
    for (const auto& link : levels_.outerLinks)
    {
        x[link.ghost] += link.side % 2 == 0 ? quad{} : correction[blockOf[link.ghost]];
    }
    sweepUp(grid, blockOf, correction, x);
}

void viscousMultigrid::cycle(const quad* force, quad* x)
{
    sweepDown<false>(levels_.grid, force, x);
    finishCycle(x);
}

quadArray viscousMultigrid::unopposedFlow()
{
    const staggeredGrid& grid = levels_.grid;
    quadArray flow(grid.size());
    for (int i = 0; i < grid.size(); ++i)
    {
        flow[i] = grid.stencilOf(i).volume * grid.stencilOf(i).lowPasses;
    }
    cycle(flow.data(), flow.data());
    return flow;
}

void viscousMultigrid::cycleAgainstPressure(const quad* force, quad* x)
{
    levels_.grid.nodes.fill(x);
    sweepDown<true>(levels_.grid, force, x);
    finishCycle(x);
}

} // namespace twoScale
} // namespace Foam
