// SPDX-License-Identifier: GPL-3.0-or-later

#include "pinnedFlow.H"
#include "parallel.H"
#include "pinnedStokes.H"

namespace Foam
{
namespace twoScale
{

double pinnedFlow::bytesPerVoxel(const int dimension, const int nStored)
{
    // What the interface adds was measured on drained sandstones.
    const int bytesOfInterface = 35;
    return voxelFlow::bytesPerVoxel(dimension, nStored) + bytesOfInterface;
}

void pinnedFlow::solveTogether(
    const voxelMask& domain, const voxelMask& fluid2, voxelMask driven,
    const viscosityPair& mu, const UList<direction>& axes,
    const stokesControls& controls, outcome& result)
{
    const imageSlab& slab = domain.slab();
    const staggeredGrid grid(
        domain, slab.storageAxis(axes[0]), fluid2.within(domain), mu,
        unresolved.within(domain));
    pinnedStokes equations(grid, driven);
    driven = voxelMask();
    std::vector<saddleKrylov::problem> problems;
    for (int l = 0; l < 2; ++l)
    {
        for (const direction j : axes)
        {
            if (result.open[l].reaches(j))
            {
                problems.emplace_back(
                    pinnedStokes::force(l, slab.storageAxis(j)),
                    controls.leastIntegral(j) / mu[l]);
            }
        }
    }
    saddleKrylov(equations, controls).solveAll(problems, keepsSolutions);

    for (saddleKrylov::problem& one : problems)
    {
        result.converged = result.converged && one.performance.converged;
        result.iterations = max(result.iterations, one.performance.iterations);
        const int l = one.force / 3;
        const direction j = slab.caseAxis(one.force % 3);
        for (std::size_t n = 0; n < one.works.size(); ++n)
        {
            const int k = problems[n].force / 3;
            const direction i = slab.caseAxis(problems[n].force % 3);
            result.integral[k][l](i, j) = result.integral[l][k](j, i) =
                one.works[n] / unit_;
        }
        if (keepsSolutions)
        {
            solutions_[l][j] = {domain, grid.nodes, std::move(one.x)};
        }
    }
}

pinnedFlow::outcome pinnedFlow::solve(
    const voxelMask& pores, const voxelMask& fluid1,
    const FixedList<scalar, 2>& viscosities, const UList<direction>& axes,
    const stokesControls& controls)
{
    solutions_ = decltype(solutions_)();
    unit_ = min(viscosities[0], viscosities[1]);
    const viscosityPair mu{
        {float(viscosities[0] / unit_), float(viscosities[1] / unit_)}};
    const voxelMask fluid2(pores.without(fluid1));

    outcome result;
    std::vector<DynamicList<direction>> groups;
    std::vector<voxelMask> domains, driven;
    {
        const voxelClusters all(pores), first(fluid1), second(fluid2);
        result.open = FixedList<subspace, 2>({first.open(), second.open()});
        subspace either(first.open());
        for (direction axis = 0; axis < 3; ++axis)
        {
            either.add(tensor(second.open().projector()).row(axis));
        }
        groups = directionGroups(pores.slab(), axes, either);
        for (const DynamicList<direction>& group : groups)
        {
            domains.push_back(spanning(all, group));
            driven.push_back(spanning(first, group).with(spanning(second, group)));
        }
    }

    // The residual understates the error more as the viscosities differ: about
    // threefold at a ratio of 100.
    stokesControls suited(controls);
    const double contrast = std::pow(std::max(std::max(mu[0], mu[1]) / 2.0, 1.0), 0.3);
    suited.krTolerance /= contrast;

    // The entries off the diagonal are smaller, and their error falls more slowly.
    suited.krTolerance /= groups.size() == 1 && groups[0].size() > 1 ? 2 * contrast : 1;
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        solveTogether(
            domains[i], fluid2, std::move(driven[i]), mu, groups[i], suited, result);
    }
    return result;
}

} // namespace twoScale
} // namespace Foam
