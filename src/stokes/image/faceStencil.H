// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_faceStencil_H
#define twoScale_faceStencil_H

#include "quad.H"
#include "voxelMask.H"

namespace Foam
{
namespace twoScale
{

//- The viscosities of fluids 1 and 2, in any one unit
using viscosityPair = std::array<float, 2>;

//- Voxels with pores too fine to be seen. They hold fluid 1, which feels Brinkman's
//  drag mu w / k there. The velocity is Darcy's, and the viscosity the fluid's own.
struct brinkmanZone
{
    //- The zone's voxels. The mask is unallocated if there is no such zone.
    voxelMask voxels;

    //- The zone's permeability k, in voxel^2
    double permeability;

    //- The drag over mu w that a floor and a lid add in all voxels, in 1/voxel^2
    double lidDrag;

    //- The part that lies in a set, on that set's slab. Collective.
    brinkmanZone within(const voxelMask& set) const
    {
        return voxels.words.empty()
            ? *this
            : brinkmanZone{
                voxels.gathered(set.slab()).within(set), permeability, lidDrag};
    }
};

//- The viscosity for shear along an edge, from the numbers of voxels of each fluid
//  round it. The majority decides, so that a very viscous fluid holds the other back
//  exactly as a wall of the same voxels would.
inline float edgeViscosity(const viscosityPair& mu, const int nFirst, const int nSecond)
{
    if (nFirst != nSecond)
    {
        return mu[nFirst > nSecond ? 0 : 1];
    }
    // Two layers are sheared in series, but side by side on a wall in parallel.
    return nFirst == 2 ? 2 * mu[0] * mu[1] / (mu[0] + mu[1]) : (mu[0] + mu[1]) / 2;
}

//- The viscous term on a voxel's three low faces, for unit voxel size. A lane holds 0
//  if its face is closed. Voxels with like surroundings share one of these, which is
//  what makes the solver matrix-free.
struct faceStencil
{
    // The members are in the order in which they are needed most, so that a sweep reads
    // two lines of the cache, and the operator three.

    //- The weights of the parallel faces of the neighbours beyond xMin, xMax, ... zMax
    quad neighbour[6];

    //- The diagonal's inverse
    quad inverse;

    //- 1 for each low and high face that lies within one fluid. Only these carry a
    //  flux from voxel to voxel, and feel their pressures.
    quad lowPasses, highPasses;

    //- The diagonal less the neighbours' weights
    quad ground;

    //- 1 for each unknown that exists, the pressure too
    quad open;

    //- The face's control volume, which is halved on a mirror plane
    quad volume;

    //- What the coarse levels of multigrid take in place of the ground
    quad friction;

    //- Along each axis, the mean weight of the low neighbour's faces
    float meanLink[3];

    //- The voxel's fluid, 0 or 1, and its viscosity
    int fluid;
    float viscosity;

    //- This fills the fourth line.
    float padding[7];
};

//- The members of a set among a voxel and its two neighbours along x, as three bits.
//  The voxel lies a whole number of rows away from an address.
inline std::uint32_t
threeAround(const voxelMask& set, const voxelAddress at, const voxelAddress rows)
{
    const std::uint64_t* words = &set.words[((at - 1) >> 6) + (rows >> 6)];
    const int shift = int((at - 1) & 63);
    return (words[0] >> shift | (shift > 61 ? words[1] << (64 - shift) : 0)) & 7U;
}

//- What a voxel's stencil depends on, as bits: its neighbours across sides and edges,
//  their open faces, and the mirror planes that it touches
class surroundings
{
    std::uint32_t bits_ = 0;

    //- The voxels that hold fluid 2, by the same bits, and at ownBit the voxel itself
    std::uint32_t second_ = 0;

    //- The voxels that are unresolved pores, by the same bits
    std::uint32_t unresolved_ = 0;

    //- How many of two voxels, given by their bits, are unresolved pores
    int nUnresolved(const int i, const int j) const
    {
        return int(unresolved_ >> i & 1U) + int(unresolved_ >> j & 1U);
    }

    bool bit(const int i) const { return (bits_ >> i & 1U) != 0; }
    int fluidAt(const int i) const { return int(second_ >> i & 1U); }
    static int edgeBit(int lane, int axis, int end);

    //- The bit of the voxel itself, and where each later group of bits begins
    enum firstBit
    {
        ownBit = 9,
        firstLowFace = 16,
        firstMirror = 19,
        capBit = 25
    };

    //- A segment of a row along x, which begins at these steps from the voxel
    struct rowSegment
    {
        int x, y, z, length;
    };

    //- The voxel with the sides and edges that matter, in the order of their bits
    static constexpr std::array<rowSegment, 8> segments()
    {
        return {
            {{0, -1, -1, 1},
             {-1, 0, -1, 3},
             {0, 1, -1, 1},
             {-1, -1, 0, 3},
             {-1, 0, 0, 3},
             {-1, 1, 0, 2},
             {0, -1, 1, 1},
             {-1, 0, 1, 2}}};
    }

    static int bitAt(const voxelPlace& step);
    static int sideBit(int side);

    //- The bits of those voxels that are in a set
    static std::uint32_t around(const voxelMask& set, const voxelAddress at)
    {
        const auto& step = set.slab().stride;
        std::uint32_t bits = 0;
        int first = 0;
#pragma GCC unroll 8
        for (const rowSegment& row : segments())
        {
            const std::uint32_t three =
                threeAround(set, at, row.y * step[1] + row.z * step[2]);
            bits |= (three >> (row.x + 1) & ((1U << row.length) - 1)) << first;
            first += row.length;
        }
        return bits;
    }

    float shearViscosity(const viscosityPair& mu, int lane, int side) const;
    float shearFactor(double permeability, int lane, int side) const;

public:
    //- The fluid must have its ghosts and caps. The other masks hold the voxels
    //  whose low face along each axis is open, with their ghosts too.
    surroundings(
        const voxelMask& fluid, const std::array<voxelMask, 3>& openFaces,
        const voxelAddress at)
        : bits_(around(fluid, at))
    {
        for (int axis = 0; axis < 3; ++axis)
        {
            bits_ |= std::uint32_t(openFaces[axis][at - fluid.slab().stride[axis]])
                << (firstLowFace + axis);
        }
    }

    //- Note which voxels hold fluid 2. Without this call all hold fluid 1.
    void markSecondFluid(const voxelMask& second, const voxelAddress at)
    {
        second_ = around(second, at);
    }

    void markUnresolved(const voxelMask& zone, const voxelAddress at)
    {
        unresolved_ = around(zone, at);
    }

    void markMirror(const int side)
    {
        bits_ |= 1U << (firstMirror + side);
    }
    void markCap()
    {
        bits_ |= 1U << capBit;
    }

    //- All the bits: those of the pores, of fluid 2 and of the unresolved pores
    std::uint64_t pattern() const
    {
        return std::uint64_t(unresolved_) << 48U | std::uint64_t(second_) << 32U
            | bits_;
    }

    //- 0 or 1 if there is only fluid 1 or 2, in open pores; else -1
    int onlyFluid() const
    {
        const std::uint32_t voxels = bits_ & ((1U << firstLowFace) - 1);
        return unresolved_ != 0 ? -1 : second_ == 0 ? 0 : second_ == voxels ? 1 : -1;
    }

    //- Work out the stencil. The flow is driven through the mirror planes of one axis,
    //  or of none (-1). The permeability is that of the unresolved pores.
    faceStencil stencil(
        const imageSlab& slab, int drivenAxis, const viscosityPair& mu,
        double permeability, double lidDrag) const;
};

} // namespace twoScale
} // namespace Foam

#endif
