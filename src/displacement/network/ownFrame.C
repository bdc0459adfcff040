// SPDX-License-Identifier: GPL-3.0-or-later

#include "ownFrame.H"
#include "parallel.H"
#include "vectorised.H"
#include "vector.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The first moments of this rank's pore voxels, in half voxels about the image's
//  middle. These are whole numbers, so their sum is exact.
twoScaleVectorised vector firstMoments(const voxelMask& pores)
{
    const imageSlab& s = pores.slab();
    std::int64_t sums[3] = {};
    pores.forEach(
        [&](const voxelPlace& place, voxelAddress)
        {
            for (int axis = 0; axis < 3; ++axis)
            {
                sums[axis] += 2 * s.global(place, axis) + 1 - s.size[axis];
            }
        });
    return {scalar(sums[0]), scalar(sums[1]), scalar(sums[2])};
}

} // namespace

ownFrame::ownFrame(const voxelMask& pores, const int inlet)
{
    const imageSlab& s = pores.slab();
    const vector moments = sumOverRanks(firstMoments(pores));
    const auto rank = [&](const int i)
    { return std::make_pair(s.size[i], mag(moments[direction(i)])); };
    const int along = inlet < 2 ? 0 : inlet < 4 ? 1 : 2;
    axis = {{direction(along), direction((along + 1) % 3), direction((along + 2) % 3)}};

    // y is the shorter of the other two axes or, if they are as long, the one with the
    // smaller moment.
    if (rank(axis[2]) < rank(axis[1]))
    {
        std::swap(axis[1], axis[2]);
    }
    for (int i = 0; i < 3; ++i)
    {
        reversed[i] = i == 0 ? inlet % 2 == 1 : moments[axis[i]] < 0;
        size[i] = s.size[axis[i]];
    }
}

} // namespace twoScale
} // namespace Foam
