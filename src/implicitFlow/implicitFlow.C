// SPDX-License-Identifier: GPL-3.0-or-later

#include "implicitFlow.H"
#include "fixedPoint.H"
#include "diffuseInterface.H"
#include "logOdds.H"
#include "parallel.H"
#include "untrapped.H"

#include "cyclicAMIFvPatch.H"
#include "fvMatrices.H"
#include "fvOptions.H"
#include "globalIndex.H"
#include "transformFvPatchFields.H"
#include "heap.H"
#include "memoryLimit.H"
#include "memoryNeeds.H"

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

constexpr scalar implicitFlow::translationRegularisation;

implicitFlow::implicitFlow(const fvMesh& mesh, const pimpleControl& pimple)
    : poreFlow(mesh, pimple)
{
    for (direction axis = 0; axis < 3; ++axis)
    {
        if (mesh.solutionD()[axis] > 0)
        {
            axes_.append(axis);
        }
    }
    iQ_ = axes_.size();
    iE_ = iQ_ + 1;
    iAlpha_ = iQ_ + 2;
    nPerCell_ = iQ_ + 3;

    numberCells();

    // The heap is prepared for this share of the memory that implicit steps need.
    const scalar heapShare = 0.5;
    prepareHeap(std::size_t(heapShare * bytesPerCell() * mesh.nCells()));
}

double implicitFlow::bytesPerCell() const
{
    return iterative_ ? bytesOfIterativeFlow : bytesOfImplicitFlow;
}

void implicitFlow::numberCells()
{
    nAllCells_ = sumOverRanks(faces_.nCells);
    globalCell_ = faces_.labelsAtNodes(
        identity(faces_.nCells, globalIndex(faces_.nCells).toGlobal(0)));
    chooseSolver();
    obstacle_.clear();
    findObstacle();
}

void implicitFlow::adoptMesh()
{
    split_.reset();
    updateMesh();
    numberCells();
}

//- Record the first reason, if there is one, why this case cannot take implicit steps
void implicitFlow::findObstacle()
{
    bool unmatched = false;
    for (const fvPatch& patch : mesh_.boundary())
    {
        const auto* coupled = dynamic_cast<const coupledFvPatch*>(&patch);
        unmatched = unmatched
            || (coupled != nullptr
                && (isA<cyclicAMIFvPatch>(patch) || !coupled->parallel()));
    }
    bool undetermined = false;
    for (const fvPatchVectorField& patch : U_->boundaryField())
    {
        undetermined = undetermined
            || (!patch.empty() && !patch.coupled() && patch.assignable()
                && !isA<transformFvPatchVectorField>(patch)
                && !p_rgh_->boundaryField()[patch.patch().index()].fixesValue());
    }
    if (onAnyRank(undetermined))
    {
        obstacle_ = "an open patch fixes neither U nor p_rgh";
    }
    else if (onAnyRank(unmatched))
    {
        obstacle_ = "the mesh has cyclicAMI or rotational patches";
    }
    else if (phaseField_.expansion != 0)
    {
        obstacle_ = "'continuity' is quasiCompressible";
    }
    else if (onAnyRank(bytesPerCell() * mesh_.nCells() > availableMemory()))
    {
        obstacle_ = "their matrix would not fit into the memory";
    }
    else if (!sparseFactors::available())
    {
        obstacle_ = "PETSc has been built without MUMPS";
    }
}

//- Newton's method with reused factors. Returns why it has failed; empty if it has not.
std::string implicitFlow::iterate(scalarField& state)
{
    const scalarField& alpha = *alpha_;
    scalarField residuals(residual(state, iterations == 0)), slopes(faces_.nCells);
    const auto hopeful = [&]
    { return iterations < maxIterations && std::isfinite(gSumMag(residuals)); };

    for (label attempt = 0; attempt < maxFactorisations && hopeful(); ++attempt)
    {
        // Find the scale for corrections of U. Below this share of sigma/mu, a flow
        // cannot be told from the rounding errors of the pressure.
        const scalar roundOffCapillaryNumber = 1e-9;
        const scalar speed =
            max(max(gMax(mag(iterations == 0 ? old_.U : U_->primitiveField())),
                    negligibleTravel * pair_.width / deltaT_),
                roundOffCapillaryNumber * pair_.sigma / min(pair_.mu1, pair_.mu2));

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
        forAll(axes_, k)
        {
            setComponent(
                weights, k,
                scalarField(faces_.nCells, alphaTolerance / velocityTolerance / speed));
        }
        setComponent(weights, iAlpha_, slopes);

        label uses = 0;
        bool converged = false;
        const auto newton = [&](scalarField& correction)
        {
            if (uses > 0)
            {
                residuals = residual(state, false);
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
                residuals[nPerCell_ * i + iAlpha_] *=
                    slopes[i] / logOdds::slope(alpha[i]);
            }
            const bool solved = solve((-residuals)(), correction);
            const scalar alphaCorrection = gMax(mag(component(correction, iAlpha_)));
            converged = solved && alphaCorrection < alphaTolerance;
            forAll(axes_, k)
            {
                converged = converged
                    && gMax(mag(component(correction, k))) < velocityTolerance * speed;
            }
            correction /= max(alphaCorrection / largestCorrection, scalar(1));
            forAll(slopes, i)
            {
                scalar& change = correction[nPerCell_ * i + iAlpha_];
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
std::string implicitFlow::iterateWithSources(scalarField& state)
{
    const auto force = [&]
    { return vectorField((sources_(*rho_, *U_) & *U_)().primitiveField()); };
    const label maxPasses = 10;
    vectorField last;
    scalar lastResponse = response_;
    for (label pass = 0; pass < maxPasses; ++pass)
    {
        iterations = min(iterations, label(1));
        std::string failure = iterate(state);
        if (!failure.empty() || !hasSources())
        {
            return failure;
        }
        const vectorField solved(U_->primitiveField()), before(force());
        projection_.update(friction(), now_.rowSum, solverFor("p_rgh"));
        correctBySources(response_ * projection_.mobility());
        const vectorField change(U_->primitiveField() - solved);
        U_->primitiveFieldRef() = solved;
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

std::string implicitFlow::attempt(
    const scalar deltaT, const scalarField& change, const bool restrained)
{
    const untrapped quiet;
    deltaT_ = deltaT;
    restraint_ = restrained ? restraint : 0;
    iterations = factorisations = linearIterations = 0;
    old_.alpha = faces_.nodes(*alpha_);
    old_.pressure = p_rgh_->primitiveField();
    old_.flux = faces_.flat(phi_);
    old_.U = U_->primitiveField();
    const bool hasInterface =
        gMin(alpha_->primitiveField()) < 0.5 && gMax(alpha_->primitiveField()) > 0.5;
    const vector free(detachedAxes(*alpha_));
    detached_.clear();
    for (const label axis : axes_)
    {
        if (hasInterface && free[axis] > 0)
        {
            detached_.append(axis);
        }
    }
    phaseField_.beginStep(deltaT);
    numberMultipliers();

    // The conditions keep their coefficients until they have been evaluated once.
    U_->correctBoundaryConditions();
    scalarField state(firstGuess(change));
    std::string failure = iterateWithSources(state);

    // A solution this far outside [0, 1] is no error of discretisation, and is
    // rejected.
    const scalar allowedOvershoot = 0.05;
    if (failure.empty()
        && !(
            gMin(now_.alpha) > -allowedOvershoot
            && gMax(now_.alpha) < 1 + allowedOvershoot))
    {
        return "alpha leaves [0, 1]";
    }
    return failure;
}

scalarField implicitFlow::damped(const scalarField& disturbance) const
{
    scalarField source(nOwnUnknowns(), 0);
    setComponent(source, iE_, (mesh_.cellVolumes() * disturbance / deltaT_)());
    scalarField response;
    return solve(source, response) ? component(response, iAlpha_) : disturbance;
}

//- The integral of mu |grad(U)|^2 [W]
scalar implicitFlow::dissipation() const
{
    const vectorField U(faces_.nodes(*U_));
    const scalarField friction(faces_.flat(faceMu_) * faces_.conductance);
    scalar power = 0;
    forAll(friction, face)
    {
        const bool shared = face >= faces_.nInner && faces_.joined[face];
        power += (shared ? 0.5 : 1) * friction[face]
            * magSqr(U[faces_.neighbour[face]] - U[faces_.owner[face]]);
    }
    return sumOverRanks(power);
}

scalar implicitFlow::reynoldsNumber() const
{
    const scalarField& volume = mesh_.cellVolumes();
    const scalarField squares(volume * magSqr(U_->primitiveField()));
    const scalar friction = gSum(squares * SubList<scalar>(mu_, faces_.nCells));

    // The length is that over which U changes.
    const scalar length =
        min(sqrt(friction / (dissipation() + ROOTVSMALL)), mesh_.bounds().mag());
    return sqrt(gSum(squares) / gSum(volume)) * length
        * gSum(squares * rho_->primitiveField()) / (friction + ROOTVSMALL);
}

scalar implicitFlow::inertialError() const
{
    // The error is the kinetic energy of U's change, relative to the flow's own kinetic
    // energy and its dissipation over the step.
    const scalarField mass(rho_->primitiveField() * mesh_.cellVolumes() / deltaT_);
    const scalar whole = dissipation()
        + gSum(mass
               * (magSqr(U_->primitiveField())
                  + sqr(negligibleTravel * pair_.width / deltaT_)));
    return 0.5 * gSum(mass * magSqr(U_->primitiveField() - old_.U)) / whole;
}

void implicitFlow::keep()
{
    if (correction_ != volumeCorrection::none)
    {
        // The iteration's residual would add up over thousands of steps.
        const scalar largestShift = 1e-3;
        phaseField_.restoreVolume(largestShift);
    }

    // updateProperties() readies the forces for a short step. It also moves the
    // pressure's jumps, which the implicit step has already done, so the pressure is
    // put back.
    scalarField pressure(p_rgh_->primitiveField());
    updateProperties();
    projection_.reference().set(pressure);
    p_rgh_->primitiveFieldRef() = pressure;
    U_->correctBoundaryConditions();
    endStep();
}

void implicitFlow::undo()
{
    alpha_->primitiveFieldRef() = SubList<scalar>(old_.alpha, faces_.nCells);
    U_->primitiveFieldRef() = old_.U;
    p_rgh_->primitiveFieldRef() = old_.pressure;
    faces_.assign(phi_, old_.flux);
    alpha_->correctBoundaryConditions();
    U_->correctBoundaryConditions();
    updateMixture();
    updatePressureBoundaries();
}

} // namespace twoScale
} // namespace Foam
