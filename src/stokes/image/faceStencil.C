// SPDX-License-Identifier: GPL-3.0-or-later

#include "faceStencil.H"
#include <cmath>

namespace Foam
{
namespace twoScale
{

int surroundings::bitAt(const voxelPlace& step)
{
    int first = 0;
    for (const rowSegment& row : segments())
    {
        if (row.y == step[1] && row.z == step[2])
        {
            return first + step[0] - row.x;
        }
        first += row.length;
    }
    return first;
}

int surroundings::sideBit(const int side)
{
    static const int bits[6] = {bitAt({{-1, 0, 0}}), bitAt({{1, 0, 0}}),
                                bitAt({{0, -1, 0}}), bitAt({{0, 1, 0}}),
                                bitAt({{0, 0, -1}}), bitAt({{0, 0, 1}})};
    return bits[side];
}

//- The bit of the voxel that is one step down the lane's axis, and one towards an end
//  of another axis
int surroundings::edgeBit(const int lane, const int axis, const int end)
{
    voxelPlace step{};
    step[lane] = -1;
    step[axis] = 2 * end - 1;
    return bitAt(step);
}

//- The viscosity on the edge at one side of a lane's face
float surroundings::shearViscosity(
    const viscosityPair& mu, const int lane, const int side) const
{
    // Unresolved pores count as little as a wall does, unless there are no others.
    int count[2] = {0, 0};
    for (const int i :
         {int(ownBit), sideBit(2 * lane), sideBit(side),
          edgeBit(lane, side / 2, side % 2)})
    {
        count[fluidAt(i)] += int((i == ownBit || bit(i)) && nUnresolved(i, i) == 0);
    }
    count[0] += count[0] + count[1] == 0 ? 1 : 0;
    return edgeViscosity(mu, count[0], count[1]);
}

//- The factor on the shear across one side of a lane's face. Shear dies out in
//  unresolved pores within the root of their permeability. So an open face beside them
//  meets a wall with that slip length, and not a whole voxel of fluid.
float surroundings::shearFactor(
    const double permeability, const int lane, const int side) const
{
    const int here = nUnresolved(ownBit, sideBit(2 * lane));
    const int beyond = nUnresolved(sideBit(side), edgeBit(lane, side / 2, side % 2));
    if (std::abs(here - beyond) < 2)
    {
        return 1;
    }

    // The discrete Brinkman flow in the voxels beyond already gives a part of that slip
    // length.
    const double drag = 1 / permeability;
    const double resolvedSlip = 1 / (drag / 2 + std::sqrt(drag + drag * drag / 4));
    return float(1 / (0.5 + std::sqrt(permeability) - resolvedSlip));
}

[[gnu::flatten]] faceStencil surroundings::stencil(
    const imageSlab& slab, const int drivenAxis, const viscosityPair& mu,
    const double permeability, const double lidDrag) const
{
    const bool cap = bit(capBit);
    const auto passes = [&](const int side)
    { return bit(sideBit(side)) && fluidAt(sideBit(side)) == fluidAt(ownBit); };
    faceStencil result{};
    result.open[pressureLane] = cap ? 0 : 1;
    result.fluid = fluidAt(ownBit);
    result.viscosity = mu[result.fluid];
    for (int lane = 0; lane < 3; ++lane)
    {
        result.highPasses[lane] = !cap && passes(2 * lane + 1) ? 1 : 0;
        if (!bit(sideBit(2 * lane)) || (cap && lane != drivenAxis))
        {
            // This closed face is a wall to the next face along the axis.
            result.friction[lane] =
                !cap && bit(sideBit(2 * lane + 1)) ? result.viscosity : 0;
            continue;
        }
        const bool onInlet = lane == drivenAxis && bit(firstMirror + 2 * lane);
        const float volume = onInlet || cap ? 0.5 : 1;
        float links = 0;
        for (int side = 0; side < 6; ++side)
        {
            const int axis = side / 2;
            const int end = side % 2;
            const float viscosity = axis != lane
                ? shearViscosity(mu, lane, side)
                : mu[fluidAt(end == 0 ? sideBit(side) : int(ownBit))];
            float link = 0;
            float friction = 0;
            if (axis == lane && !(end == 0 ? onInlet : cap))
            {
                link = bit(end == 0 ? firstLowFace + lane : sideBit(side)) ? 1 : 0;
                friction = end == 0 ? 0 : 1 - link;
                result.ground[lane] += viscosity * (1 - link - friction);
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
                    int(bit(sideBit(side))) + int(bit(edgeBit(lane, axis, end)));
                link = nFluid == 2 ? volume * shearFactor(permeability, lane, side) : 0;
                friction = volume * float(2 - nFluid);
            }
            link *= viscosity;
            friction *= viscosity;
            result.neighbour[side][lane] = link;
            result.friction[lane] += friction;
            result.ground[lane] += friction;
            links += link;
            result.meanLink[axis] += end == 0 ? link / float(slab.dimension()) : 0;
        }
        const auto lidFriction = float(
            lidDrag * volume * (result.viscosity + mu[fluidAt(sideBit(2 * lane))]) / 2);
        result.ground[lane] += lidFriction;
        result.friction[lane] += lidFriction;
        const int nFine = nUnresolved(ownBit, sideBit(2 * lane));
        if (nFine > 0)
        {
            // On the coarse levels, the drag holds an open voxel no harder than a wall.
            const auto drag = float(volume * mu[0] * nFine / (2 * permeability));
            result.ground[lane] += drag;
            result.friction[lane] += nUnresolved(ownBit, ownBit) > 0
                ? drag
                : std::min(drag, result.viscosity);
        }
        result.open[lane] = 1;
        result.lowPasses[lane] = passes(2 * lane) ? 1 : 0;
        result.volume[lane] = volume;
        result.inverse[lane] = 1 / (links + result.ground[lane]);
    }
    return result;
}

} // namespace twoScale
} // namespace Foam
