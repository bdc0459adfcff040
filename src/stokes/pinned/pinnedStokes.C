// SPDX-License-Identifier: GPL-3.0-or-later

#include "pinnedStokes.H"
#include "heap.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The nodes that have a face on the more viscous fluid. If they shared blocks of
//  multigrid with the other nodes, they would hold those still.
voxelMask stiffNodes(const staggeredGrid& grid)
{
    // Below this ratio of viscosities the fluids share blocks, which makes fewer of
    // them.
    const int leastContrast = 4;

    const viscosityPair& mu = grid.viscosities;
    if (std::max(mu[0], mu[1]) < leastContrast * std::min(mu[0], mu[1]))
    {
        return {};
    }
    const voxelMask& all = grid.nodes.mask();
    const voxelMask stiff(mu[1] > mu[0] ? grid.second : all.without(grid.second));
    return stiff.with(all.above(stiff, 0))
        .with(all.above(stiff, 1))
        .with(all.above(stiff, 2));
}

//- Add the unresolved pores to a set, as they too must not share blocks with the open
//  water beside them
voxelMask withUnresolved(const staggeredGrid& grid, const voxelMask& set)
{
    const voxelMask& zone = grid.unresolved.voxels;
    return zone.words.empty() ? set : set.words.empty() ? zone : set.with(zone);
}

} // namespace

pinnedStokes::pinnedStokes(const staggeredGrid& grid, const voxelMask& driven)
    : grid_(grid),
      interface_(grid, driven),
      forced_(grid.size()),
      viscousLevels_(grid, withUnresolved(grid, stiffNodes(grid))),
      darcyLevels_(grid, withUnresolved(grid, grid.second)),
      viscous_(viscousLevels_),
      schur_(darcyLevels_, viscous_.unopposedFlow())
{
    std::vector<std::uint8_t> ofKind;
    for (const faceStencil& s : grid.stencils)
    {
        ofKind.push_back(std::uint8_t(
            total(s.volume * s.lowPasses * quad{8, 32, 128, 0}) + s.fluid + 1));
    }
    const imageSlab& slab = grid.nodes.slab();
    voxelMask capped(driven);
    if (grid.drivenAxis >= 0)
    {
        driven.forEachOnSide(
            grid.drivenAxis, 1,
            [&](const voxelAddress at)
            { capped.set(at + slab.stride[grid.drivenAxis]); });
    }
    grid.nodes.forEach(
        [&](const voxelPlace&, const voxelAddress at, const int node)
        { forced_[node] = int(capped[at]) * ofKind[grid.kind[node]]; },
        1);

    // Make room for the Krylov vectors.
    darcyLevels_.blocks.forgetPlaces();
    viscousLevels_.blocks.forgetPlaces();
    releaseHeap();
}

std::array<float, 256> pinnedStokes::strengths(const int force)
{
    std::array<float, 256> values{};
    for (int code = force / 3 + 1; code < 256; code += 4)
    {
        values[code] = float(code >> (2 + 2 * (force % 3)) & 3) / 2;
    }
    return values;
}

double pinnedStokes::apply(quadArray& x, quadArray& y)
{
    const double product = grid_.apply(x.data(), y.data());
    return sumOverRanks(product + interface_.addProduct(x.data(), y.data()));
}

saddleSystem::sizes
pinnedStokes::correctPressure(const quadArray& residual, quadArray& z)
{
    viscous_.cycle(residual.data(), z.data());
    interface_.addInflow(z.data());
    const sizes mine = schur_.cycle(residual.data(), z.data());
    return {sumOverRanks(mine.momentum), sumOverRanks(mine.mass)};
}

void pinnedStokes::correctVelocity(const quadArray& residual, quadArray& z)
{
    interface_.addPressureForce(z.data());
    viscous_.cycleAgainstPressure(residual.data(), z.data());
}

void pinnedStokes::guess(const int force, quadArray& x)
{
    schur_.darcyPressure(force % 3, x.data());
    for (int i = 0; i < grid_.size(); ++i)
    {
        x[i] *= float(forced_[i] % 4 == force / 3 + 1);
    }
}

void pinnedStokes::addForce(const int force, quadArray& y) const
{
    const int fluid = force / 3, axis = force % 3;
    const std::array<float, 256> strength = strengths(force);
    for (int i = 1, end = grid_.size() - 1; i < end; ++i)
    {
        y[i][axis] += strength[forced_[i]];
    }
    interface_.addForce(fluid, axis, y.data());
}

double pinnedStokes::work(const int force, quadArray& x) const
{
    const int fluid = force / 3, axis = force % 3;
    const std::array<float, 256> strength = strengths(force);
    const double onGrid = sumOfTerms(
        1, grid_.size() - 1,
        [&](const int i) { return strength[forced_[i]] * x[i][axis]; });
    return sumOverRanks(onGrid + interface_.work(fluid, axis, x.data()));
}

} // namespace twoScale
} // namespace Foam
