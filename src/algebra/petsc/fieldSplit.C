// SPDX-License-Identifier: GPL-3.0-or-later

#include "fieldSplit.H"
#include "halo.H"
#include "petscObjects.H"
#include "untrapped.H"

#include <algorithm>
#include <deque>

namespace Foam
{
namespace twoScale
{

namespace
{

//- Some of a matrix's rows, with only the chosen columns
sparseMatrix partOf(
    const sparseMatrix& matrix, const std::vector<int>& rows,
    const std::vector<char>& chosen)
{
    sparseMatrix part;
    for (const int row : rows)
    {
        for (int k = matrix.start[row]; k < matrix.start[row + 1]; ++k)
        {
            if (chosen[matrix.column[k]] != 0)
            {
                part.column.push_back(matrix.column[k]);
                part.value.push_back(matrix.value[k]);
            }
        }
        part.start.push_back(int(part.value.size()));
    }
    return part;
}

//- PETSc's own copies of the blocks would triple the memory, and take as long to make
//  as the solves take. So it gets those that are attached to each block's index set.
PetscErrorCode attachedBlock(Mat, IS rows, IS columns, MatReuse, Mat* block)
{
    PetscObject found = nullptr;
    check(PetscObjectQuery(
        PetscObject(rows), rows == columns ? "diagonal" : "rows", &found));
    *block = Mat(found);
    return PetscObjectReference(found);
}

} // namespace

//- PETSc solves for the unknowns over their units.
struct fieldSplit::objects
{
    std::vector<double> units;

    //- The whole matrix and the blocks' rows, and the functions that PETSc calls
    std::deque<sparseMatrix> matrices;
    std::deque<linearMap> products, corrections;

    //- The vector that is multiplied, with its ghosts
    std::vector<double> x;
    halo ghosts;

    owned<Mat, MatDestroy> matrix;
    owned<Vec, VecDestroy> source, solution;
    owned<KSP, KSPDestroy> solver;

    void wrap(sparseMatrix rows, MPI_Comm ranks, Mat* result)
    {
        matrices.push_back(std::move(rows));
        const sparseMatrix& a = matrices.back();
        products.emplace_back(
            [this, &a](const double* in, double* out)
            {
                std::copy_n(in, units.size(), x.begin());
                ghosts.fill(x.data());
                for (int row = 0; row < a.nRows(); ++row)
                {
                    out[row] = a.rowTimes(row, x.data());
                }
            });
        wrapMap(products.back(), ranks, a.nRows(), PetscInt(units.size()), result);
    }
};

fieldSplit::fieldSplit(
    sparseMatrix matrix, std::vector<double> units, const std::vector<block>& blocks,
    const bool parallel)
    : petsc_(new objects)
{
    MPI_Comm ranks = petscCommunicator(parallel);
    const untrapped quiet;
    objects& o = *petsc_;
    o.x = o.units = std::move(units);
    o.x.resize(matrix.nColumns());
    o.ghosts = halo(matrix.nRows(), matrix.ghostColumns);
    o.ghosts.fill(o.x.data());
    for (std::size_t k = 0; k < matrix.value.size(); ++k)
    {
        matrix.value[k] *= o.x[matrix.column[k]];
    }
    o.wrap(std::move(matrix), ranks, o.matrix.address());
    check(MatShellSetOperation(
        o.matrix, MATOP_CREATE_SUBMATRIX, reinterpret_cast<void (*)()>(attachedBlock)));
    wrapArray(nullptr, ranks, o.units.size(), o.source.address());
    wrapArray(nullptr, ranks, o.units.size(), o.solution.address());

    // GMRES keeps this many vectors before it restarts.
    const PetscInt restart = 50;
    PC split = nullptr;
    check(KSPCreate(ranks, o.solver.address()));
    check(KSPSetOperators(o.solver, o.matrix, o.matrix));
    check(KSPSetType(o.solver, KSPGMRES));
    check(KSPGMRESSetRestart(o.solver, restart));
    check(KSPGetPC(o.solver, &split));
    check(PCSetType(split, PCFIELDSPLIT));
    check(PCFieldSplitSetType(split, PC_COMPOSITE_MULTIPLICATIVE));

    PetscInt first = 0;
    check(MatGetOwnershipRange(o.matrix, &first, nullptr));

    // A block's residual needs only the columns that earlier blocks have corrected.
    std::vector<char> corrected(o.x.size(), 0);
    for (const block& one : blocks)
    {
        owned<Mat, MatDestroy> wholeRows, diagonal;
        o.wrap(
            partOf(o.matrices.front(), one.rows, corrected), ranks,
            wholeRows.address());
        std::vector<PetscInt> rows;
        std::vector<double> perUnit;
        for (const int row : one.rows)
        {
            rows.push_back(first + row);
            perUnit.push_back(1 / o.units[row]);
            corrected[row] = 1;
        }
        o.ghosts.fill(corrected.data());

        // Of the diagonal part, PETSc needs only the size.
        const auto size = PetscInt(rows.size());
        check(MatCreateShell(
            ranks, size, size, PETSC_DETERMINE, PETSC_DETERMINE, nullptr,
            diagonal.address()));
        owned<IS, ISDestroy> set;
        check(ISCreateGeneral(
            ranks, size, rows.data(), PETSC_COPY_VALUES, set.address()));
        check(PetscObjectCompose(
            PetscObject(IS(set)), "rows", PetscObject(Mat(wholeRows))));
        check(PetscObjectCompose(
            PetscObject(IS(set)), "diagonal", PetscObject(Mat(diagonal))));
        check(PCFieldSplitSetIS(
            split, std::to_string(o.corrections.size()).c_str(), set));
        const linearMap correct = one.correct;
        o.corrections.emplace_back(
            [correct, perUnit](const double* residual, double* change)
            {
                correct(residual, change);
                for (std::size_t i = 0; i < perUnit.size(); ++i)
                {
                    change[i] *= perUnit[i];
                }
            });
    }

    KSP* solvers = nullptr;
    PetscInt nBlocks = 0;
    check(PCFieldSplitGetSubKSP(split, &nBlocks, &solvers));
    for (PetscInt i = 0; i < nBlocks; ++i)
    {
        PC preconditioner = nullptr;
        check(KSPGetPC(solvers[i], &preconditioner));
        preconditionBy(preconditioner, o.corrections[i]);
    }
    check(PetscFree(solvers));
    check(KSPSetUp(o.solver));
}

fieldSplit::~fieldSplit() = default;

krylovOutcome fieldSplit::solve(
    const double* b, double* x, const double reduction, const int maxIterations) const
{
    const untrapped quiet;
    objects& o = *petsc_;
    krylovOutcome outcome{};
    withArrays(
        o.source, b, o.solution, x,
        [&] {
            outcome = solveBy(o.solver, o.source, o.solution, reduction, maxIterations);
        });
    for (std::size_t i = 0; i < o.units.size(); ++i)
    {
        x[i] *= o.units[i];
    }
    return outcome;
}

} // namespace twoScale
} // namespace Foam
