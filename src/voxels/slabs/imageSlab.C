// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageSlab.H"
#include "messages.H"
#include "parallel.H"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace Foam
{
namespace twoScale
{

imageSlab::imageSlab(const labelVector& imageDims, const bool isPeriodic)
    : dims(imageDims),
      periodic(isPeriodic)
{
    // Moving an axis of one voxel leaves the order of the voxels as it is.
    if (dims.x() == 1)
    {
        std::swap(caseAxis_[0], caseAxis_[1]);
    }
    else if (dims.z() == 1)
    {
        std::swap(caseAxis_[1], caseAxis_[2]);
    }
    for (int axis = 0; axis < 3; ++axis)
    {
        size[axis] = int(dims[caseAxis_[axis]]);
    }
    nLayers = size[2];
    firstLayers_ = {0, nLayers};
    stride[0] = 1;

    // A row holds two leading bits, its voxels and one ghost, in whole 64-bit words.
    stride[1] = (size[0] + 3 + 63) / 64 * 64;
    // An empty row keeps one layer's last ghosts apart from the next layer's first.
    stride[2] = stride[1] * (size[1] + (wraps(1) ? 3 : 2));
}

void imageSlab::distribute(const std::vector<double>& layerWeights)
{
    std::vector<double> below(layerWeights.size());
    std::partial_sum(layerWeights.begin(), layerWeights.end(), below.begin());
    const int ranks = int(nRanks());
    firstLayers_.assign(1, 0);
    for (int rank = 1; rank < ranks; ++rank)
    {
        const auto even =
            std::upper_bound(below.begin(), below.end(), below.back() * rank / ranks);
        // Every rank gets a layer at least.
        firstLayers_.push_back(std::min(
            std::max(int(even - below.begin()), firstLayers_.back() + 1),
            size[2] - ranks + rank));
    }
    firstLayers_.push_back(size[2]);
    firstLayer = firstLayers_[myRank()];
    nLayers = firstLayers_[myRank() + 1] - firstLayer;
}

imageSlab imageSlab::window(const int first, const int count) const
{
    imageSlab other(*this);
    other.firstLayer = first;
    other.nLayers = count;
    return other;
}

imageSlab imageSlab::widened(const int margin) const
{
    const int first = firstLayer - margin;
    const int end = firstLayer + nLayers + margin;
    if (periodic)
    {
        return end - first < size[2] ? window(first, end - first) : window(0, size[2]);
    }
    return window(std::max(first, 0), std::min(end, size[2]) - std::max(first, 0));
}

int imageSlab::storageAxis(const direction axisOfCase) const
{
    return int(
        std::find(caseAxis_.begin(), caseAxis_.end(), axisOfCase) - caseAxis_.begin());
}

int imageSlab::rankOf(const int layer) const
{
    return int(
        std::upper_bound(firstLayers_.begin(), firstLayers_.end(), layer)
        - firstLayers_.begin() - 1);
}

int imageSlab::nextRank(const int end) const
{
    const int layer = end == 0 ? firstLayer - 1 : firstLayer + nLayers;
    return periodic || (layer >= 0 && layer < size[2])
        ? rankOf((layer + size[2]) % size[2])
        : -1;
}

void imageSlab::fillLayers(void* array, const std::array<std::size_t, 6>& offsets) const
{
    const auto start = [&](const int i)
    { return static_cast<char*>(array) + offsets[i]; };
    const auto length = [&](const int i)
    { return std::streamsize(offsets[i + 1] - offsets[i]); };
    const int ghostLayer[2] = {0, 4};
    const int ownLayer[2] = {1, 3};

    // What leaves through one end arrives at the other.
    const label firstRequest = Pstream::nRequests();
    for (int end = 0; end < 2; ++end)
    {
        const int ghosts = ghostLayer[end];
        const int own = ownLayer[1 - end];
        if (nextRank(end) == myRank())
        {
            std::memcpy(start(ghosts), start(own), length(own));
            continue;
        }
        if (nextRank(end) >= 0)
        {
            startReceiving(nextRank(end), start(ghosts), length(ghosts));
        }
        if (nextRank(1 - end) >= 0)
        {
            startSending(nextRank(1 - end), start(own), length(own));
        }
    }
    if (nRanks() > 1)
    {
        Pstream::waitRequests(firstRequest);
    }
}

void imageSlab::copyLayers(
    const layerStarts& source, const imageSlab& other, const layerStarts& target) const
{
    // This gives the range of layers that the giver has and the taker needs. The first
    // and the last rank also give the image's own border.
    const int last = int(nRanks()) - 1;
    const auto common = [&](const int giver, const int taker)
    {
        return std::make_pair(
            std::max(
                giver == 0 ? -1 : firstLayerOf(giver), other.firstLayerOf(taker) - 1),
            std::min(
                firstLayerOf(giver + 1) + (giver == last ? 1 : 0),
                other.firstLayerOf(taker + 1) + 1));
    };
    const auto bytes =
        [](const layerStarts& array, const int first, const std::pair<int, int>& layers)
    {
        return layers.first < layers.second
            ? std::make_pair(
                array(layers.first - first),
                array(layers.second - first) - array(layers.first - first))
            : std::make_pair(array(0), std::ptrdiff_t(0));
    };

    const label firstRequest = Pstream::nRequests();
    for (int rank = 0; rank <= last; ++rank)
    {
        const auto sent = bytes(source, firstLayer, common(int(myRank()), rank));
        const auto received =
            bytes(target, other.firstLayer, common(rank, int(myRank())));
        if (rank == myRank())
        {
            std::memcpy(received.first, sent.first, sent.second);
            continue;
        }
        startReceiving(rank, received.first, received.second);
        startSending(rank, sent.first, sent.second);
    }
    if (last > 0)
    {
        Pstream::waitRequests(firstRequest);
    }
}

} // namespace twoScale
} // namespace Foam
