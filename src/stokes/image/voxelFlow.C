// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelFlow.H"
#include "heap.H"
#include "parallel.H"
#include "voxelMultigrid.H"
#include "transform.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The equations of a staggeredGrid with their multigrid cycles. The forces are
//  those of unit strength along each storage axis.
class voxelStokes : public saddleSystem
{
    const staggeredGrid& grid_;
    coarsenedGrid levels_;
    viscousMultigrid viscous_;
    schurMultigrid schur_;

public:
    explicit voxelStokes(const staggeredGrid& grid)
        : grid_(grid),
          levels_(grid, grid.unresolved.voxels),
          viscous_(levels_),
          schur_(levels_, viscous_.unopposedFlow())
    {
        // Make room for the Krylov vectors.
        levels_.blocks.forgetPlaces();
        releaseHeap();
    }

    int size() const override { return grid_.size(); }

    double apply(quadArray& x, quadArray& y) override
    {
        return sumOverRanks(grid_.apply(x.data(), y.data()));
    }

    sizes correctPressure(const quadArray& residual, quadArray& z) override
    {
        viscous_.cycle(residual.data(), z.data());
        const sizes mine = schur_.cycle(residual.data(), z.data());
        return {sumOverRanks(mine.momentum), sumOverRanks(mine.mass)};
    }

    void correctVelocity(const quadArray& residual, quadArray& z) override
    {
        viscous_.cycleAgainstPressure(residual.data(), z.data());
    }

    void guess(const int axis, quadArray& x) override
    {
        schur_.darcyPressure(axis, x.data());
    }

    void addForce(const int axis, quadArray& y) const override
    {
        grid_.addForce(axis, y.data());
    }

    double work(const int axis, quadArray& x) const override
    {
        return sumOverRanks(grid_.integral(axis, x.data()));
    }
};

} // namespace

std::vector<DynamicList<direction>> directionGroups(
    const imageSlab& slab, const UList<direction>& axes, const subspace& open)
{
    std::vector<DynamicList<direction>> groups;
    for (const direction axis : axes)
    {
        if (open.reaches(axis))
        {
            groups.resize(slab.periodic ? 1 : groups.size() + 1);
            groups.back().append(axis);
        }
    }
    return groups;
}

voxelMask spanning(const voxelClusters& clusters, const UList<direction>& group)
{
    return clusters.spanning({group.found(0), group.found(1), group.found(2)});
}

double voxelFlow::bytesPerVoxel(const int dimension, const int nStored)
{
    // These were measured on sandstones and on the water that drainage leaves in them.
    const int bytesOfSolve = dimension == 2 ? 120 : 100;
    const int bytesOfSolution = 17;
    return bytesOfSolve + bytesOfSolution * nStored;
}

//- Build the grid that some directions share and solve on it, unless their clusters are
//  those of the last converged solve. Returns the iterations of the slowest.
label voxelFlow::solveTogether(
    const voxelMask& clusters, const brinkmanZone& zone, const UList<direction>& axes,
    const stokesControls& controls)
{
    const imageSlab& slab = clusters.slab();
    const voxelSolution& last = solutions_[axes[0]];
    const bool repeats = !last.clusters.words.empty() && last.clusters.sameAs(clusters);
    if (repeats && !(keepsSolutions && last.values.empty())
        && std::all_of(
            axes.begin(), axes.end(), [&](const direction j) { return converged_[j]; }))
    {
        return 0;
    }

    // One fluid's clusters lie less evenly among the ranks than the pores do.
    const imageSlab balanced(clusters.balancedSlab());
    const voxelMask domain(nRanks() > 1 ? clusters.gathered(balanced) : clusters);
    const staggeredGrid grid(
        domain, slab.storageAxis(axes[0]), voxelMask(), {{1, 1}}, zone.within(domain));

    // Only on the same clusters is the last solution a better start than the guess.
    std::vector<saddleKrylov::problem> problems;
    for (const direction j : axes)
    {
        problems.emplace_back(slab.storageAxis(j), controls.leastIntegral(j));
        if (repeats && !solutions_[j].values.empty())
        {
            problems.back().x = solutions_[j].takeOnto(grid);
        }
        solutions_[j] = voxelSolution();
    }
    voxelStokes equations(grid);
    saddleKrylov(equations, controls).solveAll(problems, keepsSolutions);

    label iterations = 0;
    forAll(axes, n)
    {
        const direction j = axes[n];
        converged_[j] = problems[n].performance.converged;
        iterations = max(iterations, problems[n].performance.iterations);
        for (label k = 0; k <= n; ++k)
        {
            integral_(axes[k], j) = integral_(j, axes[k]) = problems[n].works[k];
        }
        if (keepsSolutions)
        {
            solutions_[j] = {{}, grid.nodes, std::move(problems[n].x)};
            solutions_[j].moveTo(slab);
        }
        solutions_[j].clusters = clusters;
    }
    return iterations;
}

voxelFlow::outcome voxelFlow::solve(
    const voxelMask& fluid, const UList<direction>& axes,
    const stokesControls& controls, const brinkmanZone& zone)
{
    outcome result;
    std::vector<DynamicList<direction>> groups;
    std::vector<voxelMask> domains;
    {
        const voxelClusters clusters(fluid);
        result.open = clusters.open();
        groups = directionGroups(fluid.slab(), axes, result.open);
        for (const DynamicList<direction>& group : groups)
        {
            domains.push_back(spanning(clusters, group));
        }
    }
    tensor solved(Zero);
    for (const direction axis : axes)
    {
        solved(axis, axis) = result.open.reaches(axis) ? 1 : 0;
        if (!result.open.reaches(axis))
        {
            solutions_[axis] = voxelSolution();
        }
    }
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        result.iterations = max(
            result.iterations, solveTogether(domains[i], zone, groups[i], controls));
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
