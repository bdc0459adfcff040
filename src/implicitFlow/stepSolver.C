// SPDX-License-Identifier: GPL-3.0-or-later

// The linear solver of an implicit step: MUMPS for the whole matrix, or splitSolver.

#include "implicitFlow.H"
#include "input.H"
#include "memoryLimit.H"
#include "memoryNeeds.H"
#include "splitSolver.H"

namespace Foam
{
namespace twoScale
{

void implicitFlow::chooseSolver()
{
    // Beyond so many cells the iterative solver is the faster: see 'Slow floods' in
    // docs/performance.md.
    const label mostDirect = axes_.size() == 3 ? 1000 : 20000;
    const word choice = readChoice(
        mesh_.time().controlDict(), "implicitSolver", {"auto", "direct", "iterative"},
        "auto");
    iterative_ = choice == "iterative"
        || (choice == "auto"
            && (nAllCells_ > mostDirect
                || onAnyRank(bytesOfImplicitFlow * faces_.nCells > availableMemory())));
}

//- Prepare to solve with the present Jacobian. The speed is the error of U that counts
//  as much as an error of 1 in alpha.
sparseFactors::outcome implicitFlow::factorise(const scalar speed)
{
    split_ = iterative_
        ? std::make_shared<splitSolver>(factorisations > 0 ? split_.get() : nullptr)
        : nullptr;
    ++factorisations;
    addJacobian();
    if (iterative_)
    {
        return split_->prepare(
            {factors_.assemble(), axes_.size(), faces_.nCells, nAllCells_,
             factors_.firstRow() / nPerCell_},
            {faces_, pair_, projection_.free(), now_.alpha, now_.translation, mu_,
             *rho_, now_.byAlpha, now_.byMultiplier, multiplierOf_, nMultipliers_,
             tension(), deltaT_, speed});
    }
    const scalar leastViscosity = min(pair_.mu1, pair_.mu2);
    const scalar pressure = pair_.sigma / pair_.width + leastViscosity / deltaT_;

    // Nested dissection takes longer to order the matrix, which its smaller factors
    // repay in 3-D and above this many cells.
    const label largeMesh = 40000;

    // The function gives each unknown's typical size, by which the matrix is scaled.
    return factors_.factorise(
        [&](const label column)
        {
            const label which =
                column < nPerCell_ * nAllCells_ ? column % nPerCell_ : iE_;
            return which < iQ_ ? pressure * pair_.width / (4 * leastViscosity)
                : which == iQ_ ? pressure
                               : 1;
        },
        axes_.size() == 3 || nAllCells_ > largeMesh);
}

//- Returns whether the solver has converged
bool implicitFlow::solve(const scalarField& source, scalarField& solution) const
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

} // namespace twoScale
} // namespace Foam
