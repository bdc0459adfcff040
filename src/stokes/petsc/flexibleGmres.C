// SPDX-License-Identifier: GPL-3.0-or-later

#include "flexibleGmres.H"
#include "petscRuntime.H"
#include "untrapped.H"

#include <petscksp.h>

namespace Foam
{
namespace twoScale
{

namespace
{

PetscErrorCode applyMap(const linearMap& map, Vec in, Vec out)
{
    const PetscScalar* x = nullptr;
    PetscScalar* y = nullptr;
    check(VecGetArrayRead(in, &x));
    check(VecGetArrayWrite(out, &y));
    map(x, y);
    check(VecRestoreArrayWrite(out, &y));
    return VecRestoreArrayRead(in, &x);
}

PetscErrorCode multiply(Mat shell, Vec in, Vec out)
{
    const linearMap* map = nullptr;
    check(MatShellGetContext(shell, static_cast<void*>(&map)));
    return applyMap(*map, in, out);
}

PetscErrorCode applyPreconditioner(PC shell, Vec in, Vec out)
{
    void* map = nullptr;
    check(PCShellGetContext(shell, &map));
    return applyMap(*static_cast<const linearMap*>(map), in, out);
}

} // namespace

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
    check(VecCreateMPIWithArray(
        ranks, 1, size, PETSC_DETERMINE, nullptr, source.address()));
    check(VecCreateMPIWithArray(
        ranks, 1, size, PETSC_DETERMINE, nullptr, solution.address()));
    check(VecPlaceArray(source, b.data()));
    check(VecPlaceArray(solution, x.data()));

    owned<Mat, MatDestroy> shell;
    check(MatCreateShell(
        ranks, size, size, PETSC_DETERMINE, PETSC_DETERMINE,
        const_cast<linearMap*>(&apply), shell.address()));
    check(MatShellSetOperation(
        shell, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));

    owned<KSP, KSPDestroy> solver;
    PC preconditioner = nullptr;
    check(KSPCreate(ranks, solver.address()));
    check(KSPSetOperators(solver, shell, shell));
    check(KSPSetType(solver, KSPFGMRES));
    check(KSPGetPC(solver, &preconditioner));
    check(PCSetType(preconditioner, PCSHELL));
    check(PCShellSetContext(preconditioner, const_cast<linearMap*>(&precondition)));
    check(PCShellSetApply(preconditioner, applyPreconditioner));
    check(KSPSetTolerances(solver, reduction, 1e-200, PETSC_DEFAULT, maxIterations));
    check(KSPSolve(solver, source, solution));

    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscInt iterations = 0;
    check(KSPGetConvergedReason(solver, &reason));
    check(KSPGetIterationNumber(solver, &iterations));
    return {int(iterations), reason > 0};
}

} // namespace twoScale
} // namespace Foam
