// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelLevelSet.H"
#include "vectorised.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The numbers of sweeps of the finest smoothing, which every feature survives, and of
//  the widest, which bounds the cost
const int fewestSweeps = 2;
const int mostSweeps = 256;

//- A smoothing's misfit is how far it leaves the voxels' centres on the wrong side, on
//  average over a few voxels. It is given up where that exceeds this value over its
//  number of sweeps. A sampled circle stays below the bound until the smoothing begins
//  to change its radius.
const float allowedMisfit = 0.08;

//- The misfit is averaged by this many sweeps. More would let one sharp feature reject
//  a smoothing further around it.
const int misfitSweeps = 4;

//- Smoothings of at least this many sweeps get matchVolume. Narrower ones move the
//  interface less, and are spared its cost.
const int leastMatchedSweeps = 16;

//- A face counts as accepting a smoothing if less than this share of the earlier level
//  set is kept there. A larger share would try wider smoothings more often.
const float acceptedBelow = 0.25F;

//- Diffusion within the pores, so that nothing passes through a wall
class smoother
{
    const staggeredGrid& grid_;

    //- For each node, a bit for each side that has a pore beyond it
    largeArray<std::uint8_t> sides_;

    largeArray<float> spare_;

    twoScaleVectorised static void sweep(
        const staggeredGrid& grid, const std::uint8_t* sides, const float* from,
        float* to)
    {
        const staggeredGrid::neighbours* beside = grid.beside.data();
        for (int i = 1, end = grid.size() - 1; i < end; ++i)
        {
            // Caps, unresolved pores and the spare node hold zero.
            const unsigned open = sides[i];
            const float sum =
                (float(open & 1U) * from[i - 1] + float(open >> 1U & 1U) * from[i + 1])
                + (from[beside[i].lowY] + from[beside[i].highY])
                + (from[beside[i].lowZ] + from[beside[i].highZ]);
            const float change = sum - float(__builtin_popcount(open)) * from[i];
            to[i] = open != 0 ? from[i] + change / 7 : 0;
        }
    }

public:
    smoother(const staggeredGrid& grid, const voxelMask& pores)
        : grid_(grid),
          sides_(grid.size()),
          spare_(grid.size())
    {
        const auto& stride = pores.slab().stride;
        grid.nodes.forEach(
            [&](const voxelPlace&, const voxelAddress at, const int node)
            {
                for (int side = 0; side < 6 && pores[at]; ++side)
                {
                    sides_[node] |=
                        unsigned(pores[at + (side % 2 * 2 - 1) * stride[side / 2]])
                        << side;
                }
            });
    }

    //- Each sweep adds 2/7 to the variance along each axis. Collective.
    void operator()(largeArray<float>& values, const int nSweeps)
    {
        for (int i = 0; !grid_.unresolved.voxels.words.empty() && i < grid_.size(); ++i)
        {
            values[i] = sides_[i] != 0 ? values[i] : 0;
        }
        for (int i = 0; i < nSweeps; ++i)
        {
            grid_.nodes.fill(values.data());
            sweep(grid_, sides_.data(), values.data(), spare_.data());
            std::swap(values, spare_);
        }
    }
};

largeArray<float> copyOf(const largeArray<float>& values)
{
    largeArray<float> copy(values.size());
    std::copy(values.begin(), values.end(), copy.begin());
    return copy;
}

//- Shift a level set so that, within the reach of nSweeps, it encloses as much as the
//  labels do. A wide smoothing misses that by up to half a voxel near a wall.
void matchVolume(
    const staggeredGrid& grid, smoother& smooth, const int nSweeps,
    largeArray<float>& level)
{
    largeArray<float> deficit(grid.size()), area(grid.size());
    for (int i = 0; i < grid.size(); ++i)
    {
        // A step that is smooth over four voxels, and its slope
        const faceStencil& s = grid.stencilOf(i);
        const float x = std::min(std::max(level[i] / 2, -1.0F), 1.0F);
        deficit[i] =
            s.open[pressureLane] * (float(1 - 2 * s.fluid) - x * (1.5F - 0.5F * x * x));
        area[i] = s.open[pressureLane] * 0.75F * (1 - x * x);
    }

    // This addition to the area bounds the shift far from the interface, where there is
    // no area. A larger one would weaken the shift at the interface too.
    const float leastArea = 0.01F;

    smooth(deficit, nSweeps);
    smooth(area, nSweeps);
    for (int i = 0; i < grid.size(); ++i)
    {
        level[i] += deficit[i] / (area[i] + leastArea);
    }
}

} // namespace

/*
Too little smoothing leaves ripples from the staircase, which act as friction. Too much
wipes out films and corners. So ever wider ones are tried, and each is taken where it
still agrees with the labels. Smoothing shrinks a curved surface in proportion to its
variance. Richardson extrapolation, which is twice one smoothing less that of twice the
variance, cancels this.
*/
largeArray<float> levelSetOf(const staggeredGrid& grid, const voxelMask& pores)
{
    smoother smooth(grid, pores);
    largeArray<float> diffused(grid.size());
    grid.nodes.forEach([&](const voxelPlace&, const voxelAddress at, const int node)
                       { diffused[node] = grid.second[at] ? -1 : 1; });
    smooth(diffused, fewestSweeps);

    // Each smoothing is scaled to about the distance from the interface.
    largeArray<float> level(copyOf(diffused));
    smooth(diffused, fewestSweeps);
    for (int n = 2 * fewestSweeps; 2 * n <= mostSweeps; n *= 2)
    {
        largeArray<float> wider(copyOf(diffused)), misfit(grid.size());
        smooth(diffused, n);
        const auto width = float(std::sqrt(2.0 * n / 7));
        for (int i = 0; i < grid.size(); ++i)
        {
            wider[i] = width * (2 * wider[i] - diffused[i]);
        }
        if (n >= leastMatchedSweeps)
        {
            matchVolume(grid, smooth, n, wider);
        }
        for (int i = 0; i < grid.size(); ++i)
        {
            const faceStencil& s = grid.stencilOf(i);
            misfit[i] = s.open[pressureLane]
                * std::max(float(2 * s.fluid - 1) * wider[i], 0.0F);
        }
        smooth(misfit, misfitSweeps);

        // A wider smoothing is tried only if most of the interface's faces accept this
        // one.
        std::int64_t votes = 0;
        for (int i = 0; i < grid.size(); ++i)
        {
            const faceStencil& s = grid.stencilOf(i);
            const float kept = std::min(misfit[i] * float(n) / allowedMisfit, 1.0F);
            level[i] = kept * level[i] + (1 - kept) * wider[i];
            votes += int(total(velocitiesOf(s.open - s.lowPasses)))
                * (kept < acceptedBelow ? 1 : -1);
        }
        if (sumOverRanks(double(votes)) <= 0)
        {
            break;
        }
    }
    grid.nodes.fill(level.data());
    return level;
}

} // namespace twoScale
} // namespace Foam
