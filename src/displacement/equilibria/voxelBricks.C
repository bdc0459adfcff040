// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelBricks.H"
#include "parallel.H"

#include <numeric>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A brick's sides. The first brick along each axis ends with the ghosts.
const int sides[3] = {4, 2, 2};

} // namespace

// The bricks lie alike on any number of ranks, so that a voxel keeps its colour.
std::size_t voxelBricks::placeOfBrick(const voxelPlace& place) const
{
    const std::size_t layer = (place[2] + slab_.firstLayer % 2 + 2) / 2;
    return (layer * count_[1] + (place[1] + 2) / 2) * count_[0] + (place[0] + 4) / 4;
}

voxelBricks::slot voxelBricks::slotOf(const voxelPlace& place) const
{
    const int x = place[0] & 3, y = place[1] & 1, z = slab_.global(place, 2) & 1;
    return 16 * slot(numbers_[placeOfBrick(place)]) + 8 * ((x + y + z) % 2) + x / 2
        + 2 * y + 4 * z;
}

voxelBricks::voxelBricks(const voxelMask& pores)
    : slab_(pores.slab()),
      count_{
          {slab_.size[0] / 4 + 2, slab_.size[1] / 2 + 2, (slab_.nLayers + 1) / 2 + 2}},
      numbers_(std::size_t(count_[0]) * count_[1] * count_[2])
{
    pores.forEach(
        [&](const voxelPlace& place, voxelAddress)
        { numbers_[placeOfBrick(place)] = 1; },
        1);
    int nBricks = 1;
    for (int& number : numbers_)
    {
        number = number == 0 ? 0 : nBricks++;
    }

    bricks = largeArray<brick>(nBricks);
    const std::size_t steps[3] = {
        1, std::size_t(count_[0]), std::size_t(count_[0]) * count_[1]};
    for (std::size_t i = 0; i < numbers_.size(); ++i)
    {
        voxelPlace first;
        for (int axis = 0; numbers_[i] > 0 && axis < 3; ++axis)
        {
            const int place = int(i / steps[axis] % count_[axis]);
            int* beside = bricks[numbers_[i]].beside + 2 * axis;
            beside[0] = place > 0 ? numbers_[i - steps[axis]] : 0;
            beside[1] = place + 1 < count_[axis] ? numbers_[i + steps[axis]] : 0;
            first[axis] = (place - 1) * sides[axis];
        }
        if (numbers_[i] > 0)
        {
            bricks[numbers_[i]].origin =
                slab_.address(first[0], first[1], first[2] - slab_.firstLayer % 2);
        }
    }
    awake[0].resize(nBricks / 64 + 1);
    copied = awake[1] = awake[0];
    listCopies(pores);
}

void voxelBricks::listCopies(const voxelMask& pores)
{
    const voxelPlace size{{slab_.size[0], slab_.size[1], slab_.nLayers}};
    const bool wraps[3] = {
        slab_.wraps(0), slab_.wraps(1), slab_.nextRank(0) == myRank()};
    slot nSent[2] = {0, 0};
    pores.forEach(
        [&](const voxelPlace& place, voxelAddress)
        {
            for (int side = 0; side < 6; ++side)
            {
                const int axis = side / 2, end = side % 2;
                if (place[axis] != end * (size[axis] - 1))
                {
                    continue;
                }
                voxelPlace ghost = place;
                ghost[axis] = end == 0 ? size[axis] : -1;
                if (wraps[axis])
                {
                    copies_.push_back({slotOf(place), slotOf(ghost), onThisRank});
                }
                else if (axis == 2 && slab_.nextRank(end) >= 0)
                {
                    copies_.push_back({slotOf(place), nSent[end]++, end});
                }
            }
        });
    std::sort(
        copies_.begin(), copies_.end(),
        [](const copy& a, const copy& b) { return a.source < b.source; });
    firstCopy_.resize(bricks.size() + 1);
    for (const copy& one : copies_)
    {
        const slot number = one.source / 16;
        ++firstCopy_[number + 1];
        copied[number / 64] |= std::uint64_t(1) << number % 64;
    }
    std::partial_sum(firstCopy_.begin(), firstCopy_.end(), firstCopy_.begin());

    for (int end = 0; end < 2; ++end)
    {
        pores.forEachInLayer(
            end == 0 ? -1 : slab_.nLayers,
            [&](const voxelPlace& place, voxelAddress)
            { ghosts_[end].push_back(slotOf(place)); });
        incoming_[end].resize(ghosts_[end].size() + 1);
        outgoing_[end].resize(1);
    }
}

void voxelBricks::wakeAll()
{
    for (int number = 1; number < int(bricks.size()); ++number)
    {
        wake(0, number);
    }
    awake[1] = awake[0];
}

bool voxelBricks::anyAwake() const
{
    const auto isSet = [](const std::uint64_t word) { return word != 0; };
    return std::any_of(awake[0].begin(), awake[0].end(), isSet)
        || std::any_of(awake[1].begin(), awake[1].end(), isSet);
}

void voxelBricks::setGhost(const slot ghost, const float value)
{
    (*this)[ghost] = value;
    const int number = int(ghost / 16), other = 1 - int(ghost / 8 % 2);
    wake(other, number);
    for (const int next : bricks[number].beside)
    {
        wake(other, next);
    }
}

void voxelBricks::exchange()
{
    for (const auto& one : local_)
    {
        setGhost(one.first, one.second);
    }
    local_.clear();
    if (nRanks() == 1)
    {
        return;
    }

    // What leaves through one end arrives at the other.
    const auto nonBlocking = Pstream::commsTypes::nonBlocking;
    const label firstRequest = Pstream::nRequests();
    for (int end = 0; end < 2; ++end)
    {
        std::vector<change>&in = incoming_[end], &out = outgoing_[1 - end];
        out[0].place = std::int32_t(out.size());
        if (slab_.nextRank(end) >= 0)
        {
            UIPstream::read(
                nonBlocking, slab_.nextRank(end), reinterpret_cast<char*>(in.data()),
                std::streamsize(in.size() * sizeof(change)));
        }
        if (slab_.nextRank(1 - end) >= 0)
        {
            UOPstream::write(
                nonBlocking, slab_.nextRank(1 - end),
                reinterpret_cast<char*>(out.data()),
                std::streamsize(out.size() * sizeof(change)));
        }
    }
    Pstream::waitRequests(firstRequest);
    for (int end = 0; end < 2; ++end)
    {
        for (int i = 1; i < incoming_[end][0].place; ++i)
        {
            setGhost(ghosts_[end][incoming_[end][i].place], incoming_[end][i].value);
        }
        outgoing_[end].resize(1);
    }
}

void voxelBricks::exchangeAll()
{
    for (int number = 1; number < int(bricks.size()); ++number)
    {
        publish(number, 0, 0xFFFFU);
    }
    exchange();
    wakeAll();
}

} // namespace twoScale
} // namespace Foam
