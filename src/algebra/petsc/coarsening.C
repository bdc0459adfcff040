// SPDX-License-Identifier: GPL-3.0-or-later

#include "coarsening.H"
#include "petscObjects.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A rank's rows, split into its own columns and those of other ranks
struct rankBlocks
{
    Mat own = nullptr;
    Mat foreign = nullptr;

    //- The global number of each foreign column
    const PetscInt* numbers = nullptr;
};

rankBlocks blocksOf(Mat matrix)
{
    rankBlocks blocks;
    blocks.own = matrix;
    PetscBool shared = PETSC_FALSE;
    check(PetscObjectTypeCompare(PetscObject(matrix), MATMPIAIJ, &shared));
    if (shared)
    {
        check(
            MatMPIAIJGetSeqAIJ(matrix, &blocks.own, &blocks.foreign, &blocks.numbers));
    }
    return blocks;
}

//- The number of this rank's rows in a coarse matrix. PETSc 3.22 gives an empty row to
//  a rank that has none, so neither its sizes nor its ownership ranges can be trusted.
int countRows(Mat matrix)
{
    Mat own = blocksOf(matrix).own;
    PetscInt nRows = 0;
    check(MatGetSize(own, &nRows, nullptr));
    MatInfo info;
    check(MatGetInfo(own, MAT_LOCAL, &info));
    return info.nz_used > 0 ? int(nRows) : 0;
}

//- Convert the matrix and destroy it. Rows list the rank's own columns first.
sparseMatrix takeFromPetsc(Mat matrix, const int nRows, const int nColumns)
{
    const std::int64_t size = nColumns;
    std::int64_t end = 0;
    MPI_Scan(
        &size, &end, 1, MPI_INT64_T, MPI_SUM, PetscObjectComm(PetscObject(matrix)));
    const std::int64_t first = end - size;
    MatInfo info;
    check(MatGetInfo(matrix, MAT_LOCAL, &info));

    sparseMatrix result;
    result.nOwnedColumns = nColumns;
    std::vector<std::int64_t> global;
    global.reserve(std::size_t(info.nz_used));
    result.value.reserve(std::size_t(info.nz_used));

    const rankBlocks blocks = blocksOf(matrix);
    const auto append = [&](Mat block, const PetscInt row)
    {
        PetscInt count = 0;
        const PetscInt* columns = nullptr;
        const PetscScalar* values = nullptr;
        check(MatGetRow(block, row, &count, &columns, &values));
        for (PetscInt k = 0; k < count; ++k)
        {
            global.push_back(
                block == blocks.own ? first + columns[k] : blocks.numbers[columns[k]]);
            result.value.push_back(values[k]);
        }
        check(MatRestoreRow(block, row, &count, &columns, &values));
    };
    for (int row = 0; row < nRows; ++row)
    {
        append(blocks.own, row);
        if (blocks.foreign)
        {
            append(blocks.foreign, row);
        }
        result.start.push_back(int(global.size()));
    }
    check(MatDestroy(&matrix));
    result.column = result.adoptColumns(global, first);
    return result;
}

//- Take the levels below a matrix of so many rows, finest first. PETSc lists them from
//  the coarsest.
coarseLevels takeLevels(PC multigrid, int nFine)
{
    PetscInt nLevels = 0;
    Mat* interpolations = nullptr;
    Mat* matrices = nullptr;
    check(PCGetInterpolations(multigrid, &nLevels, &interpolations));
    check(PCGetCoarseOperators(multigrid, &nLevels, &matrices));
    coarseLevels result;
    for (PetscInt level = nLevels - 2; level >= 0; --level)
    {
        const int nCoarse = countRows(matrices[level]);
        result.interpolations.push_back(
            takeFromPetsc(interpolations[level], nFine, nCoarse));
        result.matrices.push_back(takeFromPetsc(matrices[level], nCoarse, nCoarse));
        nFine = nCoarse;
    }
    check(PetscFree(interpolations));
    check(PetscFree(matrices));
    return result;
}

} // namespace

coarseLevels coarsen(
    const sparseMatrix& matrix, const bool parallel, const int coarsestRows,
    const int mostWeights, const bool quickly)
{
    MPI_Comm ranks = petscCommunicator(parallel);
    owned<Mat, MatDestroy> fine;
    toPetsc(matrix, ranks, fine.address());

    // Only the hierarchy is used, so Jacobi spares hypre its smoothers' set-up.
    owned<PC, PCDestroy> multigrid;
    createBoomerAmg(
        fine, "twoScale_",
        {{"interp_type", quickly && PETSC_VERSION_GE(3, 18, 0) ? "ext+i-mm" : "ext+i"},
         {"P_max", std::to_string(mostWeights)},
         {"max_coarse_size", std::to_string(coarsestRows)},
         {"max_row_sum", "1"},
         {"relax_type_all", "Jacobi"}},
        multigrid.address());
    check(PCSetUp(multigrid));
    return takeLevels(multigrid, matrix.nRows());
}

} // namespace twoScale
} // namespace Foam
