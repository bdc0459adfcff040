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

const label mostIterations = 40;

//- The most that an iteration may change a saturation by, as in reservoir simulators
const scalar largestChange = 0.2;

//- The error that a step may leave in each fluid's whole volume, over the pore volume
const scalar balanceTolerance = 5e-13;

//- How well a flow can be known, over the size of its terms
const scalar rounding = 4e-16;

//- A solve that needs more iterations gets a new multigrid for the next
const int slowSolve = 12;

} // namespace

darcyNewton::darcyNewton(
    const fvMesh& mesh, const rockModel& rock, const wells& sources,
    phaseFluxes& fluxes, const scalarField& poreVolume, const pressureLevels& levels,
    const scalar tolerance)
    : faces_(faceGraph::New(mesh)),
      rock_(rock),
      wells_(sources),
      fluxes_(fluxes),
      poreVolume_(poreVolume),
      levels_(levels),
      jacobian_(faces_),
      tolerance_(tolerance),
      residual_(2 * std::size_t(mesh.nCells()))
{
}

void darcyNewton::evaluate(const scalarField& p, const scalarField& S)
{
    present(p, S);
    fluxes_.evaluate(jacobian_);
}

darcyNewton::errors darcyNewton::findResidual(
    const scalarField& S, const scalarField& base, const scalar span,
    const scalar period)
{
    const darcyFluxes& flows = fluxes_.flows;
    const scalarField total(faces_.outflow(flows.total)),
        first(faces_.outflow(flows.first));
    const scalar fastest =
        maxOverRanks(max(max(mag(flows.total)), max(wells_.injected)));
    scalar worst = 0;
    scalarField sums(4, 0);
    forAll(S, cell)
    {
        const scalar both = total[cell] + wells_.produced[cell] - wells_.injected[cell];
        const scalar one = poreVolume_[cell] * (S[cell] - base[cell])
            + span * (first[cell] + flows.produced1[cell] - wells_.injected1[cell]);
        residual_[2 * std::size_t(cell)] = -period * both;
        residual_[2 * std::size_t(cell) + 1] = -one;

        // However short the step, the pressure must be right beside the flow.
        const scalar noise = 10 * rounding * fluxes_.termSize[cell] + ROOTVSMALL,
                     allowed = tolerance_ * poreVolume_[cell];
        const scalar error =
            max(mag(both)
                    / (min(allowed / (span + ROOTVSMALL), 10 * tolerance_ * fastest)
                       + noise),
                mag(one) / (allowed + span * noise));
        worstCell = error > worst ? cell : worstCell;
        worst = max(worst, error);
        sums[0] += span * both;
        sums[1] += one;
        sums[2] += poreVolume_[cell];
    }

    // The inner flows cancel in the sums, and so does their rounding.
    for (label face = faces_.nInner; face < faces_.size(); ++face)
    {
        sums[3] +=
            fluxes_.termSize[faces_.neighbour[face]] * (faces_.joined[face] ? 0.1 : 1)
            + mag(flows.total[face]);
    }
    sumEntriesOverRanks(sums);
    const scalar imbalance = max(mag(sums[0]), mag(sums[1]));
    return {
        maxOverRanks(worst), imbalance / (balanceTolerance * sums[2]),
        imbalance <= span * rounding * sums[3]};
}

void darcyNewton::finishMatrix(const scalar span, const scalar period) const
{
    for (darcyJacobian::block& block : jacobian_.matrix->blocks)
    {
        block = {
            {period * block[0], period * block[1], span * block[2], span * block[3]}};
    }
    forAll(poreVolume_, cell)
    {
        jacobian_.diagonal(cell)[3] += poreVolume_[cell];
    }
    for (const label anchor : levels_.anchors())
    {
        scalar& own = jacobian_.diagonal(anchor)[0];
        own = own > 0 ? 2 * own : poreVolume_[anchor];
    }
}

bool darcyNewton::solveLinear(
    const scalar span, const scalar period, const scalar error, const bool renew)
{
    pressureFirstMatrix& matrix = *jacobian_.matrix;
    finishMatrix(span, period);
    matrix.assemble(renew);

    // Far from the solution a rough step will do, and near it one that ends the
    // iteration.
    const scalar reduction = error > 1e4 ? 1e-2 : min(max(0.03 / error, 1e-4), 1e-2);
    const krylovOutcome outcome = solveFlexibly(
        [&](const double* x, double* product)
        {
            matrix.multiply(x, product);
            if (fluxes_.isOblique())
            {
                fluxes_.addObliqueChange(
                    x, FixedList<scalar, 2>({period, span}), product);
            }
        },
        [&](const double* residual, double* x) { matrix.precondition(residual, x); },
        residual_, step_, reduction, 200, Pstream::parRun());
    nLinearIterations += outcome.iterations;
    isSlow_ = outcome.iterations > slowSolve;
    return !onAnyRank(!std::all_of(
        step_.begin(), step_.end(),
        [](const double value) { return std::isfinite(value) && mag(value) < 1e30; }));
}

bool darcyNewton::solve(
    scalarField& p, scalarField& S, const scalarField& base, const scalar span)
{
    // This time turns the first equation into volumes.
    const scalar period = span > 0 ? span : 1;

    // A cell whose saturation swings about a kink goes only half of the way back.
    scalarField last(S.size(), 0);
    scalar lastBalance = VGREAT;
    for (label iteration = 0;; ++iteration, ++nIterations)
    {
        evaluate(p, S);
        const errors found = findResidual(S, base, span, period);
        const bool stalled = found.withinRounding && found.balance > 0.3 * lastBalance;
        const scalar error = max(found.cells, stalled ? 0 : found.balance);
        lastBalance = found.balance;
        if (error <= 1)
        {
            return true;
        }
        if (iteration == mostIterations * (span > 0 ? 1 : 4)
            || !solveLinear(span, period, error, iteration == 0 || isSlow_))
        {
            return false;
        }
        forAll(S, cell)
        {
            const scalar wish = span > 0 ? step_[2 * std::size_t(cell) + 1] : 0;
            const bool swings = iteration > 2 && found.cells > 1
                && wish * last[cell] < 0 && mag(wish) > 0.5 * mag(last[cell])
                && mag(wish) < 4 * mag(last[cell]);
            last[cell] = min(
                max(swings ? -0.5 * last[cell] : wish, -largestChange), largestChange);
            const saturationCurves& curves = rock_.curves(cell);
            S[cell] = min(max(S[cell] + last[cell], curves.lowest()), curves.highest());
            p[cell] += step_[2 * std::size_t(cell)]
                - fluxes_.excessPressure(cell, S[cell], wish);
        }
    }
}

} // namespace twoScale
} // namespace Foam
