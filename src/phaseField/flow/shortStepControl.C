// SPDX-License-Identifier: GPL-3.0-or-later

#include "shortStepControl.H"
#include "openCase.H"
#include "diffuseInterface.H"
#include "input.H"
#include "parallel.H"
#include "Time.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The mobility is refused below this share of the flow's speed, and draws a warning
//  above this multiple of both that speed and sigma/mu. Each lies a factor of ten
//  outside the range that docs/displacement.md advises for a fast flow.
const scalar leastMobilityRatio = 0.01;
const scalar largestMobilityRatio = 10;

//- A flow that is too fast for the mobility may pass if it lasts for less than so many
//  widths of the interface, as when a meniscus first takes its shape.
const scalar toleratedStrain = 3;

//- A fixed step draws a warning beyond this multiple of its limit. The limits have
//  margins of their own, so a step just over one is usually sound.
const scalar toleratedExcess = 1.5;

//- A field's largest value in the interface, where alpha is from about 0.01 to 0.99
scalar largestInInterface(const scalarField& values, const scalarField& alpha)
{
    return gMax(values * pos(alpha * (1 - alpha) - 0.01));
}

//- The least distance between two cells in the interface
scalar interfaceSpacing(const volScalarField& alpha, const scalar width)
{
    const faceGraph& faces = faceGraph::New(alpha.mesh());

    // Only the middle of the profile counts, with alpha from about 0.15 to 0.85.
    const scalar coreThreshold = 0.5;
    scalar least = sqr(width);
    forAll(faces.delta, face)
    {
        if (faces.joined[face]
            && interfaceBump(alpha[faces.owner[face]]) > coreThreshold)
        {
            least = min(least, magSqr(faces.delta[face]));
        }
    }
    return sqrt(-maxOverRanks(-least));
}

//- The stability limit of explicit surface tension. It blends the limit of creeping
//  flow with that of undamped capillary waves, and tends to the larger of the two.
scalar capillaryTimeStep(const poreFlow& flow)
{
    const fluids& pair = flow.pair;
    const scalar viscous = creepingTimeStep(pair, flow.mobility);

    // This factor on the capillary waves' time scale trades steps for stability.
    const scalar waveSafetyFactor = 0.7;
    const scalar inertial = waveSafetyFactor * interfaceSpacing(flow.alpha, pair.width)
        * sqrt(0.5 * (pair.rho1 + pair.rho2) * pair.width / (pair.sigma + 1e-30));
    return 0.5 * (viscous + sqrt(sqr(viscous) + 4 * sqr(inertial)));
}

} // namespace

shortStepControl::shortStepControl(Time& runTime, const poreFlow& flow)
    : time_(runTime),
      flow_(flow)
{
    checkSpelling(
        runTime.controlDict(),
        {"maxCapillaryCo", "maxReactionCo", "maxAlphaCo", "maxDeltaT", "adjustTimeStep",
         "implicitSteps", "implicitSolver", "maxAlphaError"});
}

std::vector<shortStepControl::limit> shortStepControl::limits() const
{
    const dictionary& control = time_.controlDict();
    const auto limitOf = [&](const char* name, const word& keyword,
                             const scalar fallback, const scalar step)
    {
        return limit{
            name, readPositive(control, keyword, dimless, fallback) * step,
            control.found(keyword)};
    };
    const scalarField rate(
        flow_.faces.throughput(flow_.faces.flat(flow_.phi)) / flow_.mesh.cellVolumes());
    const limit advective =
        limitOf("advective", "maxCo", 0.5, 1 / (gMax(rate) + 1e-100));
    if (flow_.frozen)
    {
        return {advective};
    }
    const scalar maxCo = readPositive(control, "maxCo", dimless, 0.5);
    return {
        advective,
        limitOf(
            "advective", "maxAlphaCo", min(maxCo, scalar(1)),
            1 / (largestInInterface(rate, flow_.alpha) + 1e-100)),
        limitOf("capillary", "maxCapillaryCo", 1, capillaryTimeStep(flow_)),
        limitOf(
            "reaction", "maxReactionCo", 0.5,
            flow_.pair.width / (flow_.mobility + 1e-100))};
}

scalar shortStepControl::longest(const bool givenOnly) const
{
    scalar step = GREAT;
    for (const limit& one : limits())
    {
        step = one.given || !givenOnly ? min(step, one.deltaT) : step;
    }
    return step;
}

scalar shortStepControl::interfaceSpeed() const
{
    return largestInInterface(mag(flow_.U.primitiveField()), flow_.alpha);
}

void shortStepControl::checkMobility()
{
    if (!checksMobility || flow_.frozen)
    {
        return;
    }
    const scalar speed = interfaceSpeed();
    const fluids& pair = flow_.pair;
    const scalar capillarySpeed = pair.sigma / min(pair.mu1, pair.mu2);
    const std::string start = "mobility " + asText(flow_.mobility) + " m/s is far ";
    strained_ = flow_.mobility < leastMobilityRatio * speed
        ? strained_ + speed * time_.deltaTValue() / pair.width
        : 0;
    if (strained_ > toleratedStrain)
    {
        refuseIfNew(
            time_.globalPath() / "constant/transportProperties",
            start + "below the flow's speed at the interface, " + asText(speed, 2)
                + " m/s. The flow will distort the profile, and with it the surface "
                  "tension. Raise it to a tenth of that speed or more.");
        checksMobility = false;
    }
    else if (
        pair.sigma > 0
        && flow_.mobility > largestMobilityRatio * max(capillarySpeed, speed))
    {
        warn(
            start
            + "above both the flow's speed and sigma/mu. The Allen-Cahn equation, and "
              "not the flow, will shape the interface. Lower it towards the flow's "
              "speed.");
        checksMobility = false;
    }
}

void shortStepControl::adjust()
{
    std::vector<limit> all = limits();

    // A flow that crosses many more cells in a step than the advective limit allows is
    // diverging, whatever the mobility.
    const scalar divergingExcess = 100;
    if (time_.timeIndex() > time_.startTimeIndex()
        && time_.deltaTValue() < divergingExcess * all[0].deltaT)
    {
        checkMobility();
    }
    const bool adjustable = time_.controlDict().getOrDefault("adjustTimeStep", false);
    if (adjustable)
    {
        all.push_back(
            {"maxDeltaT",
             readPositive(time_.controlDict(), "maxDeltaT", dimTime, GREAT), true});
    }
    const auto shorter = [](const limit& a, const limit& b)
    { return a.deltaT < b.deltaT; };
    const limit binding = *std::min_element(all.begin(), all.end(), shorter);

    if (adjustable)
    {
        const bool growing = growTimeStep(time_, binding.deltaT);
        Info << "deltaT = " << time_.deltaTValue()
             << (growing ? ", growing towards the " : ", set by the ")
             << binding.name.c_str() << " limit" << endl;
    }
    else
    {
        // Only the surface tension is explicit. A long step costs the other terms no
        // more than its accuracy in time.
        const bool hasInterface = largestInInterface(flow_.alpha, flow_.alpha) > 0;
        for (const limit& one : all)
        {
            const std::string finding = "deltaT " + asText(time_.deltaTValue())
                + " is beyond the " + one.name + " limit of " + asText(one.deltaT, 3)
                + ". Shorten it, or set adjustTimeStep.";
            if (time_.deltaTValue() <= toleratedExcess * one.deltaT)
            {
                continue;
            }
            if (one.name == "capillary" && hasInterface && !keepsEarlierDefaults())
            {
                refuse(time_.globalPath() / "system/controlDict", finding);
            }
            if (!warnedOfStep_ && one.name == binding.name)
            {
                warn(finding);
                warnedOfStep_ = true;
            }
        }
    }
}

void shortStepControl::check(const std::string& failure, const word& lastWritten) const
{
    if (failure.empty())
    {
        return;
    }
    std::string steps;
    for (const limit& one : limits())
    {
        steps += ", " + one.name + " " + asText(one.deltaT, 3);
    }
    refuse(
        time_.controlDict(), "deltaT",
        "is " + asText(time_.deltaTValue()) + ", and the run has diverged at time "
            + time_.timeName() + ": " + failure + ".\nThe limits on the step are"
            + steps.substr(1)
            + ". Shorten the step or set adjustTimeStep, and restart from the last "
              "good time, "
            + lastWritten + ".");
}

} // namespace twoScale
} // namespace Foam
