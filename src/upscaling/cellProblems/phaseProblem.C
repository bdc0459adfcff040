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
        {"mode", "saturation", "time", "pressureGradient", "tolerance", "meanTolerance",
         "maxSteps"});
    const wordList names(modeNames());
    return phaseProblem::modeType(names.find(readChoice(dict, "mode", names)));
}

//- The case's volume correction, except that a cell problem always keeps the volume
volumeCorrection conservingCorrection(const dictionary& properties)
{
    const volumeCorrection chosen = readVolumeCorrection(properties);
    return chosen == volumeCorrection::none ? volumeCorrection::interface : chosen;
}

} // namespace

phaseProblem::phaseProblem(
    cellProblems& flow, volScalarField& alpha, const dictionary& dict,
    const dictionary& properties)
    : flow_(flow),
      alpha_(alpha),
      dict_(dict),
      properties_(properties),
      mode_(readMode(dict)),
      correction_(conservingCorrection(properties)),
      width_(readInterfaceWidth(properties)),
      mobility_(
          mode_ == modeType::relaxation
              ? readPositive(properties, "mobility", dimVelocity)
              : 1),
      time_(
          mode_ == modeType::relaxation ? readPositive(dict, "time", dimTime)
                                        : readPositive(dict, "time", dimTime, -1)),
      tolerance_(readPositive(
          dict, "tolerance", dimless, mode_ == modeType::coupled ? 1e-3 : 1e-5)),
      meanTolerance_(readPositive(dict, "meanTolerance", dimless, 0.02)),
      maxSteps_(readCount(dict, "maxSteps", 20000)),
      equation_(alpha, width_, mobility_, correction_),
      saturation(dict.found("saturation") ? readFraction(dict, "saturation") : -1),
      pressureGradient(
          readVector(dict, "pressureGradient", dimPressure / dimLength, Zero))
{
    equation_.solver.set("relTol", linearTolerance);
}

word phaseProblem::modeName() const
{
    return modeNames()[label(mode_)];
}

bool phaseProblem::step(const scalar deltaT, outcome& result)
{
    if (++result.steps > maxSteps_)
    {
        result.failure = "the phase field has not settled in "
            + std::to_string(maxSteps_) + " steps: raise 'maxSteps'";
        return false;
    }
    equation_.beginStep(deltaT);
    if (!equation_.solve(scalarField()))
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
        if (!step(width_ / mobility_, result))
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
    for (label i = 0; i < nSteps && step(time_ / nSteps, result); ++i)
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
        const bool stepped = step(deltaT * width_ / mobility_, result);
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

drivenFlow
phaseProblem::drive(const fluids& pair, const vector& gradient, const label untilFree)
{
    const effectiveTensors alone(flow_.solveOneFluid());
    const scalar speed = mag(alone.permeability & gradient)
        / (alone.porosity * 0.5 * (pair.mu1 + pair.mu2));
    return speed == 0 ? drivenFlow()
                      : drivenFlow(
                          flow_.cell(), alpha_, properties_, pair, gradient, speed,
                          {tolerance_, meanTolerance_, time_ > 0 ? time_ : VGREAT,
                           maxSteps_, untilFree, verbose});
}

scalar phaseProblem::mobilisingShare(
    const fluids& pair, const label fluid, const vector& gradient, scalar held)
{
    // The middle of this bracket is about as accurate as the mean flows.
    const scalar bracket = 1 + 3.2 * meanTolerance_;
    scalarField atRest(alpha_.primitiveField());
    scalar free = 1;
    while (free > bracket * held)
    {
        const scalar share = sqrt(held * free);
        alpha_.primitiveFieldRef() = atRest;
        alpha_.correctBoundaryConditions();
        const drivenFlow trial(drive(pair, share * gradient, fluid));
        if (!trial.failure.empty())
        {
            return std::nan("");
        }
        const effectiveTensors found(flow_.solveOneFluid());
        const bool flows = found.porosity * mag(trial.velocity[fluid])
                * (fluid == 0 ? pair.mu1 : pair.mu2)
            > heldKr * share * mag(found.permeability & gradient);
        (flows ? free : held) = share;
        atRest = flows ? atRest : alpha_.primitiveField();
    }
    return sqrt(held * free);
}

drivenFlow
phaseProblem::couple(const fluids& pair, const vector& gradient, outcome& result)
{
    for (direction axis = 0; axis < 3; ++axis)
    {
        if (flow_.cell().mirrored()[axis] && gradient[axis] != 0)
        {
            refuse(
                dict_, "mode",
                "is coupled, but a flow through symmetry planes would break the "
                "fluids' symmetry. Use cyclic patches along the pressure gradient, "
                "or mode equilibrium.");
        }
    }

    // A few steps without flow give a prescribed shape its profile and its contact
    // angles.
    const label nSettlingSteps = 4;
    for (label i = 0; i < nSettlingSteps && step(0.5 * width_ / mobility_, result); ++i)
    {
    }
    drivenFlow driven(
        result.failure.empty() ? drive(pair, gradient, -1) : drivenFlow());
    if (driven.steps == 0)
    {
        equilibrate(pair, result);
        return driven;
    }
    result.steps += driven.steps;
    result.failure = driven.failure;
    return driven;
}

void phaseProblem::describe(
    const drivenFlow& driven, const fluids& pair, const vector& gradient,
    effectiveTensors& result)
{
    const vector along = -gradient / (mag(gradient) + VSMALL);
    const scalar drive = -(along & result.permeability & gradient);
    effectiveTensors::drivenState& state = result.driven;
    result.isDriven = true;
    state.capillaryNumber = pair.sigma > 0 ? drive / pair.sigma : std::nan("");
    for (direction axis = 0; axis < 3; ++axis)
    {
        state.axis = mag(along[axis]) > mag(along[state.axis]) ? axis : state.axis;
    }
    state.moving = driven.moving;
    state.period = driven.period;
    state.error = driven.error;
    for (label k = 0; k < 2; ++k)
    {
        state.velocity[k] = result.porosity * driven.velocity[k];
        state.apparentKr[k] = drive > 0
            ? (k == 0 ? pair.mu1 : pair.mu2) * (state.velocity[k] & along) / drive
            : 0;

        // The drift is what Darcy's law then needs to give that flow.
        result.M[k] = -(result.whole.K[k] & gradient) - driven.velocity[k];
    }
    if (driven.field.size() == alpha_.size())
    {
        flow_.keepVelocity(driven.field, alpha_, pair);
    }
}

phaseProblem::outcome phaseProblem::solve(
    const fluids& pair, const scalar wantedSaturation, const vector& gradient)
{
    outcome result;
    alpha_.correctBoundaryConditions();
    equation_.tolerance = newtonTolerance;
    const bool pure = wantedSaturation == 0 || wantedSaturation == 1;
    const vector inPlane(flow_.cell().inPlane(gradient));
    drivenFlow driven;
    if ((wantedSaturation < 0 || moveTo(wantedSaturation, result))
        && (!pure || gradient != vector::zero))
    {
        switch (mode_)
        {
            case modeType::none: break;
            case modeType::relaxation: relax(result); break;
            case modeType::equilibrium: equilibrate(pair, result); break;
            case modeType::coupled: driven = couple(pair, inPlane, result); break;
        }
    }
    result.tensors = flow_.solveTwoFluids(alpha_, pair, correction_, findThroughFlow);
    if (mode_ == modeType::coupled)
    {
        describe(driven, pair, inPlane, result.tensors);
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
