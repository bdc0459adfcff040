// SPDX-License-Identifier: GPL-3.0-or-later

#include "implicitSteps.H"
#include "application.H"
#include "diffuseInterface.H"
#include "fields.H"
#include "logOdds.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- In one step. It moves the interface by as much of its width.
const scalar largestChange = 0.45;

//- A jump may start late by a step in which alpha would have changed by this much
const scalar overshoot = 0.2;

//- The short steps over which the interface's usual rate is taken
const scalar memory = 15;

//- Above this Reynolds number a flow may shed vortices, which long steps would damp.
const scalar largestReynolds = 10;

//- From one step to the next
const scalar largestGrowth = 6;

//- The time of an implicit step over that of a short one, as the benchmark
//  'implicitCost' measures it. It is not timed in the run, whose steps must not depend
//  on the machine or the ranks.
scalar relativeCost(const fvMesh& mesh)
{
    const scalar cells = sumOverRanks(mesh.nCells());
    return mesh.nSolutionD() < 3 ? 50 * max(pow(cells / 2e4, 0.3), scalar(1))
                                 : max(cells / 27, scalar(50));
}

} // namespace

implicitSteps::implicitSteps(Time& runTime, implicitFlow& flow, stepControl& limits)
    : time_(runTime),
      flow_(flow),
      limits_(limits),
      schedule_(flow.U(), flow.pressure()),
      use_(readChoice(
          runTime.controlDict(), "implicitSteps", {"auto", "always", "never"}, "auto")),
      tolerance_(readPositive(runTime.controlDict(), "maxAlphaError", dimless, 0.03)),
      cost_(use_ == "always" ? 1 : relativeCost(flow.alpha().mesh())),
      plan_(IOobject(
          "implicitSteps", runTime.timeName(), "uniform", flow.alpha().mesh(),
          IOobject::READ_IF_PRESENT)),
      next_(plan_.getOrDefault<scalar>("next", 0)),
      last_(plan_.getOrDefault<scalar>("last", 0)),
      usualRate_(plan_.getOrDefault<scalar>("usualRate", 0)),
      wait_(plan_.getOrDefault<label>("wait", 3)),
      rate_(
          fieldObject("logOddsRate", flow.alpha().mesh(), IOobject::READ_IF_PRESENT),
          flow.alpha().mesh(), dimensionedScalar("zero", dimless / dimTime, 0),
          "zeroGradient")
{
    for (const char* keyword : {"implicitSteps", "maxAlphaError"})
    {
        if (runTime.controlDict().found(keyword) && use_ != "never"
            && (flow.frozen()
                || !runTime.controlDict().getOrDefault("adjustTimeStep", false)))
        {
            Info << "'" << keyword
                 << "' has no effect with frozenAlpha, or without adjustTimeStep."
                 << endl;
        }
    }
}

//- The longest implicit step that the user's settings allow
scalar implicitSteps::ceiling() const
{
    const dictionary& control = time_.controlDict();
    if (use_ == "never" || flow_.frozen()
        || !control.getOrDefault("adjustTimeStep", false)
        || (use_ == "auto" && flow_.reynoldsNumber() > largestReynolds))
    {
        return 0;
    }
    const word writing = control.getOrDefault<word>("writeControl", "timeStep");
    const bool byTime = writing == "runTime" || writing == "adjustableRunTime"
        || writing == "adjustable";
    return min(
        limits_.longestGiven(), byTime ? control.get<scalar>("writeInterval") : GREAT);
}

//- Shorten a step so that it meets the write times, the end, and the corners of the
//  conditions
scalar implicitSteps::fitStep(const scalar wish)
{
    const scalar now = time_.value();
    const scalar left =
        schedule_.nextCorner({now, min(now + 2 * wish, time_.endTime().value())}) - now;
    scalar step = left / std::ceil(left / wish - 1e-9);

    // OpenFOAM shortens a step by a factor of 5 at most.
    for (scalar given = GREAT; step < 0.999 * given; step = time_.deltaTValue())
    {
        given = step;
        time_.setDeltaT(given, false);
        growTimeStep(time_, given);
    }
    return step;
}

void implicitSteps::findRate()
{
    scalarField& rate = rate_.primitiveFieldRef();
    forAll(rate, i)
    {
        rate[i] = (logOdds::of(flow_.alpha()[i]) - logOdds::of(before_[i]))
            / time_.deltaTValue();
    }
    rate_.correctBoundaryConditions();
    last_ = time_.deltaTValue();
}

scalarField implicitSteps::guessedChange(const scalar step) const
{
    return scalarField(min(max(step * rate_.primitiveField(), scalar(-3)), scalar(3)));
}

scalarField implicitSteps::guessedAlpha(const scalar step) const
{
    scalarField alpha(guessedChange(step));
    forAll(alpha, i)
    {
        alpha[i] = logOdds::toAlpha(logOdds::of(before_[i]) + alpha[i]);
    }
    return alpha;
}

//- Over the tolerance. It grows as the square of the step.
scalar implicitSteps::error(const scalar step) const
{
    const scalarField& alpha = flow_.alpha();
    const scalar moved = gMax(mag(alpha - before_));

    // Euler's error is a known part of the difference from a straight extrapolation.
    // What the step itself damps does no harm, and in a slow flow that is nearly all.
    // But a first step must not damp a wave that short steps resolve.
    const scalarField difference(alpha - guessedAlpha(step));
    const scalar missed =
        min(gMax(mag(resumed() ? difference : flow_.damped(difference))) * step
                / (step + last_),
            moved);
    return max(
        max(missed, flow_.inertialError()) / tolerance_, sqr(moved / largestChange));
}

void implicitSteps::store()
{
    plan_.set("next", next_);
    plan_.set("last", last_);
    plan_.set("usualRate", usualRate_);
    plan_.set("wait", wait_);
    plan_.writeOpt() = IOobject::AUTO_WRITE;
    rate_.writeOpt() = next_ > 0 ? IOobject::AUTO_WRITE : IOobject::NO_WRITE;
}

std::string
implicitSteps::attempt(const scalar step, const bool restrained, scalar& excess)
{
    // At the middle of the step, a rate that changes linearly gives the exact volume.
    const scalar now = time_.value();
    time_.setTime(now + step / 2, time_.timeIndex());
    std::string failure = flow_.attempt(step, guessedChange(step), restrained);
    time_.setTime(now, time_.timeIndex());

    excess = failure.empty() ? error(step) + SMALL : 0;
    failure = excess > 1.5 ? "its error is too large" : failure;
    if (!failure.empty())
    {
        flow_.undo();
    }
    return failure;
}

void implicitSteps::report(const scalar shortSteps, const bool restrained)
{
    if (flow_.ripens() && !toldOfRipening_)
    {
        Info << "Over such long steps, separate drops ripen. 'volumeCorrection "
                "cluster' in transportProperties keeps the volume of each."
             << endl;
        toldOfRipening_ = true;
    }
    Info << "deltaT = " << time_.deltaTValue() << ", implicit, for "
         << shown(shortSteps, 3).c_str() << " short steps"
         << (restrained ? ", up to a jump" : "") << nl << "Time = " << time_.timeName()
         << nl << "Newton: " << flow_.iterations << " iterations, "
         << flow_.factorisations << " factorisations, saturation "
         << shown(poreMean(flow_.alpha().mesh(), flow_.alpha()), 12).c_str() << endl;
}

bool implicitSteps::take()
{
    before_ = flow_.alpha().primitiveField();
    if (next_ == 0)
    {
        return false;
    }
    const scalar shortStep = limits_.longest();
    next_ = min(next_, ceiling());

    for (bool cut = false; next_ >= cost_ * shortStep && flow_.obstacle().empty();
         cut = true)
    {
        const scalar step = fitStep(next_);

        const scalar expected = gMax(mag(guessedAlpha(step) - before_));
        scalar excess = 0;
        std::string failure = attempt(step, false, excess);

        // Closing in on the very moment of a jump would take dozens of steps. So a
        // restrained one goes a little past it, and short steps then let the interface
        // go.
        const bool restrained = !failure.empty() && !resumed() && expected < overshoot
            && flow_.obstacle().empty();
        if (restrained)
        {
            failure = attempt(step, true, excess);
        }
        const scalar factor = excess > 0
            ? min(max(0.8 / sqrt(excess), 0.2), cut ? 1 : largestGrowth)
            : min(
                max(0.8 * overshoot / (expected + SMALL), 0.2),
                restrained ? 0.25 : 0.5);
        if (failure.empty())
        {
            flow_.keep();
            findRate();
            ++time_;
            next_ = restrained ? 0
                : factor >= 1  ? max(next_, factor * step)
                               : factor * step;
            wait_ = restrained ? label(cost_) : -1;
            usualRate_ = 0;
            store();
            report(step / shortStep, restrained);
            limits_.checkMobility();

            // OpenFOAM ends a run that is within half a step of its end.
            const scalar left = time_.endTime().value() - time_.value();
            if (left > 1e-6 * step && left < step)
            {
                time_.setDeltaT(left, false);
            }
            return true;
        }
        Info << "A step of " << step << " is cut: " << failure.c_str() << endl;

        // A jump that is still under way needs no second attempt.
        next_ = resumed() && excess == 0 ? 0 : factor * step;
    }

    next_ = 0;
    wait_ = label(cost_);
    time_.setDeltaT(shortStep, false);
    return false;
}

void implicitSteps::review()
{
    wait_ = max(wait_ - 1, label(0));
    const scalar change = gMax(mag(flow_.alpha().primitiveField() - before_));
    const scalar rate = change / time_.deltaTValue() + ROOTVSMALL;
    usualRate_ += usualRate_ == 0 ? rate : (rate - usualRate_) / memory;

    // A rate that is changing cannot be extrapolated far. One that is rising is that of
    // a jump.
    const scalar drift = mag(rate - usualRate_) / (memory * time_.deltaTValue());
    const scalar foreseeable = rate > 1.1 * usualRate_
        ? 0
        : max(
            sqrt(2 * tolerance_ / (drift + ROOTVSMALL)),
            2 * tolerance_ / max(rate, usualRate_));
    const scalar possible =
        min(min(0.5 * largestChange / rate, foreseeable),
            time_.endTime().value() - time_.value());
    if (wait_ == 0 && possible > 2 * cost_ * time_.deltaTValue())
    {
        const scalar least = cost_ * limits_.longest();
        const scalar step = min(min(possible, ceiling()), 8 * least);
        if (step > 2 * least && flow_.obstacle().empty())
        {
            next_ = step;
            findRate();
        }
        else if (step > 2 * least && !toldOfObstacle_)
        {
            warn(
                "the interface moves slowly, but the steps stay short. They cannot be "
                "implicit, as "
                + flow_.obstacle() + ".");
            toldOfObstacle_ = true;
        }
        wait_ = next_ > 0 ? 0 : label(memory);
    }
    store();
}

} // namespace twoScale
} // namespace Foam
