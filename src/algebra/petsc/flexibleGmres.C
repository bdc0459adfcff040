// SPDX-License-Identifier: GPL-3.0-or-later

#include "flexibleGmres.H"
#include "petscObjects.H"
#include "untrapped.H"

namespace Foam
{
namespace twoScale
{

krylovOutcome solveFlexibly(
    const linearMap& apply, const linearMap& precondition, const std::vector<double>& b,
    std::vector<double>& x, const double reduction, const int maxIterations,
    const bool parallel)
{
    MPI_Comm ranks = petscCommunicator(parallel);
    const untrapped quiet;
    const auto size = PetscInt(b.size());
    x.resize(b.size());
    owned<Vec, VecDestroy> source, solution;
    wrapArray(nullptr, ranks, size, source.address());
    wrapArray(nullptr, ranks, size, solution.address());
    check(VecPlaceArray(source, b.data()));
    check(VecPlaceArray(solution, x.data()));

    owned<Mat, MatDestroy> shell;
    wrapMap(apply, ranks, size, size, shell.address());

    owned<KSP, KSPDestroy> solver;
    PC preconditioner = nullptr;
    check(KSPCreate(ranks, solver.address()));
    check(KSPSetOperators(solver, shell, shell));
    check(KSPSetType(solver, KSPFGMRES));
    check(KSPGetPC(solver, &preconditioner));
    preconditionBy(preconditioner, precondition);
    return solveBy(solver, source, solution, reduction, maxIterations);
}

} // namespace twoScale
} // namespace Foam
