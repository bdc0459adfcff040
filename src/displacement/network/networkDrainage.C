// SPDX-License-Identifier: GPL-3.0-or-later

#include "networkOrders.H"
#include "floodFill.H"
#include "parallel.H"
#include "sphereCover.H"
#include "vectorised.H"
#include "labelPair.H"

#include <map>
#include <set>

namespace Foam
{
namespace twoScale
{

namespace
{

//- Spheres swell no further than for this cosine. At its angle of 70 degrees a meniscus
//  has three times the radius of its throat, and leaves the wetting fluid only corners
//  sharper than 40 degrees. Few voxels lie in those.
const double leastCosine = 1.0 / 3;

//- A multiple of the squared wall distance, smoothed so that it also falls along the
//  ridge that leads into a corner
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

//- The pores that lie opposite each other across the period of an axis
std::vector<labelPair>
acrossPeriod(const voxelNumbering& pores, const watershed& regions, const int axis)
{
    std::set<std::pair<int, int>> pairs;
    pores.mask().forEachOnSide(
        axis, 0,
        [&](const voxelAddress at)
        {
            if (const int beyond = pores[at - pores.slab().stride[axis]])
            {
                pairs.emplace(regions.poreOf[pores[at]], regions.poreOf[beyond]);
            }
        });
    DynamicList<labelPair> mine;
    for (const auto& pair : pairs)
    {
        mine.append(labelPair(pair.first, pair.second));
    }
    const List<labelPair> all(joinOverRanks(mine));
    return {all.begin(), all.end()};
}

double entryOf(const poreNetwork& network, const int throat)
{
    return network[throat].section.entry(network[throat].section.cosines.drainage);
}

//- Lower the curvature at which each pore is reached to what its neighbours offer. The
//  pairs are neighbours too, by their throats on the ends. The observer sees each pore
//  in its turn, and may make offers of its own.
using offering = std::function<void(int pore, double entry)>;
void passOn(
    const poreNetwork& network, const std::vector<labelPair>& pairs,
    std::vector<double>& reached,
    const std::function<void(int pore, const offering&)>& observe = nullptr)
{
    std::multimap<int, std::pair<int, double>> beyondEnds;
    for (const labelPair& pair : pairs)
    {
        const double entry = std::max(
            entryOf(network, network.throatBetween(int(pair[0]), poreNetwork::inlet)),
            entryOf(network, network.throatBetween(int(pair[1]), poreNetwork::outlet)));
        beyondEnds.insert({{pair[0], {pair[1], entry}}, {pair[1], {pair[0], entry}}});
    }
    floodFill<int> pending;
    for (int pore = 0; pore < network.nPores; ++pore)
    {
        pending.add(reached[pore], pore);
    }
    pending.run(
        [&](const double curvature, const int pore)
        {
            const auto offer = [&](const int next, const double entry)
            {
                if (next >= 0 && std::max(curvature, entry) < reached[next])
                {
                    pending.add(reached[next] = std::max(curvature, entry), next);
                }
            };
            if (observe && curvature == reached[pore] && curvature < VGREAT)
            {
                observe(pore, offer);
            }
            for (const int throat : network.throatsOf[pore])
            {
                offer(network.beyond(throat, pore), entryOf(network, throat));
            }
            const auto others = beyondEnds.equal_range(pore);
            for (auto other = others.first; other != others.second; ++other)
            {
                offer(other->second.first, other->second.second);
            }
        });
}

//- The curvature at which each pore is first reached from an end; VGREAT if it never is
std::vector<double> reachPores(const poreNetwork& network, const poreNetwork::end from)
{
    std::vector<double> reached(network.nPores, VGREAT);
    for (int i = network.nPores; i < network.size(); ++i)
    {
        if (network[i].pores[1] == from)
        {
            reached[network[i].pores[0]] = entryOf(network, i);
        }
    }
    passOn(network, {}, reached);
    return reached;
}

/*
Lower the curvatures at which oil gets across to those of bulk states, and return the
pores that it comes from. It grows from the widest pore of its first way across, and
the sides of a piece are fed by the rule of outsideOil.H.
*/
std::vector<int> growInBulk(
    const imageSpace& space, const watershed& regions,
    const std::vector<labelPair>& pairs, std::vector<double>& reached)
{
    const poreNetwork& network = regions.network;
    scalarField onSides(network.nPores, 0);
    space.onCutSides().forEachAddress(
        [&](const voxelAddress at) { ++onSides[regions.poreOf[space.numberOf(at)]]; });
    sumEntriesOverRanks(onSides);

    // The pores are sorted, the widest first.
    const auto widest = std::min_element(reached.begin(), reached.end());
    std::vector<int> sources(1, int(widest - reached.begin()));
    *widest = *widest < VGREAT ? 0 : VGREAT;

    const double perVolume = sum(onSides) / space.volumeOf(space.all());
    double lacking = 0;
    int next = 0;
    std::vector<bool> counted(network.nPores);
    const auto count = [&](const int pore)
    {
        lacking += counted[pore] ? 0 : perVolume * network[pore].volume - onSides[pore];
        counted[pore] = true;
    };
    passOn(
        network, pairs, reached,
        [&](const int pore, const offering& offer)
        {
            for (count(pore); lacking > 0 && next < network.nPores; ++next)
            {
                if (onSides[next] > 0 && !counted[next] && reached[next] < VGREAT)
                {
                    count(next);
                    offer(next, entryOf(network, next));
                    sources.push_back(next);
                }
            }
        });
    return sources;
}

//- The curvature of each stage, which is the scale over its radius
std::vector<double> curvaturesFor(const double scale)
{
    std::vector<double> curvatures(nFillStages);
    for (int stage = 0; stage < nFillStages; ++stage)
    {
        curvatures[stage] = scale / radiusOf(stage);
    }
    return curvatures;
}

//- The cosine of the drainage angle, averaged over the pores by their volume
double meanCosine(const poreNetwork& network)
{
    double sum = 0, volume = 0;
    for (const poreNetwork::element& element : network.elements)
    {
        sum += element.volume * element.section.cosines.drainage;
        volume += element.volume;
    }
    return sum / volume;
}

//- The stage at which each voxel's sphere fills
twoScaleVectorised void findStages(
    const voxelNumbering& pores, const fillStage* own, const watershed& regions,
    const std::vector<double>& reached, const double scale, fillStage* stage)
{
    const sphereEntry entry(
        regions.network, &wallCosines::drainage, pores.slab().dimension());
    pores.forEach(
        [&](const voxelPlace&, voxelAddress, const int i)
        {
            const int pore = regions.poreOf[i];
            stage[i] = reached[pore] == VGREAT
                ? neverFilled
                : stageOfRadius(scale / std::max(reached[pore], entry(pore, own[i])));
        });
}

} // namespace

std::unique_ptr<drainageOrder> drainByNetwork(
    const imageSpace& space, const inscribedSpheres& spheres, const watershed& regions,
    const int inlet, const bool bulk)
{
    const voxelNumbering& pores = space.numbering();
    const poreNetwork& network = regions.network;
    std::vector<double> reached(reachPores(network, poreNetwork::inlet));
    poreSet seeds(space.onSide(inlet));
    if (bulk)
    {
        const std::vector<double> back(reachPores(network, poreNetwork::outlet));
        for (int pore = 0; pore < network.nPores; ++pore)
        {
            reached[pore] = std::max(reached[pore], back[pore]);
        }
        const std::vector<labelPair> pairs(acrossPeriod(pores, regions, inlet / 2));
        passOn(network, pairs, reached);

        poreSet centres(space.none());
        for (const int pore : growInBulk(space, regions, pairs, reached))
        {
            const voxelPlace at = network.frame.stored(network[pore].centre);
            const imageSlab& s = pores.slab();
            if (s.rankOf(at[2]) == myRank())
            {
                centres.set(s.address(at[0], at[1], at[2] - s.firstLayer));
            }
        }
        // Pores that are not joined to any of those fill from the side.
        seeds = seeds.without(space.connectedTo(space.all(), centres)).with(centres);
    }

    const double cosine = meanCosine(network);
    const double scale = (pores.slab().dimension() - 1) * cosine;
    const int closedAxis = bulk ? -1 : inlet / 2;
    largeArray<fillStage> stage(pores.size());
    findStages(pores, spheres.stage.data(), regions, reached, scale, stage.data());
    pores.fill(stage.data());

    // A swollen sphere juts through walls and throats. So it counts only on the
    // way from an inscribed sphere down into the corners.
    const auto cover = [&](const double swelling) {
        return coverBySpheres(
            pores, stage, spheres.squaredRadius, swelling, closedAxis);
    };
    const largeArray<fillStage> inscribed(cover(1));
    largeArray<fillStage> swollen;
    largeArray<int> height;
    if (cosine < 1 - 1e-9)
    {
        swollen = cover(1 / sqr(std::max(cosine, leastCosine)));
        height = heights(pores, spheres.squaredRadius);
    }
    return std::unique_ptr<drainageOrder>(new drainageOrder(
        space,
        floodFillFrom(
            pores, seeds, closedAxis,
            {inscribed.data(), swollen.data(), height.data()}),
        curvaturesFor(scale), inlet, bulk, seeds));
}

std::unique_ptr<drainageOrder>
openBySpheres(const imageSpace& space, const inscribedSpheres& spheres)
{
    const voxelNumbering& pores = space.numbering();

    // Each stage fills from the middle of the pores.
    const largeArray<fillStage> cover(
        coverBySpheres(pores, spheres.stage, spheres.squaredRadius, 1, -1));
    largeArray<arrival> order(pores.size());
    for (int i = 1; i + 1 < pores.size(); ++i)
    {
        order[i] = arrival(cover[i]) << stepBits | spheres.stage[i];
    }
    return std::unique_ptr<drainageOrder>(new drainageOrder(
        space, std::move(order), curvaturesFor(pores.slab().dimension() - 1), -1, false,
        voxelMask()));
}

} // namespace twoScale
} // namespace Foam
