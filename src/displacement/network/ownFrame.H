// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_ownFrame_H
#define twoScale_ownFrame_H

#include "voxelMask.H"

namespace Foam
{
namespace twoScale
{

/*
Axes that an image gives itself: x runs from the inlet, and the pores' first moments
orient the other two. Ties between voxels are broken in this frame, and rays are cast in
it. So an image that is turned or mirrored has the very same network. In 2-D, y is the
flat axis.
*/
struct ownFrame
{
    //- For each of its axes: the storage axis, whether it runs backwards, and its
    //  length
    std::array<direction, 3> axis{{0, 1, 2}};
    std::array<bool, 3> reversed{};
    voxelPlace size{};

    ownFrame() = default;

    //- The inlet is a side along the storage axes (2 axis + end). Collective.
    ownFrame(const voxelMask& pores, int inlet);

    //- The coordinates in this frame of a place in a slab, after a step that may lead
    //  round through a periodic side
    voxelPlace
    of(const imageSlab& s, const voxelPlace& place, const voxelPlace& step = {}) const
    {
        voxelPlace own;
        for (int i = 0; i < 3; ++i)
        {
            const int at =
                (s.global(place, axis[i]) + step[axis[i]] + size[i]) % size[i];
            own[i] = reversed[i] ? size[i] - 1 - at : at;
        }
        return own;
    }

    //- The components in this frame of a step along the storage axes
    voxelPlace ofStep(const voxelPlace& step) const
    {
        voxelPlace own;
        for (int i = 0; i < 3; ++i)
        {
            own[i] = reversed[i] ? -step[axis[i]] : step[axis[i]];
        }
        return own;
    }

    //- The place in the whole image, along the storage axes
    voxelPlace stored(const voxelPlace& own) const
    {
        voxelPlace place;
        for (int i = 0; i < 3; ++i)
        {
            place[axis[i]] = reversed[i] ? size[i] - 1 - own[i] : own[i];
        }
        return place;
    }
};

} // namespace twoScale
} // namespace Foam

#endif
