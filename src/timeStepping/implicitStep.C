// SPDX-License-Identifier: GPL-3.0-or-later

#include "implicitStep.H"
#include "diffuseInterface.H"
#include "fixedPoint.H"
#include "heap.H"
#include "input.H"
#include "logOdds.H"
#include "memoryLimit.H"
#include "memoryNeeds.H"
#include "untrapped.H"

#include "cyclicAMIFvPatch.H"
#include "fvMatrices.H"
#include "fvOptions.H"
#include "transformFvPatchFields.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A speed that moves the fluid by less than this share of the interface's width in one
//  step is too small to measure errors of U against.
const scalar negligibleTravel = 0.1;

//- The iteration has converged once its correction of alpha, and that of U relative to
//  the largest speed, are below these. The first is far below a step's default error.
const scalar alphaTolerance = 1e-4, velocityTolerance = 1e-3;

//- An attempt fails beyond either of these, as retrying a shorter step is then cheaper.
const label maxIterations = 40, maxFactorisations = 4;

//- A correction is scaled down until it changes alpha by no more than this. That moves
//  the interface by the same share of its width, within which the linearisation holds.
const scalar largestCorrection = 0.4;

//- The matrix is factorised again once alpha has changed by this much, or after this
//  many solves. Both trade the cost of a factorisation against slower convergence.
const scalar staleChange = 0.2;
const label staleUses = 12;

//- The stiffness of a restrained step's penalty. A meniscus of radius r has a stiffness
//  of about (xi/r)^2, so this holds any with r > 1.5 xi.
const scalar restraint = 0.5;

//- Limit a correction of psi, the log-odds of alpha. In the pure fluids a small change
//  of alpha is a huge one of psi, far beyond where the linearisation holds.
scalar softened(const scalar change)
{
    // Up to this size a correction is taken as it is, and beyond it grows only
    // logarithmically. It moves the interface by half its width.
    const scalar linearRange = 2;
    return mag(change) < linearRange
        ? change
        : sign(change) * (linearRange + log(mag(change) / linearRange));
}

} // namespace

implicitStep::implicitStep(poreFlow& flow) : flow_(flow)
{
    updateMesh();

    // The heap is prepared for this share of the memory that implicit steps need.
    const scalar heapShare = 0.5;
    prepareHeap(std::size_t(heapShare * bytes()));
}

//- The memory that a step needs on this rank
double implicitStep::bytes() const
{
    return double(flow_.mesh.nCells())
        * (iterative_ ? bytesOfIterativeFlow : bytesOfImplicitFlow);
}

void implicitStep::updateMesh()
{
    split_.reset();
    equations_.reset();

    // Beyond so many cells the iterative solver is the faster.
    const label mostDirect = flow_.mesh.nSolutionD() == 3 ? 1000 : 20000;
    const word choice = readChoice(
        flow_.mesh.time().controlDict(), "implicitSolver",
        {"auto", "direct", "iterative"}, "auto");
    iterative_ = choice == "iterative"
        || (choice == "auto"
            && (sumOverRanks(flow_.mesh.nCells()) > mostDirect
                || onAnyRank(
                    bytesOfImplicitFlow * flow_.mesh.nCells() > availableMemory())));
    obstacle_.clear();
    findObstacle();
}

//- Record the first reason, if there is one, why this case cannot take implicit steps
void implicitStep::findObstacle()
{
    bool unmatched = false;
    for (const fvPatch& patch : flow_.mesh.boundary())
    {
        const auto* coupled = dynamic_cast<const coupledFvPatch*>(&patch);
        unmatched = unmatched
            || (coupled != nullptr
                && (isA<cyclicAMIFvPatch>(patch) || !coupled->parallel()));
    }
    bool undetermined = false;
    for (const fvPatchVectorField& patch : flow_.U.boundaryField())
    {
        undetermined = undetermined
            || (!patch.empty() && !patch.coupled() && patch.assignable()
                && !isA<transformFvPatchVectorField>(patch)
                && !flow_.p_rgh.boundaryField()[patch.patch().index()].fixesValue());
    }
    if (onAnyRank(undetermined))
    {
        obstacle_ = "an open patch fixes neither U nor p_rgh";
    }
    else if (onAnyRank(unmatched))
    {
        obstacle_ = "the mesh has cyclicAMI or rotational patches";
    }
    else if (flow_.phaseField.expansion != 0)
    {
        obstacle_ = "'continuity' is quasiCompressible";
    }
    else if (onAnyRank(bytes() > availableMemory()))
    {
        obstacle_ = "their matrix would not fit into the memory";
    }
    else if (!sparseFactors::available())
    {
        obstacle_ = "PETSc has been built without MUMPS";
    }
}

//- Prepare to solve with the present Jacobian. The speed is the error of U that counts
//  as much as an error of 1 in alpha.
sparseFactors::outcome implicitStep::factorise(const scalar speed)
{
    ++factorisations;
    if (iterative_)
    {
        return split_->prepare(speed);
    }
    stepEquations& step = *equations_;
    factors_.reset(step.nOwnUnknowns());
    step.addJacobian(factors_);
    const scalar leastViscosity = min(flow_.pair.mu1, flow_.pair.mu2);
    const scalar pressure =
        flow_.pair.sigma / flow_.pair.width + leastViscosity / step.deltaT;

    // Nested dissection takes longer to order the matrix, which its smaller factors
    // repay in 3-D and above this many cells.
    const label largeMesh = 40000;

    // The function gives each unknown's typical size, by which the matrix is scaled.
    return factors_.factorise(
        [&](const label column)
        {
            const label which = column < step.nPerCell() * step.nAllCells
                ? column % step.nPerCell()
                : step.iE();
            return which < step.iQ()
                ? pressure * flow_.pair.width / (4 * leastViscosity)
                : which == step.iQ() ? pressure
                                     : 1;
        },
        step.nAxes == 3 || step.nAllCells > largeMesh);
}

//- Returns whether the solver has converged
bool implicitStep::solve(const scalarField& source, scalarField& solution)
{
    if (!iterative_)
    {
        solution = factors_.solve(source);
        return true;
    }
    const krylovOutcome outcome = split_->solve(source, solution);
    linearIterations += outcome.iterations;
    return outcome.converged;
}

//- Newton's method with reused factors. Returns why it has failed; empty if it has not.
std::string implicitStep::iterate(scalarField& state)
{
    stepEquations& step = *equations_;
    const scalarField& alpha = flow_.alpha;

    // The first guess may be out of balance by far more than a slow flow's force, so
    // the old flux advects the momentum in the first iteration.
    scalarField residuals(step.residual(state, iterations == 0)), slopes(step.nCells);
    const auto hopeful = [&]
    { return iterations < maxIterations && std::isfinite(gSumMag(residuals)); };

    for (label attempt = 0; attempt < maxFactorisations && hopeful(); ++attempt)
    {
        // Find the scale for corrections of U. Below this share of sigma/mu, a flow
        // cannot be told from the rounding errors of the pressure.
        const scalar roundOffCapillaryNumber = 1e-9;
        const scalar speed =
            max(max(gMax(mag(iterations == 0 ? step.old.U : flow_.U.primitiveField())),
                    negligibleTravel * flow_.pair.width / step.deltaT),
                roundOffCapillaryNumber * flow_.pair.sigma
                    / min(flow_.pair.mu1, flow_.pair.mu2));

        const sparseFactors::outcome found =
            factorise(speed * velocityTolerance / alphaTolerance);
        if (found == sparseFactors::outcome::tooLarge)
        {
            return obstacle_ =
                       "the factors of their matrix would not fit into the memory";
        }

        // A step longer than an instability takes to grow would hold the interface on
        // its unstable equilibrium. The determinant has then changed its sign.
        if (found != sparseFactors::outcome::positiveDeterminant)
        {
            return "the interface is about to jump";
        }
        const scalarField factorisedAlpha(alpha);
        std::transform(alpha.begin(), alpha.end(), slopes.begin(), logOdds::slope);

        // In Anderson's acceleration U counts beside alpha as their tolerances do.
        scalarField weights(state.size(), 0);
        forAll(step.axes, k)
        {
            step.setComponent(
                weights, k,
                scalarField(step.nCells, alphaTolerance / velocityTolerance / speed));
        }
        step.setComponent(weights, step.iAlpha(), slopes);

        label uses = 0;
        bool converged = false;
        const auto newton = [&](scalarField& correction)
        {
            if (uses > 0)
            {
                residuals = step.residual(state, false);
            }
            if (converged || uses++ == staleUses || !hopeful()
                || gMax(mag(alpha - factorisedAlpha)) > staleChange)
            {
                return false;
            }
            ++iterations;

            // The matrix has alpha's equation scaled by d(alpha)/d(psi) as it was when
            // factorised, so the residual gets the same scale.
            forAll(slopes, i)
            {
                residuals[step.nPerCell() * i + step.iAlpha()] *=
                    slopes[i] / logOdds::slope(alpha[i]);
            }
            const bool solved = solve((-residuals)(), correction);
            const scalar alphaCorrection =
                gMax(mag(step.component(correction, step.iAlpha())));
            converged = solved && alphaCorrection < alphaTolerance;
            forAll(step.axes, k)
            {
                converged = converged
                    && gMax(mag(step.component(correction, k)))
                        < velocityTolerance * speed;
            }
            correction /= max(alphaCorrection / largestCorrection, scalar(1));
            forAll(slopes, i)
            {
                scalar& change = correction[step.nPerCell() * i + step.iAlpha()];
                change = softened(change / slopes[i]);
            }
            return true;
        };
        if (iterateWithAnderson(state, weights, newton) && converged)
        {
            return "";
        }
    }
    return "Newton's method does not converge";
}

// Some fvOptions correct U after its solve. meanVelocityForce then changes its force,
// so the step is solved again until no correction is left.
std::string implicitStep::iterateWithSources(scalarField& state)
{
    const auto force = [&]
    {
        return vectorField(
            (flow_.sources(flow_.rho, flow_.U) & flow_.U)().primitiveField());
    };
    const label maxPasses = 10;
    vectorField last;
    scalar lastResponse = response_;
    for (label pass = 0; pass < maxPasses; ++pass)
    {
        iterations = min(iterations, label(1));
        std::string failure = iterate(state);
        if (!failure.empty() || !flow_.hasSources())
        {
            return failure;
        }
        const vectorField solved(flow_.U.primitiveField()), before(force());
        flow_.projector.update(
            flow_.friction(), equations_->now.rowSum, flow_.solverFor("p_rgh"));
        flow_.correctBySources(response_ * flow_.projector.mobility());
        const vectorField change(flow_.U.primitiveField() - solved);
        flow_.U.primitiveFieldRef() = solved;
        if (gMax(mag(change)) <= velocityTolerance * gMax(mag(solved)))
        {
            return "";
        }
        if (gMax(mag(force() - before)) == 0)
        {
            return obstacle_ = "fvOptions limit U, which only short steps can follow";
        }

        // Walls and menisci hold the flow back. The secant shows by how much.
        const scalar left = pass == 0 ? 0 : gSum(change & last) / gSum(magSqr(last));
        const scalar learnt = lastResponse * max(1 - left, 0.02);
        lastResponse = response_;
        response_ = min(learnt, scalar(1));
        last = change;
    }
    return "the force of fvOptions does not settle";
}

std::string implicitStep::attempt(
    const scalar deltaT, const scalarField& change, const bool restrained)
{
    const untrapped quiet;
    iterations = factorisations = linearIterations = 0;
    split_.reset();
    equations_.reset(new stepEquations(flow_, deltaT, restrained ? restraint : 0));
    split_.reset(iterative_ ? new splitSolver(*equations_) : nullptr);
    scalarField state(equations_->firstGuess(change));
    std::string failure = iterateWithSources(state);

    // A solution this far outside [0, 1] is no error of discretisation, and is
    // rejected.
    const scalar allowedOvershoot = 0.05;
    const scalarField& alpha = equations_->now.alpha;
    if (failure.empty()
        && !(gMin(alpha) > -allowedOvershoot && gMax(alpha) < 1 + allowedOvershoot))
    {
        return "alpha leaves [0, 1]";
    }
    return failure;
}

scalarField implicitStep::damped(const scalarField& disturbance)
{
    const stepEquations& step = *equations_;
    scalarField source(step.nOwnUnknowns(), 0);
    step.setComponent(
        source, step.iE(), flow_.mesh.cellVolumes() * disturbance / step.deltaT);
    scalarField response;
    return solve(source, response) ? step.component(response, step.iAlpha())
                                   : disturbance;
}

//- The integral of mu |grad(U)|^2 [W]
scalar implicitStep::dissipation() const
{
    const faceGraph& faces = flow_.faces;
    const vectorField U(faces.nodes(flow_.U));
    const scalarField friction(faces.flat(flow_.faceMu) * faces.conductance);
    scalar power = 0;
    forAll(friction, face)
    {
        const bool shared = face >= faces.nInner && faces.joined[face];
        power += (shared ? 0.5 : 1) * friction[face]
            * magSqr(U[faces.neighbour[face]] - U[faces.owner[face]]);
    }
    return sumOverRanks(power);
}

scalar implicitStep::reynoldsNumber() const
{
    const scalarField& volume = flow_.mesh.cellVolumes();
    const scalarField squares(volume * magSqr(flow_.U.primitiveField()));
    const scalar friction = gSum(squares * SubList<scalar>(flow_.mu, volume.size()));

    // The length is that over which U changes.
    const scalar length =
        min(sqrt(friction / (dissipation() + ROOTVSMALL)), flow_.mesh.bounds().mag());
    return sqrt(gSum(squares) / gSum(volume)) * length
        * gSum(squares * flow_.rho.primitiveField()) / (friction + ROOTVSMALL);
}

scalar implicitStep::inertialError() const
{
    const stepEquations& step = *equations_;

    // The error is the kinetic energy of U's change, relative to the flow's own kinetic
    // energy and its dissipation over the step.
    const scalarField mass(
        flow_.rho.primitiveField() * flow_.mesh.cellVolumes() / step.deltaT);
    const scalar whole = dissipation()
        + gSum(mass
               * (magSqr(flow_.U.primitiveField())
                  + sqr(negligibleTravel * flow_.pair.width / step.deltaT)));
    return 0.5 * gSum(mass * magSqr(flow_.U.primitiveField() - step.old.U)) / whole;
}

void implicitStep::keep()
{
    if (flow_.correction != volumeCorrection::none)
    {
        // The iteration's residual would add up over thousands of steps.
        const scalar largestShift = 1e-3;
        flow_.phaseField.restoreVolume(largestShift);
    }

    // updateProperties() readies the forces for a short step. It also moves the
    // pressure's jumps, which the implicit step has already done, so the pressure is
    // put back.
    scalarField pressure(flow_.p_rgh.primitiveField());
    flow_.updateProperties();
    flow_.setPressureLevel(pressure);
    flow_.p_rgh.primitiveFieldRef() = pressure;
    flow_.U.correctBoundaryConditions();
    flow_.updatePressureBoundaries();
    flow_.updatePressure();
}

} // namespace twoScale
} // namespace Foam
