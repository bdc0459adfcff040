// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelNumbering.H"
#include "vectorised.H"

#include <cstring>
#include <limits>
#include <stdexcept>

namespace Foam
{
namespace twoScale
{

namespace
{

twoScaleVectorised std::int64_t
countUp(const std::vector<std::uint64_t>& words, std::vector<int>& firstInWord)
{
    std::int64_t number = 1;
    for (std::size_t i = 0; i < words.size(); ++i)
    {
        firstInWord[i] = int(number);
        number += __builtin_popcountll(words[i]);
    }
    return number;
}

} // namespace

voxelNumbering::voxelNumbering(voxelMask mask)
    : mask_(std::move(mask)),
      firstInWord_(mask_.words.size())
{
    if (countUp(mask_.words, firstInWord_) >= std::numeric_limits<int>::max())
    {
        throw std::length_error(
            "One rank can hold 2.1e9 pore voxels at most. Use more ranks.");
    }
}

voxelNumbering voxelNumbering::withGhosts(voxelMask mask)
{
    mask.fillGhosts();
    return voxelNumbering(std::move(mask));
}

void voxelNumbering::fillBytes(char* values, const std::size_t width) const
{
    const imageSlab& s = slab();
    const auto copy = [&](const int source, const int target, const int count)
    { std::memcpy(values + target * width, values + source * width, count * width); };
    for (int z = 0; s.periodic && z < s.nLayers; ++z)
    {
        const auto rowStart = [&](const int y)
        { return firstInWord_[s.firstWord(y, z)]; };
        for (int y = 0; y < s.size[1]; ++y)
        {
            // A row's ghosts are its first and last members.
            const voxelAddress row = s.address(0, y, z);
            const int lowGhosts = int(mask_[row - 1]);
            const int highGhosts = int(mask_[row + s.size[0]]);
            if (lowGhosts > 0)
            {
                copy(rowStart(y + 1) - 1 - highGhosts, rowStart(y), 1);
            }
            if (highGhosts > 0)
            {
                copy(rowStart(y) + lowGhosts, rowStart(y + 1) - 1, 1);
            }
        }
        if (s.wraps(1))
        {
            copy(rowStart(s.size[1] - 1), rowStart(-1), rowStart(0) - rowStart(-1));
            copy(rowStart(0), rowStart(s.size[1]), rowStart(1) - rowStart(0));
        }
    }
    fillLayers(values, width);
}

void voxelNumbering::fillLayers(void* values, const std::size_t width) const
{
    const int n = slab().nLayers;
    const auto layer = [&](const int z) { return width * layerStart(z); };
    slab().fillLayers(
        values,
        {{layer(-1), layer(0), layer(1), layer(n - 1), layer(n), layer(n + 1)}});
}

} // namespace twoScale
} // namespace Foam
