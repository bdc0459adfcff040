// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelField.H"
#include "parallel.H"
#include "smoothWalls.H"
#include "vectorised.H"
#include "voxelNumbering.H"

namespace Foam
{
namespace twoScale
{

namespace
{

const float width = 3;

//- The coefficients' units, as the number of them in 1
const float perByte = 64, perShort = 4096;

//- Above this u is set to 1, so that the voxels behind a front come to rest for good.
const float nearlyFull = 0.995F;

//- The least volume or opening of a voxel, and the least well. They keep each equation
//  stiff enough where walls on several sides cut into one voxel.
const float leastShare = 0.1F;

std::uint8_t asByte(const float value, const float least = leastShare)
{
    return std::uint8_t(std::min(std::max(value, least) * perByte + 0.5F, 255.0F));
}

using octetOfInts [[gnu::vector_size(32)]] = int;

template<class Whole>
void convert(const Whole (&values)[8], octet& result)
{
    octetOfInts wide{};
    for (int lane = 0; lane < 8; ++lane)
    {
        wide[lane] = values[lane];
    }
    result = __builtin_convertvector(wide, octet);
}

//- Set the result to the lanes of a, or from 8 on those of b
#ifdef __clang__
#define twoScaleShuffle(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define twoScaleShuffle(a, b, ...) __builtin_shuffle(a, b, octetOfInts{__VA_ARGS__})
#endif

//- The values beside each lane of one colour, in the order of the openings
void gather(
    const voxelBricks::brick* all, const voxelBricks::brick& own, const int colour,
    octet (&beside)[6])
{
    const octet& pair = own.values[1 - colour];
    const auto on = [&](const int side) -> const octet&
    { return all[own.beside[side]].values[1 - colour]; };
    beside[0] = pair;
    beside[2] = twoScaleShuffle(pair, pair, 2, 3, 0, 1, 6, 7, 4, 5);
    beside[3] = twoScaleShuffle(on(2), on(3), 2, 3, 8, 9, 6, 7, 12, 13);
    beside[4] = twoScaleShuffle(pair, pair, 4, 5, 6, 7, 0, 1, 2, 3);
    beside[5] = twoScaleShuffle(on(4), on(5), 4, 5, 6, 7, 8, 9, 10, 11);

    // Along x a row has two pairs, and the rows alternate in their first colour.
    const octet ends = colour == 0
        ? twoScaleShuffle(on(0), on(1), 0, 1, 10, 11, 12, 13, 6, 7)
        : twoScaleShuffle(on(0), on(1), 8, 9, 2, 3, 4, 5, 14, 15);
    beside[1] = colour == 0 ? twoScaleShuffle(pair, ends, 9, 0, 3, 10, 5, 12, 15, 6)
                            : twoScaleShuffle(pair, ends, 1, 8, 11, 2, 13, 4, 7, 14);
}

//- The bits that are set in any lane
unsigned united(octetOfInts bits)
{
    bits |= twoScaleShuffle(bits, bits, 4, 5, 6, 7, 0, 1, 2, 3);
    bits |= twoScaleShuffle(bits, bits, 2, 3, 0, 1, 6, 7, 4, 5);
    bits |= twoScaleShuffle(bits, bits, 1, 0, 3, 2, 5, 4, 7, 6);
    return unsigned(bits[0]);
}

//- For each colour, the lanes on each side of a brick
const unsigned lanesOnSide[2][6] = {
    {0x41, 0x28, 0x33, 0xCC, 0x0F, 0xF0}, {0x14, 0x82, 0x33, 0xCC, 0x0F, 0xF0}};

} // namespace

template<int colour>
void voxelField::sweep(const float overRelaxation, std::vector<voxelAddress>& taken)
{
    // All terms are in the openings' unit.
    const auto tension = float(tensionOnGrid(width));
    const float wellUnit = 16 / (width * width), pushUnit = 4 / width * tension * push_;
    const float wettingUnit = 4 / width * tension * perByte / perShort;
    const float leastForce = 2 * perByte * friction_ / (3 * width);
    const octet zero{}, one = zero + 1;

    // The branches would be too hard to predict, so an octet that stays as it is goes
    // through the same steps.
    voxelBricks::brick* const bricks = u_.bricks.data();
    const coefficients* const ofColour = coefficients_.data() + colour;
    std::uint64_t* const awake = u_.awake[colour].data();
    std::uint64_t* const otherAwake = u_.awake[1 - colour].data();
    std::uint64_t* const restless = restless_[colour].data();
    const std::uint64_t* const copied = u_.copied.data();
    const auto wake = [&](const unsigned number, const bool wanted)
    { otherAwake[number / 64] |= std::uint64_t(wanted) << number % 64; };
    const std::size_t nWords = u_.awake[colour].size();

    // The octets of a front are scattered. So each is fetched this many in advance, and
    // its neighbours half as many.
    const std::size_t lead = 16;
    queue_.clear();
    for (std::size_t word = 0; word < nWords; ++word)
    {
        for (std::uint64_t bits = awake[word]; bits != 0; bits &= bits - 1)
        {
            queue_.push_back(int(64 * word) + __builtin_ctzll(bits));
        }
    }
    queue_.resize(queue_.size() + lead, 0);
    const int* coming = queue_.data();
    for (std::size_t word = 0; word < nWords; ++word)
    {
        if (awake[word] == 0)
        {
            continue;
        }
        std::uint64_t moving = 0, unsettled = 0;
        for (std::uint64_t bits = awake[word]; bits != 0; bits &= bits - 1)
        {
            const int bit = __builtin_ctzll(bits), number = int(64 * word) + bit;
            const std::size_t far = coming[lead], near = (coming++)[lead / 2];
            __builtin_prefetch(&bricks[far].values[0]);
            __builtin_prefetch(&bricks[far].origin);
            __builtin_prefetch(&ofColour[2 * far]);
            __builtin_prefetch(&ofColour[2 * far].wetting[7]);
#pragma GCC unroll 6
            for (const int side : bricks[near].beside)
            {
                __builtin_prefetch(&bricks[side].values[1 - colour]);
            }
            voxelBricks::brick& own = bricks[number];
            const coefficients& c = ofColour[2 * std::size_t(number)];
            const octet u = own.values[colour];
            octet beside[6], force{}, openings{}, volume, well, wetting;
            gather(bricks, own, colour, beside);
#pragma GCC unroll 6
            for (int k = 0; k < 6; ++k)
            {
                octet open;
                convert(c.opening[k], open);
                force += open * (u - beside[k]);
                openings += open;
            }
            convert(c.volume, volume);
            convert(c.well, well);
            convert(c.wetting, wetting);
            octet stiffness = openings;
            addOwnTerms<octet>(
                u, wellUnit * well, pushUnit * volume + wettingUnit * wetting, force,
                stiffness);

            // Where the own terms bend the wrong way, Newton's step would be too long.
            const octet least = openings / 2 + 1;
            octet next =
                u - overRelaxation * force / (stiffness > least ? stiffness : least);
            next = next < nearlyFull ? next : one;
            const octetOfInts free = (well > zero) & (u < one);
            const octetOfInts moves = free & (force < -leastForce) & (next > u);
            own.values[colour] = moves ? next : u;

            // Bits 0 to 7 are the lanes that move, 8 to 15 those that pass 1/2, and bit
            // 16 any that another pressure could move.
            const octetOfInts lane{1, 2, 4, 8, 16, 32, 64, 128};
            const unsigned flags = united(
                (moves & (lane | ((u <= 0.5F) & (next > 0.5F) & lane << 8)))
                | (free & ((u > zero) | (force < zero)) & 1 << 16));
            const unsigned moved = flags & 0xFFU;
            moving |= std::uint64_t(moved != 0) << bit;
            unsettled |= std::uint64_t(flags >> 16) << bit;
#pragma GCC unroll 6
            for (int side = 0; side < 6; ++side)
            {
                wake(own.beside[side], (moved & lanesOnSide[colour][side]) != 0);
            }
            if ((copied[word] >> bit & 1U) != 0)
            {
                u_.publish(number, colour, moved);
            }
            for (unsigned lanes = flags >> 8 & 0xFFU; lanes != 0; lanes &= lanes - 1)
            {
                taken.push_back(u_.addressOf(own, colour, __builtin_ctz(lanes)));
            }
        }
        restless[word] = (restless[word] & ~awake[word]) | unsettled;
        awake[word] = moving;
        otherAwake[word] |= moving;
    }
}

twoScaleVectorised void
voxelField::sweepBoth(const float overRelaxation, std::vector<voxelAddress>& taken)
{
    sweep<0>(overRelaxation, taken);
    u_.exchange();
    sweep<1>(overRelaxation, taken);
    u_.exchange();
}

std::uint8_t&
voxelField::opening(const voxelPlace& place, const voxelBricks::slot at, const int side)
{
    const int away = int(pores_.slab().global(place, side / 2) % 2 == side % 2);
    return coefficients_[at / 8].opening[side / 2 * 2 + away][at % 8];
}

void voxelField::measure(const wettability& walls)
{
    const imageSlab& s = pores_.slab();
    const smoothWalls smooth(own_);
    std::vector<voxelMask> minerals;
    for (const wettability::mineral& mineral : walls.minerals)
    {
        minerals.push_back(mineral.voxels);
        minerals.back().fillGhosts();
    }
    const auto stepTo = [&](const int side)
    { return (side % 2 * 2 - 1) * s.stride[side / 2]; };

    // What the wall on each side of a voxel adds to its volume, in the bytes' unit
    using gains = std::array<std::int8_t, 6>;
    const std::int8_t noWall = -128;
    pores_.forEach(
        [&](const voxelPlace& place, const voxelAddress at)
        { atWall_.set(at, smooth.isBeside(place)); },
        1);
    const voxelNumbering beside(atWall_);
    std::vector<gains> gain(beside.size());
    gain[0].fill(noWall);
    walls_.reserve(gain.size());
    double allAreas = 0;
    beside.forEach(
        [&](const voxelPlace& place, const voxelAddress at, const int i)
        {
            float area = 0, depth = 0, largest = 0;
            std::size_t mineral = minerals.size();
            const std::array<wallFacet, 6> facets(smooth(place));
            for (int side = 0; side < 6; ++side)
            {
                const wallFacet& facet = facets[side];
                gain[i][side] = facet.area < 0
                    ? noWall
                    : std::int8_t(std::lround(perByte * facet.gain));
                area += std::max(facet.area, 0.0F);
                depth += facet.depth;
                if (facet.area > largest && own_[at])
                {
                    largest = facet.area;
                    for (mineral = 0; mineral < minerals.size()
                         && !minerals[mineral][at + stepTo(side)];)
                    {
                        ++mineral;
                    }
                }
            }
            if (own_[at])
            {
                walls_.push_back(
                    {std::uint16_t(std::lrint(std::min(area, 6.0F) * perShort)),
                     asByte(depth, 0), std::uint8_t(mineral)});
                allAreas += walls_.back().area;
            }
        },
        1);
    specificSurface_ = sumOverRanks(allAreas) / perShort / sumOverRanks(own_.count());

    // A face is as much wider as the walls along it lie further out.
    own_.forEach(
        [&](const voxelPlace& place, const voxelAddress at)
        {
            const voxelBricks::slot slot = u_.slotOf(place);
            const gains& mine = gain[beside[at]];
            float volume = perByte;
            for (int side = 0; side < 6; ++side)
            {
                volume += mine[side] == noWall ? 0 : mine[side];
                const gains& other = gain[beside[at + stepTo(side)]];
                float open = perByte;
                for (int k = 0; k < 6 && &mine != &other; ++k)
                {
                    const std::int8_t a = mine[k] == noWall ? other[k] : mine[k];
                    const std::int8_t b = other[k] == noWall ? a : other[k];
                    open += k / 2 == side / 2 || a == noWall ? 0 : float(a + b) / 2;
                }
                opening(place, slot, side) =
                    pores_[at + stepTo(side)] ? asByte(open / perByte) : 0;
            }
            coefficients_[slot / 8].volume[slot % 8] = asByte(volume / perByte);
        });
}

voxelField::voxelField(const voxelMask& pores, const wettability& walls)
    : pores_(pores),
      own_(pores.withoutGhosts()),
      atWall_(pores.slab()),
      u_(pores),
      coefficients_(2 * u_.bricks.size())
{
    for (const wettability::mineral& mineral : walls.minerals)
    {
        cosines_.push_back(mineral.cosines);
    }
    cosines_.push_back(walls.rest);
    restless_[0] = restless_[1] = u_.awake[0];
    measure(walls);
}

double voxelField::pressureStep() const
{
    return 0.03;
}

void voxelField::closePeriod(const int axis)
{
    for (const auto& face : closed_)
    {
        *face.first = face.second;
    }
    closed_.clear();
    const imageSlab& s = pores_.slab();
    own_.forEach(
        [&](const voxelPlace& place, voxelAddress)
        {
            for (int end = 0; axis >= 0 && end < 2; ++end)
            {
                if (s.global(place, axis) == end * (s.size[axis] - 1))
                {
                    std::uint8_t& face =
                        opening(place, u_.slotOf(place), 2 * axis + end);
                    closed_.emplace_back(&face, face);
                    face = 0;
                }
            }
        });
}

void voxelField::begin(const start& from)
{
    const imageSlab& s = pores_.slab();
    closePeriod(from.inlet < 0 ? -1 : from.inlet / 2);
    const voxelMask atInlet(
        from.inlet < 0 ? voxelMask(s) : own_.onSide(from.inlet / 2, from.inlet % 2));
    auto next = walls_.begin();
    own_.forEach(
        [&](const voxelPlace& place, const voxelAddress at)
        {
            const voxelBricks::slot slot = u_.slotOf(place);
            coefficients& c = coefficients_[slot / 8];
            const float volume = float(c.volume[slot % 8]) / perByte;
            float wetting = atInlet[at] ? volume : 0, well = volume - wetting / 2;
            u_[slot] = atInlet[at] ? 1 - edgeValue : 0;
            if (atWall_[at])
            {
                const wall& w = *next++;
                const bool imbibes = from.oil != nullptr;
                const auto cosine = float(
                    cosineOf(cosines_[w.mineral], imbibes, imbibes && (*from.oil)[at]));
                wetting += cosine * float(w.area) / perShort;
                well += float(footOf(cosine, width)) * float(w.area) / perShort
                    - cosine * cosine * float(w.depth) / perByte;
                u_[slot] += from.films && !atInlet[at] ? filmValue : 0;
            }
            c.wetting[slot % 8] =
                std::int16_t(std::lround(std::min(wetting, 7.0F) * perShort));
            c.well[slot % 8] = asByte(well);
        });
    u_.exchangeAll();
}

void voxelField::fill(const poreSet& set)
{
    voxelMask rest(own_.without(set));
    rest.fillGhosts();
    set.forEach(
        [&](const voxelPlace& place, const voxelAddress at)
        {
            bool onEdge = false;
            for (const voxelAddress step : pores_.slab().stride)
            {
                onEdge = onEdge || rest[at - step] || rest[at + step];
            }
            float& u = u_[u_.slotOf(place)];
            u = std::max(u, onEdge ? +edgeValue : +innerValue);
        });
    u_.exchangeAll();
}

void voxelField::freeze(const poreSet& set)
{
    set.forEach(
        [&](const voxelPlace& place, voxelAddress)
        {
            const voxelBricks::slot slot = u_.slotOf(place);
            coefficients_[slot / 8].well[slot % 8] = 0;
        });
}

void voxelField::press(const double push, const double friction)
{
    push_ = float(push);
    friction_ = float(friction);
    for (int colour = 0; colour < 2; ++colour)
    {
        std::vector<std::uint64_t>& awake = u_.awake[colour];
        std::transform(
            awake.begin(), awake.end(), restless_[colour].begin(), awake.begin(),
            std::bit_or<std::uint64_t>());
    }
}

bool voxelField::relax(
    const int nSweeps, const bool gently, std::vector<voxelAddress>& taken)
{
    // More is faster, but carries a front further past the place where it should stop.
    const float overRelaxation = 1.9F;
    for (int i = 0; i < nSweeps; ++i)
    {
        sweepBoth(gently ? 1 : overRelaxation, taken);
    }
    return u_.anyAwake();
}

} // namespace twoScale
} // namespace Foam
