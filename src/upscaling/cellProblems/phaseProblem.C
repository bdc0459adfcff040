// SPDX-License-Identifier: GPL-3.0-or-later

#include "phaseProblem.H"
#include "diffuseInterface.H"
#include "input.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

wordList modeNames()
{
    return wordList({"none", "relaxation", "equilibrium", "coupled"});
}

phaseProblem::modeType readMode(const dictionary& dict)
{
    checkKeywords(
        dict,
        {"mode", "saturation", "time", "pressureGradient", "tolerance", "maxSteps"});
    const wordList names(modeNames());
    return phaseProblem::modeType(names.find(readChoice(dict, "mode", names)));
}

//- A mean over a span of time, under a smooth window, so that the span need
//  not hold a whole number of cycles
class windowedMean
{
    const scalar begin_, end_;
    scalar total_ = 0;

public:
    windowedMean(const scalar begin, const scalar end) : begin_(begin), end_(end) {}

    //- How far a sample moves the running mean towards itself
    scalar share(const scalar time, const scalar duration)
    {
        const scalar weight = time > begin_ && time < end_
            ? duration * sqr(sin(M_PI * (time - begin_) / (end_ - begin_)))
            : 0;
        total_ += weight;
        return weight > 0 ? weight / total_ : 0;
    }
};

} // namespace

phaseProblem::phaseProblem(
    cellProblems& flow, volScalarField& alpha, const dictionary& dict,
    const dictionary& properties)
    : flow_(flow),
      alpha_(alpha),
      mode_(readMode(dict)),
      correction_(
          readVolumeCorrection(properties) == volumeCorrection::none ? volumeCorrection::interface : readVolumeCorrection(properties)),
      width_(readInterfaceWidth(properties)),
      mobility_(
          mode_ == modeType::relaxation || mode_ == modeType::coupled
              ? readPositive(properties, "mobility", dimVelocity)
              : 1),
      time_(
          mode_ == modeType::relaxation ? readPositive(dict, "time", dimTime)
                                        : readPositive(dict, "time", dimTime, -1)),
      tolerance_(readPositive(
          dict, "tolerance", dimless, mode_ == modeType::coupled ? 1e-3 : 1e-5)),
      maxSteps_(readCount(dict, "maxSteps", 20000)),
      equation_(alpha, width_, mobility_, correction_),
      saturation(dict.found("saturation") ? readFraction(dict, "saturation") : -1),
      pressureGradient(
          readVector(dict, "pressureGradient", dimPressure / dimLength, Zero))
{
    if (mode_ == modeType::coupled
        && flow.cell().mirrored() != Vector<bool>(false, false, false))
    {
        for (direction axis = 0; axis < 3; ++axis)
        {
            if (flow.cell().mirrored()[axis]
                && (pressureGradient[axis] != 0 || !dict.found("pressureGradient")))
            {
                refuse(
                    dict, "mode",
                    "is coupled, but a flow through symmetry planes would break the "
                    "fluids' symmetry. Use cyclic patches along the pressureGradient, "
                    "or mode equilibrium.");
            }
        }
    }
    equation_.solver.set("relTol", 1e-3);
}

word phaseProblem::modeName() const
{
    return modeNames()[label(mode_)];
}

bool phaseProblem::step(const scalar deltaT, const scalarField& flux, outcome& result)
{
    if (++result.steps > maxSteps_)
    {
        result.failure = "the phase field has not settled in "
            + std::to_string(maxSteps_) + " steps: raise 'maxSteps'";
        return false;
    }
    equation_.beginStep(deltaT);
    if (!equation_.solve(flux))
    {
        result.failure = "the Allen-Cahn equation does not converge: check "
                         "interfaceWidth against the mesh";
    }
    return result.failure.empty();
}

bool phaseProblem::moveTo(const scalar wanted, outcome& result)
{
    if (wanted == 0 || wanted == 1)
    {
        alpha_.primitiveFieldRef() = wanted;
        alpha_.correctBoundaryConditions();
        return true;
    }
    while (!equation_.approach(wanted))
    {
        if (interfacialArea(alpha_, 1) < 1e-9)
        {
            result.failure = "there is no interface to move to saturation "
                + shown(wanted) + ": start from a distribution with both fluids";
            return false;
        }
        // The interface keeps its profile and its contact angle on the way.
        if (!step(width_ / mobility_, scalarField(), result))
        {
            return false;
        }
    }
    return true;
}

void phaseProblem::relax(outcome& result)
{
    const scalar nSteps = std::ceil(2 * time_ * mobility_ / width_ - 1e-9);
    for (label i = 0; i < nSteps && step(time_ / nSteps, scalarField(), result); ++i)
    {
    }
}

void phaseProblem::equilibrate(const fluids& pair, outcome& result)
{
    fluids unit(pair);
    unit.sigma = width_;
    scalar deltaT = 0.5;
    scalarField lastChange(alpha_.size(), 0);
    for (;;)
    {
        // In these units the jump is the curvature times the width.
        const capillaryForce force(alpha_, unit, correction_);
        const scalar residual = gMax(
            mag(correction_ == volumeCorrection::cluster
                    ? equation_.beyondCorrection(force.excess)
                    : force.excess));
        if (verbose && result.steps % 20 == 0)
        {
            Info << "    step " << result.steps << ", imbalance "
                 << shown(residual, 2).c_str() << endl;
        }
        if (residual < tolerance_)
        {
            return;
        }

        // Beyond this a drop's own growth, which only the volume correction
        // holds back, would make the Jacobian singular.
        deltaT = min(
            deltaT, 0.5 / (sqr(force.jump) + 4 * sqr(width_ / flow_.cell().length())));
        const scalarField before(alpha_.primitiveField());
        equation_.tolerance = 0.02;
        if (!step(deltaT * width_ / mobility_, scalarField(), result))
        {
            return;
        }
        // A step that undoes the last one was too long.
        const scalarField change(alpha_.primitiveField() - before);
        const bool swings = gSumProd(change, lastChange)
            < -0.3 * sqrt(gSumSqr(change) * gSumSqr(lastChange));
        deltaT *= swings || equation_.iterations > 8
            ? 0.4
            : min(max(0.15 / (gMax(mag(change)) + 1e-12), 0.5), 1.5);
        lastChange = change;
    }
}

void phaseProblem::couple(const fluids& pair, const vector& gradient, outcome& result)
{
    const fvMesh& mesh = alpha_.mesh();
    const faceGraph& faces = faceGraph::New(mesh);
    const scalar length = flow_.cell().length();

    // By default, ten passages through the cell, or as many capillary times
    const scalar mu = 0.5 * (pair.mu1 + pair.mu2);
    const effectiveTensors alone(flow_.solveOneFluid());
    const scalar drivenSpeed =
        mag(alone.permeability & gradient) / (alone.porosity * mu);
    const scalar end = time_ > 0 ? time_
                                 : 10 * length
            / max(drivenSpeed, 0.02 * pair.sigma / mu + mobility_ * width_ / length);

    const label nSamples = 64;
    windowedMean late(end / 2, end), longer(end / 4, end), sampled(end / 2, end);
    FixedList<vector, 2> longerVelocity(vector::zero);
    scalar nextSample = end / 2;
    for (scalar time = 0; time < end;)
    {
        const stokesProblem& local =
            flow_.solveVelocity(alpha_, pair, correction_, gradient);
        if (!flow_.converged())
        {
            result.failure =
                "the flow has not converged: raise 'maxIter' in system/fvSolution";
            return;
        }
        const scalarField before(alpha_.primitiveField());
        const FixedList<vector, 2> velocity(
            {weightedMean(mesh, before, local.velocity),
             weightedMean(mesh, 1 - before, local.velocity)});
        const scalarField flux(faces.flat(flow_.cell().graph().onFaces(local.flux)));
        const scalar rate = gMax(faces.throughput(flux) / mesh.cellVolumes());
        const scalar deltaT =
            min(min(0.8 / (rate + 1e-100), creepingTimeStep(pair, mobility_)),
                end / (2 * nSamples));

        const scalar lateShare = late.share(time, deltaT);
        const scalar longerShare = longer.share(time, deltaT);
        for (label k = 0; k < 2; ++k)
        {
            result.velocity[k] += lateShare * (velocity[k] - result.velocity[k]);
            longerVelocity[k] += longerShare * (velocity[k] - longerVelocity[k]);
        }
        if (time > nextSample)
        {
            const scalar share = sampled.share(time, 1);
            const effectiveTensors now(tensors(pair));
            share == 1 ? void(result.tensors = now) : result.tensors.blend(now, share);
            nextSample += end / (2 * nSamples);
        }

        if (!step(deltaT, flux, result))
        {
            return;
        }
        time += deltaT;
        const scalar interfaceSpeed =
            width_ * gMax(mag(alpha_.primitiveField() - before)) / deltaT;
        const scalar unsteadiness = interfaceSpeed
            / max(mag(velocity[0] + velocity[1]), 1e-2 * mobility_ * width_ / length);
        if (verbose && result.steps % 50 == 1)
        {
            Info << "    time " << shown(time, 3).c_str() << " of "
                 << shown(end, 3).c_str() << ", unsteadiness "
                 << shown(unsteadiness, 2).c_str() << endl;
        }
        if (unsteadiness < tolerance_)
        {
            result.velocity = velocity;
            return;
        }
    }

    result.steady = false;
    const scalar drift = mag(result.velocity[0] - longerVelocity[0])
        + mag(result.velocity[1] - longerVelocity[1]);
    if (drift > 0.02 * (mag(result.velocity[0]) + mag(result.velocity[1])))
    {
        result.failure =
            "neither the phase field nor its time averages have settled by time "
            + shown(end) + ": raise 'time'";
    }
}

effectiveTensors phaseProblem::tensors(const fluids& pair)
{
    return flow_.solveTwoFluids(alpha_, pair, correction_, findThroughFlow);
}

phaseProblem::outcome phaseProblem::solve(
    const fluids& pair, const scalar wantedSaturation, const vector& gradient)
{
    outcome result;
    alpha_.correctBoundaryConditions();
    equation_.tolerance = 1e-3;
    const bool pure = wantedSaturation == 0 || wantedSaturation == 1;
    if ((wantedSaturation < 0 || moveTo(wantedSaturation, result))
        && (!pure || gradient != vector::zero))
    {
        switch (mode_)
        {
            case modeType::none: break;
            case modeType::relaxation: relax(result); break;
            case modeType::equilibrium: equilibrate(pair, result); break;
            case modeType::coupled: couple(pair, gradient, result); break;
        }
    }

    // Also after time averaging, so that the fields belong to the last alpha
    const effectiveTensors last(tensors(pair));
    if (result.steady)
    {
        result.tensors = last;
    }
    if (result.failure.empty() && !result.tensors.converged)
    {
        result.failure =
            "the flow has not converged: raise 'maxIter' in system/fvSolution";
    }
    result.tensors.converged = result.failure.empty();
    return result;
}

} // namespace twoScale
} // namespace Foam
