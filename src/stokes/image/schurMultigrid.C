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

//- During a cycle, this lane holds the pressure of Darcy's law alone.
const int darcyLane = 0;

//- What the sweeps read, as pointers that stay in registers
struct darcyRows
{
    const staggeredGrid::neighbours* beside;
    const conductances* faces;
    const faceStencil* shapes;
    const int* blockOf;

    const faceStencil& shape(const int i) const { return shapes[faces[i][3]]; }
};

//- Put each voxel's mass imbalance in place of its pressure, and sweep forwards from
//  zero. Returns the product of the momentum residual with the velocities in x.
twoScaleVectorised double sweepDown(
    const darcyRows rows, const int begin, const int end, const quad* residual, quad* x)
{
    float last = 0;
    return sumOfTerms(
        begin, end,
        [=, &last](const int i)
        {
            const faceStencil& s = rows.shape(i);
            const staggeredGrid::neighbours at = rows.beside[i];
            const quad own = x[i];
            const float imbalance = inflow(s, own, x[i + 1], x[at.highY], x[at.highZ])
                + (s.open[pressureLane] * own[pressureLane]
                   - residual[i][pressureLane]);

            const darcyRow row(rows.faces, i, at);
            const float inverse = row.inverse(s);
            last = inverse
                    * (imbalance + row.low[1] * x[at.lowY][darcyLane]
                       + row.low[2] * x[at.lowZ][darcyLane])
                + (inverse * row.low[0]) * last;
            x[i] = quad{last, 0, 0, imbalance};
            return velocitiesOf(own) * residual[i];
        });
}

twoScaleVectorised void restrictResidual(
    const darcyRows rows, const int begin, const int end, const quad* x, float* coarse)
{
    for (int i = begin; i < end; ++i)
    {
        const staggeredGrid::neighbours at = rows.beside[i];
        const darcyRow row(rows.faces, i, at);
        coarse[rows.blockOf[i]] += rows.shape(i).open[pressureLane]
            * (row.high[0] * x[i + 1][darcyLane] + row.high[1] * x[at.highY][darcyLane]
               + row.high[2] * x[at.highZ][darcyLane]);
    }
}

//- Sweep backwards, and put the whole pressure in place of the imbalance. Returns the
//  product of that pressure with the imbalance.
twoScaleVectorised double sweepUp(
    const darcyRows rows, const int begin, const int end, const float* correction,
    quad* x)
{
    float last = 0;
    return sumOfTerms(
        begin, end,
        [=, &last](const int fromEnd)
        {
            const int i = begin + (end - 1 - fromEnd);
            const staggeredGrid::neighbours at = rows.beside[i];
            const darcyRow row(rows.faces, i, at);
            const faceStencil& s = rows.shape(i);
            const float inverse = row.inverse(s);
            const float sum = row.low[0] * correction[rows.blockOf[i - 1]]
                + row.low[1] * correction[rows.blockOf[at.lowY]]
                + row.low[2] * correction[rows.blockOf[at.lowZ]]
                + row.high[1] * x[at.highY][darcyLane]
                + row.high[2] * x[at.highZ][darcyLane];
            x[i][darcyLane] = last =
                (x[i][darcyLane] + inverse * sum) + (inverse * row.high[0]) * last;

            const float imbalance = s.open[pressureLane] * x[i][pressureLane];
            const float pressure = last + viscousFactor * s.viscosity * imbalance;
            x[i][pressureLane] = pressure;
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

//- No level of blocks is cycled twice, and hypre takes over at the second. At the third
//  the set-up is cheaper, but the residual then understates the error of kr.
const blockLevel<float>::settings darcyLevels{weakening, 2, 2};

} // namespace

schurMultigrid::schurMultigrid(const coarsenedGrid& levels, quadArray mobility)
    : levels_(levels),
      faces_(levels.grid.size()),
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
    const darcyRows rows{grid.beside.data(), faces_.data(), shapes_.data(), blockOf};
    saddleSystem::sizes sizes{0, 0};
    float* source = coarse_.newSource();
    grid.forEachLayer(
        1,
        [&](const int begin, const int end)
        { sizes.momentum += sweepDown(rows, begin, end, residual, x); },
        [&](const int begin, const int end)
        { restrictResidual(rows, begin, end, x, source); });
    grid.nodes.fill(x);

    // The ghosts are dealt with as in viscousMultigrid.
    for (const auto& link : levels_.outerLinks)
    {
        const darcyRow row(faces_.data(), link.node, grid.beside[link.node]);
        const faceStencil& s = rows.shape(link.node);
        const bool isLow = link.side % 2 == 0;
        const float ghostTerm = s.open[pressureLane]
            * (isLow ? row.low : row.high)[link.side / 2] * x[link.ghost][darcyLane];
        source[blockOf[link.node]] += ghostTerm;
        x[link.node][darcyLane] += isLow ? row.inverse(s) * ghostTerm : 0;
    }

    const float* correction = coarse_.solve();
    for (const auto& link : levels_.outerLinks)
    {
        x[link.ghost][darcyLane] +=
            link.side % 2 == 0 ? 0 : correction[blockOf[link.ghost]];
    }
    grid.forEachLayer(
        -1,
        [&](const int begin, const int end)
        { sizes.mass += sweepUp(rows, begin, end, correction, x); },
        [=](const int begin, const int end) {
            std::for_each(
                x + begin, x + end, [](quad& value) { value[darcyLane] = 0; });
        });
    return sizes;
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
