// SPDX-License-Identifier: GPL-3.0-or-later

#include "darcyNewton.H"
#include "flexibleGmres.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The solve for the initial pressure has no step that could be cut, so it may take
//  this many times mostIterations.
const int initialIterationFactor = 4;

//- A cell's residual within this many rounding errors counts as zero.
const scalar roundingMargin = 10;

//- However short the step, a cell's total flow must balance to this many times the
//  tolerance, relative to the largest flow. Otherwise short steps would accept any
//  pressure.
const scalar flowToleranceFactor = 10;

//- Flows through coupled patches cancel in the totals too, so only this share of their
//  rounding is allowed for.
const scalar coupledRoundingShare = 0.1;

//- Once within rounding, a volume error that keeps more than this share has stalled,
//  and is accepted.
const scalar stallRatio = 0.3;

//- Each linear solve reduces its residual by a factor between these two. The tighter
//  costs more linear iterations, and the rougher more Newton ones.
const scalar roughReduction = 1e-2;
const scalar tightReduction = 1e-4;

//- Above farError, in tolerances, the iteration is far from the solution. Below it, a
//  linear solve aims to leave targetError, so that the next iterate converges.
const scalar farError = 1e4;
const scalar targetError = 0.03;

//- A linear solve ends here even if it has not converged; Newton's method goes on with
//  what it has.
const int maxLinearIterations = 200;

//- After undampedIterations, a correction of S that reverses the last one, at a ratio
//  of sizes between the other two constants, shows an oscillation about a kink of the
//  curves. That range leaves out corrections that are dying away, or that have another
//  cause.
const label undampedIterations = 2;
const scalar leastReversal = 0.5;
const scalar largestReversal = 4;

//- A step that needs more Newton iterations is cut, as a shorter one converges sooner.
const label mostIterations = 40;

//- The most that an iteration may change a saturation by, as in reservoir simulators
const scalar largestChange = 0.2;

//- The error that a step may leave in each fluid's total volume, over the pore volume.
//  It is this tight because it adds up over the steps.
const scalar balanceTolerance = 5e-13;

//- The rounding error of a flow over the size of its terms: about twice the machine
//  epsilon
const scalar rounding = 4e-16;

//- After a linear solve of more iterations than this, the multigrid is set up again.
//  That trades the cost of a set-up against the iterations of a stale one.
const int slowSolve = 12;

} // namespace

darcyNewton::darcyNewton(
    const fvMesh& mesh, const rockModel& rock, const drivingForces& forces,
    phaseFluxes& fluxes, const scalarField& poreVolume, const scalar tolerance)
    : faces_(faceGraph::New(mesh)),
      rock_(rock),
      forces_(forces),
      fluxes_(fluxes),
      poreVolume_(poreVolume),
      tolerance_(tolerance),
      residual_(2 * std::size_t(mesh.nCells()))
{
}

darcyNewton::errors darcyNewton::findResidual(
    const scalarField& S, const scalarField& base, const scalar span,
    const scalar timeScale)
{
    const darcyFluxes& flows = fluxes_.flows;
    const scalarField total(faces_.outflow(flows.total)),
        first(faces_.outflow(flows.first));
    const scalar fastest =
        maxOverRanks(max(max(mag(flows.total)), max(forces_.injected)));
    scalar worst = 0;
    scalarField sums(4, 0);
    forAll(S, cell)
    {
        const scalar totalResidual =
            total[cell] + forces_.produced[cell] - forces_.injected[cell];
        const scalar firstResidual = poreVolume_[cell] * (S[cell] - base[cell])
            + span * (first[cell] + flows.produced1[cell] - forces_.injected1[cell]);
        residual_[2 * std::size_t(cell)] = -timeScale * totalResidual;
        residual_[2 * std::size_t(cell) + 1] = -firstResidual;

        const scalar noise =
            roundingMargin * rounding * fluxes_.termSize[cell] + ROOTVSMALL;
        const scalar allowed = tolerance_ * poreVolume_[cell];
        const scalar error =
            max(mag(totalResidual)
                    / (min(allowed / (span + ROOTVSMALL),
                           flowToleranceFactor * tolerance_ * fastest)
                       + noise),
                mag(firstResidual) / (allowed + span * noise));
        worstCell = error > worst ? cell : worstCell;
        worst = max(worst, error);
        sums[0] += span * totalResidual;
        sums[1] += firstResidual;
        sums[2] += poreVolume_[cell];
    }

    // The inner flows cancel in the sums, and so does their rounding.
    for (label face = faces_.nInner; face < faces_.size(); ++face)
    {
        sums[3] += fluxes_.termSize[faces_.neighbour[face]]
                * (faces_.joined[face] ? coupledRoundingShare : 1)
            + mag(flows.total[face]);
    }
    sumEntriesOverRanks(sums);
    const scalar imbalance = max(mag(sums[0]), mag(sums[1]));
    return {
        maxOverRanks(worst), imbalance / (balanceTolerance * sums[2]),
        imbalance <= span * rounding * sums[3]};
}

void darcyNewton::finishMatrix(const scalar span, const scalar timeScale) const
{
    for (darcyJacobian::block& block : fluxes_.jacobian.matrix->blocks)
    {
        block = {
            {timeScale * block[0], timeScale * block[1], span * block[2],
             span * block[3]}};
    }
    forAll(poreVolume_, cell)
    {
        fluxes_.jacobian.diagonal(cell)[3] += poreVolume_[cell];
    }
    for (const label anchor : forces_.reference.anchors())
    {
        scalar& own = fluxes_.jacobian.diagonal(anchor)[0];
        own = own > 0 ? 2 * own : poreVolume_[anchor];
    }
}

bool darcyNewton::solveLinear(
    const scalar span, const scalar timeScale, const scalar error, const bool renew)
{
    pressureFirstMatrix& matrix = *fluxes_.jacobian.matrix;
    finishMatrix(span, timeScale);
    matrix.assemble(renew);

    // Far from the solution a rough step will do, and near it one that ends the
    // iteration.
    const scalar reduction = error > farError
        ? roughReduction
        : min(max(targetError / error, tightReduction), roughReduction);
    const krylovOutcome outcome = solveFlexibly(
        [&](const double* x, double* product)
        {
            matrix.multiply(x, product);
            if (fluxes_.isOblique())
            {
                fluxes_.addObliqueChange(
                    x, FixedList<scalar, 2>({timeScale, span}), product);
            }
        },
        [&](const double* residual, double* x) { matrix.precondition(residual, x); },
        residual_, step_, reduction, maxLinearIterations, Pstream::parRun());
    nLinearIterations += outcome.iterations;
    isSlow_ = outcome.iterations > slowSolve;
    return !onAnyRank(!std::all_of(
        step_.begin(), step_.end(),
        [](const double value) { return std::isfinite(value) && mag(value) < 1e30; }));
}

bool darcyNewton::solve(
    scalarField& p, scalarField& S, const scalarField& base, const scalar span)
{
    // This time turns the residual of the total flow into a volume, like the other one.
    const scalar timeScale = span > 0 ? span : 1;

    // A cell whose saturation oscillates about a kink goes only half of the way back.
    scalarField lastChange(S.size(), 0);
    scalar lastBalance = VGREAT;
    for (label iteration = 0;; ++iteration, ++nIterations)
    {
        fluxes_.evaluate(p, S);
        const errors found = findResidual(S, base, span, timeScale);
        const bool stalled =
            found.withinRounding && found.balance > stallRatio * lastBalance;
        const scalar error = max(found.cells, stalled ? 0 : found.balance);
        lastBalance = found.balance;
        if (error <= 1)
        {
            return true;
        }
        if (iteration == mostIterations * (span > 0 ? 1 : initialIterationFactor)
            || !solveLinear(span, timeScale, error, iteration == 0 || isSlow_))
        {
            return false;
        }
        forAll(S, cell)
        {
            const scalar correction = span > 0 ? step_[2 * std::size_t(cell) + 1] : 0;
            const bool oscillates = iteration > undampedIterations && found.cells > 1
                && correction * lastChange[cell] < 0
                && mag(correction) > leastReversal * mag(lastChange[cell])
                && mag(correction) < largestReversal * mag(lastChange[cell]);
            lastChange[cell] = min(
                max(oscillates ? -0.5 * lastChange[cell] : correction, -largestChange),
                largestChange);
            const saturationCurves& curves = rock_.curves(cell);
            S[cell] =
                min(max(S[cell] + lastChange[cell], curves.lowest()), curves.highest());
            p[cell] += step_[2 * std::size_t(cell)]
                - fluxes_.excessPressure(cell, S[cell], correction);
        }
    }
}

} // namespace twoScale
} // namespace Foam
