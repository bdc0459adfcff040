// SPDX-License-Identifier: GPL-3.0-or-later

#include "fillingEvents.H"
#include "components.H"

#include <queue>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The meniscus in a pore has the pore's radius, plus these shares of the radii of the
//  throats that hold oil, from the widest on. Oren, Bakke and Arntzen (1998) multiply
//  0, 0.5, 1, 2, 5 and 10 by random numbers from 0 to 1; these are the means.
const double throatShares[6] = {0, 0.25, 0.5, 1, 2.5, 5};

//- Walls count as near to neutral from 55 to 125 degrees, where the cosine is smaller
//  than this.
const double neutralCosine = 0.5735;

//- A stage ends when it has filled this share of the pore volume, or when the pressure
//  has fallen by this factor. All stages must fit into the stages of an order.
const double stageVolume = 1e-3;
const double stageFactor = 1.025;

//- Stages are made at that factor between these magnitudes of the curvature, in
//  1/voxel. A wider range would need more stages.
const double largestCurvature = 4, smallestCurvature = 1e-5;

//- An element fills at a curvature. In a priority queue the highest curvature comes
//  first, and then the lowest element.
struct event
{
    double curvature;
    int element;

    bool operator<(const event& other) const
    {
        return std::tie(curvature, other.element) < std::tie(other.curvature, element);
    }
};

//- The order of filling by invasion percolation without trapping. Trapping can be
//  applied afterwards, as it changes nothing outside the oil that it traps.
class invasionOrder
{
    const poreNetwork& network_;
    const poreNetwork::end source_;
    const bool fed_;

    //- Whether each element still holds oil, and whether water can reach it
    std::vector<bool> oil_, supplied_;
    std::priority_queue<event> pending_;

    //- Drainage leaves films in the corners, whatever the flood's angle. In 2-D there
    //  are none.
    bool hasFilms(const int i) const { return network_[i].section.area > 0; }

    //- Whether an element, or an end of the image, can push water into its neighbours
    bool feeds(const int i) const
    {
        return i < 0 ? fed_ && i == source_ : supplied_[i] && !oil_[i];
    }

    //- The highest curvature at which a throat can now fill, by snap-off or like a
    //  piston; -VGREAT if it cannot
    double throatThreshold(const int i) const
    {
        const poreNetwork::element& throat = network_[i];
        const double cosine = throat.section.cosines.touched;
        const double snapOff =
            supplied_[i] && throat.isNeck ? throat.section.snapOff(cosine) : 0;
        return std::max(
            snapOff > 0 ? snapOff : -VGREAT,
            feeds(throat.pores[0]) || feeds(throat.pores[1])
                ? throat.section.entry(cosine)
                : -VGREAT);
    }

    //- The highest curvature at which a pore can now fill; -VGREAT if it cannot
    double poreThreshold(const int i) const
    {
        const crossSection& section = network_[i].section;
        double radius = section.radius;
        int nOil = 0, nNecks = 0;
        bool fed = false;
        for (const int throat : network_.throatsOf[i])
        {
            fed = fed || feeds(throat);
            nOil += oil_[throat] ? 1 : 0;
            if (oil_[throat] && network_[throat].isNeck)
            {
                radius += throatShares[std::min(nNecks++, 5)]
                    * network_[throat].section.radius;
            }
        }
        const double cosine = section.cosines.touched;
        const double entry = network_.isChamber(i) && section.area > 0
            ? 2 * cosine / section.radius
            : section.entry(cosine);

        // Near 90 degrees a meniscus meets no pull from the walls, but must still bend
        // round each throat that holds oil. So that hindrance tends to what it is at
        // zero angle.
        const double hindrance = std::max(1 - std::abs(cosine) / neutralCosine, 0.0)
            * (2 / section.radius - 2 / radius);
        return entry < 0 ? (fed ? entry - hindrance : -VGREAT)
            : fed || (supplied_[i] && nOil <= 1)
            ? entry * section.radius / radius - hindrance
            : -VGREAT;
    }

    //- Queue an element at its present threshold. A threshold only ever rises, so the
    //  element's latest entry leaves the queue before its older ones.
    void offer(const int i)
    {
        const double threshold = !oil_[i] ? -VGREAT
            : i < network_.nPores         ? poreThreshold(i)
                                          : throatThreshold(i);
        if (threshold > -VGREAT)
        {
            pending_.push({threshold, i});
        }
    }

    //- Let water reach an element, and all that it can pass on to from there
    void supply(const int first)
    {
        std::vector<int> reached;
        const auto reach = [&](const int i)
        {
            if (!supplied_[i] && (!oil_[i] || hasFilms(i)))
            {
                supplied_[i] = true;
                reached.push_back(i);
            }
        };
        reach(first);
        for (std::size_t k = 0; k < reached.size(); ++k)
        {
            network_.forEachNeighbour(reached[k], reach);
        }
        reached.push_back(first);
        for (const int i : reached)
        {
            offer(i);
            if (!oil_[i])
            {
                network_.forEachNeighbour(i, [&](const int next) { offer(next); });
            }
        }
    }

public:
    std::vector<event> events;

    invasionOrder(
        const poreNetwork& network, const poreNetwork::end source, const bool fed,
        std::vector<bool> oil)
        : network_(network),
          source_(source),
          fed_(fed),
          oil_(std::move(oil)),
          supplied_(network.size())
    {
        for (int i = 0; i < network.size(); ++i)
        {
            if (network[i].pores[1] == source || (!supplied_[i] && hasFilms(i)))
            {
                supply(i);
            }
        }
        while (!pending_.empty())
        {
            const event next = pending_.top();
            pending_.pop();
            if (oil_[next.element])
            {
                oil_[next.element] = false;
                events.push_back(next);
                supply(next.element);
            }
        }
    }
};

//- The events whose oil has a way to the outlet, found by undoing them one by one
std::vector<event> withoutTrapped(
    const poreNetwork& network, const poreNetwork::end source,
    const std::vector<bool>& oil, const std::vector<event>& events)
{
    const int outlet = network.size();
    components clusters(outlet + 1);
    std::vector<bool> conducts(outlet);
    const auto restore = [&](const int i)
    {
        conducts[i] = true;
        network.forEachNeighbour(
            i, [&](const int next) { clusters.join(i, conducts[next] ? next : i); });
        const int beyond = network[i].pores[1];
        clusters.join(i, beyond < 0 && beyond != source ? outlet : i);
    };
    for (int i = 0; i < outlet; ++i)
    {
        if (oil[i] && network[i].section.cosines.touched < 0)
        {
            restore(i);
        }
    }

    std::vector<event> mobile;
    for (auto last = events.rbegin(); last != events.rend(); ++last)
    {
        restore(last->element);
        if (clusters.areJoined(last->element, outlet))
        {
            mobile.push_back(*last);
        }
    }
    return {mobile.rbegin(), mobile.rend()};
}

//- The curvatures below the start at which corners and crevices can fill. They fall in
//  geometric steps, first through positive values and then through negative ones.
std::vector<double> ladderBelow(const double start)
{
    const auto n =
        int(std::log(largestCurvature / smallestCurvature) / std::log(stageFactor));
    std::vector<double> rungs;
    for (int i = 0; i < 2 * n; ++i)
    {
        const double rung = (i < n ? largestCurvature : -largestCurvature)
            / std::pow(stageFactor, std::min(i, 2 * n - 1 - i));
        if (rung < start)
        {
            rungs.push_back(rung);
        }
    }
    return rungs;
}

} // namespace

fillingEvents::fillingEvents(
    const poreNetwork& network, const poreNetwork::end source,
    const std::vector<bool>& oil, double curvature, const bool fed)
    : curvatures(1, curvature),
      stageOf(network.size(), -1)
{
    double volume = 0;
    for (const poreNetwork::element& element : network.elements)
    {
        volume += element.volume;
    }

    const std::vector<double> rungs(ladderBelow(curvature));
    auto rung = rungs.begin();
    double filled = volume;
    const std::vector<event> events(invasionOrder(network, source, fed, oil).events);
    for (const event& next :
         fed ? withoutTrapped(network, source, oil, events) : events)
    {
        curvature = std::min(next.curvature, curvature);
        for (; rung != rungs.end() && *rung > curvature; ++rung)
        {
            curvatures.push_back(*rung);
            filled = volume;
        }
        if (filled > stageVolume * volume)
        {
            curvatures.push_back(curvature);
            filled = 0;
        }
        curvatures.back() = curvature;
        stageOf[next.element] = never() - 1;
        filled += network[next.element].volume;
    }
    curvatures.insert(curvatures.end(), rung, rungs.end());
    for (int i = 0; i < network.size(); ++i)
    {
        stageOf[i] = !oil[i] ? 0 : stageOf[i] < 0 ? never() : stageOf[i];
    }
}

int fillingEvents::stageAt(const double curvature) const
{
    return int(
        std::lower_bound(
            curvatures.begin(), curvatures.end() - 1, curvature, std::greater<double>())
        - curvatures.begin());
}

} // namespace twoScale
} // namespace Foam
