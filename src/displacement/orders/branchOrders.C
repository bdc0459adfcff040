// SPDX-License-Identifier: GPL-3.0-or-later

#include "branchOrders.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Less water than this share of the oil is specks on the walls of a smooth duct.
const double leastWater = 0.02;

//- Whether an element of oil leaves at its own stage. Backwards in time the oil grows
//  from a way out. An element that this growth reaches any later was cut off before its
//  turn.
bool isFree(const fillStage stage, const arrival grown)
{
    return stage > 0 && stage < neverFilled && stageOfArrival(grown) == stage;
}

//- The first stage at which the arrivals and a set span an axis, or else the last
int firstToSpan(
    const poreSpace& space, const largeArray<arrival>& arrivals, const poreSet& set,
    const int axis, int last)
{
    for (int first = 0; first < last;)
    {
        const int stage = (first + last) / 2;
        const poreSet oil(set.with(space.select(
            space.all(),
            [&](const int i) { return stageOfArrival(arrivals[i]) <= stage; })));
        const bool spans = !space.spanning(oil, axis).isEmpty();
        last = spans ? stage : last;
        first = spans ? first : stage + 1;
    }
    return last;
}

} // namespace

int branchOrder::lastStageLike(int stage) const
{
    while (stage + 1 < std::min(int(curvatures_.size()), int(neverFilled))
           && curvatures_[stage + 1] == curvatures_[stage])
    {
        ++stage;
    }
    return stage;
}

std::pair<double, double> branchOrder::rangeAround(const double volume) const
{
    const int stage = order_->stageAt(volume);
    int first = stage;
    while (first > 0 && curvatures_[first - 1] == curvatures_[stage])
    {
        --first;
    }
    return {order_->countBefore(first), order_->countBefore(lastStageLike(stage) + 1)};
}

void drainageOrder::take(
    const poreSpace& space, largeArray<arrival> arrivals,
    std::vector<double> curvatures, const int inlet, const bool bulk)
{
    curvatures_ = std::move(curvatures);
    if (bulk)
    {
        const int last = std::min(int(curvatures_.size()), int(neverFilled)) - 1;
        const int stage =
            lastStageLike(firstToSpan(space, arrivals, space.none(), -1, last));
        for (arrival& when : arrivals)
        {
            when = stageOfArrival(when) <= stage ? arrival(stage) << stepBits : when;
        }
    }
    order_ = space.order(bulk ? inlet ^ 1 : inlet, std::move(arrivals));
}

double drainageOrder::afterFront(const double oil) const
{
    const std::pair<double, double> jump = jumpAt(oil);
    return jump.first == 0 && jump.second > wideJump * reach() ? jump.second : oil;
}

bool drainageOrder::leavesFront(const double oil) const
{
    return oil < (1 - leastWater) * afterFront(oil);
}

bool drainageOrder::needsInlet(const poreSpace& space, const double oil) const
{
    const double end = afterFront(oil);
    return leavesFront(oil)
        || space.volumeOf(space.holding(space.all(), invaded(end)))
        < (1 + leastWater) * end;
}

largeArray<arrival>
floodOrder::leaveInBulk(const poreSpace& space, const fillStage* stage)
{
    // For each element, the number of sides that it could leave by
    const std::uint8_t whileSpanning = 7;
    largeArray<std::uint8_t> nExits(space.size());
    largeArray<arrival> arrivals(space.size());
    std::fill(arrivals.begin(), arrivals.end(), never);
    int nSides = 0;
    for (int axis = 0; axis < 3; ++axis)
    {
        if (space.spanning(space.all(), axis).isEmpty())
        {
            continue;
        }
        nSides += 2;
        std::vector<bool> byLowSide(space.size());
        for (const int side : {2 * axis, 2 * axis + 1})
        {
            const largeArray<arrival> grown(
                space.spread(stage, space.onSide(side), axis));
            for (int i = 0; i < space.size(); ++i)
            {
                if (isFree(stage[i], grown[i]))
                {
                    arrivals[i] = std::min(arrivals[i], grown[i]);
                    nExits[i] = byLowSide[i] || nExits[i] == whileSpanning
                        ? whileSpanning
                        : std::uint8_t(nExits[i] + int(!space.isPeriodic(axis)));
                    byLowSide[i] = true;
                }
            }
        }
    }

    // Rank the rest by that number, and then by time.
    largeArray<arrival> ranks(space.size());
    for (int i = 0; i < space.size(); ++i)
    {
        ranks[i] = nExits[i] % whileSpanning == 0
            ? never
            : arrival(whileSpanning - nExits[i]) << stepBits | (neverFilled - stage[i]);
    }
    const std::unique_ptr<poreOrder> doubtful(space.order(0, std::move(ranks)));
    for (int count = 1; count < whileSpanning; ++count)
    {
        uncertainty_ +=
            doubtful->countBefore(whileSpanning - count + 1) / (2 * max(nSides, 1));
    }
    const poreSet leaves(
        uncertainty_ > 0 ? doubtful->first(uncertainty_) : space.none());
    space.all().without(leaves).forEachAddress(
        [&](const voxelAddress at)
        {
            const int i = space.numberOf(at);
            arrivals[i] = nExits[i] == whileSpanning ? arrivals[i] : never;
        });
    return arrivals;
}

void floodOrder::take(
    const poreSpace& space, const poreSet& oil, const fillStage* stage,
    std::vector<double> curvatures, const int outlet, const bool bulk)
{
    curvatures_ = std::move(curvatures);
    outlet_ = bulk ? -1 : outlet;
    largeArray<arrival> arrivals(
        bulk ? leaveInBulk(space, stage)
             : space.spread(stage, space.onSide(outlet), outlet / 2));
    label spanning = neverFilled;
    space.onSide(outlet ^ 1)
        .forEachAddress(
            [&](const voxelAddress at) {
                spanning =
                    min(spanning, label(stageOfArrival(arrivals[space.numberOf(at)])));
            });
    space.all().without(oil).forEachAddress([&](const voxelAddress at)
                                            { arrivals[space.numberOf(at)] = never; });
    residual_ = space.select(
        oil,
        [&](const int i)
        {
            arrivals[i] = isFree(stage[i], arrivals[i]) ? arrivals[i] : never;
            return arrivals[i] == never;
        });
    spanning = bulk
        ? firstToSpan(space, arrivals, residual_, outlet / 2, int(curvatures_.size()))
        : -maxOverRanks(-spanning);
    order_ = space.order(outlet, std::move(arrivals));
    whileSpanning_ = recovery() - order_->countBefore(int(spanning));
}

void floodOrder::mergeFront(const bool fromStart)
{
    // The last of the oil, at the outlet, does not count.
    const double outletShare = 0.1;
    const double cut = recovery() - (fromStart ? 0 : whileSpanning_);
    if (cut > 0)
    {
        const double crossing = curvature(recovery() - outletShare * cut);
        const int last = lastStageLike(order_->stageAt(cut - 0.5));
        std::fill(curvatures_.begin(), curvatures_.begin() + last + 1, crossing);
    }
}

poreSet floodOrder::trapped(const poreSpace& space, const poreSet& oil) const
{
    if (outlet_ < 0 || !space.isPeriodic(outlet_ / 2))
    {
        return oil.without(space.holding(
            oil, outlet_ < 0 ? oil.without(residual_) : space.onSide(outlet_)));
    }

    // No way to the outlet leads round through its period.
    largeArray<fillStage> stage(space.size());
    std::fill(stage.begin(), stage.end(), neverFilled);
    oil.forEachAddress([&](const voxelAddress at) { stage[space.numberOf(at)] = 0; });
    const largeArray<arrival> reached(
        space.spread(stage.data(), space.onSide(outlet_), outlet_ / 2));
    return space.select(
        oil, [&](const int i) { return stageOfArrival(reached[i]) > 0; });
}

} // namespace twoScale
} // namespace Foam
