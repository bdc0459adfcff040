// SPDX-License-Identifier: GPL-3.0-or-later

#include "poreNetwork.H"
#include "parallel.H"
#include "sectionGauge.H"
#include "scalarField.H"

namespace Foam
{
namespace twoScale
{

double poreNetwork::distance(const voxelPlace& a, const voxelPlace& b) const
{
    double square = 0;
    for (int axis = 0; axis < 3; ++axis)
    {
        const int way = std::abs(a[axis] - b[axis]);
        square +=
            sqr(scalar(periods[axis] > 0 ? std::min(way, periods[axis] - way) : way));
    }
    return std::sqrt(square);
}

int poreNetwork::throatBetween(const int pore, const int other) const
{
    // The throats are sorted by their pores.
    const std::pair<int, int> wanted = other >= 0 && other < pore
        ? std::make_pair(other, pore)
        : std::make_pair(pore, other);
    return int(
        std::partition_point(
            elements.begin() + nPores, elements.end(),
            [&](const element& throat)
            { return std::make_pair(throat.pores[0], throat.pores[1]) < wanted; })
        - elements.begin());
}

int poreNetwork::widerThroats(const int pore, const fillStage stage) const
{
    const std::vector<int>& throats = throatsOf[pore];
    return int(
        std::partition_point(
            throats.begin(), throats.end(),
            [&](const int throat) { return elements[throat].stage < stage; })
        - throats.begin());
}

std::vector<bool> poreNetwork::centresIn(const voxelMask& set) const
{
    const imageSlab& s = set.slab();
    scalarField found(size(), 0);
    forAll(found, i)
    {
        const voxelPlace at = frame.stored(elements[i].centre);
        const int z = at[2] - s.firstLayer;
        found[i] = z >= 0 && z < s.nLayers && set[s.address(at[0], at[1], z)] ? 1 : 0;
    }
    sumEntriesOverRanks(found);
    std::vector<bool> inside(found.begin(), found.end());
    return inside;
}

void poreNetwork::measureSections(
    const voxelMask& pores, const wettability& walls, const bool cornersAlone)
{
    std::vector<int> mine;
    double widest = 0;
    for (int i = 0; i < size(); ++i)
    {
        if (pores.slab().rankOf(frame.stored(elements[i].centre)[2]) == myRank())
        {
            mine.push_back(i);
            widest = std::max(widest, radiusOf(elements[i].stage));
        }
    }
    const sectionGauge gauge(
        pores, frame, walls,
        cornersAlone ? +sectionGauge::cornerReach : +sectionGauge::entryReach, widest);
    scalarField all(6 * size(), 0);
    for (const int i : mine)
    {
        const crossSection s =
            gauge(elements[i].centre, radiusOf(elements[i].stage), i >= nPores);
        const double values[6] = {s.radius,          s.area,
                                  s.cheeger,         s.cosines.drainage,
                                  s.cosines.touched, s.cosines.untouched};
        std::copy_n(values, 6, &all[6 * i]);
    }
    sumEntriesOverRanks(all);
    for (int i = 0; i < size(); ++i)
    {
        // At 90 degrees all entry pressures would be zero. A cosine of at least this
        // size lets the elements' sizes still decide the order, and moves the angle
        // very little.
        const double neutralCosine = 1e-3;
        const scalar* v = &all[6 * i];
        const double touched = mag(v[4]) < neutralCosine ? neutralCosine : v[4];
        elements[i].section = {v[0], v[1], v[2], {v[3], touched, v[5]}};
    }
}

sphereEntry::sphereEntry(
    const poreNetwork& network, double wallCosines::*cosine, const int dimension)
    : network_(network),
      least_(network.nPores),
      curvatureOf_(nFillStages)
{
    for (int stage = 0; stage < nFillStages; ++stage)
    {
        curvatureOf_[stage] = 1 / radiusOf(stage);
    }
    for (int pore = 0; pore < network.nPores; ++pore)
    {
        const crossSection& own = network[pore].section;
        const std::vector<int>& throats = network.throatsOf[pore];
        const double duct = std::abs(own.entry(own.cosines.*cosine))
            / curvatureOf_[network[pore].stage];
        const double sphere = (dimension - 1) * std::abs(own.cosines.*cosine);
        shape_.push_back(network.isChamber(pore) ? sphere : std::min(duct, sphere));

        std::vector<double>& least = least_[pore];
        least.assign(throats.size() + 1, VGREAT);
        for (std::size_t i = throats.size(); i > 0; --i)
        {
            // A throat that the other fluid wets has no such meniscus.
            const crossSection& section = network[throats[i - 1]].section;
            const double entry = section.entry(section.cosines.*cosine);
            least[i - 1] = std::min(
                least[i], entry * own.cosines.*cosine > 0 ? std::abs(entry) : VGREAT);
        }
    }
}

} // namespace twoScale
} // namespace Foam
