// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivenFlow.H"
#include "flowCase.H"
#include "flowMean.H"
#include "implicitStepControl.H"
#include "input.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The mobility is this share of the interface's speed, which counts as at least
//  leastSpeed times one fluid's mean. A user's may differ from that by mobilityRange.
const scalar usualMobility = 0.3, leastSpeed = 0.3, mobilityRange = 10;

//- However slow the flow, the mobility is this share of sigma/mu. Less would stiffen
//  the interface against the flow along it, and more would let the fluids through it.
const scalar leastMobility = 0.003;

//- The cost of an implicit step in short ones. It is low where a direct solver serves,
//  as short steps need more correctors without inertia.
scalar implicitCost(const fvMesh& mesh)
{
    const label mostDirect = 20000;
    return mesh.nSolutionD() == 2 && sumOverRanks(mesh.nCells()) <= mostDirect ? 12
                                                                               : 50;
}

//- The meter is read whenever the interface has moved by this share of its width.
const scalar readingShare = 0.2;

//- The flow needs this many steps to start.
const label firstSteps = 8;

//- While an object of this class exists, the steps write no log.
class silence
{
    const int level_ = messageStream::level;

public:
    silence() { messageStream::level = 0; }
    silence(const silence&) = delete;
    void operator=(const silence&) = delete;
    ~silence() { messageStream::level = level_; }
};

//- Each cell's mean velocity, from the fluxes through its faces
vectorField meanVelocities(const poreFlow& flow)
{
    const faceGraph& faces = flow.faces;
    const scalarField flux(faces.flat(flow.phi));
    vectorField sum(faces.nNodes(), Zero);
    forAll(flux, face)
    {
        sum[faces.owner[face]] +=
            (1 - faces.weight[face]) * flux[face] * faces.delta[face];
        sum[faces.neighbour[face]] +=
            faces.weight[face] * flux[face] * faces.delta[face];
    }
    sum.resize(faces.nCells);
    return vectorField(sum / flow.mesh.cellVolumes());
}

//- A flowCase with the choice of its steps
class stepper : public flowCase
{
    shortStepControl shortSteps_;
    implicitStepControl implicitSteps_;

    //- The user's mobility; negative if there is none
    const scalar wanted_;
    const scalar speed_;

public:
    stepper(
        const periodicCell& cell, const volScalarField& alpha,
        const dictionary& properties, const fluids& pair, const vector& gradient,
        const scalar speed)
        : flowCase(
            cell, alpha, properties, pair, gradient,
            speed + pair.sigma / min(pair.mu1, pair.mu2)),
          shortSteps_(*clock, *flow),
          implicitSteps_(*clock, *flow, shortSteps_, implicitCost(cell.mesh())),
          wanted_(readPositive(properties, "mobility", dimVelocity, -1)),
          speed_(speed)
    {
        shortSteps_.checksMobility = false;
    }

    //- Returns why the step has failed; empty if it has not.
    std::string step()
    {
        const silence quiet;
        const scalar speed = max(shortSteps_.interfaceSpeed(), leastSpeed * speed_);
        const scalar least = leastMobility * flow->pair.sigma
            / (0.5 * (flow->pair.mu1 + flow->pair.mu2));
        const scalar usual = max(usualMobility * speed, least);
        flow->setMobility(
            wanted_ < 0
                ? usual
                : min(max(wanted_, usual / mobilityRange), mobilityRange * usual));
        return takeStep(*flow, pimple(), shortSteps_, implicitSteps_);
    }
};

} // namespace

drivenFlow::drivenFlow(
    const periodicCell& cell, volScalarField& alpha, const dictionary& properties,
    const fluids& pair, const vector& gradient, const scalar speed,
    const drivenLimits& limits)
{
    autoPtr<stepper> run;
    {
        const silence quiet;
        run.reset(new stepper(cell, alpha, properties, pair, gradient, speed));
    }
    const scalarField& now = run->flow->alpha;
    const Time& clock = *run->clock;
    transportMeter meter(cell, now);
    flowMean mean(cell.mesh().cellVolumes(), cell.length() / pair.width);
    mean.add(0, meter, now);

    const scalar first = gSum(cell.mesh().cellVolumes() * now) / cell.poreVolume();
    const auto isFree = [&]
    {
        // The fluid has gone this share of the cell's length, on average.
        const scalar freeShare = 0.5;
        const label k = limits.untilFree;
        return k >= 0
            && mag(meter.distance[k])
            > freeShare * cell.length() * (k == 0 ? first : 1 - first);
    };

    for (moving = true; failure.empty();)
    {
        const scalarField before(now);
        const scalar start = clock.value();
        if (!(failure = run->step()).empty())
        {
            failure = "a step has diverged, as " + failure
                + ": check interfaceWidth against the mesh";
            break;
        }
        const scalar deltaT = clock.value() - start;
        const vectorField earlier(field);
        field = meanVelocities(*run->flow);
        const scalar unrest = pair.width * gMax(mag(now - before)) / (deltaT * speed);
        if (++steps > firstSteps && unrest < limits.restTolerance
            && gMax(mag(field - earlier))
                < limits.restTolerance * max(speed, gMax(mag(field))))
        {
            transportMeter atRest(cell, now);
            atRest.add(1, now, field);
            atRest.read(now);
            velocity = atRest.distance;
            moving = false;
            error = 0;
            break;
        }
        meter.add(deltaT, scalarField((before + now) / 2), field);
        const bool isOver = steps >= limits.steps || clock.value() >= limits.time;
        if (meter.pending(now) > readingShare || isOver)
        {
            meter.read(now);
            mean.add(clock.value(), meter, now);
            velocity = mean.velocity;
            period = mean.period;
            error = mean.error;
            if (period > 0 || isFree()
                || (error < limits.meanTolerance && (mean.hasTravelled() || isOver)))
            {
                break;
            }
        }
        if (limits.verbose && steps % 200 == 0)
        {
            Info << "    step " << steps << ", time "
                 << asText(clock.value(), 3).c_str() << ": the interface has gone "
                 << asText(meter.travel * pair.width / cell.length(), 2).c_str()
                 << " lengths of the cell, and the mean's error is "
                 << asText(error, 2).c_str() << endl;
        }
        failure = !isOver ? ""
                          : "the flow has not settled, and its mean has an error of "
                + asText(error, 2) + ": raise '"
                + (steps >= limits.steps ? "maxSteps" : "time")
                + "' or 'meanTolerance'";
    }
    alpha.primitiveFieldRef() = now;
    alpha.correctBoundaryConditions();
}

} // namespace twoScale
} // namespace Foam
