// SPDX-License-Identifier: GPL-3.0-or-later

#include "pressureFirstMatrix.H"
#include "petscObjects.H"
#include "untrapped.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

struct pressureFirstMatrix::objects
{
    std::vector<PetscInt> columns;
    PetscInt firstRow = 0;
    owned<Mat, MatDestroy> whole, pressure;
    owned<PC, PCDestroy> multigrid, factors;

    //- in and out borrow the caller's arrays. So do ownIn and ownOut, which hold this
    //  rank's part alone.
    owned<Vec, VecDestroy> in, out, ownIn, ownOut, pressureIn, pressureOut;
    std::vector<double> rest, correction;
};

pressureFirstMatrix::pressureFirstMatrix(
    const std::vector<int>& start, const std::vector<std::int64_t>& columns,
    const bool parallel)
    : petsc_(new objects),
      start_(start),
      blocks(columns.size())
{
    MPI_Comm ranks = petscCommunicator(parallel);
    objects& o = *petsc_;
    const auto n = PetscInt(start.size() - 1);
    const std::vector<PetscInt> rows(start.begin(), start.end());
    o.columns.assign(columns.begin(), columns.end());
    check(MatCreate(ranks, o.whole.address()));
    check(MatSetSizes(o.whole, 2 * n, 2 * n, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetType(o.whole, MATBAIJ));
    check(MatSeqBAIJSetPreallocationCSR(
        o.whole, 2, rows.data(), o.columns.data(), nullptr));
    check(MatMPIBAIJSetPreallocationCSR(
        o.whole, 2, rows.data(), o.columns.data(), nullptr));
    check(MatCreate(ranks, o.pressure.address()));
    check(MatSetSizes(o.pressure, n, n, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetType(o.pressure, MATAIJ));
    check(MatSeqAIJSetPreallocationCSR(
        o.pressure, rows.data(), o.columns.data(), nullptr));
    check(MatMPIAIJSetPreallocationCSR(
        o.pressure, rows.data(), o.columns.data(), nullptr));
    check(MatGetOwnershipRange(o.pressure, &o.firstRow, nullptr));
    check(MatCreateVecs(o.pressure, o.pressureIn.address(), o.pressureOut.address()));
    for (Vec* vector : {o.in.address(), o.out.address()})
    {
        check(VecCreateMPIWithArray(ranks, 2, 2 * n, PETSC_DETERMINE, nullptr, vector));
    }
    for (Vec* vector : {o.ownIn.address(), o.ownOut.address()})
    {
        check(VecCreateSeqWithArray(PETSC_COMM_SELF, 2, 2 * n, nullptr, vector));
    }
    o.rest.resize(2 * std::size_t(n));
    o.correction.resize(o.rest.size());

    createBoomerAmg(
        o.pressure, "darcy_",
        {{"P_max", "4"},
         {"relax_type_down", "l1-Gauss-Seidel"},
         {"relax_type_up", "backward-l1-Gauss-Seidel"},
         {"no_CF", "true"}},
        o.multigrid.address());

    Mat own = nullptr;
    check(MatGetDiagonalBlock(o.whole, &own));
    check(PCCreate(PETSC_COMM_SELF, o.factors.address()));
    check(PCSetOperators(o.factors, own, own));
    check(PCSetType(o.factors, PCILU));
}

pressureFirstMatrix::~pressureFirstMatrix() = default;

void pressureFirstMatrix::assemble(const bool renewMultigrid)
{
    const untrapped quiet;
    objects& o = *petsc_;
    std::vector<double> values;
    for (PetscInt i = 0; i + 1 < PetscInt(start_.size()); ++i)
    {
        // PETSc takes a row of blocks as two whole rows.
        const PetscInt row = o.firstRow + i, count = start_[i + 1] - start_[i];
        const PetscInt* columns = &o.columns[start_[i]];
        values.resize(5 * std::size_t(count));
        for (PetscInt k = 0; k < count; ++k)
        {
            const block& b = blocks[start_[i] + k];
            std::copy_n(b.begin(), 2, values.begin() + 2L * k);
            std::copy_n(b.begin() + 2, 2, values.begin() + 2L * (count + k));
            values[4 * count + k] = b[0];
        }
        check(MatSetValuesBlocked(
            o.whole, 1, &row, count, columns, values.data(), INSERT_VALUES));
        if (renewMultigrid)
        {
            check(MatSetValues(
                o.pressure, 1, &row, count, columns, &values[4 * std::size_t(count)],
                INSERT_VALUES));
        }
    }
    check(MatAssemblyBegin(o.whole, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(o.whole, MAT_FINAL_ASSEMBLY));
    check(PCSetUp(o.factors));
    if (renewMultigrid)
    {
        check(MatAssemblyBegin(o.pressure, MAT_FINAL_ASSEMBLY));
        check(MatAssemblyEnd(o.pressure, MAT_FINAL_ASSEMBLY));
        check(PCSetUp(o.multigrid));
    }
}

void pressureFirstMatrix::multiply(const double* x, double* product) const
{
    objects& o = *petsc_;
    withArrays(o.in, x, o.out, product, [&] { check(MatMult(o.whole, o.in, o.out)); });
}

void pressureFirstMatrix::precondition(const double* residual, double* x) const
{
    objects& o = *petsc_;
    const std::size_t n = start_.size() - 1;
    PetscScalar* values = nullptr;
    check(VecGetArray(o.pressureIn, &values));
    for (std::size_t i = 0; i < n; ++i)
    {
        values[i] = residual[2 * i];
    }
    check(VecRestoreArray(o.pressureIn, &values));
    check(PCApply(o.multigrid, o.pressureIn, o.pressureOut));
    check(VecGetArray(o.pressureOut, &values));
    for (std::size_t i = 0; i < n; ++i)
    {
        x[2 * i] = values[i];
        x[2 * i + 1] = 0;
    }
    check(VecRestoreArray(o.pressureOut, &values));

    // The incomplete factors correct the residual that the pressures leave.
    multiply(x, o.rest.data());
    for (std::size_t i = 0; i < 2 * n; ++i)
    {
        o.rest[i] = residual[i] - o.rest[i];
    }
    withArrays(
        o.ownIn, o.rest.data(), o.ownOut, o.correction.data(),
        [&] { check(PCApply(o.factors, o.ownIn, o.ownOut)); });
    for (std::size_t i = 0; i < 2 * n; ++i)
    {
        x[i] += o.correction[i];
    }
}

} // namespace twoScale
} // namespace Foam
