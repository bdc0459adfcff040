// SPDX-License-Identifier: GPL-3.0-or-later

#include "invasionSteps.H"
#include "parallel.H"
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

//- The friction, as a share of the step between two rungs
const double frictionShare = 1.0 / 3;

//- The sweeps between two looks at the field, and the gentle ones after a filling
const int nSweeps = 8, nGentleSweeps = 16;

} // namespace

invasionSteps::invasionSteps(const poreSpace& space, invadingField& field)
    : space_(space),
      field_(field),
      volume_(space.volumeOf(space.all())),
      scale_(std::max(evenShare * field.specificSurface(), leastScale)),
      held(space.none()),
      stageOf(space.size())
{
    std::fill(stageOf.begin(), stageOf.end(), neverFilled);
}

int invasionSteps::rungAbove(const double push) const
{
    return int(std::floor(std::asinh(push / scale_) / field_.pressureStep())) + 1;
}

bool invasionSteps::climbTo(const int rung)
{
    rung_ = rung;
    const double step = field_.pressureStep();
    const double push = scale_ * std::sinh(rung * step);
    const double rise = scale_ * std::cosh(rung * step) * step;
    field_.press(push, frictionShare * rise);

    // What moves on this rung has waited for half a step, in the mean.
    pushes.push_back(push - (0.5 + frictionShare) * rise);
    sinceStage_ = 0;
    return push < highestPush;
}

void invasionSteps::fill(const poreSet& set)
{
    field_.fill(set);
    set.without(held).forEachAddress(
        [&](const voxelAddress at)
        {
            stageOf[space_.numberOf(at)] =
                fillStage(std::max(pushes.size(), std::size_t(1)) - 1);
        });
    held = held.with(set);
    gently_ = true;
}

void invasionSteps::settle(const observer& observe)
{
    std::vector<voxelAddress> taken;
    for (bool goesOn = true; goesOn; taken.clear())
    {
        const bool moves =
            field_.relax(gently_ ? nGentleSweeps : nSweeps, gently_, taken);
        gently_ = false;
        vector2D sums(0, moves ? 1 : 0);
        for (const voxelAddress at : taken)
        {
            held.set(at);
            stageOf[space_.numberOf(at)] = fillStage(pushes.size() - 1);
            sums.x() += space_.volumeOf(at);
        }
        sums = sumOverRanks(sums);
        sinceStage_ += sums.x();
        if (sinceStage_ > stageShare * volume_)
        {
            pushes.push_back(double(pushes.back()));
            sinceStage_ = 0;
        }
        goesOn = observe(taken, sums.x(), sums.y() == 0) || sums.y() > 0;
    }
}

} // namespace twoScale
} // namespace Foam
