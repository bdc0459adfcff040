// SPDX-License-Identifier: GPL-3.0-or-later

#include "petscObjects.H"
#include "shutdown.H"

#include <cfenv>
#include <cstdlib>
#include <stdexcept>

namespace Foam
{
namespace twoScale
{

namespace
{

void stop()
{
    PetscFinalize();
}

void start()
{
    int running = 0;
    MPI_Initialized(&running);
    if (running == 0 && std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr)
    {
        // A lone process needs no daemon. Nor does it need Open MPI's session folder,
        // which all such processes share, and which the first to end would remove.
        setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
        setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    }

    // PETSc would replace OpenFOAM's floating-point traps and signal handlers.
    std::fenv_t traps;
    std::feholdexcept(&traps);
    check(PetscOptionsSetValue(nullptr, "-no_signal_handler", "1"));
    check(PetscInitializeNoArguments());
    check(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
    std::fesetenv(&traps);
    atShutdown(stop);
}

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

MPI_Comm petscCommunicator(const bool parallel)
{
    if (PetscInitializeCalled == PETSC_FALSE)
    {
        start();
    }
    return parallel ? PETSC_COMM_WORLD : PETSC_COMM_SELF;
}

void check(const PetscErrorCode code)
{
    if (code == PETSC_ERR_MEM)
    {
        throw std::bad_alloc();
    }
    if (code != 0)
    {
        const char* text = nullptr;
        PetscErrorMessage(code, &text, nullptr);
        throw std::runtime_error(
            std::string("PETSc failed: ")
            + (text != nullptr ? text : "no reason given"));
    }
}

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

void wrapArray(const double* array, MPI_Comm ranks, const std::size_t size, Vec* result)
{
    check(VecCreateMPIWithArray(
        ranks, 1, PetscInt(size), PETSC_DETERMINE, array, result));
}

void createBoomerAmg(
    Mat matrix, const std::string& prefix, std::map<std::string, std::string> options,
    PC* result)
{
    // HMIS coarsening keeps the levels sparse, and needs the extended interpolation.
    options.insert({{"coarsen_type", "HMIS"}, {"interp_type", "ext+i"}});
    for (const auto& option : options)
    {
        const std::string name = '-' + prefix + "pc_hypre_boomeramg_" + option.first;
        check(PetscOptionsSetValue(nullptr, name.c_str(), option.second.c_str()));
    }
    check(PCCreate(PetscObjectComm(PetscObject(matrix)), result));
    check(PCSetOptionsPrefix(*result, prefix.c_str()));
    check(PCSetOperators(*result, matrix, matrix));
    check(PCSetType(*result, PCHYPRE));
    check(PCHYPRESetType(*result, "boomeramg"));
    check(PCSetFromOptions(*result));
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
