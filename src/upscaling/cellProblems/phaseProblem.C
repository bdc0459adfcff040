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

//- The relative tolerance of each linear solve. Newton's method corrects what it
//  leaves.
const scalar linearTolerance = 1e-3;

//- Newton's method stops after a change of alpha below the first of these. The looser
//  second serves on the way to an equilibrium, where only the end state counts.
const scalar newtonTolerance = 1e-3;
const scalar pseudoTimeTolerance = 0.02;

//- The first pseudo-time step towards an equilibrium, in units of width/mobility: the
//  default limit of allenCahnFoam's maxReactionCo.
const scalar initialStep = 0.5;

//- A step stays within this share of the one at which the Jacobian could turn singular.
const scalar singularStepShare = 0.5;

//- The steps aim at this change of alpha, and vary by a factor within the range below.
//  A larger change takes fewer steps, but more Newton iterations in each.
const scalar targetChange = 0.15;
const scalar leastStepFactor = 0.5;
const scalar largestStepFactor = 1.5;

//- A step was too long if the cosine between its change and the last one's is below
//  reversalCosine, or if it took more than slowNewton iterations. The next is then cut
//  by stepCut.
const scalar reversalCosine = -0.3;
const label slowNewton = 8;
const scalar stepCut = 0.4;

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

//- The case's volume correction, except that a cell problem always keeps the volume
volumeCorrection conservingCorrection(const dictionary& properties)
{
    const volumeCorrection chosen = readVolumeCorrection(properties);
    return chosen == volumeCorrection::none ? volumeCorrection::interface : chosen;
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
      correction_(conservingCorrection(properties)),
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
    for (direction axis = 0; mode_ == modeType::coupled && axis < 3; ++axis)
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
    equation_.solver.set("relTol", linearTolerance);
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
                + asText(wanted) + ": start from a distribution with both fluids";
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
    // For accuracy, a step spans at most half of the relaxation time width/mobility.
    const scalar stepsPerRelaxationTime = 2;
    const scalar nSteps =
        std::ceil(stepsPerRelaxationTime * time_ * mobility_ / width_ - 1e-9);
    for (label i = 0; i < nSteps && step(time_ / nSteps, scalarField(), result); ++i)
    {
    }
}

void phaseProblem::equilibrate(const fluids& pair, outcome& result)
{
    fluids unit(pair);
    unit.sigma = width_;
    scalar deltaT = initialStep;
    scalarField lastChange(alpha_.size(), 0);
    for (;;)
    {
        // With sigma equal to the width, the pressure jump is the curvature times the
        // width, and the excess has no dimension.
        const capillaryForce force(alpha_, unit, correction_);
        const scalar residual = gMax(
            mag(correction_ == volumeCorrection::cluster
                    ? equation_.beyondCorrection(force.excess)
                    : force.excess));
        if (verbose && result.steps % 20 == 0)
        {
            Info << "    step " << result.steps << ", imbalance "
                 << asText(residual, 2).c_str() << endl;
        }
        if (residual < tolerance_)
        {
            return;
        }

        // The step must stay below the time in which a drop would grow or shrink by
        // itself, were it not for the volume correction. A longer one makes the
        // Jacobian singular.
        deltaT =
            min(deltaT,
                singularStepShare
                    / (sqr(force.jump) + 4 * sqr(width_ / flow_.cell().length())));
        const scalarField before(alpha_.primitiveField());
        equation_.tolerance = pseudoTimeTolerance;

        // A graded mesh pulls a free drop towards its coarser cells, for ever. The bias
        // cancels that, in the units of the excess.
        equation_.bias = force.gridPull / 1.5;
        const bool stepped = step(deltaT * width_ / mobility_, scalarField(), result);
        equation_.bias.clear();
        if (!stepped)
        {
            return;
        }
        // A step that undoes the last one was too long.
        const scalarField change(alpha_.primitiveField() - before);
        const bool oscillates = gSumProd(change, lastChange)
            < reversalCosine * sqrt(gSumSqr(change) * gSumSqr(lastChange));
        deltaT *= oscillates || equation_.iterations > slowNewton
            ? stepCut
            : min(
                max(targetChange / (gMax(mag(change)) + 1e-12), leastStepFactor),
                largestStepFactor);
        lastChange = change;
    }
}

void phaseProblem::couple(const fluids& pair, const vector& gradient, outcome& result)
{
    const fvMesh& mesh = alpha_.mesh();
    const faceGraph& faces = faceGraph::New(mesh);
    const scalar length = flow_.cell().length();

    // By default the run lasts this many passages through the cell, long enough to
    // average over. Without a faster driven flow, the speed is this share of sigma/mu
    // plus that at which the Allen-Cahn equation moves an interface as curved as the
    // cell.
    const scalar nPassages = 10;
    const scalar capillarySpeedShare = 0.02;
    const scalar mu = 0.5 * (pair.mu1 + pair.mu2);
    const effectiveTensors alone(flow_.solveOneFluid());
    const scalar drivenSpeed =
        mag(alone.permeability & gradient) / (alone.porosity * mu);
    const scalar end = time_ > 0 ? time_
                                 : nPassages * length
            / max(drivenSpeed,
                  capillarySpeedShare * pair.sigma / mu + mobility_ * width_ / length);

    // The tensors are sampled about this often in the second half of the run. Each
    // sample costs a solve of all cell problems.
    const label nSamples = 64;
    windowedMean lateMean(end / 2, end), longerMean(end / 4, end),
        sampledMean(end / 2, end);

    // Below a Courant number of 1, the advection stays centred in time.
    const scalar maxCourant = 0.8;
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
            min(min(maxCourant / (rate + 1e-100), creepingTimeStep(pair, mobility_)),
                end / (2 * nSamples));

        const scalar lateShare = lateMean.share(time, deltaT);
        const scalar longerShare = longerMean.share(time, deltaT);
        for (label k = 0; k < 2; ++k)
        {
            result.velocity[k] += lateShare * (velocity[k] - result.velocity[k]);
            longerVelocity[k] += longerShare * (velocity[k] - longerVelocity[k]);
        }
        if (time > nextSample)
        {
            const scalar share = sampledMean.share(time, 1);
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

        // The interface's speed is judged against the mean flow. If there is hardly
        // any, this share of the Allen-Cahn equation's own speed stands in.
        const scalar leastSpeedShare = 1e-2;
        const scalar unsteadiness = interfaceSpeed
            / max(mag(velocity[0] + velocity[1]),
                  leastSpeedShare * mobility_ * width_ / length);
        if (verbose && result.steps % 50 == 1)
        {
            Info << "    time " << asText(time, 3).c_str() << " of "
                 << asText(end, 3).c_str() << ", unsteadiness "
                 << asText(unsteadiness, 2).c_str() << endl;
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

    // The time averages have settled if a window half as long again agrees this
    // closely. A tighter bound needs a longer run.
    const scalar averagingTolerance = 0.02;
    if (drift
        > averagingTolerance * (mag(result.velocity[0]) + mag(result.velocity[1])))
    {
        result.failure =
            "neither the phase field nor its time averages have settled by time "
            + asText(end) + ": raise 'time'";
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
    equation_.tolerance = newtonTolerance;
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

    // This is solved even after time averaging, so that the stored fields belong to the
    // last alpha.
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
