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
twoScaleVectorised void sweepDown(
    const staggeredGrid& grid, const int begin, const int end, const quad* force,
    quad* x)
{
    const gridRows rows(grid);
    quad last{};
    float lastPressure = 0;
    for (int i = begin; i < end; ++i)
    {
        const faceStencil& s = rows.stencilOf<1, 2>(i);
        const quad lowY = x[rows.beside[i].lowY];
        const quad lowZ = x[rows.beside[i].lowZ];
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
    const staggeredGrid& grid, const int begin, const int end, const int* blockOf,
    const quad* x, quad* coarse)
{
    const gridRows rows(grid);
    for (int i = begin; i < end; ++i)
    {
        const faceStencil& s = rows.stencils[rows.kind[i]];
        coarse[blockOf[i]] += s.neighbour[1] * x[i + 1]
            + s.neighbour[3] * x[rows.beside[i].highY]
            + s.neighbour[5] * x[rows.beside[i].highZ];
    }
}

//- Add the blocks' correction and sweep backwards, as in blockMultigrid.C
twoScaleVectorised void
sweepUp(const staggeredGrid& grid, const int* blockOf, const quad* correction, quad* x)
{
    const gridRows rows(grid);
    quad last{};
    for (int i = grid.size() - 2; i > 0; --i)
    {
        const faceStencil& s = rows.stencilOf<-1, 2>(i);
        const staggeredGrid::neighbours at = rows.beside[i];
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
      blocks(findBlocks(fine.nodes, fine.drivenAxis, apart))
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
    const gridRows rows(grid);
    for (int i = 1; i < rows.end; ++i)
    {
        const faceStencil& s = rows.stencilOf<1, 4>(i);
        const int block = blockOf[i];
        if (rows.kind[i] != 0)
        {
            coarse_.addGround(
                block, s.friction + drag * velocitiesOf(s.open - s.lowPasses));
            coarse_.addLink(block, blockOf[i - 1], s.meanLink[0], 0);
            coarse_.addLink(block, blockOf[rows.beside[i].lowY], s.meanLink[1], 1);
            coarse_.addLink(block, blockOf[rows.beside[i].lowZ], s.meanLink[2], 2);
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

template<bool AgainstPressure>
void viscousMultigrid::wholeCycle(const quad* force, quad* x)
{
    const staggeredGrid& grid = levels_.grid;
    const int* blockOf = levels_.blocks.blockOf.data();
    quad* source = coarse_.newSource();
    grid.forEachLayer(
        1,
        [&](const int begin, const int end)
        { sweepDown<AgainstPressure>(grid, begin, end, force, x); },
        [&](const int begin, const int end)
        { restrictResidual(grid, begin, end, blockOf, x, source); });
    grid.nodes.fill(x);

    // So far all ghosts were taken for zero. They are made up for here, in the blocks'
    // source and, if they lie on a node's low side, in the node itself.
    for (const auto& link : levels_.outerLinks)
    {
        const faceStencil& s = grid.stencilOf(link.node);
        const quad ghostTerm = s.neighbour[link.side] * x[link.ghost];
        source[blockOf[link.node]] += ghostTerm;
        x[link.node] += link.side % 2 == 0 ? s.inverse * ghostTerm : quad{};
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
    wholeCycle<false>(force, x);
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
    wholeCycle<true>(force, x);
}

} // namespace twoScale
} // namespace Foam
