// SPDX-License-Identifier: GPL-3.0-or-later

#include "pinnedFlow.H"
#include "parallel.H"
#include "pinnedStokes.H"

namespace Foam
{
namespace twoScale
{

double pinnedFlow::bytesPerVoxel(const int dimension, const int nOthers)
{
    // What the interface adds was measured on drained sandstones.
    const int bytesOfInterface = 40;
    return voxelFlow::bytesPerVoxel(dimension, nOthers) + bytesOfInterface;
}

void pinnedFlow::solveTogether(
    const voxelMask& domain, const voxelMask& fluid2, const voxelMask& driven,
    const viscosityPair& mu, const UList<direction>& axes,
    const stokesControls& controls, outcome& result)
{
    const imageSlab& slab = domain.slab();
    const staggeredGrid grid(
        domain, slab.storageAxis(axes[0]), fluid2.within(domain), mu,
        unresolved.within(domain));
    pinnedStokes equations(grid, driven);
    saddleKrylov krylov(equations, controls);

    struct problem
    {
        int fluid;
        direction axis;
        quadArray x;
    };
    std::vector<problem> solved;
    for (int l = 0; l < 2; ++l)
    {
        for (const direction j : axes)
        {
            if (!result.open[l].reaches(j))
            {
                continue;
            }

            // The last state's solution is a worse start than none, as the pressure
            // jumps wherever the interface has moved.
            quadArray x(equations.size());
            double work = 0;
            const stokesPerformance performance = krylov.solve(
                pinnedStokes::force(l, slab.storageAxis(j)), x, work,
                controls.leastIntegral(j) / mu[l]);
            result.converged = result.converged && performance.converged;
            result.iterations = max(result.iterations, performance.iterations);
            result.integral[l][l](j, j) = work / unit_;
            for (const problem& other : solved)
            {
                const int force =
                    pinnedStokes::force(other.fluid, slab.storageAxis(other.axis));
                result.integral[other.fluid][l](other.axis, j) =
                    result.integral[l][other.fluid](j, other.axis) =
                        krylov.crossWork(force, x, other.x) / unit_;
            }
            solved.push_back({l, j, std::move(x)});
        }
    }
    for (std::size_t i = 0; keepsSolutions && i < solved.size(); ++i)
    {
        solutions_[solved[i].fluid][solved[i].axis] = {
            domain, grid.nodes, std::move(solved[i].x)};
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
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        solveTogether(domains[i], fluid2, driven[i], mu, groups[i], controls, result);
    }
    return result;
}

} // namespace twoScale
} // namespace Foam
