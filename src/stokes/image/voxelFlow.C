// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelFlow.H"
#include "parallel.H"
#include "voxelStokes.H"
#include "transform.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Hand a solution's nodes to the ranks that have them in another slab
void move(voxelFlow::solution& flow, const imageSlab& slab)
{
    if (&flow.nodes.slab() == &slab)
    {
        return;
    }
    voxelNumbering nodes(flow.nodes.mask().movedTo(slab));
    quadArray values(nodes.size());
    const auto layersOf = [](const voxelNumbering& numbered, quadArray& array)
    {
        return [&](const int z)
        { return reinterpret_cast<char*>(&array[numbered.layerStart(z)]); };
    };
    flow.nodes.slab().copyLayers(
        layersOf(flow.nodes, flow.values), slab, layersOf(nodes, values));
    flow.nodes = std::move(nodes);
    flow.values = std::move(values);
}

//- The last solution on a new grid, which frees it
quadArray carriedOver(voxelFlow::solution& last, const staggeredGrid& grid)
{
    quadArray x(grid.size());
    if (!last.values.empty())
    {
        move(last, grid.nodes.slab());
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

//- Returns the iterations of the slowest direction
label voxelFlow::solveOn(
    const staggeredGrid& grid, const UList<direction>& axes,
    const stokesControls& controls, std::array<quadArray, 3>& x)
{
    const imageSlab& slab = grid.nodes.slab();
    voxelStokes equations(grid);
    saddleKrylov krylov(equations, controls);
    label iterations = 0;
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
    return iterations;
}

//- The same for directions that share one grid, unless nothing has changed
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

    // One fluid's clusters lie less evenly among the ranks than the pores do.
    const imageSlab balanced(clusters.balancedSlab());
    const staggeredGrid grid(
        nRanks() > 1 ? clusters.gathered(balanced) : clusters,
        slab.storageAxis(axes[0]));
    std::array<quadArray, 3> x;
    for (const direction j : axes)
    {
        x[j] = carriedOver(solutions_[j], grid);
    }
    const label iterations = solveOn(grid, axes, controls, x);
    for (label k = 0; keepsSolutions && k < axes.size(); ++k)
    {
        solutions_[axes[k]] = {clusters, grid.nodes, std::move(x[axes[k]])};
        move(solutions_[axes[k]], slab);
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
    result.integral = symm(transform(solved, integral_));
    return result;
}

} // namespace twoScale
} // namespace Foam
