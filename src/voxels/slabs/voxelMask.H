// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelMask_H
#define twoScale_voxelMask_H

#include "imageSlab.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

//- A set of a slab's voxels, at one bit for each. It holds no ghosts unless
//  fillGhosts has been called.
class voxelMask
{
    const imageSlab* slab_ = nullptr;

public:
    //- The bits, 64 to a word. An empty layer follows the last ghosts, so that they too
    //  have neighbours.
    std::vector<std::uint64_t> words;

    voxelMask() = default;

    //- An empty set. The slab must outlive it.
    explicit voxelMask(const imageSlab& slab)
        : slab_(&slab),
          words(slab.firstWord(-1, slab.nLayers + 2) + 1)
    {
    }

    //- An empty set of so many things that lie on no slab, such as a mesh's cells
    explicit voxelMask(const std::size_t size) : words(size / 64 + 1) {}

    const imageSlab& slab() const { return *slab_; }

    bool operator[](const voxelAddress at) const
    {
        return (words[at >> 6] >> (at & 63) & 1U) != 0;
    }

    void set(const voxelAddress at, const bool value = true)
    {
        std::uint64_t& word = words[at >> 6];
        word = (word & ~(std::uint64_t(1) << (at & 63)))
            | std::uint64_t(value) << (at & 63);
    }

    //- Set a layer from one byte for each voxel. Those with this value become members.
    void setLayer(int z, const std::uint8_t* bytes, std::uint8_t value);

    //- Call the visitor with the address of each member in a range
    template<class Visitor>
    void forEachBetween(
        const voxelAddress begin, const voxelAddress end, const Visitor& visit) const
    {
        for (voxelAddress base = begin & ~voxelAddress(63); base < end; base += 64)
        {
            std::uint64_t bits = words[base >> 6];
            bits &= base < begin ? ~std::uint64_t(0) << (begin - base) : bits;
            bits &= end - base < 64 ? ~(~std::uint64_t(0) << (end - base)) : bits;
            for (; bits != 0; bits &= bits - 1)
            {
                visit(base + __builtin_ctzll(bits));
            }
        }
    }

    //- Call the visitor with the address of each member, ghosts included
    template<class Visitor>
    void forEachAddress(const Visitor& visit) const
    {
        forEachBetween(0, 64 * voxelAddress(words.size()), visit);
    }

    //- Call the visitor with the place and address of each member of a layer,
    //  in the order of storage. A margin of 1 includes the border.
    template<class Visitor>
    void forEachInLayer(const int z, const Visitor& visit, const int margin = 0) const
    {
        for (int y = -margin; y < slab_->size[1] + margin; ++y)
        {
            const voxelAddress row = slab_->address(0, y, z);
            forEachBetween(
                row - margin, row + slab_->size[0] + margin,
                [&](const voxelAddress at) {
                    visit(voxelPlace{{int(at - row), y, z}}, at);
                });
        }
    }

    //- Call forEachInLayer for all layers
    template<class Visitor>
    void forEach(const Visitor& visit, const int margin = 0) const
    {
        for (int z = -margin; z < slab_->nLayers + margin; ++z)
        {
            forEachInLayer(z, visit, margin);
        }
    }

    //- Call the visitor with the address of each member on the low (0) or high (1)
    //  side of the image
    template<class Visitor>
    void forEachOnSide(const int axis, const int end, const Visitor& visit) const
    {
        const imageSlab& s = *slab_;
        voxelPlace low{{0, 0, 0}};
        voxelPlace high{{s.size[0], s.size[1], s.nLayers}};
        const int plane = end * (s.size[axis] - 1) - s.global(low, axis);
        low[axis] = std::max(plane, 0);
        high[axis] = std::min(plane + 1, high[axis]);
        for (int z = low[2]; z < high[2]; ++z)
        {
            for (int y = low[1]; y < high[1]; ++y)
            {
                forEachBetween(
                    s.address(low[0], y, z), s.address(high[0], y, z), visit);
            }
        }
    }

    //- The number of members on this rank
    double count() const;

    //- Whether no rank has a member. Collective.
    bool isEmpty() const;

    //- The members on the low (0) or high (1) side of the image
    voxelMask onSide(int axis, int end) const;

    //- The union with another set
    voxelMask with(const voxelMask& other) const;

    //- The members that are, or are not, in another set too
    voxelMask within(const voxelMask& other) const;
    voxelMask without(const voxelMask& other) const;

    //- The members whose neighbour on the low side of an axis is in another set
    voxelMask above(const voxelMask& other, int axis) const;

    //- Copy the members beyond periodic sides and on the next ranks into the border.
    //  Collective.
    void fillGhosts();

    voxelMask withoutGhosts() const;

    //- The layers of a window of the image, from whichever ranks have them.
    //  Collective.
    voxelMask gathered(const imageSlab& window) const;

    //- The image shared out so that each rank has as many members. Collective.
    imageSlab balancedSlab() const;

    //- The set, border included, on the same image shared out in another way.
    //  Collective.
    voxelMask movedTo(const imageSlab& other) const;

    //- Whether two sets are the same on every rank. Collective.
    bool sameAs(const voxelMask& other) const;

    //- A checksum that does not depend on the ranks. Collective.
    std::uint64_t checksum() const;
};

} // namespace twoScale
} // namespace Foam

#endif
