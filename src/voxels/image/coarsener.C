// SPDX-License-Identifier: GPL-3.0-or-later

#include "coarsener.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

coarsener::coarsener(
    const fileName& file, const imageLayout& layout, const label factor)
    : block_(layout.block(factor))
{
    const labelVector& dims = layout.size;
    const labelVector coarse(
        dims.x() / block_.x(), dims.y() / block_.y(), dims.z() / block_.z());
    for (direction axis = 0; axis < 3; ++axis)
    {
        if (dims[axis] > 1 && coarse[axis] < 2)
        {
            refuse(
                file,
                "has the size " + shownDims(dims) + ", too small for -coarsen "
                    + std::to_string(factor) + '.');
        }
    }
    if (timesBlock(coarse, block_) != dims)
    {
        warn(
            "-coarsen keeps the first " + shownDims(timesBlock(coarse, block_)) + " of "
            + shownDims(dims) + " voxels.");
    }
    voxels = voxelGrid<poreImage::phase>(coarse);
    counts_.resize(cmptMax(block_) > 1 ? std::size_t(coarse.x()) * coarse.y() : 0);
    rowsTaken_.resize(coarse.y());
}

void coarsener::take(const label y, const label z, const poreImage::phase* row)
{
    const labelVector start(0, y / block_.y(), z / block_.z());
    const label width = voxels.dims.x();
    if (counts_.empty())
    {
        std::copy_n(row, width, &voxels(start));
        return;
    }
    if (start.y() >= voxels.dims.y() || start.z() >= voxels.dims.z())
    {
        return;
    }

    phaseCount* counts = &counts_[std::size_t(start.y()) * width];
    const bool firstRow = y % block_.y() == 0 && z % block_.z() == 0;
    for (label x = 0; x < width; ++x)
    {
        counts[x].first = firstRow ? *row : counts[x].first;
        for (const poreImage::phase* end = row + block_.x(); row < end; ++row)
        {
            ++counts[x].nVoxels[*row];
        }
    }
    if (++rowsTaken_[start.y()] < block_.y() * block_.z())
    {
        return;
    }

    // The first voxel breaks ties, which biases neither way.
    rowsTaken_[start.y()] = 0;
    poreImage::phase* result = &voxels(start);
    for (label x = 0; x < width; ++x)
    {
        const phaseCount& b = counts[x];
        const label first = b.nVoxels[poreImage::fluid1];
        const label second = b.nVoxels[poreImage::fluid2];
        const label poreExcess = first + second - b.nVoxels[poreImage::solid];
        const bool open =
            poreExcess != 0 ? poreExcess > 0 : b.first != poreImage::solid;
        const bool firstWins =
            first != second ? first > second : b.first == poreImage::fluid1;
        result[x] = !open ? poreImage::solid
            : firstWins   ? poreImage::fluid1
                          : poreImage::fluid2;
        counts[x] = phaseCount{};
    }
}

} // namespace twoScale
} // namespace Foam
