// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_smoothImage_H
#define twoScale_smoothImage_H

#include "ownFrame.H"
#include "vector.H"

#include <cmath>

namespace Foam
{
namespace twoScale
{

//- The indicator function of a set of voxels near this rank's slab, in the image's own
//  frame. It is interpolated linearly between the voxels' centres, which lie at whole
//  numbers. The set's surface is where it is 1/2. Beyond its sides the image repeats,
//  or is mirrored.
class smoothImage
{
    imageSlab window_;
    voxelMask members_;
    const ownFrame frame_;

    //- What each coordinate along each of the frame's axes adds to the address
    std::array<std::vector<voxelAddress>, 3> offsets_;

    //- Bring a coordinate into the image, by periodicity or by mirroring
    int folded(const int coordinate, const int axis) const
    {
        const int size = frame_.size[axis];
        if (unsigned(coordinate) < unsigned(size))
        {
            return coordinate;
        }
        const int period = window_.periodic ? size : 2 * size;
        const int inPeriod = (coordinate % period + period) % period;
        return inPeriod < size ? inPeriod : period - 1 - inPeriod;
    }

public:
    //- The margin is the number of layers beyond the slab that may be asked for.
    //  Collective.
    smoothImage(const voxelMask& members, const ownFrame& frame, const int margin)
        : window_(members.slab().widened(margin)),
          members_(members.withoutGhosts().gathered(window_)),
          frame_(frame)
    {
        for (int i = 0; i < 3; ++i)
        {
            const int size = frame.size[i], axis = frame.axis[i];
            for (int k = 0; k < size; ++k)
            {
                const int stored = frame.reversed[i] ? size - 1 - k : k;
                offsets_[i].push_back(
                    axis == 2 ? window_.address(
                        0, 0, (stored - window_.firstLayer + size) % size)
                              : stored * window_.stride[axis]);
            }
        }
    }

    smoothImage(const smoothImage&) = delete;
    void operator=(const smoothImage&) = delete;

    bool isFlat() const { return window_.isFlat(); }

    double operator()(const vector& place) const
    {
        voxelAddress offset[3][2];
        double share[3];
        for (direction axis = 0; axis < 3; ++axis)
        {
            const int low = int(place[axis]) - int(place[axis] < 0);
            share[axis] = place[axis] - low;
            offset[axis][0] = offsets_[axis][folded(low, axis)];
            offset[axis][1] = offsets_[axis][folded(low + 1, axis)];
        }
        double rows[4];
        for (int i = 0; i < 4; ++i)
        {
            const voxelAddress row = offset[1][i % 2] + offset[2][i / 2];
            rows[i] = (1 - share[0]) * double(members_[row + offset[0][0]])
                + share[0] * double(members_[row + offset[0][1]]);
        }
        return (1 - share[2]) * (rows[0] + share[1] * (rows[1] - rows[0]))
            + share[2] * (rows[2] + share[1] * (rows[3] - rows[2]));
    }

    //- How far a ray runs inside the set, up to the end at most. The caller must know
    //  that it does so up to the start.
    double
    ray(const vector& from, const vector& along, double start, const double end) const
    {
        // The step, in voxels, is short enough not to pass over a wall one voxel thick
        // that lies along the grid.
        const double step = 0.5;

        for (double last = 1; start < end; start += step)
        {
            const double next = (*this)(from + (start + step) * along);
            if (next < 0.5)
            {
                return start + step * (last - 0.5) / (last - next);
            }
            last = next;
        }
        return end;
    }

    //- The surface's unit normal, near the surface
    vector normal(const vector& place) const
    {
        // Central differences reach this many voxels each way. Wider ones would smooth
        // the voxels' steps more, but see other walls sooner.
        const double halfSpan = 0.75;

        vector slope(Zero);
        for (direction axis = 0; axis < 3; ++axis)
        {
            vector step(Zero);
            step[axis] = halfSpan;
            slope[axis] = (*this)(place + step) - (*this)(place - step);
        }
        return slope / (mag(slope) + 1e-9);
    }
};

} // namespace twoScale
} // namespace Foam

#endif
