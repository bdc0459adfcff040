// SPDX-License-Identifier: GPL-3.0-or-later

#include "krylov.H"
#include "petscObjects.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

namespace
{

// The operator holds its own preconditioner, so PETSc's is the identity. PCNONE would
// copy each product, which a shell with the next two functions avoids.
PetscErrorCode applyIdentity(PC, Vec in, Vec out)
{
    return VecCopy(in, out);
}

PetscErrorCode multiplyOnly(PC preconditioner, PCSide, Vec in, Vec out, Vec)
{
    Mat shell = nullptr;
    check(PCGetOperators(preconditioner, &shell, nullptr));
    return MatMult(shell, in, out);
}

PetscErrorCode testConvergence(
    KSP solver, PetscInt, const PetscReal residual, KSPConvergedReason* reason,
    void* pointer)
{
    Vec iterate = nullptr;
    const PetscScalar* values = nullptr;
    const auto solution = [&]()
    {
        check(KSPBuildSolution(solver, nullptr, &iterate));
        check(VecGetArrayRead(iterate, &values));
        return values;
    };
    *reason = static_cast<const krylovProblem*>(pointer)->finished(residual, solution)
        ? KSP_CONVERGED_RTOL
        : KSP_CONVERGED_ITERATING;
    return values != nullptr ? VecRestoreArrayRead(iterate, &values)
                             : PetscErrorCode(0);
}

} // namespace

int solveKrylov(
    const krylovProblem& problem, const std::vector<double>& b, std::vector<double>& x,
    const int maxIterations)
{
    MPI_Comm ranks = petscCommunicator(problem.parallel);
    const auto size = PetscInt(b.size());
    void* context = const_cast<krylovProblem*>(&problem);
    const int perIteration = problem.restart > 0 ? 1 : 2;

    owned<Vec, VecDestroy> source, solution;
    wrapArray(b.data(), ranks, size, source.address());
    wrapArray(x.data(), ranks, size, solution.address());

    int guessed =
        std::any_of(x.begin(), x.end(), [](const double value) { return value != 0; })
        ? 1
        : 0;
    MPI_Allreduce(MPI_IN_PLACE, &guessed, 1, MPI_INT, MPI_MAX, ranks);
    for (Vec filled : {Vec(source), Vec(solution)})
    {
        // PETSc takes a new vector for zero until its array has been opened.
        PetscScalar* values = nullptr;
        check(VecGetArray(filled, &values));
        check(VecRestoreArray(filled, &values));
    }

    owned<Mat, MatDestroy> shell;
    wrapMap(problem.apply, ranks, size, size, shell.address());

    owned<KSP, KSPDestroy> solver;
    PC preconditioner = nullptr;
    check(KSPCreate(ranks, solver.address()));
    check(KSPSetOperators(solver, shell, shell));
    check(KSPSetType(solver, problem.restart > 0 ? KSPGMRES : KSPBCGS));
    check(KSPGMRESSetRestart(solver, std::max(problem.restart, 1)));
    check(KSPGetPC(solver, &preconditioner));
    check(PCSetType(preconditioner, PCSHELL));
    check(PCShellSetApply(preconditioner, applyIdentity));
    check(PCShellSetApplyBA(preconditioner, multiplyOnly));
    check(KSPSetInitialGuessNonzero(solver, guessed != 0 ? PETSC_TRUE : PETSC_FALSE));
    check(KSPSetTolerances(
        solver, 0, 0, PETSC_DEFAULT, std::max(maxIterations / perIteration, 1)));
    check(KSPSetConvergenceTest(solver, testConvergence, context, nullptr));
    check(KSPSolve(solver, source, solution));

    // PETSc skips the test when there is nothing at all to solve.
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    check(KSPGetConvergedReason(solver, &reason));
    if (reason == KSP_CONVERGED_ATOL)
    {
        problem.finished(0, [&]() { return x.data(); });
    }

    PetscInt iterations = 0;
    check(KSPGetIterationNumber(solver, &iterations));
    return perIteration * int(iterations);
}

} // namespace twoScale
} // namespace Foam
