// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesSolver.H"
#include "coupledSystem.H"
#include "input.H"
#include "krylov.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Estimates the error of the integrals from how far they moved while the
//  residual last fell several times over
class errorEstimate
{
    struct snapshot
    {
        scalar residual;
        label iteration;
        scalarField integrals;
    };

    const label stride_;
    const scalar leastCaution_;
    std::vector<snapshot> history_;
    label iteration_ = 0;

    scalar change(const scalarField& before, const scalarField& after) const
    {
        scalar largest = 0;
        forAll(after, i)
        {
            const label speed = i - i % stride_ + stride_ - 1;
            largest = max(largest, mag(after[i] - before[i]) / (after[speed] + VSMALL));
        }
        return largest;
    }

public:
    scalar value = GREAT;

    //- The residual sees a dense fluid's errors only faintly, as it is slow
    errorEstimate(const label dimension, const scalar densityContrast)
        : stride_(dimension + 1),
          leastCaution_(3 * sqrt(densityContrast))
    {
    }

    void forget()
    {
        history_.clear();
        value = GREAT;
    }

    //- Call once in each iteration
    bool isDue(const scalar residual)
    {
        ++iteration_;
        return history_.empty() || residual < 0.6 * history_.back().residual;
    }

    void update(const scalar residual, const scalarField& integrals)
    {
        const auto then = std::find_if(
            history_.rbegin(), history_.rend(),
            [&](const snapshot& past) { return past.residual > 4 * residual; });
        if (then != history_.rend())
        {
            // Slow progress hints at an error that the residual understates.
            const scalar caution =
                max(leastCaution_, sqr(scalar(iteration_ - then->iteration)) / 3);
            value =
                max(residual,
                    caution * change(then->integrals, integrals) * residual
                        / (then->residual - residual));
        }
        history_.push_back({residual, iteration_, integrals});
    }
};

stokesPerformance solveTogether(
    coupledSystem& system, const periodicCell& cell, const stokesMedium& medium,
    const UList<scalarField>& weights, const stokesControls& controls,
    UList<stokesProblem>& problems)
{
    std::vector<double> b = system.source(problems);
    std::vector<double> x = system.firstGuess(problems);

    stokesPerformance performance{false, 0};
    const scalar densityContrast = gMax(medium.density) / gMin(medium.density);
    errorEstimate error(cell.axes().size(), densityContrast);

    // A residual this small needs no estimate. The error of a slow fluid's
    // integrals can exceed the residual by the contrast between the fluids.
    const scalar contrast =
        gMax(medium.viscosity) / gMin(medium.viscosity) * densityContrast;
    const scalar negligible = max(1e-3 * controls.tolerance / contrast, 1e-13);
    scalar lastResidual = GREAT;
    scalar lastShown = GREAT;
    krylovProblem krylov;
    krylov.parallel = Pstream::parRun();
    krylov.apply = [&](const double* in, double* out) { system.apply(in, out); };
    krylov.finished =
        [&](const double residual, const std::function<const double*()>& solution)
    {
        if (residual < 300 * controls.tolerance && error.isDue(residual))
        {
            error.update(residual, system.integrals(solution(), weights));
        }
        if (controls.verbose && residual < 0.1 * lastShown)
        {
            Info << "    residual " << shown(residual, 2).c_str()
                 << (error.value < 1 ? ", error of the tensors " + shown(error.value, 2)
                                     : "")
                        .c_str()
                 << endl;
            lastShown = residual;
        }
        lastResidual = residual;
        performance.converged =
            error.value < controls.tolerance || residual < negligible;
        return performance.converged;
    };

    // BiCGStab spares a large problem's memory. GMRES is more robust, and keeps
    // more directions after each round that does not suffice.
    krylov.restart = sumOverRanks(scalar(system.size())) < 5e5 ? 40
        : contrast == 1                                        ? 0
                                                               : 20;

    while (!performance.converged && performance.iterations < controls.maxIter)
    {
        const label round =
            min(label(max(3 * krylov.restart, 150)),
                controls.maxIter - performance.iterations);
        performance.iterations += max(solveKrylov(krylov, b, x, int(round)), 1);
        if (performance.converged && performance.iterations > 30
            && !(system.residual(b, x) < 2 * lastResidual + 1e-3 * controls.tolerance))
        {
            // Rounding has led the solver's own estimate astray.
            performance.converged = false;
            error.forget();
        }
        krylov.restart = min(max(2 * krylov.restart, 30), 200);
    }
    b = std::vector<double>();
    system.store(std::move(x), problems);
    return performance;
}

} // namespace

stokesControls::stokesControls(const dictionary& fvSolution)
{
    checkSpelling(fvSolution, {"cellStokes"});
    if (fvSolution.isDict("cellStokes"))
    {
        const dictionary& dict = fvSolution.subDict("cellStokes");
        checkKeywords(dict, {"tolerance", "maxIter"});
        tolerance = readPositive(dict, "tolerance", dimless, tolerance);
        maxIter = readCount(dict, "maxIter", maxIter);
    }
}

stokesPerformance solveStokes(
    const periodicCell& cell, const pores& space, const stokesMedium& medium,
    const UList<scalarField>& weights, const stokesControls& controls,
    UList<stokesProblem>& problems)
{
    const stokesCoefficients coefficients(discretise(cell, medium));
    stokesPreconditioner preconditioner(coefficients, cell.length());
    const bool two = coefficients.viscosityContrast > 1
        || gMax(medium.density) > gMin(medium.density);
    const label batch = !two || sumOverRanks(scalar(coefficients.nCells)) < 5e4 ? 4 : 1;

    stokesPerformance worst{true, 0};
    for (label i = 0; i < problems.size(); i += batch)
    {
        SubList<stokesProblem> part(problems, min(batch, problems.size() - i), i);
        coupledSystem system(cell, space, coefficients, preconditioner, part);
        const stokesPerformance performance =
            solveTogether(system, cell, medium, weights, controls, part);
        worst.converged = worst.converged && performance.converged;
        worst.iterations = max(worst.iterations, performance.iterations);
    }
    return worst;
}

} // namespace twoScale
} // namespace Foam
