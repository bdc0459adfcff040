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

//- The arrival that marks the residual oil. Water has the arrival 'never'.
const arrival staysForEver = never + 1;

//- Whether an element of oil leaves at its own stage. Backwards in time the oil grows
//  from a way out. An element that this growth reaches any later was cut off before its
//  turn.
bool isFree(const fillStage stage, const arrival grown)
{
    return stage > 0 && stage < neverFilled && stageOfArrival(grown) == stage;
}

//- The first stage at which the arrivals and a set span an axis, or else the last.
//  The axis -1 stands for any.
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

std::vector<branchOrder::step> branchOrder::steps() const
{
    std::vector<step> all;
    const int end = std::min(int(curvatures_.size()), int(neverFilled));
    for (int stage = 0; stage < end; stage = lastStageLike(stage) + 1)
    {
        const double from = all.empty() ? 0 : all.back().to;
        const double to = order_->countBefore(lastStageLike(stage) + 1);
        if (to > from)
        {
            all.push_back({from, to, curvatures_[stage]});
        }
    }
    return all;
}

void branchOrder::writeOrder(const poreSpace& space, orderEncoder& out) const
{
    out.putNumber(side_);
    out.putNumber(double(curvatures_.size()));
    for (const double curvature : curvatures_)
    {
        out.putNumber(curvature);
    }
    space.write(*order_, out);
}

void branchOrder::readOrder(const poreSpace& space, orderDecoder& in)
{
    side_ = int(in.nextNumber());
    curvatures_.resize(std::size_t(in.nextNumber()));
    std::generate(
        curvatures_.begin(), curvatures_.end(), [&] { return in.nextNumber(); });
    order_ = space.order(side_, space.read(in));
}

drainageOrder::drainageOrder(const poreSpace& space, orderDecoder& in)
    : breakthrough_(in.nextNumber())
{
    readOrder(space, in);
}

void drainageOrder::write(const poreSpace& space, orderEncoder& out) const
{
    out.putNumber(breakthrough_);
    writeOrder(space, out);
}

drainageOrder::drainageOrder(
    const poreSpace& space, largeArray<arrival> arrivals,
    std::vector<double> curvatures, const int inlet, const bool bulk,
    const poreSet& sources)
    : sources_(sources)
{
    curvatures_ = std::move(curvatures);
    order_ = space.order(inlet, std::move(arrivals));
    side_ = inlet;

    const auto isAcross = [&](const double volume)
    {
        const poreSet oil(invaded(volume));
        return !(bulk ? space.spanning(oil, inlet / 2)
                      : oil.within(space.onSide(inlet ^ 1)))
                    .isEmpty();
    };
    if (inlet < 0 || !isAcross(reach()))
    {
        return;
    }
    // The breakthrough is found to this share of the pores.
    const double accuracy = 1e-3;
    breakthrough_ = reach();
    for (double low = 0; breakthrough_ - low > accuracy * reach();)
    {
        const double middle = (low + breakthrough_) / 2;
        (isAcross(middle) ? breakthrough_ : low) = middle;
    }
    if (bulk)
    {
        const int stage = order_->stageAt((1 - accuracy) * breakthrough_);
        std::fill_n(curvatures_.begin(), stage, double(curvatures_[stage]));
    }
}

double drainageOrder::withCorners(const double oil, const cornerVolume* corners) const
{
    double low = oil, high = reach();
    if (corners == nullptr || oil <= 0 || oil >= high)
    {
        return std::min(oil, high);
    }
    // The result is found to a tenth of an element.
    while (high - low > 0.1)
    {
        const double middle = (low + high) / 2;
        (middle - (*corners)(middle, curvature(middle)) < oil ? low : high) = middle;
    }
    return low;
}

std::unique_ptr<imbibitionOrder> drainageOrder::retreat(
    const poreSpace& space, const double oil, const poreSet& stays,
    const double curvature) const
{
    const poreSet start(invaded(oil));
    largeArray<fillStage> stage(space.size());
    std::fill(stage.begin(), stage.end(), neverFilled);
    start.forEachAddress(
        [&](const voxelAddress at)
        {
            const int i = space.numberOf(at);
            stage[i] =
                stays[at] ? 0 : fillStage(stageOfArrival(order_->arrivalOf(i)) + 1);
        });
    return std::unique_ptr<imbibitionOrder>(new imbibitionOrder(
        space, start, stage.data(),
        std::vector<double>(
            curvatures_.size() + 1, std::min(curvature, this->curvature(oil))),
        side_ ^ 1, true, &sources_));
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
        || space.volumeOf(space.connectedTo(space.all(), invaded(end)))
        < (1 + leastWater) * end;
}

largeArray<arrival>
imbibitionOrder::leaveInBulk(const poreSpace& space, const fillStage* stage)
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
    double leaving = 0;
    for (int count = 1; count < whileSpanning; ++count)
    {
        leaving += doubtful->countBefore(whileSpanning - count + 1) / max(nSides, 1);
    }
    uncertainty_ = leaving / 2;
    const poreSet leaves(leaving > 0 ? doubtful->first(leaving) : space.none());
    space.all().without(leaves).forEachAddress(
        [&](const voxelAddress at)
        {
            const int i = space.numberOf(at);
            arrivals[i] = nExits[i] == whileSpanning ? arrivals[i] : never;
        });
    return arrivals;
}

imbibitionOrder::imbibitionOrder(const poreSpace& space, orderDecoder& in)
    : whileSpanning_(in.nextNumber()),
      whileAnySpans_(in.nextNumber()),
      uncertainty_(in.nextNumber()),
      outlet_(int(in.nextNumber()))
{
    readOrder(space, in);
    findEnds(space);
}

void imbibitionOrder::write(const poreSpace& space, orderEncoder& out) const
{
    for (const double figure :
         {whileSpanning_, whileAnySpans_, uncertainty_, double(outlet_)})
    {
        out.putNumber(figure);
    }
    writeOrder(space, out);
}

void imbibitionOrder::findEnds(const poreSpace& space)
{
    residual_ = space.select(
        space.all(), [&](const int i) { return order_->arrivalOf(i) == staysForEver; });
    initialOil_ = space.volumeOf(oilAfter(0));
}

imbibitionOrder::imbibitionOrder(
    const poreSpace& space, const poreSet& oil, const fillStage* stage,
    std::vector<double> curvatures, const int outlet, const bool bulk,
    const poreSet* sources)
{
    curvatures_ = std::move(curvatures);
    side_ = outlet;
    outlet_ = bulk ? -1 : outlet;
    largeArray<arrival> arrivals(
        bulk ? leaveInBulk(space, stage)
             : space.spread(stage, space.onSide(outlet), outlet / 2));
    if (sources != nullptr)
    {
        const largeArray<arrival> grown(space.spread(stage, *sources, -1));
        for (int i = 0; i < space.size(); ++i)
        {
            arrivals[i] = isFree(stage[i], grown[i]) ? grown[i] : arrivals[i];
        }
        uncertainty_ = 0;
    }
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
            arrivals[i] = isFree(stage[i], arrivals[i]) ? arrivals[i] : staysForEver;
            return arrivals[i] == staysForEver;
        });
    const auto firstAlong = [&](const int axis)
    {
        return bulk
            ? firstToSpan(space, arrivals, residual_, axis, int(curvatures_.size()))
            : int(-maxOverRanks(-spanning));
    };
    const int alongOutlet = firstAlong(outlet / 2), alongAny = firstAlong(-1);
    order_ = space.order(outlet, std::move(arrivals));
    whileSpanning_ = recovery() - order_->countBefore(alongOutlet);
    whileAnySpans_ = recovery() - order_->countBefore(alongAny);
    findEnds(space);
}

double imbibitionOrder::crossing(const bool fromStart) const
{
    // The last of the oil, at the outlet, does not count.
    const double outletShare = 0.1;
    return curvature(
        recovery() - outletShare * (recovery() - (fromStart ? 0 : whileSpanning_)));
}

void imbibitionOrder::mergeFront(const bool fromStart)
{
    const double cut = recovery() - (fromStart ? 0 : whileSpanning_);
    if (cut > 0)
    {
        const int last = lastStageLike(order_->stageAt(cut - 0.5));
        std::fill_n(curvatures_.begin(), last + 1, crossing(fromStart));
    }
}

poreSet imbibitionOrder::trapped(const poreSpace& space, const poreSet& oil) const
{
    if (outlet_ < 0 || !space.isPeriodic(outlet_ / 2))
    {
        return oil.without(space.connectedTo(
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
