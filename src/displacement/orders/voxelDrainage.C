// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelDrainage.H"
#include "parallel.H"
#include "sphereCover.H"
#include "vectorised.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- At 70 degrees a meniscus has three times the radius of its throat, and leaves
//  the wetting fluid only corners sharper than 40 degrees. Few voxels are.
const double leastCosine = 1.0 / 3;

//- The bin in which a running sum reaches what is wanted, which is then reduced
//  by the bins before it
label binThatHolds(const scalarField& counts, double& wanted)
{
    label bin = 0;
    const double all = sum(counts);
    for (double passed = 0;
         passed + counts[bin] < all && (counts[bin] < wanted || counts[bin] == 0);
         ++bin)
    {
        wanted -= counts[bin];
        passed += counts[bin];
    }
    return bin;
}

//- The wall distance, smoothed so that it also falls along the ridge that leads into
//  a corner
largeArray<int>
heights(const voxelNumbering& pores, const largeArray<int>& squaredDistance)
{
    largeArray<int> height(pores.size());
    pores.forEach(
        [&](const voxelPlace& place, const voxelAddress at, const int i)
        {
            std::int64_t sum = 2 * std::int64_t(squaredDistance[i]);
            for (int side = 0; side < 6; ++side)
            {
                sum += squaredDistance[pores.beside(place, at, side)];
            }
            height[i] =
                int(std::min(sum, std::int64_t(std::numeric_limits<int>::max())));
        });
    pores.fill(height.data());
    return height;
}

template<class Visitor>
twoScaleVectorised void forEachPore(const voxelNumbering& pores, const Visitor& visit)
{
    pores.forEach(visit);
}

} // namespace

voxelDrainage::voxelDrainage(
    const voxelMask& pores, const int inlet, const double contactAngle)
    : pores_(voxelNumbering::withGhosts(pores)),
      inlet_(inlet),
      cosine_(std::cos(contactAngle)),
      perLevel_(nRadiusLevels, 0)
{
    inlet >= 0 ? drain(inscribedSpheres(pores_)) : open(inscribedSpheres(pores_));
    forEachPore(
        pores_,
        [&](const voxelPlace&, voxelAddress, const int i)
        { ++perLevel_[levelOfArrival(order_[i])]; });
    sumEntriesOverRanks(perLevel_);
    nPores_ = sum(perLevel_);
}

double criticalRadius(const voxelMask& pores, const int inlet)
{
    const voxelNumbering numbered(voxelNumbering::withGhosts(pores));
    const inscribedSpheres spheres(numbered);
    return breakthroughRadius(
        numbered, inlet,
        floodFrom(numbered, inlet, {spheres.level.data(), nullptr, nullptr}));
}

void voxelDrainage::drain(inscribedSpheres&& spheres)
{
    order_ = floodFrom(pores_, inlet_, {spheres.level.data(), nullptr, nullptr});
    criticalRadius_ = breakthroughRadius(pores_, inlet_, order_);
    std::transform(order_.begin(), order_.end(), spheres.level.begin(), levelOfArrival);
    order_.clear();

    // A swollen sphere juts through walls and throats. So it counts only on the
    // way from an inscribed sphere down into the corners.
    const auto cover = [&](const double swelling)
    {
        return coverBySpheres(
            pores_, spheres.level, spheres.squaredRadius, swelling, inlet_ / 2);
    };
    const largeArray<radiusLevel> inscribed(cover(1));
    largeArray<radiusLevel> swollen;
    largeArray<int> height;
    if (cosine_ < 1)
    {
        swollen = cover(1 / sqr(std::max(cosine_, leastCosine)));
        height = heights(pores_, spheres.squaredRadius);
    }
    order_ =
        floodFrom(pores_, inlet_, {inscribed.data(), swollen.data(), height.data()});
}

void voxelDrainage::open(inscribedSpheres&& spheres)
{
    // Each level fills from the middle of the pores.
    const largeArray<radiusLevel> cover(
        coverBySpheres(pores_, spheres.level, spheres.squaredRadius, 1, -1));
    order_ = largeArray<arrival>(pores_.size());
    for (int i = 1; i + 1 < pores_.size(); ++i)
    {
        order_[i] = arrival(cover[i]) << stepBits | spheres.level[i];
    }
}

//- Of the voxels that arrive together, those nearer to the inlet fill first
int voxelDrainage::depthOf(const voxelPlace& place) const
{
    const imageSlab& s = pores_.slab();
    const int axis = inlet_ / 2;
    return inlet_ < 0     ? 0
        : inlet_ % 2 == 0 ? s.global(place, axis)
                          : s.size[axis] - 1 - s.global(place, axis);
}

voxelDrainage::state voxelDrainage::at(const double share) const
{
    double wanted = std::round(share * nPores_);
    scalarField reached(perLevel_);
    reached[neverFilled] = 0;
    const label level = binThatHolds(reached, wanted);

    // Within the level, narrow down to one step and then to one depth.
    std::vector<std::pair<arrival, int>> inLevel;
    label longest = 0;
    forEachPore(
        pores_,
        [&](const voxelPlace& place, voxelAddress, const int i)
        {
            if (levelOfArrival(order_[i]) == level)
            {
                inLevel.emplace_back(order_[i] & mostSteps, depthOf(place));
                longest = max(longest, label(inLevel.back().first));
            }
        });
    scalarField perStep(maxOverRanks(longest) + 1, 0);
    for (const auto& voxel : inLevel)
    {
        ++perStep[label(voxel.first)];
    }
    sumEntriesOverRanks(perStep);
    const auto step = arrival(binThatHolds(perStep, wanted));
    scalarField perDepth(cmptMax(pores_.slab().dims), 0);
    for (const auto& voxel : inLevel)
    {
        perDepth[voxel.second] += voxel.first == step ? 1 : 0;
    }
    sumEntriesOverRanks(perDepth);
    label depth = binThatHolds(perDepth, wanted);
    depth += 2 * wanted > perDepth[depth] ? 1 : 0;

    const imageSlab& s = pores_.slab();
    state result{voxelMask(s), (s.dimension() - 1) * cosine_ / radiusOf(level)};
    const arrival last = arrival(level) << stepBits | step;
    forEachPore(
        pores_,
        [&](const voxelPlace& place, const voxelAddress at, const int i)
        {
            result.invaded.set(
                at, order_[i] < last || (order_[i] == last && depthOf(place) < depth));
        });
    return result;
}

} // namespace twoScale
} // namespace Foam
