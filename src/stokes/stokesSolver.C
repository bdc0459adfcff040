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
    const label stride_;
    const scalar leastCaution_;
    scalarField integrals_;
    scalar residual_ = GREAT;
    label waited_ = 0;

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
        integrals_.clear();
        value = residual_ = GREAT;
    }

    //- Call once in each iteration
    bool isDue(const scalar residual)
    {
        ++waited_;
        return residual < 0.25 * residual_;
    }

    void update(const scalar residual, const scalarField& integrals)
    {
        if (!integrals_.empty())
        {
            scalar change = 0;
            forAll(integrals, i)
            {
                const label speed = i - i % stride_ + stride_ - 1;
                change = max(
                    change,
                    mag(integrals[i] - integrals_[i]) / (integrals[speed] + VSMALL));
            }
            // Slow progress hints at an error that the residual understates.
            const scalar caution = max(leastCaution_, sqr(scalar(waited_)) / 3);
            value = max(residual, caution * change * residual / (residual_ - residual));
        }
        integrals_ = integrals;
        residual_ = residual;
        waited_ = 0;
    }
};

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
    coupledSystem system(cell, space, medium, problems);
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
        : contrast < 10                                        ? 0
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

} // namespace twoScale
} // namespace Foam
