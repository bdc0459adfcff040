// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelMultigrid.H"
#include "vectorised.H"

#include <cstring>

namespace Foam
{
namespace twoScale
{

namespace
{

// These constants took the fewest iterations on Berea, on the water that
// drainage leaves in it, and on rocks near their percolation threshold. None is
// critical: a third more or less costs an iteration or two.

//- The share of the unopposed velocity that counts as the local permeability
const float darcyShare = 0.65;

//- The Schur complement's inverse in open fluid, over the viscosity. The exact value
//  far from any wall is 1.
const float viscousFactor = 0.85;

//- Beside a wall k is at most this over the wall's friction. One cycle would give a
//  narrow throat much of the k of the wide pore next to it.
const float wallLimit = 2;

//- The factor on the links between blocks: see blockLevel.H
const float weakening = 0.55;

using conductances = schurMultigrid::conductances;

//- Keep a float's upper 16 bits (bfloat16), which halves the conductances' memory
std::uint16_t packed(const float value)
{
    std::uint32_t bits = 0;
    std::memcpy(&bits, &value, sizeof(bits));
    return std::uint16_t(bits >> 16U);
}

float unpacked(const std::uint16_t half)
{
    const std::uint32_t bits = std::uint32_t(half) << 16U;
    float value = 0;
    std::memcpy(&value, &bits, sizeof(bits));
    return value;
}

//- One voxel's equation for Darcy's law
struct darcyRow
{
    float low[3], high[3];

    darcyRow(
        const conductances* faces, const int i, const staggeredGrid::neighbours& at)
        : low{unpacked(faces[i][0]), unpacked(faces[i][1]), unpacked(faces[i][2])},
          high{
              unpacked(faces[i + 1][0]), unpacked(faces[at.highY][1]),
              unpacked(faces[at.highZ][2])}
    {
    }

    //- The diagonal's inverse; 0 for a node that has no pressure of its own
    float inverse(const faceStencil& s) const
    {
        return s.open[pressureLane]
            / ((low[0] + high[0]) + (low[1] + high[1]) + (low[2] + high[2]) + 1e-20F);
    }
};

//- Put each voxel's mass imbalance in place of its pressure, and sweep forwards from
//  zero. Returns the product of the momentum residual with the velocities in x.
twoScaleVectorised double sweepDown(
    const staggeredGrid& grid, const conductances* faces, const quad* residual, quad* x,
    float* darcy)
{
    const faceStencil* stencils = grid.stencils.data();
    const int* kind = grid.kind.data();
    const staggeredGrid::neighbours* beside = grid.beside.data();
    float last = 0;
    return sumOfTerms(
        1, grid.size() - 1,
        [=, &last](const int i)
        {
            const faceStencil& s = stencils[kind[i]];
            const staggeredGrid::neighbours at = beside[i];
            const quad own = x[i];
            const float imbalance = inflow(s, own, x[i + 1], x[at.highY], x[at.highZ])
                + (s.open[pressureLane] * own[pressureLane]
                   - residual[i][pressureLane]);
            x[i][pressureLane] = imbalance;

            const darcyRow row(faces, i, at);
            const float inverse = row.inverse(s);
            darcy[i] = last = inverse
                    * (imbalance + row.low[1] * darcy[at.lowY]
                       + row.low[2] * darcy[at.lowZ])
                + (inverse * row.low[0]) * last;
            return velocitiesOf(own) * residual[i];
        });
}

twoScaleVectorised void restrictResidual(
    const staggeredGrid& grid, const conductances* faces, const int* blockOf,
    const float* darcy, float* coarse)
{
    const faceStencil* stencils = grid.stencils.data();
    const int* kind = grid.kind.data();
    const staggeredGrid::neighbours* beside = grid.beside.data();
    for (int i = 1, end = grid.size() - 1; i < end; ++i)
    {
        const staggeredGrid::neighbours at = beside[i];
        const darcyRow row(faces, i, at);
        coarse[blockOf[i]] += stencils[kind[i]].open[pressureLane]
            * (row.high[0] * darcy[i + 1] + row.high[1] * darcy[at.highY]
               + row.high[2] * darcy[at.highZ]);
    }
}

//- Sweep backwards, and put the whole pressure in place of the imbalance. Returns the
//  product of that pressure with the imbalance.
twoScaleVectorised double sweepUp(
    const staggeredGrid& grid, const conductances* faces, const int* blockOf,
    const float* correction, float* darcy, quad* x)
{
    const faceStencil* stencils = grid.stencils.data();
    const int* kind = grid.kind.data();
    const staggeredGrid::neighbours* beside = grid.beside.data();
    const int end = grid.size() - 1;
    float last = 0;
    return sumOfTerms(
        1, end,
        [=, &last](const int fromEnd)
        {
            const int i = end - fromEnd;
            const staggeredGrid::neighbours at = beside[i];
            const darcyRow row(faces, i, at);
            const faceStencil& s = stencils[kind[i]];
            const float inverse = row.inverse(s);
            const float sum = row.low[0] * correction[blockOf[i - 1]]
                + row.low[1] * correction[blockOf[at.lowY]]
                + row.low[2] * correction[blockOf[at.lowZ]]
                + row.high[1] * darcy[at.highY] + row.high[2] * darcy[at.highZ];
            darcy[i] = last =
                (darcy[i] + inverse * sum) + (inverse * row.high[0]) * last;

            const float imbalance = x[i][pressureLane];
            const float pressure = last + viscousFactor * s.viscosity * imbalance;
            x[i] = quad{0, 0, 0, pressure};
            return pressure * imbalance;
        });
}

//- The first level of blocks is cycled twice, and hypre takes over at the second.
const blockLevel<float>::settings darcyLevels{weakening, 1, 2};

} // namespace

schurMultigrid::schurMultigrid(const coarsenedGrid& levels, quadArray mobility)
    : levels_(levels),
      faces_(levels.grid.size()),
      darcy_(levels.grid.size()),
      coarse_(levels.blocks, darcyLevels)
{
    const staggeredGrid& grid = levels.grid;
    const largeArray<int>& blockOf = levels.blocks.blockOf;
    for (int i = 1; i < grid.size() - 1; ++i)
    {
        const faceStencil& s = grid.stencilOf(i);
        const int lowNode[3] = {i - 1, grid.beside[i].lowY, grid.beside[i].lowZ};
        for (int axis = 0; axis < 3; ++axis)
        {
            // The inlet and the outlet are half a voxel from a pressure.
            const bool grounded = s.volume[axis] == 0.5F;
            const float k =
                std::min(mobility[i][axis], wallLimit / (s.friction[axis] + 1e-12F));
            faces_[i][axis] = packed(
                (grounded ? 2 : 1) * s.lowPasses[axis] * darcyShare
                * std::max(k, s.inverse[axis]));
            const float conductance = unpacked(faces_[i][axis]);
            if (grounded)
            {
                coarse_.addGround(blockOf[i], weakening * conductance);
            }
            else
            {
                coarse_.addLink(blockOf[i], blockOf[lowNode[axis]], conductance);
            }
        }
    }
    mobility.clear();
    grid.nodes.fill(faces_.data());
    for (const auto& link : levels.outerLinks)
    {
        // The links to the next rank's blocks cross the high faces along z.
        if (link.side == 5 && blockOf[link.ghost] >= levels.blocks.nBlocks)
        {
            coarse_.addLink(
                blockOf[link.node], blockOf[link.ghost],
                unpacked(faces_[link.ghost][2]));
        }
    }
    // A ghost that begins a row is no neighbour of the node before it.
    const imageSlab& slab = grid.nodes.slab();
    for (int z = -1; slab.periodic && z <= slab.nLayers; ++z)
    {
        for (int y = -1; y <= slab.size[1]; ++y)
        {
            faces_[grid.nodes[slab.address(-1, y, z)]][0] = 0;
        }
    }
    coarse_.finish(levels.blocks);
}

saddleSystem::sizes schurMultigrid::cycle(const quad* residual, quad* x)
{
    const staggeredGrid& grid = levels_.grid;
    const int* blockOf = levels_.blocks.blockOf.data();
    grid.nodes.fill(x);
    const double momentum = sweepDown(grid, faces_.data(), residual, x, darcy_.data());
    grid.nodes.fill(darcy_.data());

    // The ghosts are dealt with as in viscousMultigrid.
    float* source = coarse_.newSource();
    restrictResidual(grid, faces_.data(), blockOf, darcy_.data(), source);
    for (const auto& link : levels_.outerLinks)
    {
        if (link.side % 2 == 0)
        {
            const darcyRow row(faces_.data(), link.node, grid.beside[link.node]);
            const float ghostTerm = row.low[link.side / 2] * darcy_[link.ghost];
            source[blockOf[link.node]] += ghostTerm;
            darcy_[link.node] += row.inverse(grid.stencilOf(link.node)) * ghostTerm;
        }
    }

    const float* correction = coarse_.solve();
    for (const auto& link : levels_.outerLinks)
    {
        darcy_[link.ghost] += link.side % 2 == 0 ? 0 : correction[blockOf[link.ghost]];
    }
    return {
        momentum, sweepUp(grid, faces_.data(), blockOf, correction, darcy_.data(), x)};
}

} // namespace twoScale
} // namespace Foam
