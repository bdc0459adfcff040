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
const float darcyShare = 0.72;

//- The Schur complement's inverse in open fluid, over the viscosity. The exact value
//  far from any wall is 1.
const float viscousFactor = 0.85;

//- Beside a wall k is at most this over the wall's friction. One cycle would give a
//  narrow throat much of the k of the wide pore next to it.
const float wallLimit = 2;

//- The factor on the links between blocks: see blockLevel.H
const float weakening = 0.58;

using conductances = schurMultigrid::conductances;

//- A conductance takes one byte, which is 0 or counts quarters of an octave. Those are
//  a float's exponent and the first two bits of its mantissa, counted from 2^-40.
const unsigned droppedBits = 21, leastCode = (127 - 40) * 4;

std::uint8_t packed(const float value)
{
    std::uint32_t bits = 0;
    std::memcpy(&bits, &value, sizeof(bits));
    const unsigned code = (bits + (1U << (droppedBits - 1))) >> droppedBits;
    return unsigned(bits != 0)
        * std::min(std::max(code, leastCode + 1) - leastCode, 255U);
}

std::array<float, 256> allConductances() noexcept
{
    std::array<float, 256> values{};
    for (std::uint32_t code = 1; code < 256; ++code)
    {
        const std::uint32_t bits = (code + leastCode) << droppedBits;
        std::memcpy(&values[code], &bits, sizeof(bits));
    }
    return values;
}

const std::array<float, 256> conductanceOf = allConductances();

float unpacked(const std::uint8_t code)
{
    return conductanceOf[code];
}

//- A number for all that the sweeps here read of a stencil
std::uint8_t shapeOf(const faceStencil& s)
{
    const quad bits = (s.lowPasses + 8 * s.highPasses) * quad{1, 2, 4, 0};
    return std::uint8_t(total(bits) + 64 * s.open[pressureLane] + 128 * s.fluid);
}

bool hasPressure(const conductances& voxel)
{
    return (voxel[3] & 64U) != 0;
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
    const staggeredGrid& grid, const faceStencil* shapes, const conductances* faces,
    const quad* residual, quad* x, float* darcy)
{
    const staggeredGrid::neighbours* beside = grid.beside.data();
    float last = 0;
    return sumOfTerms(
        1, grid.size() - 1,
        [=, &last](const int i)
        {
            const faceStencil& s = shapes[faces[i][3]];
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
    const staggeredGrid& grid, const faceStencil* shapes, const conductances* faces,
    const int* blockOf, const float* darcy, float* coarse)
{
    const staggeredGrid::neighbours* beside = grid.beside.data();
    for (int i = 1, end = grid.size() - 1; i < end; ++i)
    {
        const staggeredGrid::neighbours at = beside[i];
        const darcyRow row(faces, i, at);
        coarse[blockOf[i]] += shapes[faces[i][3]].open[pressureLane]
            * (row.high[0] * darcy[i + 1] + row.high[1] * darcy[at.highY]
               + row.high[2] * darcy[at.highZ]);
    }
}

//- Sweep backwards, and put the whole pressure in place of the imbalance. Returns the
//  product of that pressure with the imbalance.
twoScaleVectorised double sweepUp(
    const staggeredGrid& grid, const faceStencil* shapes, const conductances* faces,
    const int* blockOf, const float* correction, float* darcy, quad* x)
{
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
            const faceStencil& s = shapes[faces[i][3]];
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

//- Find k on each face, and add it to the link that the face is part of
twoScaleVectorised void linkBlocks(
    const staggeredGrid& grid, const int* blockOf, const quad* mobility,
    conductances* faces, blockLevel<float>& coarse)
{
    const gridRows rows(grid);
    for (int i = 1; i < rows.end; ++i)
    {
        // The inlet and the outlet, whose faces have half the volume, are half a voxel
        // from a pressure.
        const faceStencil& s = rows.stencilOf<1, 4>(i);
        const quad limit = wallLimit / (s.friction + 1e-12F);
        const quad limited = mobility[i] < limit ? mobility[i] : limit;
        const quad k = (3 - 2 * s.volume) * s.lowPasses * darcyShare
            * (limited > s.inverse ? limited : s.inverse);
        const int lowNode[3] = {i - 1, rows.beside[i].lowY, rows.beside[i].lowZ};
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis)
        {
            const float conductance = unpacked(faces[i][axis] = packed(k[axis]));
            if (s.volume[axis] == 0.5F)
            {
                coarse.addGround(blockOf[i], weakening * conductance);
            }
            else
            {
                coarse.addLink(blockOf[i], blockOf[lowNode[axis]], conductance, axis);
            }
        }
    }
}

//- Give each voxel the pressure that is hydrostatic within its block, for a unit force
//  along an axis
twoScaleVectorised void
balanceWithinBlocks(const staggeredGrid& grid, const int axis, quad* x)
{
    grid.nodes.forEach(
        [=](const voxelPlace& place, voxelAddress, const int i) {
            x[i] = quad{0, 0, 0, float(place[axis] & 1) - 0.5F};
        });
}

//- Add to each block the net inflow that is driven by what that pressure leaves of the
//  force
twoScaleVectorised void addDrivenInflow(
    const staggeredGrid& grid, const conductances* faces, const int* blockOf,
    const int axis, const quad* x, float* source)
{
    const auto flux = [=](const int low, const int high)
    {
        // A cap's pressure is 0, and the face beside it has half of the force.
        const float from = x[low][pressureLane], to = x[high][pressureLane];
        return unpacked(faces[high][axis]) * ((from * to == 0 ? 0.5F : 1) + from - to);
    };
    for (int i = 1; i < grid.size() - 1; ++i)
    {
        const staggeredGrid::neighbours at = grid.beside[i];
        const int low = axis == 0 ? i - 1 : axis == 1 ? at.lowY : at.lowZ;
        const int high = axis == 0 ? i + 1 : axis == 1 ? at.highY : at.highZ;
        source[blockOf[i]] +=
            hasPressure(faces[i]) ? weakening * (flux(low, i) - flux(i, high)) : 0;
    }
}

//- Darcy's law between the blocks is solved until its residual's energy has fallen by
//  this factor. A smaller one spares no more iterations of Stokes's equations.
const double guessReduction = 1e-4;

//- No level of blocks is cycled twice, and hypre takes over at the second.
const blockLevel<float>::settings darcyLevels{weakening, 2, 2};

} // namespace

schurMultigrid::schurMultigrid(const coarsenedGrid& levels, quadArray mobility)
    : levels_(levels),
      faces_(levels.grid.size()),
      darcy_(levels.grid.size()),
      coarse_(levels.blocks, darcyLevels),
      shapes_(256)
{
    const staggeredGrid& grid = levels.grid;
    const largeArray<int>& blockOf = levels.blocks.blockOf;
    std::vector<std::uint8_t> shapeOfKind;
    for (const faceStencil& s : grid.stencils)
    {
        shapeOfKind.push_back(shapeOf(s));
        shapes_[shapeOfKind.back()] = s;
    }
    linkBlocks(grid, blockOf.data(), mobility.data(), faces_.data(), coarse_);
    mobility.clear();
    grid.nodes.fill(faces_.data());
    for (int i = 0; i < grid.size(); ++i)
    {
        faces_[i][3] = shapeOfKind[grid.kind[i]];
    }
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
    const double momentum =
        sweepDown(grid, shapes_.data(), faces_.data(), residual, x, darcy_.data());
    grid.nodes.fill(darcy_.data());

    // The ghosts are dealt with as in viscousMultigrid.
    float* source = coarse_.newSource();
    restrictResidual(
        grid, shapes_.data(), faces_.data(), blockOf, darcy_.data(), source);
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
        momentum,
        sweepUp(
            grid, shapes_.data(), faces_.data(), blockOf, correction, darcy_.data(),
            x)};
}

void schurMultigrid::darcyPressure(const int axis, quad* x)
{
    const staggeredGrid& grid = levels_.grid;
    const int* blockOf = levels_.blocks.blockOf.data();
    balanceWithinBlocks(grid, axis, x);
    largeArray<float>& potential = potentials_[axis];
    if (potential.empty())
    {
        grid.nodes.fill(x);
        addDrivenInflow(grid, faces_.data(), blockOf, axis, x, coarse_.newSource());
        potential = coarse_.solveClosely(guessReduction);
    }
    for (int i = 0; i < grid.size(); ++i)
    {
        x[i][pressureLane] =
            hasPressure(faces_[i]) ? x[i][pressureLane] + potential[blockOf[i]] : 0;
    }
}

} // namespace twoScale
} // namespace Foam
