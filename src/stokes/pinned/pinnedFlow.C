// SPDX-License-Identifier: GPL-3.0-or-later

#include "pinnedFlow.H"
#include "heap.H"
#include "parallel.H"
#include "voxelInterface.H"
#include "voxelMultigrid.H"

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

//- The equations of two fluids on a staggeredGrid, with a pinned interface, and their
//  multigrid cycles. Each force is of unit strength, and acts on one fluid.
class pinnedStokes : public saddleSystem
{
    const staggeredGrid& grid_;
    const voxelInterface interface_;

    //- For each node: the fluid (1 or 2) whose force acts on it, or 0; and above that
    //  in two bits for each axis, the halves of a unit that its low face gets
    largeArray<std::uint8_t> forced_;

    coarsenedGrid viscousLevels_, darcyLevels_;
    viscousMultigrid viscous_;
    schurMultigrid schur_;

    //- The force on a node's low face, for each value of forced_
    static std::array<float, 256> strengths(int force);

public:
    //- The forces act on the driven voxels: the clusters of either fluid that span.
    //  On the others a pressure would balance them. Collective.
    pinnedStokes(
        const staggeredGrid& grid, const voxelMask& driven, largeArray<float>& levels);

    //- The number of the force on a fluid (0 or 1) along a storage axis
    static int force(const int fluid, const int axis) { return 3 * fluid + axis; }

    //- Each body of the more viscous fluid that can slide costs a few iterations in
    //  which the residual does not fall. So conjugate gradients get longer than for one
    //  fluid.
    allowance patience() const override
    {
        const label stallIterations = 25, nRestarts = 2;
        return {stallIterations, nRestarts};
    }

    int size() const override { return interface_.size(); }
    double apply(quadArray& x, quadArray& y) override;
    sizes correctPressure(const quadArray& residual, quadArray& z) override;
    void correctVelocity(const quadArray& residual, quadArray& z) override;
    void guess(int force, quadArray& x) override;
    void addForce(int force, quadArray& y) const override;
    double work(int force, quadArray& x) const override;
};

pinnedStokes::pinnedStokes(
    const staggeredGrid& grid, const voxelMask& driven, largeArray<float>& levels)
    : grid_(grid),
      interface_(grid, driven, levels),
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

} // namespace

double pinnedFlow::bytesPerVoxel(const int dimension, const int nStored)
{
    // What the interface adds was measured on drained sandstones.
    const int bytesOfInterface = 35;
    return voxelFlow::bytesPerVoxel(dimension, nStored) + bytesOfInterface;
}

void pinnedFlow::solveTogether(
    const voxelMask& domain, const voxelMask& fluid2, voxelMask driven,
    const viscosityPair& mu, const UList<direction>& axes,
    const stokesControls& controls, const bool keepsLevels, outcome& result)
{
    const imageSlab& slab = domain.slab();
    const staggeredGrid grid(
        domain, slab.storageAxis(axes[0]), fluid2.within(domain), mu,
        unresolved.within(domain));
    pinnedStokes equations(grid, driven, levels_);
    if (!keepsLevels)
    {
        levels_.clear();
    }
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
            domains[i], fluid2, std::move(driven[i]), mu, groups[i], suited,
            i + 1 < groups.size() && domains[i].sameAs(domains[i + 1]), result);
    }
    return result;
}

} // namespace twoScale
} // namespace Foam
