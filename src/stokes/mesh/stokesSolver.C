// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesSolver.H"
#include "coupledSystem.H"
#include "errorEstimate.H"
#include "input.H"
#include "krylov.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

scalar densityContrast(const stokesMedium& medium)
{
    return gMax(medium.density) / gMin(medium.density);
}

//- Improve x, with at first so many directions for GMRES; with BiCGStab if 0
stokesPerformance iterate(
    coupledSystem& system, const stokesMedium& medium,
    const UList<scalarField>& weights, const stokesControls& controls,
    const int restart, const std::vector<double>& b, std::vector<double>& x)
{
    stokesPerformance performance{false, 0};
    errorEstimate error(system.dimension(), densityContrast(medium));

    // A residual this small needs no estimate, as when the first guess is right. The
    // error of a slow fluid's integrals can exceed it by the contrast between the
    // fluids. Behind a narrow throat it is larger still, so an estimate has the last
    // word.
    const scalar contrast =
        gMax(medium.viscosity) / gMin(medium.viscosity) * densityContrast(medium);
    const scalar negligible = max(1e-3 * controls.tolerance / contrast, 1e-13);

    // Below this the changes that the estimate rests on are rounding.
    const scalar rounding = min(negligible, 1e-11);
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
        performance.converged = error.value < controls.tolerance
            || residual < (error.value < GREAT ? rounding : negligible);
        return performance.converged;
    };

    // GMRES is the more robust, and keeps more directions after each round that
    // does not suffice.
    krylov.restart = restart;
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

    return performance;
}

} // namespace

stokesPerformance solveStokes(
    const periodicCell& cell, const pores& space, const stokesMedium& medium,
    const UList<scalarField>& weights, const stokesControls& controls,
    UList<stokesProblem>& problems)
{
    // Make room for the Krylov vectors.
    for (stokesProblem& problem : problems)
    {
        problem.velocity.clear();
        problem.pressure.clear();
        problem.flux.clear();
    }
    const stokesCoefficients coefficients(discretise(cell, medium));

    // Problems that are solved together share their passes over the mesh. A large
    // mesh must keep within 3 kB a cell, which allows BiCGStab for three problems,
    // or, as unlike fluids need it, GMRES for one.
    const bool large = sumOverRanks(scalar(coefficients.nCells)) > 6e4;
    const bool alike = medium.pinned == nullptr
        && coefficients.viscosityContrast * densityContrast(medium) < 1.001;
    const label together = !large ? 4 : alike ? coefficients.dimension : 1;
    const int restart = !large ? 40 : alike ? 0 : 15;
    const auto forEachGroup = [&](const std::function<void(UList<stokesProblem>&)>& act)
    {
        for (label i = 0; i < problems.size(); i += together)
        {
            SubList<stokesProblem> group(
                problems, min(together, problems.size() - i), i);
            act(group);
        }
    };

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
                std::vector<double> b = system.source(group);
                std::vector<double> x = system.firstGuess(group);
                const stokesPerformance performance =
                    iterate(system, medium, weights, controls, restart, b, x);
                system.store(x, group);
                worst.converged = worst.converged && performance.converged;
                worst.iterations = max(worst.iterations, performance.iterations);
            });
    }
    forEachGroup([&](UList<stokesProblem>& group)
                 { findSolutions(cell, space, coefficients, group); });
    return worst;
}

} // namespace twoScale
} // namespace Foam
