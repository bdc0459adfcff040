// SPDX-License-Identifier: GPL-3.0-or-later

#include "sparseFactors.H"
#include "OSspecific.H"
#include "memoryLimit.H"
#include "parallel.H"
#include "petscObjects.H"
#include "untrapped.H"

namespace Foam
{
namespace twoScale
{

struct sparseFactors::objects
{
    owned<Mat, MatDestroy> matrix, factors;
    owned<Vec, VecDestroy> source, solution;

    //- The factors by which this rank's rows, and its columns, have been scaled
    scalarField rowScale, units;
};

bool sparseFactors::available()
{
#ifdef PETSC_HAVE_MUMPS
    return true;
#else
    return false;
#endif
}

sparseFactors::sparseFactors() = default;

sparseFactors::~sparseFactors() = default;

void sparseFactors::reset(const label nRows)
{
    petsc_.reset();
    sparseRows::reset(nRows);
}

sparseFactors::outcome
sparseFactors::factorise(const std::function<scalar(label)>& unitOf, const bool dissect)
{
#ifdef PETSC_HAVE_MUMPS
    const untrapped quiet;
    petsc_.reset(new objects);
    objects& o = *petsc_;
    {
        sparseMatrix matrix(assemble());
        o.rowScale.resize(matrix.nRows());
        o.units.resize(matrix.nRows());
        forAll(o.units, row)
        {
            scalar largest = VSMALL;
            for (int k = matrix.start[row]; k < matrix.start[row + 1]; ++k)
            {
                matrix.value[k] *=
                    unitOf(label(matrix.globalColumn(matrix.column[k], firstRow())));
                largest = max(largest, mag(matrix.value[k]));
            }
            for (int k = matrix.start[row]; k < matrix.start[row + 1]; ++k)
            {
                matrix.value[k] /= largest;
            }
            o.rowScale[row] = 1 / largest;
            o.units[row] = unitOf(firstRow() + row);
        }
        toPetsc(matrix, petscCommunicator(Pstream::parRun()), o.matrix.address());
    }
    check(MatCreateVecs(o.matrix, o.solution.address(), o.source.address()));

    // The users' guide of MUMPS explains these numbers. PETSc 3.18 drops any that are
    // set by a call.
    const auto set = [](const std::string& name, const char* value)
    { check(PetscOptionsSetValue(nullptr, ("-mat_mumps_" + name).c_str(), value)); };
    set("icntl_6", "0");                 // The diagonal needs no permutation.
    set("icntl_7", dissect ? "7" : "6"); // MUMPS's own choice, or minimum degree
    set("icntl_33", "1");                // Find the determinant.
    set("cntl_1", "1e-5");               // The threshold for pivots

    // The megabytes are those of the rank that needs most.
    const int status = 1, megabytesNeeded = 16, determinant = 12;
    const List<string> hosts(fromEachRank(hostName()));
    const auto nLocal = double(std::count(hosts.begin(), hosts.end(), hostName()));

    // The factors may take this share of the memory. The rest is a margin, as MUMPS
    // only estimates its need and the caller needs memory too.
    const double memoryShare = 0.7;

    // MUMPS's statuses for a workspace that is too small, and for a failed allocation
    const labelList cramped{-8, -9, -11, -12, -14, -15, -17, -20};
    const PetscInt outOfMemory = -13;

    // Pivoting makes the factors larger than MUMPS has foreseen. It gets so many per
    // cent of spare workspace, and more until that suffices or the memory does not.
    PetscInt answer = cramped[0];
    for (label spare = 60; cramped.found(answer); spare *= 4)
    {
        set("icntl_14", std::to_string(spare).c_str());
        check(MatDestroy(o.factors.address()));
        check(
            MatGetFactor(o.matrix, MATSOLVERMUMPS, MAT_FACTOR_LU, o.factors.address()));
        MatFactorInfo options;
        check(MatFactorInfoInitialize(&options));
        check(MatLUFactorSymbolic(o.factors, o.matrix, nullptr, nullptr, &options));
        check(MatMumpsGetInfog(o.factors, megabytesNeeded, &answer));
        if (spare > labelMax / 4
            || onAnyRank(1e6 * answer * nLocal > memoryShare * availableMemory()))
        {
            return outcome::tooLarge;
        }
        check(MatLUFactorNumeric(o.factors, o.matrix, &options));
        check(MatMumpsGetInfog(o.factors, status, &answer));
    }
    if (answer == outOfMemory)
    {
        return outcome::tooLarge;
    }
    PetscReal mantissa = 0;
    check(MatMumpsGetRinfog(o.factors, determinant, &mantissa));
    return answer < 0  ? outcome::singular
        : mantissa < 0 ? outcome::negativeDeterminant
                       : outcome::positiveDeterminant;
#else
    return outcome::singular;
#endif
}

scalarField sparseFactors::solve(const scalarField& source) const
{
    const untrapped quiet;
    objects& o = *petsc_;
    PetscScalar* values = nullptr;
    check(VecGetArray(o.source, &values));
    forAll(source, i)
    {
        values[i] = o.rowScale[i] * source[i];
    }
    check(VecRestoreArray(o.source, &values));
    check(MatSolve(o.factors, o.source, o.solution));
    scalarField solution(source.size());
    check(VecGetArray(o.solution, &values));
    forAll(source, i)
    {
        solution[i] = o.units[i] * values[i];
    }
    check(VecRestoreArray(o.solution, &values));
    return solution;
}

} // namespace twoScale
} // namespace Foam
