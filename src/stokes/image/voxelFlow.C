// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelFlow.H"
#include "parallel.H"
#include "voxelStokes.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The last solution on a new grid, which frees it
quadArray carriedOver(voxelFlow::solution& last, const staggeredGrid& grid)
{
    quadArray x(grid.size());
    if (!last.values.empty())
    {
        grid.nodes.forEach(
            [&](const voxelPlace&, const voxelAddress at, const int node)
            { x[node] = grid.stencilOf(node).open * last.values[last.nodes[at]]; },
            1);
    }
    last = voxelFlow::solution();
    return x;
}

Vector<bool> marked(const UList<direction>& axes)
{
    return {axes.found(0), axes.found(1), axes.found(2)};
}

} // namespace

quad voxelFlow::solution::at(const voxelAddress voxel) const
{
    quad centre{};
    if (!values.empty() && clusters[voxel])
    {
        const imageSlab& slab = clusters.slab();
        const quad own = values[nodes[voxel]];
        for (int axis = 0; axis < 3; ++axis)
        {
            centre[slab.caseAxis(axis)] =
                (own[axis] + values[nodes[voxel + slab.stride[axis]]][axis]) / 2;
        }
        centre[pressureLane] = own[pressureLane];
    }
    return centre;
}

double voxelFlow::precision()
{
    return saddleKrylov::precision;
}

double voxelFlow::bytesPerVoxel(const int dimension, const int nOthers)
{
    // Measured on sandstones and on the water that drainage leaves in them
    return (dimension == 2 ? 170 : 150) + 17 * nOthers;
}

//- The directions share one grid. Returns the iterations of the slowest.
label voxelFlow::solveTogether(
    const voxelMask& clusters, const UList<direction>& axes,
    const stokesControls& controls)
{
    const imageSlab& slab = clusters.slab();
    const solution& last = solutions_[axes[0]];
    if (!last.clusters.words.empty() && last.clusters.sameAs(clusters)
        && std::all_of(
            axes.begin(), axes.end(), [&](const direction j) { return converged_[j]; }))
    {
        return 0;
    }

    const staggeredGrid grid(clusters, slab.storageAxis(axes[0]));
    std::array<quadArray, 3> x;
    for (const direction j : axes)
    {
        x[j] = carriedOver(solutions_[j], grid);
    }
    label iterations = 0;
    voxelStokes equations(grid);
    saddleKrylov krylov(equations, controls);
    forAll(axes, k)
    {
        const direction j = axes[k];
        const stokesPerformance performance =
            krylov.solve(slab.storageAxis(j), x[j], integral_(j, j));
        converged_[j] = performance.converged;
        iterations = max(iterations, performance.iterations);
        for (const direction i : SubList<direction>(axes, k))
        {
            integral_(i, j) = integral_(j, i) =
                krylov.crossWork(slab.storageAxis(i), x[j], x[i]);
        }
    }
    for (label k = 0; keepsSolutions && k < axes.size(); ++k)
    {
        solutions_[axes[k]] = {clusters, grid.nodes, std::move(x[axes[k]])};
    }
    return iterations;
}

voxelFlow::outcome voxelFlow::solve(
    const voxelMask& fluid, const UList<direction>& axes,
    const stokesControls& controls)
{
    // Mirror planes give each direction equations of its own.
    outcome result;
    std::vector<DynamicList<direction>> groups;
    std::vector<voxelMask> spanning;
    tensor solved(Zero);
    {
        const voxelClusters clusters(fluid);
        result.open = clusters.open();
        for (const direction axis : axes)
        {
            if (!result.open.reaches(axis))
            {
                solutions_[axis] = solution();
                continue;
            }
            groups.resize(fluid.slab().periodic ? 1 : groups.size() + 1);
            groups.back().append(axis);
            solved(axis, axis) = 1;
        }
        for (const DynamicList<direction>& group : groups)
        {
            spanning.push_back(clusters.spanning(marked(group)));
        }
    }

    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        result.iterations =
            max(result.iterations, solveTogether(spanning[i], groups[i], controls));
        for (const direction axis : groups[i])
        {
            result.converged = result.converged && converged_[axis];
        }
    }
    result.integral = symm(solved & integral_ & solved);
    return result;
}

} // namespace twoScale
} // namespace Foam
