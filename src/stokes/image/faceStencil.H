// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_faceStencil_H
#define twoScale_faceStencil_H

#include "quad.H"
#include "voxelMask.H"

namespace Foam
{
namespace twoScale
{

//- The viscous term on a voxel's three low faces, for unit viscosity and voxel
//  size. A lane holds 0 if its face is closed. Voxels with like surroundings
//  share one of these, which is what makes the solver matrix-free.
struct faceStencil
{
    //- The weights of the like faces beyond xMin, xMax, ... zMax
    quad neighbour[6];
    quad diagonal, inverse;

    //- What the walls add to the diagonal
    quad friction;

    //- 1 for each unknown that exists, the pressure too
    quad open;

    //- The face's control volume, which is halved on a mirror plane
    quad volume;

    //- Along each axis, the mean weight of the low neighbour's faces
    float meanLink[3];

    //- 1 if the next voxel in storage is the neighbour along x
    float joinsNext;
};

//- What a voxel's stencil depends on, as bits
class surroundings
{
    std::uint32_t bits_ = 0;

    bool bit(const int i) const { return (bits_ >> i & 1U) != 0; }
    static int edgeBit(int lane, int axis, int end);

    //- Where each group of bits begins
    enum firstBit
    {
        firstSide = 0,
        firstEdge = 6,
        firstLowFace = 15,
        firstMirror = 18,
        capBit = 24
    };

public:
    //- The number of patterns away from any mirror plane
    static const std::uint32_t nInner = 1U << firstMirror;

    //- The fluid must have its ghosts and caps. The other masks hold the voxels
    //  whose low face along each axis is open, with their ghosts too.
    surroundings(
        const voxelMask& fluid, const std::array<voxelMask, 3>& openFaces,
        const voxelAddress at)
    {
        const auto& step = fluid.slab().stride;
        const voxelAddress x = 1, y = step[1], z = step[2];
        const voxelAddress around[firstLowFace] = {
            -x,     x,     -y,    y,     -z,    z,     -x - y, -x - z,
            -y - z, y - x, z - x, x - y, z - y, x - z, y - z};
#pragma GCC unroll 15
        for (int i = 0; i < firstLowFace; ++i)
        {
            bits_ |= std::uint32_t(fluid[at + around[i]]) << i;
        }
        for (int axis = 0; axis < 3; ++axis)
        {
            bits_ |= std::uint32_t(openFaces[axis][at - step[axis]])
                << (firstLowFace + axis);
        }
    }

    void markMirror(const int side)
    {
        bits_ |= 1U << (firstMirror + side);
    }
    void markCap()
    {
        bits_ |= 1U << capBit;
    }

    std::uint32_t pattern() const
    {
        return bits_;
    }

    //- The flow is driven through the mirror planes of one axis, or of none (-1)
    faceStencil stencil(const imageSlab& slab, int drivenAxis) const;
};

} // namespace twoScale
} // namespace Foam

#endif
