// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelMask.H"
#include "messages.H"
#include "parallel.H"
#include "vectorised.H"
#include "scalarField.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

namespace
{

twoScaleVectorised void packRow(
    const std::uint8_t* bytes, const int length, const std::uint8_t value,
    std::uint64_t* words)
{
    // The row's first voxel is its third bit.
    for (int base = -2; base < length; base += 64)
    {
        std::uint64_t bits = 0;
        for (int x = std::max(base, 0); x < std::min(base + 64, length); ++x)
        {
            bits |= std::uint64_t(bytes[x] == value) << (x - base);
        }
        *words++ = bits;
    }
}

twoScaleVectorised std::int64_t
countBits(const std::uint64_t* words, const std::size_t n)
{
    std::int64_t count = 0;
    for (std::size_t i = 0; i < n; ++i)
    {
        count += __builtin_popcountll(words[i]);
    }
    return count;
}

template<class Operation>
voxelMask combined(voxelMask a, const voxelMask& b, const Operation& operation)
{
    std::transform(
        a.words.begin(), a.words.end(), b.words.begin(), a.words.begin(), operation);
    return a;
}

//- The finaliser of Steele, Lea and Flood's SplitMix64 generator
std::uint64_t scrambled(std::uint64_t bits)
{
    bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31U;
}

} // namespace

void voxelMask::setLayer(
    const int z, const std::uint8_t* bytes, const std::uint8_t value)
{
    const int length = slab_->size[0];
    for (int y = 0; y < slab_->size[1]; ++y)
    {
        packRow(
            bytes + std::size_t(y) * length, length, value,
            &words[slab_->firstWord(y, z)]);
    }
}

double voxelMask::count() const
{
    return double(countBits(words.data(), words.size()));
}

bool voxelMask::isEmpty() const
{
    return !onAnyRank(count() > 0);
}

voxelMask voxelMask::onSide(const int axis, const int end) const
{
    voxelMask layer(*slab_);
    forEachOnSide(axis, end, [&](const voxelAddress at) { layer.set(at); });
    return layer;
}

voxelMask voxelMask::with(const voxelMask& other) const
{
    return combined(*this, other, std::bit_or<std::uint64_t>());
}

voxelMask voxelMask::within(const voxelMask& other) const
{
    return combined(*this, other, std::bit_and<std::uint64_t>());
}

voxelMask voxelMask::without(const voxelMask& other) const
{
    return combined(
        *this, other,
        [](const std::uint64_t a, const std::uint64_t b) { return a & ~b; });
}

voxelMask voxelMask::above(const voxelMask& other, const int axis) const
{
    voxelMask result(*slab_);
    const std::uint64_t *own = words.data(), *below = other.words.data();
    std::uint64_t* found = result.words.data();
    const std::size_t step = axis == 0 ? 1 : slab_->stride[axis] / 64,
                      end = words.size();
    found[0] = axis == 0 ? own[0] & below[0] << 1U : 0;
    for (std::size_t i = step; i < end; ++i)
    {
        found[i] = own[i]
            & (axis == 0 ? below[i] << 1U | below[i - 1] >> 63U : below[i - step]);
    }
    return result;
}

void voxelMask::fillGhosts()
{
    const imageSlab& s = *slab_;
    const std::size_t rowWords = s.stride[1] / 64;
    for (int z = 0; s.periodic && z < s.nLayers; ++z)
    {
        for (int y = 0; y < s.size[1]; ++y)
        {
            const voxelAddress row = s.address(0, y, z);
            set(row - 1, (*this)[row + s.size[0] - 1]);
            set(row + s.size[0], (*this)[row]);
        }
        if (s.wraps(1))
        {
            const auto row = [&](const int y) { return &words[s.firstWord(y, z)]; };
            std::copy_n(row(s.size[1] - 1), rowWords, row(-1));
            std::copy_n(row(0), rowWords, row(s.size[1]));
        }
    }
    const auto layer = [&](const int z) { return 8 * s.firstWord(-1, z); };
    s.fillLayers(
        words.data(),
        {{layer(-1), layer(0), layer(1), layer(s.nLayers - 1), layer(s.nLayers),
          layer(s.nLayers + 1)}});
}

voxelMask voxelMask::withoutGhosts() const
{
    const imageSlab& s = *slab_;
    voxelMask result(s);
    for (int z = 0; z < s.nLayers; ++z)
    {
        const std::size_t first = s.firstWord(0, z);
        std::copy_n(
            &words[first], s.firstWord(s.size[1], z) - first, &result.words[first]);
        for (int y = 0; y < s.size[1]; ++y)
        {
            result.set(s.address(-1, y, z), false);
            result.set(s.address(s.size[0], y, z), false);
        }
    }
    return result;
}

voxelMask voxelMask::gathered(const imageSlab& window) const
{
    const imageSlab& s = *slab_;
    const auto wrapped = [&](const label layer)
    { return int((layer % s.size[2] + s.size[2]) % s.size[2]); };
    const std::size_t layerWords = s.stride[2] / 64;

    const labelList firsts(fromEachRank(label(window.firstLayer)));
    const labelList counts(fromEachRank(label(window.nLayers)));
    voxelMask result(window);
    const label firstRequest = Pstream::nRequests();
    for (int k = 0; k < window.nLayers; ++k)
    {
        const int layer = wrapped(window.firstLayer + k);
        std::uint64_t* target = &result.words[window.firstWord(-1, k)];
        if (s.rankOf(layer) == myRank())
        {
            std::copy_n(
                &words[s.firstWord(-1, layer - s.firstLayer)], layerWords, target);
        }
        else
        {
            startReceiving(s.rankOf(layer), target, 8 * layerWords);
        }
    }
    forAll(counts, rank)
    {
        for (label k = 0; rank != myRank() && k < counts[rank]; ++k)
        {
            const int z = wrapped(firsts[rank] + k) - s.firstLayer;
            if (z >= 0 && z < s.nLayers)
            {
                startSending(int(rank), &words[s.firstWord(-1, z)], 8 * layerWords);
            }
        }
    }
    if (nRanks() > 1)
    {
        Pstream::waitRequests(firstRequest);
    }
    return result;
}

imageSlab voxelMask::balancedSlab() const
{
    const imageSlab& s = *slab_;
    scalarField counts(s.size[2], 0);
    for (int z = 0; z < s.nLayers; ++z)
    {
        counts[s.firstLayer + z] =
            scalar(countBits(&words[s.firstWord(-1, z)], s.stride[2] / 64));
    }
    sumEntriesOverRanks(counts);
    imageSlab balanced(s);
    balanced.distribute({counts.begin(), counts.end()});
    return balanced;
}

voxelMask voxelMask::movedTo(const imageSlab& other) const
{
    const auto layersOf = [](const voxelMask& mask)
    {
        return [&mask](const int z)
        {
            return reinterpret_cast<char*>(
                const_cast<std::uint64_t*>(&mask.words[mask.slab().firstWord(-1, z)]));
        };
    };
    voxelMask result(other);
    slab_->copyLayers(layersOf(*this), other, layersOf(result));
    return result;
}

bool voxelMask::sameAs(const voxelMask& other) const
{
    return !onAnyRank(words != other.words);
}

std::uint64_t voxelMask::checksum() const
{
    const std::uint64_t firstWord = slab_->firstLayer * slab_->stride[2] / 64;
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < words.size(); ++i)
    {
        sum += words[i] == 0 ? 0 : scrambled(words[i] ^ scrambled(firstWord + i));
    }
    return sumOverRanks(sum);
}

} // namespace twoScale
} // namespace Foam
