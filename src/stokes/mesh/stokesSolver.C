// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesSolver.H"
#include "coupledSystem.H"
#include "errorEstimate.H"
#include "input.H"
#include "krylov.H"
#include "parallel.H"
#include "stokesSolutions.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Problems that are solved together share their passes over the mesh. Up to this
//  number of cells, GMRES solves as many as stokesOperator takes. A larger mesh must
//  keep within 3 kB a cell. That allows BiCGStab for three problems or, as unlike
//  fluids need it, GMRES with fewer directions for one.
const double largeMesh = 6e4;
const int mostTogether = 4, smallMeshRestart = 40, largeMeshRestart = 15;

//- Fluids count as alike if the product of their contrasts is below this.
const double alikeContrast = 1.001;

//- A residual below this share of the tolerance is negligible. A larger share would
//  risk stopping too soon.
const double negligibleShare = 1e-3;

//- Rounding bounds the residual that can be asked for by the first of these. Below the
//  second, the changes that the estimate of the error rests on are rounding too.
const double leastResidual = 1e-13, roundingResidual = 1e-11;

//- The error is estimated once the residual is within this factor of the tolerance. An
//  earlier start would cost more integrals, and a later one could delay the stop.
const int estimateFrom = 300;

//- A round lasts for this many restarts of GMRES, but for at least the shortest round's
//  iterations. The directions kept then double, within the two bounds. More directions
//  converge more surely, but take more memory.
const int restartsPerRound = 3, shortestRound = 150;
const int leastLaterRestart = 30, largestRestart = 200;

//- After more than this number of iterations the true residual is checked, which costs
//  one more product. It may exceed the solver's own by the factor allowedDrift.
const int trustedIterations = 30, allowedDrift = 2;

//- The works are corrected from this tolerance on. A tighter one is meant for the
//  fields too.
const double leastCorrected = 1e-5;

//- The error of a corrected work has been at least this many times the square of the
//  residual. It is estimated from this many times the tolerance on.
const int errorOverSquare = 10, estimateWorksFrom = 50;

//- An estimate of the works costs half an iteration, so the next one waits until that
//  square has fallen to this share.
const double worksUpdateRatio = 0.25;

scalar densityContrast(const stokesMedium& medium)
{
    return gMax(medium.density) / gMin(medium.density);
}

//- Improve x until it has converged. GMRES at first keeps 'restart' directions; if that
//  is 0, the first round is BiCGStab's. The integrals under the weights must settle
//  or, if 'corrects', the corrected works.
stokesPerformance iterate(
    coupledSystem& system, const stokesMedium& medium,
    const UList<scalarField>& weights, const bool corrects,
    const stokesControls& controls, const int restart, const std::vector<double>& b,
    std::vector<double>& x)
{
    stokesPerformance performance{false, 0};
    errorEstimate error(corrects ? 1 : system.dimension(), densityContrast(medium));

    // A residual this small needs no estimate, as when the first guess is right. The
    // error of a slow fluid's integrals can exceed it by the contrast between the
    // fluids. Behind a narrow throat it is larger still, so an estimate has the last
    // word.
    const scalar contrast =
        gMax(medium.viscosity) / gMin(medium.viscosity) * densityContrast(medium);
    const scalar negligible =
        max(negligibleShare * controls.tolerance / contrast, leastResidual);

    // Once there is an estimate, only a residual this small overrules it.
    const scalar rounding = min(negligible, roundingResidual);
    scalar lastResidual = GREAT;
    scalar lastShown = GREAT;
    krylovProblem krylov;
    krylov.parallel = Pstream::parRun();
    krylov.apply = [&](const double* in, double* out) { system.apply(in, out); };
    krylov.finished =
        [&](const double residual, const std::function<const double*()>& solution)
    {
        const scalar square = errorOverSquare * sqr(residual);
        if (corrects)
        {
            if (square < estimateWorksFrom * controls.tolerance
                && error.isDue(square, worksUpdateRatio))
            {
                error.update(square, system.works(solution()));
            }
        }
        else if (residual < estimateFrom * controls.tolerance && error.isDue(residual))
        {
            error.update(residual, system.integrals(solution(), weights));
        }
        if (controls.verbose && residual < 0.1 * lastShown)
        {
            Info << "    residual " << asText(residual, 2).c_str()
                 << (error.value < 1
                         ? ", error of the tensors " + asText(error.value, 2)
                         : "")
                        .c_str()
                 << endl;
            lastShown = residual;
        }
        lastResidual = residual;
        performance.converged = error.value < controls.tolerance
            || residual < (error.value < GREAT ? rounding : negligible);
        return performance.converged;
    };

    // GMRES is more robust than BiCGStab, so it takes all rounds after the first. It
    // keeps more directions after each round that does not suffice.
    krylov.restart = restart;
    while (!performance.converged && performance.iterations < controls.maxIter)
    {
        const label round =
            min(label(max(restartsPerRound * krylov.restart, shortestRound)),
                controls.maxIter - performance.iterations);
        performance.iterations += max(solveKrylov(krylov, b, x, int(round)), 1);
        if (performance.converged && performance.iterations > trustedIterations
            && !(
                system.residual(b, x)
                < allowedDrift * lastResidual + negligibleShare * controls.tolerance))
        {
            // Rounding has led the solver's own estimate astray.
            performance.converged = false;
            error.forget();
        }
        krylov.restart =
            min(max(2 * krylov.restart, leastLaterRestart), largestRestart);
    }

    return performance;
}

} // namespace

stokesPerformance solveStokes(
    const periodicCell& cell, const pores& space, const stokesMedium& medium,
    const UList<scalarField>& weights, const bool worksAlone,
    const stokesControls& controls, UList<stokesProblem>& problems)
{
    // Make room for the Krylov vectors.
    for (stokesProblem& problem : problems)
    {
        problem.velocity.clear();
        problem.pressure.clear();
        problem.flux.clear();
    }
    const stokesCoefficients coefficients(discretise(cell, medium));

    const bool large = sumOverRanks(scalar(coefficients.nCells)) > largeMesh;
    const bool alike = medium.pinned == nullptr
        && coefficients.viscosityContrast * densityContrast(medium) < alikeContrast;
    const label together = !large ? mostTogether : alike ? coefficients.dimension : 1;
    const int restart = !large ? smallMeshRestart : alike ? 0 : largeMeshRestart;
    const auto forEachGroup = [&](const std::function<void(UList<stokesProblem>&)>& act)
    {
        for (label i = 0; i < problems.size(); i += together)
        {
            SubList<stokesProblem> group(
                problems, min(together, problems.size() - i), i);
            act(group);
        }
    };

    // The problems of both fluids add to the error of each kr, and that of the thinner
    // one counts with the other's viscosity.
    stokesControls suited(controls);
    if (problems[0].leastWork > 0)
    {
        suited.tolerance =
            max(controls.krTolerance / max(coefficients.viscosityContrast, 2.0),
                controls.tolerance);
    }

    const bool corrects = worksAlone && suited.tolerance >= leastCorrected;

    stokesPerformance worst{true, 0};
    {
        stokesPreconditioner preconditioner(coefficients, cell.length());
        forEachGroup(
            [&](UList<stokesProblem>& group)
            {
                if (controls.verbose && group.size() < problems.size())
                {
                    Info << "  from problem "
                         << label(group.begin() - problems.begin()) + 1 << endl;
                }
                coupledSystem system(cell, space, coefficients, preconditioner, group);
                std::vector<double> b = system.source(corrects);
                std::vector<double> x = system.firstGuess();
                const stokesPerformance performance =
                    iterate(system, medium, weights, corrects, suited, restart, b, x);
                system.store(x, group);
                worst.converged = worst.converged && performance.converged;
                worst.iterations = max(worst.iterations, performance.iterations);
            });
    }
    forEachGroup(
        [&](UList<stokesProblem>& group)
        {
            findSolutions(
                cell, space, coefficients, group,
                corrects ? problems : UList<stokesProblem>());
        });
    return worst;
}

} // namespace twoScale
} // namespace Foam
