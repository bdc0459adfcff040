// SPDX-License-Identifier: GPL-3.0-or-later

#include "sparseFactors.H"
#include "memoryLimit.H"
#include "parallel.H"
#include "petscRuntime.H"
#include "untrapped.H"
#include "vector.H"

#include <petscmat.h>
#include <algorithm>
#include <numeric>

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
    terms_.clear();
    const labelList sizes(fromEachRank(nRows));
    starts_ = labelList(sizes.size() + 1, 0);
    std::partial_sum(sizes.begin(), sizes.end(), starts_.begin() + 1);
}

//- Send each term to the rank that owns its row
void sparseFactors::sendToOwners()
{
    const auto isOwn = [&](const term& one)
    { return one.row >= starts_[myRank()] && one.row < starts_[myRank() + 1]; };
    const auto foreign = std::partition(terms_.begin(), terms_.end(), isOwn);
    List<DynamicList<vector>> outgoing(nRanks());
    for (auto one = foreign; one != terms_.end(); ++one)
    {
        const label rank = std::upper_bound(starts_.begin(), starts_.end(), one->row)
            - starts_.begin() - 1;
        outgoing[rank].append(vector(one->row, one->column, one->value));
    }
    terms_.erase(foreign, terms_.end());
    for (const List<vector>& fromRank : allToAll(outgoing))
    {
        for (const vector& one : fromRank)
        {
            terms_.push_back({label(one.x()), label(one.y()), one.z()});
        }
    }
}

sparseFactors::outcome
sparseFactors::factorise(const std::function<scalar(label)>& unitOf, const bool dissect)
{
#ifdef PETSC_HAVE_MUMPS
    const untrapped quiet;
    sendToOwners();
    petsc_.reset(new objects);
    objects& o = *petsc_;
    const label first = starts_[myRank()], n = starts_[myRank() + 1] - first;

    // Sort the terms by row, then by column, and sum those of one entry.
    std::vector<std::size_t> end(n + 1, 0);
    for (const term& one : terms_)
    {
        ++end[one.row - first + 1];
    }
    std::partial_sum(end.begin(), end.end(), end.begin());
    std::vector<std::pair<label, scalar>> sorted(terms_.size());
    for (const term& one : terms_)
    {
        sorted[end[one.row - first]++] = {one.column, one.value};
    }
    std::vector<PetscInt> start{0}, columns;
    std::vector<PetscScalar> values;
    o.rowScale.resize(n);
    o.units.resize(n);
    for (label row = 0; row < n; ++row)
    {
        const std::size_t from = row == 0 ? 0 : end[row - 1];
        std::sort(sorted.data() + from, sorted.data() + end[row]);
        for (std::size_t k = from; k < end[row]; ++k)
        {
            if (k == from || sorted[k].first != sorted[k - 1].first)
            {
                columns.push_back(sorted[k].first);
                values.push_back(0);
            }
            values.back() += sorted[k].second;
        }
        scalar largest = VSMALL;
        for (std::size_t k = start.back(); k < values.size(); ++k)
        {
            values[k] *= unitOf(columns[k]);
            largest = max(largest, mag(values[k]));
        }
        for (std::size_t k = start.back(); k < values.size(); ++k)
        {
            values[k] /= largest;
        }
        o.rowScale[row] = 1 / largest;
        o.units[row] = unitOf(first + row);
        start.push_back(PetscInt(values.size()));
    }

    check(MatCreate(petscCommunicator(Pstream::parRun()), o.matrix.address()));
    check(MatSetSizes(o.matrix, n, n, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetType(o.matrix, MATAIJ));
    check(MatSeqAIJSetPreallocationCSR(
        o.matrix, start.data(), columns.data(), values.data()));
    check(MatMPIAIJSetPreallocationCSR(
        o.matrix, start.data(), columns.data(), values.data()));
    check(MatCreateVecs(o.matrix, o.solution.address(), o.source.address()));

    // The users' guide of MUMPS explains these numbers. PETSc 3.18 drops any that are
    // set by a call.
    const auto set = [](const std::string& name, const char* value)
    { check(PetscOptionsSetValue(nullptr, ("-mat_mumps_" + name).c_str(), value)); };
    set("icntl_6", "0");                 // The diagonal needs no permutation.
    set("icntl_7", dissect ? "7" : "6"); // MUMPS's own choice, or minimum degree
    set("icntl_14", "60");               // Per cent of spare memory
    set("icntl_33", "1");                // Find the determinant.
    set("cntl_1", "1e-5");               // The threshold for pivots
    const int status = 1, megabytesNeeded = 17, determinant = 12;
    check(MatGetFactor(o.matrix, MATSOLVERMUMPS, MAT_FACTOR_LU, o.factors.address()));

    MatFactorInfo options;
    check(MatFactorInfoInitialize(&options));
    check(MatLUFactorSymbolic(o.factors, o.matrix, nullptr, nullptr, &options));
    PetscInt answer = 0;
    check(MatMumpsGetInfog(o.factors, megabytesNeeded, &answer));

    // The factors may take this share of the memory. The rest is a margin, as MUMPS
    // only estimates its need and the caller needs memory too.
    const double memoryShare = 0.7;

    if (onAnyRank(1e6 * answer > memoryShare * availableMemory()))
    {
        return outcome::tooLarge;
    }
    check(MatLUFactorNumeric(o.factors, o.matrix, &options));
    check(MatMumpsGetInfog(o.factors, status, &answer));

    // MUMPS's status for an allocation that has failed
    const PetscInt outOfMemory = -13;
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
