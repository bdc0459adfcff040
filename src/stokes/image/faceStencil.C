// SPDX-License-Identifier: GPL-3.0-or-later

#include "faceStencil.H"

namespace Foam
{
namespace twoScale
{

//- The voxel that is one step down the lane's axis, and one towards an end of
//  another axis
int surroundings::edgeBit(const int lane, const int axis, const int end)
{
    return firstEdge
        + (end == 0 ? lane + axis - 1 : 3 + 2 * lane + axis - (axis > lane ? 1 : 0));
}

faceStencil surroundings::stencil(const imageSlab& slab, const int drivenAxis) const
{
    const bool cap = bit(capBit);
    faceStencil result{};
    result.open[pressureLane] = cap ? 0 : 1;
    result.joinsNext = bit(firstSide + 1) ? 1 : 0;
    for (int lane = 0; lane < 3; ++lane)
    {
        if (!bit(firstSide + 2 * lane) || (cap && lane != drivenAxis))
        {
            // The next face along is held by this closed one.
            result.friction[lane] = !cap && bit(firstSide + 2 * lane + 1) ? 1 : 0;
            continue;
        }
        const bool onInlet = lane == drivenAxis && bit(firstMirror + 2 * lane);
        const float volume = onInlet || cap ? 0.5 : 1;
        float diagonal = 0;
        for (int side = 0; side < 6; ++side)
        {
            const int axis = side / 2;
            const int end = side % 2;
            float link = 0;
            float friction = 0;
            if (axis == lane && !(end == 0 ? onInlet : cap))
            {
                link = bit(end == 0 ? firstLowFace + lane : firstSide + side) ? 1 : 0;
                friction = end == 0 ? 0 : 1 - link;
                diagonal += 1 - link - friction;
            }
            else if (axis != lane && bit(firstMirror + side))
            {
                // The mirror image moves the other way beyond the inlet and the
                // outlet, and the same way beyond the other planes.
                friction = axis == drivenAxis ? 2 : 0;
            }
            else if (axis != lane && slab.extendsAlong(axis))
            {
                // Beside two solid voxels the wall is half a voxel away. At the
                // edge of a step it is taken a whole voxel away, which recovers
                // the smooth surface that was scanned, and not the staircase.
                const int nFluid =
                    int(bit(firstSide + side)) + int(bit(edgeBit(lane, axis, end)));
                link = nFluid == 2 ? volume : 0;
                friction = volume * float(2 - nFluid);
            }
            result.neighbour[side][lane] = link;
            result.friction[lane] += friction;
            diagonal += link + friction;
            result.meanLink[axis] += end == 0 ? link / float(slab.dimension()) : 0;
        }
        result.open[lane] = 1;
        result.volume[lane] = volume;
        result.diagonal[lane] = diagonal;
        result.inverse[lane] = 1 / diagonal;
    }
    return result;
}

} // namespace twoScale
} // namespace Foam
