// SPDX-License-Identifier: GPL-3.0-or-later

#include "invasionSteps.H"
#include "parallel.H"
#include "text.H"
#include "vector2D.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The entry curvature of a tube one voxel wide, in 1/voxel
const double highestPush = 4;

//- A stage ends when it has taken this share of the pores. With the rungs, all stages
//  must fit into the stages of an order.
const double stageShare = 5e-4;

//- The ladder is geometric from this share of a typical entry pressure on, which is the
//  specific surface. Pores with next to no walls get the least scale.
const double evenShare = 0.25, leastScale = 1e-3;

//- The distance between two rungs, as a share of the push
const double rungStep = 0.005;

//- A step is meant to take no more than this share of the pores.
const double stepShare = 0.01;

//- The friction, as a share of the longest step
const double frictionShare = 1.0 / 3;

//- The sweeps between two looks at the field, and the gentle ones after a filling
const int nSweeps = 8, nGentleSweeps = 16;

} // namespace

invasionSteps::invasionSteps(
    const poreSpace& space, invadingField& field, std::string branch, const double push)
    : space_(space),
      field_(field),
      volume_(space.volumeOf(space.all())),
      scale_(std::max(evenShare * field.specificSurface(), leastScale)),
      longest_(int(std::lround(field.pressureStep() / rungStep))),
      stride_(longest_),
      rung_(int(std::ceil(std::asinh(push / scale_) / rungStep))),
      branch_(std::move(branch)),
      invaded(space.none()),
      stageOf(space.size()),
      pushes(1, push)
{
    std::fill(stageOf.begin(), stageOf.end(), neverFilled);
}

bool invasionSteps::climb(const int last)
{
    if (rung_ >= last || push_ >= highestPush)
    {
        return false;
    }
    // The last rung is neared by this share of the way that is left.
    const int approach = 8;
    ledByVolume_ = true;
    const double wanted = stride_ * stepShare * volume_ / (sinceStep_ + SMALL);
    const int most = std::min({2 * stride_, longest_, (last - rung_) / approach});
    return stepUp(std::max(int(std::min(wanted, double(most))), 1));
}

bool invasionSteps::stepUp(const int nRungs)
{
    stride_ = nRungs;
    rung_ += stride_;

    push_ = scale_ * std::sinh(rung_ * rungStep);
    const double perRung = scale_ * std::cosh(rung_ * rungStep) * rungStep;
    pressAt(rung_);

    // What moves in this step has waited for half of it, in the mean.
    const double delay = stride_ / 2.0 + frictionShare * longest_;
    pushes.push_back(std::max(push_ - delay * perRung, pushes.back()));
    sinceStep_ = sinceStage_ = 0;
    return push_ < highestPush;
}

void invasionSteps::pressAt(const int rung)
{
    field_.press(
        scale_ * std::sinh(rung * rungStep),
        frictionShare * longest_ * scale_ * std::cosh(rung * rungStep) * rungStep);
}

void invasionSteps::count(const double volume)
{
    invadedVolume_ += volume;
    sinceStep_ += volume;
    sinceStage_ += volume;
    if (sinceStage_ > stageShare * volume_)
    {
        pushes.push_back(double(pushes.back()));
        sinceStage_ = 0;
    }

    // A run that is shorter than this many seconds shows nothing.
    const double patience = 2;
    const int tenth = int(10 * invadedVolume_ / volume_);
    if (tenth > shownTenth_ && !branch_.empty() && clock_.elapsedTime() > patience)
    {
        Info << "  " << branch_.c_str() << " fills "
             << asText(std::round(100 * invadedVolume_ / volume_)).c_str()
             << " % of the pores after "
             << asText(std::round(clock_.elapsedTime())).c_str() << " s" << endl;
    }
    shownTenth_ = tenth;
}

void invasionSteps::fill(const poreSet& set)
{
    field_.fill(set);
    const poreSet taken(set.without(invaded));
    taken.forEachAddress(
        [&](const voxelAddress at)
        { stageOf[space_.numberOf(at)] = fillStage(pushes.size() - 1); });
    invaded = invaded.with(set);
    gently_ = true;
    count(space_.volumeOf(taken));
}

void invasionSteps::settle(const observer& observe)
{
    std::vector<voxelAddress> taken;
    int eased = 0;
    double sincePress = 0;
    for (bool goesOn = true; goesOn; taken.clear())
    {
        const bool moves =
            field_.relax(gently_ ? nGentleSweeps : nSweeps, gently_, taken);
        gently_ = false;
        vector2D sums(0, moves ? 1 : 0);
        for (const voxelAddress at : taken)
        {
            invaded.set(at);
            stageOf[space_.numberOf(at)] = fillStage(pushes.size() - 1);
            sums.x() += space_.volumeOf(at);
        }
        sums = sumOverRanks(sums);
        count(sums.x());
        goesOn = (observe && observe(sums.x(), sums.y() == 0)) || sums.y() > 0;

        // Within a jump the push eases while much moves, and recovers at rest.
        sincePress += sums.x();
        if (ledByVolume_ && (goesOn ? sincePress > stepShare * volume_ : eased > 0))
        {
            eased = goesOn ? eased + std::max(longest_, eased)
                           : std::max(eased - std::max(longest_ / 3, eased / 4), 0);
            pressAt(rung_ - eased);
            sincePress = 0;
            goesOn = true;
        }
    }
}

} // namespace twoScale
} // namespace Foam
