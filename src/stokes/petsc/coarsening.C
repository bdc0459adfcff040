// SPDX-License-Identifier: GPL-3.0-or-later

#include "coarsening.H"
#include "petscRuntime.H"

#include <petscpc.h>

#include <string>

namespace Foam
{
namespace twoScale
{

namespace
{

void toPetsc(const sparseMatrix& matrix, MPI_Comm ranks, Mat* result)
{
    const PetscInt size = matrix.nRows();
    PetscInt end = 0;
    MPI_Scan(&size, &end, 1, MPIU_INT, MPI_SUM, ranks);

    const std::vector<PetscInt> start(matrix.start.begin(), matrix.start.end());
    std::vector<PetscInt> columns;
    columns.reserve(matrix.column.size());
    for (const int column : matrix.column)
    {
        columns.push_back(
            column < size ? end - size + column
                          : PetscInt(matrix.ghostColumns[column - size]));
    }
    check(MatCreate(ranks, result));
    check(MatSetSizes(*result, size, size, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetType(*result, MATAIJ));
    check(MatSeqAIJSetPreallocationCSR(
        *result, start.data(), columns.data(), matrix.value.data()));
    check(MatMPIAIJSetPreallocationCSR(
        *result, start.data(), columns.data(), matrix.value.data()));
}

//- Convert the matrix and destroy it. Rows list the rank's own columns first.
sparseMatrix takeFromPetsc(Mat matrix)
{
    PetscInt firstRow = 0, endRow = 0, first = 0, end = 0;
    check(MatGetOwnershipRange(matrix, &firstRow, &endRow));
    check(MatGetOwnershipRangeColumn(matrix, &first, &end));
    MatInfo info;
    check(MatGetInfo(matrix, MAT_LOCAL, &info));

    sparseMatrix result;
    result.nOwnedColumns = int(end - first);
    std::vector<std::int64_t> global;
    global.reserve(std::size_t(info.nz_used));
    result.value.reserve(std::size_t(info.nz_used));

    for (PetscInt row = firstRow; row < endRow; ++row)
    {
        PetscInt count = 0;
        const PetscInt* columns = nullptr;
        const PetscScalar* values = nullptr;
        check(MatGetRow(matrix, row, &count, &columns, &values));
        for (const bool own : {true, false})
        {
            for (PetscInt k = 0; k < count; ++k)
            {
                if ((columns[k] >= first && columns[k] < end) == own)
                {
                    global.push_back(columns[k]);
                    result.value.push_back(values[k]);
                }
            }
        }
        check(MatRestoreRow(matrix, row, &count, &columns, &values));
        result.start.push_back(int(global.size()));
    }
    check(MatDestroy(&matrix));
    result.column = result.adoptColumns(global, first);
    return result;
}

//- Take one kind of matrix from each level, finest first. PETSc lists them from the
//  coarsest.
std::vector<sparseMatrix>
takeLevels(PC multigrid, PetscErrorCode (*get)(PC, PetscInt*, Mat**))
{
    PetscInt nLevels = 0;
    Mat* matrices = nullptr;
    check(get(multigrid, &nLevels, &matrices));
    std::vector<sparseMatrix> result;
    for (PetscInt level = nLevels - 2; level >= 0; --level)
    {
        result.push_back(takeFromPetsc(matrices[level]));
    }
    check(PetscFree(matrices));
    return result;
}

} // namespace

coarseLevels coarsen(const sparseMatrix& matrix, const bool parallel)
{
    // This is hypre's own default, and few enough rows for sweeps to solve.
    const int coarsestRows = 9;
    return coarsen(matrix, parallel, coarsestRows);
}

coarseLevels
coarsen(const sparseMatrix& matrix, const bool parallel, const int coarsestRows)
{
    MPI_Comm ranks = petscCommunicator(parallel);
    owned<Mat, MatDestroy> fine;
    toPetsc(matrix, ranks, fine.address());

    const auto set = [](const std::string& option, const char* value)
    {
        check(PetscOptionsSetValue(
            nullptr, ("-twoScale_pc_hypre_boomeramg_" + option).c_str(), value));
    };

    // HMIS coarsening keeps the levels sparse, and needs the extended interpolation. At
    // most four weights a row trade some convergence for cheaper cycles.
    set("coarsen_type", "HMIS");
    set("interp_type", "ext+i");
    set("P_max", "4");
    set("max_coarse_size", std::to_string(coarsestRows).c_str());
    set("max_row_sum", "1");
    // Only the hierarchy is used, so spare hypre its smoothers' set-up.
    set("relax_type_all", "Jacobi");

    owned<PC, PCDestroy> multigrid;
    check(PCCreate(ranks, multigrid.address()));
    check(PCSetOptionsPrefix(multigrid, "twoScale_"));
    check(PCSetOperators(multigrid, fine, fine));
    check(PCSetType(multigrid, PCHYPRE));
    check(PCHYPRESetType(multigrid, "boomeramg"));
    check(PCSetFromOptions(multigrid));
    check(PCSetUp(multigrid));
    return {
        takeLevels(multigrid, PCGetInterpolations),
        takeLevels(multigrid, PCGetCoarseOperators)};
}

} // namespace twoScale
} // namespace Foam
