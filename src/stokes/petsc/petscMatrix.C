// SPDX-License-Identifier: GPL-3.0-or-later

#include "petscMatrix.H"

#include <stdexcept>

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

} // namespace

void toPetsc(const sparseMatrix& matrix, MPI_Comm ranks, Mat* result)
{
    const PetscInt size = matrix.nRows();
    std::int64_t rows = size, end = 0;
    MPI_Scan(&rows, &end, 1, MPI_INT64_T, MPI_SUM, ranks);
    MPI_Allreduce(MPI_IN_PLACE, &rows, 1, MPI_INT64_T, MPI_SUM, ranks);
    if (rows > PETSC_MAX_INT)
    {
        throw std::length_error("The case is too large for this PETSc. Configure one "
                                "--with-64-bit-indices.");
    }

    const std::vector<PetscInt> start(matrix.start.begin(), matrix.start.end());
    std::vector<PetscInt> columns;
    columns.reserve(matrix.column.size());
    for (const int column : matrix.column)
    {
        columns.push_back(PetscInt(matrix.globalColumn(column, end - size)));
    }
    check(MatCreate(ranks, result));
    check(MatSetSizes(*result, size, size, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetType(*result, MATAIJ));
    check(MatSeqAIJSetPreallocationCSR(
        *result, start.data(), columns.data(), matrix.value.data()));
    check(MatMPIAIJSetPreallocationCSR(
        *result, start.data(), columns.data(), matrix.value.data()));
}

void wrapMap(
    const linearMap& map, MPI_Comm ranks, const PetscInt nRows, const PetscInt nColumns,
    Mat* result)
{
    check(MatCreateShell(
        ranks, nRows, nColumns, PETSC_DETERMINE, PETSC_DETERMINE,
        const_cast<linearMap*>(&map), result));
    check(MatShellSetOperation(
        *result, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
}

void preconditionBy(PC preconditioner, const linearMap& map)
{
    check(PCSetType(preconditioner, PCSHELL));
    check(PCShellSetContext(preconditioner, const_cast<linearMap*>(&map)));
    check(PCShellSetApply(
        preconditioner,
        [](PC shell, Vec in, Vec out)
        {
            void* context = nullptr;
            check(PCShellGetContext(shell, &context));
            return applyMap(*static_cast<const linearMap*>(context), in, out);
        }));
}

krylovOutcome solveBy(
    KSP solver, Vec source, Vec solution, const double reduction,
    const int maxIterations)
{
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
