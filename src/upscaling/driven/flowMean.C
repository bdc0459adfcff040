// SPDX-License-Identifier: GPL-3.0-or-later

#include "flowMean.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A state has come back if it is this near, as a share of the furthest that it has
//  been. The interfaces must have gone a few of their widths in between.
const scalar returnShare = 0.02, leastLoop = 3;

//- A landmark is set so many times while the interfaces go one length of the cell, and
//  is kept for two lengths.
const int landmarksPerLength = 6;

//- The mean leaves out this share of the time at the start, and its error comes from
//  this many batches.
const scalar transientShare = 1.0 / 3;
const int nBatches = 6;

} // namespace

fluidVectors flowMean::between(const scalar from, const scalar to) const
{
    const auto at = [&](const scalar time, const label k)
    {
        const auto next = std::upper_bound(
            readings_.begin() + 1, readings_.end() - 1, time,
            [](const scalar t, const reading& one) { return t < one.time; });
        const reading& last = *(next - 1);
        return last.distance[k]
            + (next->distance[k] - last.distance[k]) * (time - last.time)
            / (next->time - last.time);
    };
    return {
        (at(to, 0) - at(from, 0)) / (to - from),
        (at(to, 1) - at(from, 1)) / (to - from)};
}

bool flowMean::findPeriod(const scalarField& alpha)
{
    const scalarField step(alpha - last_);
    const scalar stepSize = gSum(volumes_ * sqr(step)) + ROOTVSMALL;
    const reading &now = readings_.back(), &before = readings_[readings_.size() - 2];
    for (auto mark = landmarks_.rbegin(); mark != landmarks_.rend(); ++mark)
    {
        // Find the point of the last step that is nearest to the landmark.
        vector2D sums(0, 0);
        forAll(step, i)
        {
            const scalar away = mark->alpha[i] - last_[i];
            sums += volumes_[i] * away * vector2D(step[i], away);
        }
        sums = sumOverRanks(sums);
        const scalar share = sums.x() / stepSize;
        const scalar nearest = sqrt(max(sums.y() - share * sums.x(), scalar(0)));
        mark->furthest = max(mark->furthest, sqrt(sums.y()));
        if (mag(share - 0.5) < 0.55 && nearest < returnShare * mark->furthest
            && now.travel > mark->when.travel + leastLoop)
        {
            const scalar end = before.time + share * (now.time - before.time);
            period = end - mark->when.time;
            velocity = between(mark->when.time, end);
            error = nearest / mark->furthest;
            return true;
        }
    }
    return false;
}

void flowMean::average()
{
    const scalar end = readings_.back().time, start = transientShare * end;
    velocity = between(start, end);
    scalar squares = 0;
    for (int i = 0; i < nBatches; ++i)
    {
        const scalar span = (end - start) / nBatches;
        const fluidVectors batch(between(start + i * span, start + (i + 1) * span));
        squares += magSqr(batch[0] - velocity[0]) + magSqr(batch[1] - velocity[1]);
    }
    error = sqrt(squares / (nBatches * (nBatches - 1)))
        / (mag(velocity[0]) + mag(velocity[1]) + ROOTVSMALL);
}

void flowMean::add(
    const scalar time, const transportMeter& meter, const scalarField& alpha)
{
    readings_.push_back({time, meter.travel, meter.distance});
    if (readings_.size() > 1 && !findPeriod(alpha))
    {
        average();
    }
    if (landmarks_.empty()
        || meter.travel > landmarks_.back().when.travel + length_ / landmarksPerLength)
    {
        landmarks_.push_back({readings_.back(), alpha, 0});
    }
    if (landmarks_.size() > 2 * landmarksPerLength + 1)
    {
        landmarks_.pop_front();
    }
    last_ = alpha;
}

bool flowMean::hasTravelled() const
{
    const scalar start = transientShare * readings_.back().time;
    const auto first = std::find_if(
        readings_.begin(), readings_.end(),
        [&](const reading& one) { return one.time >= start; });
    return readings_.back().travel - first->travel > 1.5 * length_;
}

} // namespace twoScale
} // namespace Foam
