// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageSlab_H
#define twoScale_imageSlab_H

#include "labelVector.H"

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- A voxel's place along the storage axes. z counts from the rank's first layer.
using voxelPlace = std::array<int, 3>;

//- A voxel's place as one number, which is the index of its bit in a voxelMask
using voxelAddress = std::int64_t;

/*
One rank's share of an image: a run of whole layers.

Voxels are stored along x, y and z, and z counts the layers. For a 2-D image
these storage axes are not the case's: y is the one that is a single voxel thick.

A border one voxel wide lies round the slab. It holds the ghosts, which copy the
voxels beyond a periodic side or on the next rank. Beyond a mirror plane it is
empty.
*/
class imageSlab
{
    std::array<direction, 3> caseAxis_{{0, 1, 2}};

    //- Each rank's first layer, and then the number of all layers
    std::vector<int> firstLayers_;

public:
    //- The size of the whole image, along the case's axes and along the storage axes
    labelVector dims;
    voxelPlace size;
    bool periodic;

    int firstLayer = 0;
    int nLayers = 0;

    //- The difference in address between neighbouring voxels along each axis
    std::array<voxelAddress, 3> stride;

    //- The whole image on one rank
    imageSlab(const labelVector& imageDims, bool isPeriodic);

    //- Share out the layers, so that each rank has about the same weight
    void distribute(const std::vector<double>& layerWeights);

    //- Some other layers of the same image. They may run over a periodic side.
    imageSlab window(int first, int count) const;

    //- This rank's layers and a margin at each end, as far as the image has them
    imageSlab widened(int margin) const;

    bool isFlat() const { return size[1] == 1; }
    int dimension() const { return isFlat() ? 2 : 3; }
    bool extendsAlong(const int axis) const { return axis != 1 || !isFlat(); }
    bool wraps(const int axis) const { return periodic && extendsAlong(axis); }

    direction caseAxis(const int axis) const { return caseAxis_[axis]; }
    int storageAxis(direction axisOfCase) const;

    double nVoxels() const { return double(size[0]) * size[1] * size[2]; }

    //- The first layer of a rank, or the end of the last rank's
    int firstLayerOf(const int rank) const { return firstLayers_[rank]; }
    int rankOf(int layer) const;

    //- The rank beyond the low (0) or high (1) end; -1 beyond a mirror plane
    int nextRank(int end) const;

    //- The place's coordinate in the whole image
    int global(const voxelPlace& at, const int axis) const
    {
        return at[axis] + (axis == 2 ? firstLayer : 0);
    }

    // Two bits precede each row, so that no pair of voxels straddles two words.
    voxelAddress address(const int x, const int y, const int z) const
    {
        return (z + 1) * stride[2] + (y + 1) * stride[1] + x + 2;
    }

    //- The word at which a row begins, ghost included
    std::size_t firstWord(const int y, const int z) const
    {
        return std::size_t(address(-2, y, z) / 64);
    }

    //- Fill the two ghost layers of an array that is stored layer by layer. The
    //  offsets, in bytes, are those of the layers -1, 0, 1, nLayers - 1, nLayers
    //  and nLayers + 1. Collective.
    void fillLayers(void* array, const std::array<std::size_t, 6>& offsets) const;

    //- A function that gives the start of each layer of an array that is stored layer
    //  by layer, for z from -1 to nLayers + 1
    using layerStarts = std::function<char*(int z)>;

    //- Copy such an array, border included, to the same image shared out in another
    //  way. Collective.
    void copyLayers(
        const layerStarts& source, const imageSlab& other,
        const layerStarts& target) const;
};

} // namespace twoScale
} // namespace Foam

#endif
