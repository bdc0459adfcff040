// SPDX-License-Identifier: GPL-3.0-or-later

#include "watershed.H"
#include "components.H"

#include "parallel.H"
#include "vectorised.H"
#include "voxelFlood.H"
#include "voxelStep.H"
#include "scalarField.H"

#include <map>
#include <numeric>
#include <unordered_map>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A constriction must be narrower than both its peaks by half a voxel, which is what
//  the voxels' steps alone can make, and in well-resolved pores by a tenth.
bool constricts(const double saddle, const double peak)
{
    const double leastNarrowing = 0.5, leastRelativeNarrowing = 0.1;
    return peak - saddle > std::max(leastNarrowing, leastRelativeNarrowing * peak);
}

//- A duct has no constrictions, but a meniscus fills it bit by bit, and its branches in
//  turn. So two peaks stay apart if a whole sphere of the lower peak fits between their
//  spheres. Below this radius, in voxels, a peak is taken for the wall's roughness.
const double leastDuct = 2.5;

//- A peak or a saddle of the inscribed radius: the widest voxel of a basin, or of the
//  border between two
struct criticalPoint
{
    fillStage stage;
    voxelPlace centre;
    int basins[2];

    bool operator<(const criticalPoint& other) const
    {
        return std::tie(stage, centre, basins[0], basins[1])
            < std::tie(other.stage, other.centre, other.basins[0], other.basins[1]);
    }
};

std::vector<criticalPoint> fromAllRanks(const std::vector<criticalPoint>& mine)
{
    DynamicList<label> numbers;
    for (const criticalPoint& m : mine)
    {
        numbers.append(
            {m.stage, m.centre[0], m.centre[1], m.centre[2], m.basins[0], m.basins[1]});
    }
    const labelList n(joinOverRanks(numbers));
    std::vector<criticalPoint> all;
    for (label i = 0; i < n.size(); i += 6)
    {
        all.push_back(
            {fillStage(n[i]),
             {{int(n[i + 1]), int(n[i + 2]), int(n[i + 3])}},
             {int(n[i + 4]), int(n[i + 5])}});
    }
    return all;
}

//- A hash that orders the voxels without a trend. As a tie-break it leaves peaks all
//  over a plateau, and not just one at its edge.
std::pair<std::uint32_t, voxelPlace> rankOf(const voxelPlace& p)
{
    const auto mixed = std::uint32_t(p[0]) * 73856093U ^ std::uint32_t(p[1]) * 19349663U
        ^ std::uint32_t(p[2]) * 83492791U;
    return {(mixed ^ mixed >> 15U) * 2654435761U, p};
}

//- Point each voxel to its steepest neighbour, and list those that have none
twoScaleVectorised void findAscents(
    const voxelNumbering& pores, const inscribedSpheres& spheres, const ownFrame& frame,
    int* next, std::vector<criticalPoint>& peaks)
{
    const imageSlab& s = pores.slab();
    std::vector<voxelStep> steps = stepsIn(s);
    std::sort(
        steps.begin(), steps.end(),
        [&](const voxelStep& a, const voxelStep& b)
        {
            return std::make_pair(a.contact, frame.ofStep(a.along))
                < std::make_pair(b.contact, frame.ofStep(b.along));
        });
    const float perLength[3] = {1, float(std::sqrt(0.5)), float(std::sqrt(1.0 / 3))};
    std::vector<float> radius(nFillStages);
    for (int stage = 0; stage < nFillStages; ++stage)
    {
        radius[stage] = float(radiusOf(stage));
    }

    // If a neighbour across a face is steeper than this, the diagonal ones are not
    // tried. A lower value saves more time, but misses the steepest way more often.
    const float steepEnough = 0.5F;

    const fillStage* stage = spheres.stage.data();
    pores.forEach(
        [&](const voxelPlace& place, const voxelAddress at, const int i)
        {
            float steepest = -1;
            for (const voxelStep& to : steps)
            {
                if (to.contact > 0 && steepest > steepEnough)
                {
                    break;
                }

                // A diagonal step needs a sphere that holds the voxels between.
                const int j = pores[at + to.step];
                const float slope =
                    (radius[stage[j]] - radius[stage[i]]) * perLength[to.contact];
                if (j != 0 && slope > std::max(steepest, -1e-9F)
                    && (to.contact == 0 || spheres.squaredRadius[j] > to.contact + 1)
                    && !to.leaves(s, place, frame.axis[0])
                    && (slope > 0
                        || rankOf(frame.of(s, place, to.along))
                            > rankOf(frame.of(s, place))))
                {
                    steepest = slope;
                    next[i] = j;
                }
            }
            if (steepest < 0)
            {
                peaks.push_back({stage[i], frame.of(s, place), {i, 0}});
            }
        });
}

//- Number each voxel by its peak, from 1. Returns the peaks of all ranks, the widest
//  first.
std::vector<criticalPoint> findBasins(
    const voxelNumbering& pores, const inscribedSpheres& spheres, const ownFrame& frame,
    largeArray<int>& basin)
{
    largeArray<int> next(pores.size());
    std::iota(next.begin(), next.end(), 0);
    std::vector<criticalPoint> peaks;
    findAscents(pores, spheres, frame, next.data(), peaks);
    std::vector<criticalPoint> all(fromAllRanks(peaks));
    std::sort(all.begin(), all.end());
    for (const criticalPoint& peak : peaks)
    {
        basin[peak.basins[0]] =
            int(std::upper_bound(all.begin(), all.end(), peak) - all.begin());
    }

    // Point each voxel straight to the end of its ascent. That is a peak, or a ghost,
    // which learns its basin in a later round.
    for (int i = 0; i < pores.size(); ++i)
    {
        int top = i;
        while (next[top] != top)
        {
            top = next[top];
        }
        for (int on = i; on != top;)
        {
            const int after = next[on];
            next[on] = top;
            on = after;
        }
    }
    for (bool unknown = true; onAnyRank(unknown);)
    {
        unknown = false;
        for (int i = 0; i < pores.size(); ++i)
        {
            basin[i] = basin[next[i]];
            unknown = unknown || (basin[i] == 0 && next[i] != i);
        }
        pores.fill(basin.data());
    }
    return all;
}

//- The saddles between the basins, which are counted from 0 here. The widest is first.
std::vector<criticalPoint> findSaddles(
    const voxelNumbering& pores, const fillStage* stage, const int* basin,
    const ownFrame& frame, const int inlet)
{
    const imageSlab& s = pores.slab();
    std::unordered_map<std::int64_t, criticalPoint> widest;
    const auto offer = [&](const criticalPoint& saddle)
    {
        const std::int64_t key =
            (std::int64_t(saddle.basins[0]) << 32) + saddle.basins[1];
        const auto known = widest.find(key);
        if (known == widest.end() || saddle < known->second)
        {
            widest[key] = saddle;
        }
    };
    pores.forEach(
        [&](const voxelPlace& place, const voxelAddress at, const int i)
        {
            const int depth = s.global(place, inlet / 2);
            for (int end = 0; end < 2; ++end)
            {
                if (depth == end * (s.size[inlet / 2] - 1))
                {
                    offer(
                        {stage[i],
                         frame.of(s, place),
                         {basin[i] - 1,
                          end == inlet % 2 ? poreNetwork::inlet
                                           : poreNetwork::outlet}});
                }
            }
            for (int axis = 0; axis < 3; ++axis)
            {
                const int j = pores[at - s.stride[axis]];
                if (j != 0 && basin[j] != basin[i] && (axis != inlet / 2 || depth > 0))
                {
                    voxelPlace step{};
                    step[axis] = -1;
                    const auto narrower = std::max(
                        std::make_pair(stage[i], frame.of(s, place)),
                        std::make_pair(stage[j], frame.of(s, place, step)));
                    offer(
                        {narrower.first,
                         narrower.second,
                         {std::min(basin[i], basin[j]) - 1,
                          std::max(basin[i], basin[j]) - 1}});
                }
            }
        });

    std::vector<criticalPoint> saddles;
    saddles.reserve(widest.size());
    for (const auto& entry : widest)
    {
        saddles.push_back(entry.second);
    }
    saddles = fromAllRanks(saddles);
    std::sort(saddles.begin(), saddles.end());
    return saddles;
}

//- Join the basins into pores, add those to the network, and return each basin's pore
std::vector<int> joinBasins(
    const std::vector<criticalPoint>& peaks, const std::vector<criticalPoint>& saddles,
    poreNetwork& network)
{
    // The peaks are sorted, so the root of joined basins is the highest of them.
    components joined(int(peaks.size()));
    for (const criticalPoint& saddle : saddles)
    {
        int high = joined.root(saddle.basins[0]);
        int low = saddle.basins[1] < 0 ? high : joined.root(saddle.basins[1]);
        if (low < high)
        {
            std::swap(high, low);
        }
        const double radius = radiusOf(peaks[low].stage);
        const bool far = radius > leastDuct
            && network.distance(peaks[low].centre, peaks[high].centre)
                > radiusOf(peaks[high].stage) + 3 * radius;
        if (!far && !constricts(radiusOf(saddle.stage), radius))
        {
            joined.join(high, low);
        }
    }

    std::vector<int> poreOf(peaks.size());
    for (int i = 0; i < int(peaks.size()); ++i)
    {
        if (joined.root(i) == i)
        {
            poreOf[i] = network.nPores++;
            network.elements.push_back(
                {peaks[i].centre, peaks[i].stage, {}, 0, false, {}});
        }
    }
    for (int i = 0; i < int(peaks.size()); ++i)
    {
        poreOf[i] = poreOf[joined.root(i)];
    }
    return poreOf;
}

//- Add a throat at the widest saddle between each two pores, or a pore and an end
void addThroats(
    const std::vector<criticalPoint>& saddles, const std::vector<int>& poreOf,
    poreNetwork& network)
{
    std::map<std::pair<int, int>, const criticalPoint*> widest;
    for (const criticalPoint& saddle : saddles)
    {
        const int a = poreOf[saddle.basins[0]];
        const int b =
            saddle.basins[1] < 0 ? saddle.basins[1] : poreOf[saddle.basins[1]];
        if (a != b)
        {
            widest.emplace(
                b >= 0 && b < a ? std::make_pair(b, a) : std::make_pair(a, b), &saddle);
        }
    }

    network.throatsOf.resize(network.nPores);
    for (const auto& entry : widest)
    {
        const int throat = network.size();
        network.elements.push_back(
            {entry.second->centre,
             entry.second->stage,
             {entry.first.first, entry.first.second},
             0,
             false,
             {}});
        network.forEachNeighbour(
            throat,
            [&](const int pore)
            {
                network.throatsOf[pore].push_back(throat);
                network.elements[throat].isNeck |= constricts(
                    radiusOf(network[throat].stage), radiusOf(network[pore].stage));
            });
    }
    for (std::vector<int>& throats : network.throatsOf)
    {
        std::stable_sort(
            throats.begin(), throats.end(),
            [&](const int a, const int b)
            { return network[a].stage < network[b].stage; });
    }
}

} // namespace

watershed::watershed(
    const voxelNumbering& pores, const inscribedSpheres& spheres, const int inlet,
    const wettability& walls, const bool cornersAlone)
{
    network.criticalRadius = criticalRadius(pores, spheres, inlet);
    poreOf = largeArray<int>(pores.size());
    network.frame = ownFrame(pores.mask().withoutGhosts(), inlet);
    for (const int axis : {1, 2})
    {
        network.periods[axis] = pores.slab().periodic ? network.frame.size[axis] : 0;
    }
    const std::vector<criticalPoint> peaks(
        findBasins(pores, spheres, network.frame, poreOf));
    const std::vector<criticalPoint> saddles(
        findSaddles(pores, spheres.stage.data(), poreOf.data(), network.frame, inlet));
    const std::vector<int> poreOfBasin(joinBasins(peaks, saddles, network));
    addThroats(saddles, poreOfBasin, network);

    scalarField volumes(network.nPores, 0);
    pores.forEach([&](const voxelPlace&, voxelAddress, const int i)
                  { ++volumes[poreOf[i] = poreOfBasin[poreOf[i] - 1]]; });
    pores.fill(poreOf.data());
    sumEntriesOverRanks(volumes);
    forAll(volumes, pore)
    {
        network.elements[pore].volume = volumes[pore];
    }
    network.measureSections(pores.mask(), walls, cornersAlone);
}

} // namespace twoScale
} // namespace Foam
