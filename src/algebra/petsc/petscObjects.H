// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_petscObjects_H
#define twoScale_petscObjects_H

// Starts PETSc, and makes its objects from our matrices, arrays and functions.

#include "flexibleGmres.H"
#include "sparseMatrix.H"

#include <petscksp.h>

#include <map>
#include <string>

namespace Foam
{
namespace twoScale
{

//- Start PETSc on first use, and return all ranks or this one alone
MPI_Comm petscCommunicator(bool parallel);

//- Turn a PETSc error into an exception
void check(PetscErrorCode code);

//- A PETSc object that is destroyed with its scope
template<class Handle, PetscErrorCode (*Destroy)(Handle*)>
class owned
{
    Handle handle_ = nullptr;

public:
    owned() = default;
    owned(const owned&) = delete;
    void operator=(const owned&) = delete;
    ~owned() { Destroy(&handle_); }

    Handle* address() { return &handle_; }
    operator Handle() const { return handle_; }
};

//- Create PETSc's copy of a square matrix
void toPetsc(const sparseMatrix& matrix, MPI_Comm ranks, Mat* result);

//- Create a matrix that multiplies by calling a function, which must outlive it. The
//  sizes are this rank's.
void wrapMap(
    const linearMap& map, MPI_Comm ranks, PetscInt nRows, PetscInt nColumns,
    Mat* result);

//- Create a vector that borrows this rank's array. A null one is placed later.
void wrapArray(const double* array, MPI_Comm ranks, std::size_t size, Vec* result);

//- Let two such vectors stand for arrays during a call
template<class Call>
void withArrays(Vec in, const double* x, Vec out, double* y, const Call& call)
{
    check(VecPlaceArray(in, x));
    check(VecPlaceArray(out, y));
    call();
    check(VecResetArray(in));
    check(VecResetArray(out));
}

//- Create hypre's multigrid for a matrix, with options under a prefix of their own
void createBoomerAmg(
    Mat matrix, const std::string& prefix, std::map<std::string, std::string> options,
    PC* result);

//- Make a function the preconditioner, which it must outlive
void preconditionBy(PC preconditioner, const linearMap& map);

//- Solve from zero, until the residual's norm has fallen by a factor
krylovOutcome
solveBy(KSP solver, Vec source, Vec solution, double reduction, int maxIterations);

} // namespace twoScale
} // namespace Foam

#endif
