// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fieldSplit_H
#define twoScale_fieldSplit_H

#include "flexibleGmres.H"
#include "sparseMatrix.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

//- GMRES with PETSc's multiplicative field split as its preconditioner. That corrects
//  one block of unknowns after another, each for the residual that the others have
//  left.
class fieldSplit
{
    struct objects;
    std::unique_ptr<objects> petsc_;

public:
    struct block
    {
        //- The block's rows among this rank's, in rising order. Blocks may overlap.
        std::vector<int> rows;

        //- Finds the correction of those unknowns from their residuals
        linearMap correct;
    };

    //- The error is measured with each unknown in its own unit.
    fieldSplit(
        sparseMatrix matrix, std::vector<double> units,
        const std::vector<block>& blocks, bool parallel);
    ~fieldSplit();

    //- Solve from zero, until the preconditioned residual has fallen by a factor
    krylovOutcome
    solve(const double* b, double* x, double reduction, int maxIterations) const;
};

} // namespace twoScale
} // namespace Foam

#endif
