// SPDX-License-Identifier: GPL-3.0-or-later

#include "implicitStepControl.H"
#include "openCase.H"
#include "diffuseInterface.H"
#include "fields.H"
#include "logOdds.H"

#include "fvOptions.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- An extrapolated change of the log-odds is clipped to this, which moves the interface
//  by three quarters of its width. The rates in the pure fluids are unreliable.
const scalar largestLogOddsGuess = 3;

//- A step is rejected above this multiple of the tolerance. One that misses by less is
//  not worth solving again.
const scalar rejectedErrorRatio = 1.5;

//- The next step aims at this share of the length that the last one's error allows, so
//  that few are rejected. It is cut by no more than deepestCut at a time.
const scalar safetyFactor = 0.8;
const scalar deepestCut = 0.2;

//- A step without a solution shrinks to at most unsolvedCut of its length, or to
//  restrainedCut if restraining it has not helped.
const scalar unsolvedCut = 0.5;
const scalar restrainedCut = 0.25;

//- A rate this far above its running mean shows the start of a jump. A lower ratio
//  would take noise for one.
const scalar jumpRateRatio = 1.1;

//- The first implicit step after short ones aims at this share of largestChange, as its
//  rate comes from one short step alone.
const scalar firstChangeShare = 0.5;

//- That first step is tried only if it promises leastGain times its cost, as it may
//  fail. It spans at most largestFirstGain times its cost, which makes failure rarer.
const scalar leastGain = 2;
const scalar largestFirstGain = 8;

//- A new run takes this many short steps first, to measure the interface's rate.
const label initialWait = 3;

//- The most that one step should change alpha by. That moves the interface by the same
//  share of its width, so it stays below half of the width.
const scalar largestChange = 0.45;

//- A restrained step may delay the start of a jump, but only if it was expected to
//  change alpha by less than this. More saves steps, and less times the jump better.
const scalar jumpOvershoot = 0.2;

//- The number of short steps in the running mean of alpha's rate. More smooth out
//  noise, and fewer notice sooner that a jump has ended.
const scalar nAveragedSteps = 15;

//- Above this Reynolds number a flow may shed vortices, which long steps would damp.
const scalar largestReynolds = 10;

//- The most that a step may grow from one to the next. More reaches long steps sooner,
//  but risks a costly failure.
const scalar largestGrowth = 6;

//- Add the corners of the Function1 that each patch has under a keyword. Boundary
//  conditions keep these private, so they are read back from what the patch writes.
template<class Value, class FieldType>
void addCorners(
    const FieldType& field, const word& keyword,
    std::vector<std::function<scalar(timeSpan)>>& corners)
{
    for (const auto& patch : field.boundaryField())
    {
        OStringStream text;
        text.precision(17);
        patch.write(text);
        const dictionary entries(IStringStream(text.str())());
        const entry* found = entries.findEntry(keyword);
        if (found == nullptr)
        {
            continue;
        }
        const token kind(
            found->isDict() ? found->dict().lookup("type").first()
                            : found->stream().first());
        if (kind.isWord()
            && Function1<Value>::dictionaryConstructorTablePtr_->found(
                kind.wordToken()))
        {
            const std::shared_ptr<const Function1<Value>> function(
                Function1<Value>::New(keyword, entries).ptr());
            corners.emplace_back([function](const timeSpan span)
                                 { return cornerOf(*function, span); });
        }
    }
}

//- Add the times at which fvOptions start and end
void addSwitches(
    const fv::optionList& sources,
    std::vector<std::function<scalar(timeSpan)>>& corners)
{
    for (const fv::option& source : sources)
    {
        const dictionary& given = source.coeffs();
        if (!given.found("timeStart"))
        {
            continue;
        }
        const auto start = given.get<scalar>("timeStart");
        for (const scalar exact : {start, start + given.get<scalar>("duration")})
        {
            // A step that ends on a switch must not feel it yet.
            const scalar time = exact - 1e-12 * mag(exact);
            corners.emplace_back(
                [time](const timeSpan span)
                {
                    const bool ahead = time > span.from + 1e-9 * (span.to - span.from);
                    return ahead ? min(span.to, time) : span.to;
                });
        }
    }
}

} // namespace

implicitStepControl::implicitStepControl(
    Time& runTime, poreFlow& flow, shortStepControl& limits, const scalar relativeCost)
    : time_(runTime),
      flow_(flow),
      step_(flow),
      limits_(limits),
      use_(readChoice(
          runTime.controlDict(), "implicitSteps", {"auto", "always", "never"}, "auto")),
      tolerance_(readPositive(runTime.controlDict(), "maxAlphaError", dimless, 0.03)),
      cost_(use_ == "always" ? 1 : relativeCost),
      plan_(IOobject(
          "implicitSteps", runTime.timeName(), "uniform", flow.mesh,
          IOobject::READ_IF_PRESENT)),
      next_(plan_.getOrDefault<scalar>("next", 0)),
      last_(plan_.getOrDefault<scalar>("last", 0)),
      usualRate_(plan_.getOrDefault<scalar>("usualRate", 0)),
      wait_(plan_.getOrDefault<label>("wait", initialWait)),
      rate_(
          fieldObject("logOddsRate", flow.mesh, IOobject::READ_IF_PRESENT), flow.mesh,
          dimensionedScalar("zero", dimless / dimTime, 0), "zeroGradient")
{
    addCorners<scalar>(flow.U, "volumetricFlowRate", corners_);
    addCorners<scalar>(flow.U, "massFlowRate", corners_);
    addCorners<scalar>(flow.p_rgh, "uniformValue", corners_);
    addCorners<scalar>(flow.p_rgh, "p0", corners_);
    addCorners<vector>(flow.U, "uniformValue", corners_);
    addSwitches(flow.sources, corners_);
}

//- The longest implicit step that the user's settings allow
scalar implicitStepControl::longestAllowed() const
{
    const dictionary& control = time_.controlDict();
    if (use_ == "never" || flow_.frozen
        || !control.getOrDefault("adjustTimeStep", false)
        || (use_ == "auto" && step_.reynoldsNumber() > largestReynolds))
    {
        return 0;
    }
    const word writing = control.getOrDefault<word>("writeControl", "timeStep");
    const bool byTime = writing == "runTime" || writing == "adjustableRunTime"
        || writing == "adjustable";
    return min(
        min(limits_.longest(true), readPositive(control, "maxDeltaT", dimTime, GREAT)),
        byTime ? control.get<scalar>("writeInterval") : GREAT);
}

//- Shorten a step so that it meets the write times, the end, and the corners of the
//  conditions
scalar implicitStepControl::fitStep(const scalar wantedStep)
{
    const scalar now = time_.value();
    timeSpan span{now, min(now + 2 * wantedStep, time_.endTime().value())};
    for (const auto& firstCorner : corners_)
    {
        span.to = firstCorner(span);
    }
    const scalar left = -maxOverRanks(-span.to) - now;
    scalar step = left / max(std::ceil(left / wantedStep - 1e-9), scalar(1));

    // OpenFOAM shortens a step by a factor of 5 at most when it aims for a write time,
    // so ask again until the step no longer shrinks.
    for (scalar given = GREAT; step < 0.999 * given; step = time_.deltaTValue())
    {
        given = step;
        time_.setDeltaT(given, false);
        growTimeStep(time_, given);
    }
    return step;
}

void implicitStepControl::findRate()
{
    scalarField& rate = rate_.primitiveFieldRef();
    forAll(rate, i)
    {
        rate[i] = (logOdds::of(flow_.alpha[i]) - logOdds::of(before_[i]))
            / time_.deltaTValue();
    }
    rate_.correctBoundaryConditions();
    last_ = time_.deltaTValue();
}

scalarField implicitStepControl::guessedChange(const scalar step) const
{
    return scalarField(min(
        max(step * rate_.primitiveField(), -largestLogOddsGuess), largestLogOddsGuess));
}

scalarField implicitStepControl::guessedAlpha(const scalar step) const
{
    scalarField alpha(guessedChange(step));
    forAll(alpha, i)
    {
        alpha[i] = logOdds::toAlpha(logOdds::of(before_[i]) + alpha[i]);
    }
    return alpha;
}

//- The attempted step's error over the tolerance. It grows as the square of the step.
scalar implicitStepControl::error(const scalar step)
{
    const scalarField& alpha = flow_.alpha;
    const scalar moved = gMax(mag(alpha - before_));

    // The error of a backward Euler step is the share step/(step + last step) of its
    // difference from a linear extrapolation. The part of that which the step itself
    // damps does no harm, and in a slow flow that is nearly all. But the first implicit
    // step counts it all, as it must not damp a wave that short steps resolve.
    const scalarField difference(alpha - guessedAlpha(step));
    const scalar missed =
        min(gMax(mag(afterShortStep() ? difference : step_.damped(difference))) * step
                / (step + last_),
            moved);
    return max(
        max(missed, step_.inertialError()) / tolerance_, sqr(moved / largestChange));
}

void implicitStepControl::store()
{
    plan_.set("next", next_);
    plan_.set("last", last_);
    plan_.set("usualRate", usualRate_);
    plan_.set("wait", wait_);
    plan_.writeOpt() = IOobject::AUTO_WRITE;
    rate_.writeOpt() = next_ > 0 ? IOobject::AUTO_WRITE : IOobject::NO_WRITE;
}

std::string implicitStepControl::attempt(
    const scalar step, const bool restrained, scalar& errorRatio)
{
    // Conditions and sources see a step of their own. They are evaluated at its middle,
    // so that a rate which changes linearly injects the exact volume.
    const scalar now = time_.value();
    time_.setTime(now + step / 2, time_.timeIndex() + 1);
    std::string failure = step_.attempt(step, guessedChange(step), restrained);
    errorRatio = failure.empty() ? error(step) + SMALL : 0;
    failure = errorRatio > rejectedErrorRatio ? "its error is too large" : failure;
    failure.empty() ? step_.keep() : step_.undo();
    time_.setTime(now, time_.timeIndex() - 1);
    return failure;
}

void implicitStepControl::report(const scalar shortSteps, const bool restrained)
{
    if (flow_.correction != volumeCorrection::cluster && flow_.mobility > 0
        && !toldOfRipening_)
    {
        Info << "Over such long steps, separate drops ripen. 'volumeCorrection "
                "cluster' in transportProperties keeps the volume of each."
             << endl;
        toldOfRipening_ = true;
    }
    Info << "deltaT = " << time_.deltaTValue() << ", implicit, for "
         << asText(shortSteps, 3).c_str() << " short steps"
         << (restrained ? ", up to a jump" : "") << nl << "Time = " << time_.timeName()
         << nl << "Newton: " << step_.iterations << " iterations, "
         << step_.factorisations << " factorisations, "
         << (step_.iterative()
                 ? (Foam::name(step_.linearIterations) + " of GMRES, ").c_str()
                 : "")
         << "saturation " << asText(poreMean(flow_.mesh, flow_.alpha), 12).c_str()
         << endl;
}

bool implicitStepControl::take()
{
    before_ = flow_.alpha.primitiveField();
    if (next_ == 0)
    {
        return false;
    }
    const scalar shortStep = limits_.longest();
    next_ = min(next_, longestAllowed());

    for (bool cut = false; next_ >= cost_ * shortStep && step_.obstacle().empty();
         cut = true)
    {
        const scalar step = fitStep(next_);

        const scalar expected = gMax(mag(guessedAlpha(step) - before_));
        scalar errorRatio = 0;
        std::string failure = attempt(step, false, errorRatio);

        // Closing in on the very moment of a jump would take dozens of steps. So a
        // restrained step, which holds the interface back, goes a little past that
        // moment, and short steps then follow the jump.
        const bool restrained = !failure.empty() && !afterShortStep()
            && expected < jumpOvershoot && step_.obstacle().empty();
        if (restrained)
        {
            failure = attempt(step, true, errorRatio);
        }
        const scalar factor = errorRatio > 0
            ? min(
                max(safetyFactor / sqrt(errorRatio), deepestCut),
                cut ? 1 : largestGrowth)
            : min(
                max(safetyFactor * jumpOvershoot / (expected + SMALL), deepestCut),
                restrained ? restrainedCut : unsolvedCut);
        if (failure.empty())
        {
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
        next_ = afterShortStep() && errorRatio == 0 ? 0 : factor * step;
    }

    next_ = 0;
    wait_ = label(cost_);
    time_.setDeltaT(shortStep, false);
    return false;
}

void implicitStepControl::review()
{
    wait_ = max(wait_ - 1, label(0));
    const scalar change = gMax(mag(flow_.alpha.primitiveField() - before_));
    const scalar rate = change / time_.deltaTValue() + ROOTVSMALL;
    usualRate_ += usualRate_ == 0 ? rate : (rate - usualRate_) / nAveragedSteps;

    // Find how far alpha can be extrapolated within the tolerance, given how fast its
    // rate changes. A rising rate shows a jump, which allows no implicit step.
    const scalar drift =
        mag(rate - usualRate_) / (nAveragedSteps * time_.deltaTValue());
    const scalar predictableStep = rate > jumpRateRatio * usualRate_
        ? 0
        : max(
            sqrt(2 * tolerance_ / (drift + ROOTVSMALL)),
            2 * tolerance_ / max(rate, usualRate_));
    const scalar possible =
        min(min(firstChangeShare * largestChange / rate, predictableStep),
            time_.endTime().value() - time_.value());
    if (wait_ == 0 && possible > leastGain * cost_ * time_.deltaTValue())
    {
        const scalar least = cost_ * limits_.longest();
        const scalar step =
            min(min(possible, longestAllowed()), largestFirstGain * least);
        if (step > leastGain * least && step_.obstacle().empty())
        {
            next_ = step;
            findRate();
        }
        else if (step > leastGain * least && !toldOfObstacle_)
        {
            warn(
                "the interface moves slowly, but the steps stay short. They cannot be "
                "implicit, as "
                + step_.obstacle() + ".");
            toldOfObstacle_ = true;
        }
        wait_ = next_ > 0 ? 0 : label(nAveragedSteps);
    }
    store();
}

std::string takeStep(
    poreFlow& flow, pimpleControl& pimple, shortStepControl& shortSteps,
    implicitStepControl& implicitSteps)
{
    if (implicitSteps.take())
    {
        return "";
    }
    shortSteps.adjust();
    auto& runTime = const_cast<Time&>(flow.mesh.time());
    ++runTime;
    Info << "Time = " << runTime.timeName() << endl;
    std::string failure = solveShortStep(flow, pimple);
    if (failure.empty())
    {
        implicitSteps.review();
    }
    return failure;
}

} // namespace twoScale
} // namespace Foam
