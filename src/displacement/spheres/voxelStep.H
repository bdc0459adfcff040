// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelStep_H
#define twoScale_voxelStep_H

#include "imageSlab.H"

namespace Foam
{
namespace twoScale
{

//- The way from a voxel to one of the 26 round it
struct voxelStep
{
    voxelPlace along;
    voxelAddress step;

    //- How the two voxels touch: 0 across a face, 1 across an edge, 2 across a corner
    int contact;

    //- Whether the step leads out of the image along an axis; false if the axis is -1
    bool leaves(const imageSlab& s, const voxelPlace& from, const int axis) const
    {
        return axis >= 0
            && unsigned(s.global(from, axis) + along[axis]) >= unsigned(s.size[axis]);
    }
};

//- All 26 steps, or the 8 of a 2-D image. Those across faces come first.
inline std::vector<voxelStep> stepsIn(const imageSlab& s)
{
    std::vector<voxelStep> all;
    for (int contact = 0; contact < 3; ++contact)
    {
        for (int i = 0; i < 27; ++i)
        {
            const voxelPlace to{{i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1}};
            if (std::abs(to[0]) + std::abs(to[1]) + std::abs(to[2]) == contact + 1
                && (to[1] == 0 || !s.isFlat()))
            {
                all.push_back(
                    {to, to[0] + to[1] * s.stride[1] + to[2] * s.stride[2], contact});
            }
        }
    }
    return all;
}

} // namespace twoScale
} // namespace Foam

#endif
