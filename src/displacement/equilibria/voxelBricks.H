// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelBricks_H
#define twoScale_voxelBricks_H

#include "largeArray.H"
#include "voxelMask.H"

namespace Foam
{
namespace twoScale
{

//- Eight numbers in one vector register
using octet [[gnu::vector_size(32), gnu::aligned(4)]] = float;

/*
Holds a value for each pore voxel and ghost of a slab, in the bricks of 4 x 2 x 2 voxels
that have any. The voxels have two colours, as on a chessboard, so that no two of a
colour are neighbours. A brick has an octet for each colour, in which the voxel at
(x y z) has the lane x/2 + 2 y + 4 z. Brick 0 is empty, and stands for any that is
missing.

An octet is asleep until its own values or a neighbour's change.
*/
class voxelBricks
{
public:
    //- 16 times a voxel's brick, plus 8 times its colour, plus its lane
    using slot = std::int64_t;

    struct brick
    {
        octet values[2];

        //- The bricks on the six sides
        int beside[6];

        //- The address of its first voxel
        voxelAddress origin;
    };

private:
    const imageSlab& slab_;
    voxelPlace count_;

    //- The number of the brick at each place
    std::vector<int> numbers_;

    //- A voxel that a ghost copies. The ghost is a slot on this rank, or else has a
    //  place in the layer of ghosts on the rank beyond one end.
    struct copy
    {
        slot source, target;
        int end;
    };
    static const int onThisRank = 2;

    //- The copies by their sources, and the first of each brick's
    std::vector<copy> copies_;
    std::vector<int> firstCopy_;

    //- The ghosts that the rank beyond each end fills, in the order of storage
    std::vector<slot> ghosts_[2];

    //- A message begins with its length, in the place of a change.
    struct change
    {
        std::int32_t place;
        float value;
    };
    std::vector<change> outgoing_[2], incoming_[2];
    std::vector<std::pair<slot, float>> local_;

    std::size_t placeOfBrick(const voxelPlace& place) const;
    void listCopies(const voxelMask& pores);

    void wake(const int colour, const int number)
    {
        awake[colour][number / 64] |= std::uint64_t(1) << number % 64;
    }

    void setGhost(slot ghost, float value);

public:
    largeArray<brick> bricks;

    //- For each colour, a bit for each brick whose octet is awake
    std::vector<std::uint64_t> awake[2];

    //- A bit for each brick that has a voxel which a ghost copies
    std::vector<std::uint64_t> copied;

    //- The mask includes the ghosts.
    explicit voxelBricks(const voxelMask& pores);

    slot slotOf(const voxelPlace& place) const;

    //- The address of the voxel in one lane
    voxelAddress addressOf(const brick& b, const int colour, const int lane) const
    {
        const int y = lane / 2 % 2, z = lane / 4;
        return b.origin + 2 * (lane % 2) + (y + z + colour) % 2 + y * slab_.stride[1]
            + z * slab_.stride[2];
    }

    float& operator[](const slot at)
    {
        return reinterpret_cast<float*>(bricks[at / 16].values)[at % 16];
    }

    void wakeAll();
    bool anyAwake() const;

    //- Note for the ghosts that the lanes of an octet with these bits have changed
    void publish(const int number, const int colour, const unsigned lanes)
    {
        for (int i = firstCopy_[number]; i < firstCopy_[number + 1]; ++i)
        {
            const copy& one = copies_[i];
            if ((lanes << 8 * colour >> one.source % 16 & 1U) == 0)
            {
                continue;
            }
            if (one.end == onThisRank)
            {
                local_.emplace_back(one.target, (*this)[one.source]);
                continue;
            }
            outgoing_[one.end].push_back(
                {std::int32_t(one.target), (*this)[one.source]});
        }
    }

    //- Bring the changes to the ghosts, and wake their neighbours. Collective.
    void exchange();

    //- The same for all values. Collective.
    void exchangeAll();
};

} // namespace twoScale
} // namespace Foam

#endif
