// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_petscMatrix_H
#define twoScale_petscMatrix_H

#include "flexibleGmres.H"
#include "petscRuntime.H"
#include "sparseMatrix.H"

#include <petscksp.h>

namespace Foam
{
namespace twoScale
{

//- Create PETSc's copy of a square matrix
void toPetsc(const sparseMatrix& matrix, MPI_Comm ranks, Mat* result);

//- Create a matrix that multiplies by calling a function, which must outlive it. The
//  sizes are this rank's.
void wrapMap(
    const linearMap& map, MPI_Comm ranks, PetscInt nRows, PetscInt nColumns,
    Mat* result);

//- Make such a function the preconditioner, which it must outlive
void preconditionBy(PC preconditioner, const linearMap& map);

//- Solve from zero, until the residual's norm has fallen by a factor
krylovOutcome
solveBy(KSP solver, Vec source, Vec solution, double reduction, int maxIterations);

} // namespace twoScale
} // namespace Foam

#endif
