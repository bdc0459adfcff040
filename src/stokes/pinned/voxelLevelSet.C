// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelInterface.H"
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

    //- For each node, a bit for each side along x that has a pore beyond it, and above
    //  those the number of all such sides
    largeArray<std::uint8_t> sides_;

    largeArray<float> spare_;

    twoScaleVectorised static void sweep(
        const staggeredGrid& grid, const std::uint8_t* __restrict sides,
        const float* __restrict from, float* __restrict to)
    {
        // The neighbours along y and z are gathered first, for this number of nodes.
        // The rest then runs in vector registers.
        const int chunk = 256;
        const staggeredGrid::neighbours* beside = grid.beside.data();
        for (int first = 1, end = grid.size() - 1; first < end; first += chunk)
        {
            // Caps, unresolved pores and the spare node hold zero.
            const int last = std::min(first + chunk, end);
            for (int i = first; i < last; ++i)
            {
                to[i] = (from[beside[i].lowY] + from[beside[i].highY])
                    + (from[beside[i].lowZ] + from[beside[i].highZ]);
            }
            for (int i = first; i < last; ++i)
            {
                const int open = sides[i];
                const float change = to[i] + float(open & 1) * from[i - 1]
                    + float(open >> 1 & 1) * from[i + 1] - float(open >> 2) * from[i];
                to[i] = float(std::min(open, 1)) * (from[i] + change * (1.0F / 7));
            }
        }
    }

    twoScaleVectorised static void
    findSides(const voxelNumbering& nodes, const voxelMask& pores, std::uint8_t* sides)
    {
        const auto stride = pores.slab().stride;
        nodes.forEach(
            [&](const voxelPlace&, const voxelAddress at, const int node)
            {
                const int low = int(pores[at - 1]), high = int(pores[at + 1]);
                const int count = low + high + int(pores[at - stride[1]])
                    + int(pores[at + stride[1]]) + int(pores[at - stride[2]])
                    + int(pores[at + stride[2]]);
                sides[node] = int(pores[at]) * (low + 2 * high + 4 * count);
            });
    }

public:
    smoother(const staggeredGrid& grid, const voxelMask& pores)
        : grid_(grid),
          sides_(grid.size()),
          spare_(grid.size())
    {
        findSides(grid.nodes, pores, sides_.data());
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

//- What the level set must agree with, at one node
struct voxelLabel
{
    //- 1 in fluid 1, -1 in fluid 2, and 0 for a node without a voxel of its own
    std::int8_t sign;

    //- The number of its low faces that lie between the fluids
    std::int8_t nFaces;
};

largeArray<voxelLabel> labelsOf(const staggeredGrid& grid)
{
    std::vector<voxelLabel> ofKind;
    for (const faceStencil& s : grid.stencils)
    {
        ofKind.push_back(
            {std::int8_t(s.open[pressureLane] * float(1 - 2 * s.fluid)),
             std::int8_t(total(velocitiesOf(s.open - s.lowPasses)))});
    }
    largeArray<voxelLabel> labels(grid.size());
    std::transform(
        grid.kind.begin(), grid.kind.end(), labels.begin(),
        [&](const int kind) { return ofKind[kind]; });
    return labels;
}

//- Take the wider smoothing as far as its misfit, in units of the allowed one, permits.
//  Returns the interface's faces that accept it, less those that do not.
twoScaleVectorised double takeWider(
    const int size, const voxelLabel* __restrict labels, const float* __restrict misfit,
    const float unit, const float* __restrict wider, float* __restrict level)
{
    std::int64_t votes = 0;
    for (int i = 0; i < size; ++i)
    {
        const float kept = std::min(misfit[i] * unit, 1.0F);
        level[i] = kept * level[i] + (1 - kept) * wider[i];
        votes += labels[i].nFaces * (2 * int(kept < acceptedBelow) - 1);
    }
    return double(votes);
}

largeArray<float> copyOf(const largeArray<float>& values)
{
    largeArray<float> copy(values.size());
    std::copy(values.begin(), values.end(), copy.begin());
    return copy;
}

//- Shift a level set so that, within the reach of nSweeps, it encloses as much as the
//  labels do. A wide smoothing misses that by up to half a voxel near a wall.
void matchVolume(
    const largeArray<voxelLabel>& labels, smoother& smooth, const int nSweeps,
    largeArray<float>& level)
{
    largeArray<float> deficit(level.size()), area(level.size());
    for (std::size_t i = 0; i < level.size(); ++i)
    {
        // A step that is smooth over four voxels, and its slope
        const auto sign = float(labels[i].sign);
        const float x = std::min(std::max(level[i] / 2, -1.0F), 1.0F);
        deficit[i] = sign - sign * sign * x * (1.5F - 0.5F * x * x);
        area[i] = sign * sign * 0.75F * (1 - x * x);
    }

    // This addition to the area bounds the shift far from the interface, where there is
    // no area. A larger one would weaken the shift at the interface too.
    const float leastArea = 0.01F;

    smooth(deficit, nSweeps);
    smooth(area, nSweeps);
    for (std::size_t i = 0; i < level.size(); ++i)
    {
        level[i] += deficit[i] / (area[i] + leastArea);
    }
}

/*
Too little smoothing leaves ripples from the staircase, which act as friction. Too much
wipes out films and corners. So ever wider ones are tried, and each is taken where it
still agrees with the labels. Smoothing shrinks a curved surface in proportion to its
variance. Richardson extrapolation, which is twice one smoothing less that of twice the
variance, cancels this.
*/
largeArray<float> smoothedLabels(const staggeredGrid& grid, const voxelMask& pores)
{
    smoother smooth(grid, pores);
    const largeArray<voxelLabel> labels(labelsOf(grid));
    const int size = grid.size();
    largeArray<float> diffused(size), wider(size), misfit(size);
    std::transform(
        labels.begin(), labels.end(), diffused.begin(),
        [](const voxelLabel one) { return float(one.sign); });
    smooth(diffused, fewestSweeps);

    // Each smoothing is scaled to about the distance from the interface.
    largeArray<float> level(copyOf(diffused));
    smooth(diffused, fewestSweeps);
    for (int n = 2 * fewestSweeps; 2 * n <= mostSweeps; n *= 2)
    {
        std::copy(diffused.begin(), diffused.end(), wider.begin());
        smooth(diffused, n);
        const auto width = float(std::sqrt(2.0 * n / 7));
        for (int i = 0; i < size; ++i)
        {
            wider[i] = width * (2 * wider[i] - diffused[i]);
        }
        if (n >= leastMatchedSweeps)
        {
            matchVolume(labels, smooth, n, wider);
        }
        for (int i = 0; i < size; ++i)
        {
            const float wrong = float(-labels[i].sign) * wider[i];
            misfit[i] = (wrong + std::abs(wrong)) / 2;
        }
        smooth(misfit, misfitSweeps);

        // A wider smoothing is tried only if most of the interface's faces accept this
        // one.
        if (sumOverRanks(takeWider(
                size, labels.data(), misfit.data(), float(n) / allowedMisfit,
                wider.data(), level.data()))
            <= 0)
        {
            break;
        }
    }
    return level;
}

} // namespace

largeArray<float>
levelSetOf(const staggeredGrid& grid, const voxelMask& pores, largeArray<float>& known)
{
    const bool isNew = known.empty();
    largeArray<float> level(
        isNew ? smoothedLabels(grid, pores) : largeArray<float>(grid.size()));
    if (isNew)
    {
        known = largeArray<float>(grid.size());
    }
    float* kept = known.data();
    grid.nodes.forEach(
        [&](const voxelPlace&, voxelAddress, const int node)
        {
            (isNew ? *kept : level[node]) = isNew ? level[node] : *kept;
            ++kept;
        });
    grid.nodes.fill(level.data());
    return level;
}

} // namespace twoScale
} // namespace Foam
