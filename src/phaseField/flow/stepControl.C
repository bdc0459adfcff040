// SPDX-License-Identifier: GPL-3.0-or-later

#include "stepControl.H"
#include "application.H"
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

//- A cell is in the interface if alpha (1 - alpha) exceeds this, which holds for alpha
//  from about 0.01 to 0.99.
const scalar interfaceThreshold = 0.01;

//- The mobility draws a warning below this share of the flow's speed, and above this
//  multiple of both that speed and sigma/mu. Each lies a factor of ten outside the
//  range that docs/model.md advises for a fast flow.
const scalar leastMobilityRatio = 0.01;
const scalar largestMobilityRatio = 10;

//- A fixed step draws a warning beyond this multiple of its limit. The limits have
//  margins of their own, so a step just over one is usually sound.
const scalar toleratedExcess = 1.5;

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
    const fluids& pair = flow.pair();
    const scalar viscous = creepingTimeStep(pair, flow.mobility());

    // This factor on the capillary waves' time scale trades steps for stability.
    const scalar waveSafetyFactor = 0.7;
    const scalar inertial = waveSafetyFactor
        * interfaceSpacing(flow.alpha(), pair.width)
        * sqrt(0.5 * (pair.rho1 + pair.rho2) * pair.width / (pair.sigma + 1e-30));
    return 0.5 * (viscous + sqrt(sqr(viscous) + 4 * sqr(inertial)));
}

} // namespace

stepControl::stepControl(Time& runTime, const poreFlow& flow)
    : time_(runTime),
      flow_(flow)
{
    checkSpelling(
        runTime.controlDict(),
        {"maxCapillaryCo", "maxReactionCo", "maxAlphaCo", "maxDeltaT", "adjustTimeStep",
         "implicitSteps", "implicitSolver", "maxAlphaError"});
}

std::vector<stepControl::limit> stepControl::limits() const
{
    const auto setting = [&](const word& keyword, const scalar fallback)
    { return readPositive(time_.controlDict(), keyword, dimless, fallback); };
    const auto gives = [&](const word& keyword)
    { return time_.controlDict().found(keyword); };
    const fvMesh& mesh = flow_.alpha().mesh();
    const faceGraph& faces = faceGraph::New(mesh);
    const scalarField rate(
        faces.throughput(faces.flat(flow_.phi())) / mesh.cellVolumes());
    const scalarField& alpha = flow_.alpha();
    const scalar maxCo = setting("maxCo", 0.5);

    std::vector<limit> all{
        {"advective", maxCo / (gMax(rate) + 1e-100), gives("maxCo")}};
    if (!flow_.frozen())
    {
        const scalar inInterface =
            gMax(rate * pos(alpha * (1 - alpha) - interfaceThreshold));
        all.push_back(
            {"advective",
             setting("maxAlphaCo", min(maxCo, scalar(1))) / (inInterface + 1e-100),
             gives("maxAlphaCo")});
        all.push_back(
            {"capillary", setting("maxCapillaryCo", 1) * capillaryTimeStep(flow_),
             gives("maxCapillaryCo")});
        all.push_back(
            {"reaction",
             setting("maxReactionCo", 0.5) * flow_.pair().width
                 / (flow_.mobility() + 1e-100),
             gives("maxReactionCo")});
    }
    return all;
}

scalar stepControl::longest() const
{
    scalar step = GREAT;
    for (const limit& one : limits())
    {
        step = min(step, one.deltaT);
    }
    return step;
}

scalar stepControl::longestGiven() const
{
    scalar step = readPositive(time_.controlDict(), "maxDeltaT", dimTime, GREAT);
    for (const limit& one : limits())
    {
        step = one.given ? min(step, one.deltaT) : step;
    }
    return step;
}

void stepControl::checkMobility()
{
    if (warnedOfMobility_ || flow_.frozen())
    {
        return;
    }
    const scalarField& alpha = flow_.alpha();
    const scalar speed = gMax(
        mag(flow_.U().primitiveField())
        * pos(alpha * (1 - alpha) - interfaceThreshold));
    const fluids& pair = flow_.pair();
    const scalar capillarySpeed = pair.sigma / min(pair.mu1, pair.mu2);
    const std::string start = "mobility " + shown(flow_.mobility()) + " m/s is far ";
    if (flow_.mobility() < leastMobilityRatio * speed)
    {
        warn(
            start + "below the flow's speed at the interface, " + shown(speed, 2)
            + " m/s. The flow will distort the profile, and with it the surface "
              "tension. Raise it to a tenth of that speed or more.");
        warnedOfMobility_ = true;
    }
    else if (
        pair.sigma > 0
        && flow_.mobility() > largestMobilityRatio * max(capillarySpeed, speed))
    {
        warn(
            start
            + "above both the flow's speed and sigma/mu. The Allen-Cahn equation, and "
              "not the flow, will shape the interface. Lower it towards the flow's "
              "speed.");
        warnedOfMobility_ = true;
    }
}

void stepControl::adjust()
{
    if (time_.timeIndex() > time_.startTimeIndex())
    {
        checkMobility();
    }
    std::vector<limit> all = limits();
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
    else if (!warnedOfStep_ && time_.deltaTValue() > toleratedExcess * binding.deltaT)
    {
        warn(
            "deltaT " + shown(time_.deltaTValue()) + " is beyond the " + binding.name
            + " limit of " + shown(binding.deltaT, 3)
            + ". Shorten it, or set adjustTimeStep.");
        warnedOfStep_ = true;
    }
}

void stepControl::check(const word& lastWritten) const
{
    if (flow_.failure().empty())
    {
        return;
    }
    std::string steps;
    for (const limit& one : limits())
    {
        steps += ", " + one.name + " " + shown(one.deltaT, 3);
    }
    refuse(
        time_.controlDict(), "deltaT",
        "is " + shown(time_.deltaTValue()) + ", and the run has diverged at time "
            + time_.timeName() + ": " + flow_.failure()
            + ".\nThe limits on the step are" + steps.substr(1)
            + ". Shorten the step or set adjustTimeStep, and restart from the last "
              "good time, "
            + lastWritten + ".");
}

} // namespace twoScale
} // namespace Foam
