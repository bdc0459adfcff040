// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelNumbering_H
#define twoScale_voxelNumbering_H

#include "largeArray.H"
#include "voxelMask.H"

namespace Foam
{
namespace twoScale
{

/*
Numbers the members of a voxelMask in the order of storage, so that an array need
hold no value for the solid. Ghosts are numbered where they lie.

The numbers start at 1. An array has a spare entry at each end, and that at 0
stands for any voxel that is no member.
*/
class voxelNumbering
{
    voxelMask mask_;

    //- The number of each word's first member
    std::vector<int> firstInWord_;

    void fillBytes(char* values, std::size_t width) const;

public:
    voxelNumbering() = default;

    //- Number the mask as it is
    explicit voxelNumbering(voxelMask mask);

    //- Number the mask and its ghosts. Collective.
    static voxelNumbering withGhosts(voxelMask mask);

    const voxelMask& mask() const { return mask_; }
    const imageSlab& slab() const { return mask_.slab(); }

    //- The length of an array with a value for each member, and the two spare entries
    int size() const { return firstInWord_.back() + 1; }

    //- The number of the first member at this address or after it
    int from(const voxelAddress at) const
    {
        const std::uint64_t before = ~(~std::uint64_t(0) << (at & 63));
        return firstInWord_[at >> 6]
            + __builtin_popcountll(mask_.words[at >> 6] & before);
    }

    //- A member's number; 0 for any other voxel
    int operator[](const voxelAddress at) const { return from(at) * int(mask_[at]); }

    //- The number of a voxel's neighbour on one side (2 axis + end). Beyond a mirror
    //  plane that is the voxel itself.
    int beside(const voxelPlace& place, const voxelAddress at, const int side) const
    {
        const imageSlab& s = slab();
        const int axis = side / 2;
        const bool mirrored =
            !s.periodic && s.global(place, axis) == side % 2 * (s.size[axis] - 1);
        return (*this)[mirrored ? at : at + (side % 2 * 2 - 1) * s.stride[axis]];
    }

    //- The number at which a layer begins, border included
    int layerStart(const int z) const { return firstInWord_[slab().firstWord(-1, z)]; }

    //- Call the visitor with the place, address and number of each member of a
    //  layer. A margin of 1 includes the border.
    template<class Visitor>
    void forEachInLayer(const int z, const Visitor& visit, const int margin = 0) const
    {
        for (int y = -margin; y < slab().size[1] + margin; ++y)
        {
            const voxelAddress row = slab().address(0, y, z);
            int number = from(row - margin);
            mask_.forEachBetween(
                row - margin, row + slab().size[0] + margin,
                [&](const voxelAddress at) {
                    visit(voxelPlace{{int(at - row), y, z}}, at, number++);
                });
        }
    }

    //- Call forEachInLayer for all layers
    template<class Visitor>
    void forEach(const Visitor& visit, const int margin = 0) const
    {
        for (int z = -margin; z < slab().nLayers + margin; ++z)
        {
            forEachInLayer(z, visit, margin);
        }
    }

    //- Call the visitor with the address of each ghost that shares a face with
    //  the slab, its axis, and the step along that axis that leads inwards
    template<class Visitor>
    void forEachGhost(const Visitor& visit) const
    {
        const imageSlab& s = slab();
        for (int end = 0; end < 2; ++end)
        {
            const auto along =
                [&](const int axis, const voxelAddress row, const int length)
            {
                mask_.forEachBetween(
                    row, row + length,
                    [&](const voxelAddress at) { visit(at, axis, 1 - 2 * end); });
            };
            // A mirrored slab's border may hold voxels that its user has put there.
            const int wide = s.periodic ? 0 : 1;
            for (int z = 0; s.periodic && z < s.nLayers; ++z)
            {
                for (int y = 0; y < s.size[1]; ++y)
                {
                    along(0, s.address(end == 0 ? -1 : s.size[0], y, z), 1);
                }
                along(1, s.address(0, end == 0 ? -1 : s.size[1], z), s.size[0]);
            }
            for (int y = 0; s.nextRank(end) >= 0 && y < s.size[1] + wide; ++y)
            {
                along(2, s.address(0, y, end == 0 ? -1 : s.nLayers), s.size[0] + wide);
            }
        }
    }

    //- Copy each voxel's value to its ghosts. Collective.
    template<class Type>
    void fill(Type* values) const
    {
        fillBytes(reinterpret_cast<char*>(values), sizeof(Type));
    }

    //- Fill the two ghost layers alone, with values of 'width' bytes. Collective.
    void fillLayers(void* values, std::size_t width) const;
};

} // namespace twoScale
} // namespace Foam

#endif
