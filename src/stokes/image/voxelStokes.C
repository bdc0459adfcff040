// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelStokes.H"
#include "heap.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

voxelStokes::voxelStokes(const staggeredGrid& grid)
    : grid_(grid),
      levels_(grid, grid.unresolved.voxels),
      viscous_(levels_),
      schur_(levels_, viscous_.unopposedFlow())
{
    // Make room for the Krylov vectors.
    levels_.blocks.forgetPlaces();
    releaseHeap();
}

double voxelStokes::apply(quadArray& x, quadArray& y)
{
    return sumOverRanks(grid_.apply(x.data(), y.data()));
}

saddleSystem::sizes
voxelStokes::correctPressure(const quadArray& residual, quadArray& z)
{
    viscous_.cycle(residual.data(), z.data());
    const sizes mine = schur_.cycle(residual.data(), z.data());
    return {sumOverRanks(mine.momentum), sumOverRanks(mine.mass)};
}

void voxelStokes::correctVelocity(const quadArray& residual, quadArray& z)
{
    viscous_.cycleAgainstPressure(residual.data(), z.data());
}

void voxelStokes::addForce(const int axis, quadArray& y) const
{
    grid_.addForce(axis, y.data());
}

double voxelStokes::work(const int axis, quadArray& x) const
{
    return sumOverRanks(grid_.integral(axis, x.data()));
}

} // namespace twoScale
} // namespace Foam
