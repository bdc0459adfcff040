// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_splitSolver_H
#define twoScale_splitSolver_H

#include "fieldSplit.H"
#include "flowBlocks.H"
#include "interfaceBlock.H"
#include "stepEquations.H"

namespace Foam
{
namespace twoScale
{

/*
The iterative solver of an implicit step's matrix. Its preconditioner corrects in turn

    alpha and the multipliers, with the pressures that balance those    interfaceBlock
    E, as if the fluids stood still
    q, and then U, which flows through the interface against its drag   flowBlocks
    E again, for that flow

alpha comes first, because in a slow flow it hardly depends on the rest.
*/
class splitSolver
{
    stepEquations& equations_;

    //- The derivative of each cell's transport of alpha by its own E
    scalarField relaxation_;

    std::unique_ptr<interfaceBlock> band_;
    std::unique_ptr<flowBlocks> flowBlocks_;
    std::unique_ptr<fieldSplit> krylov_;

    std::vector<fieldSplit::block> blocks(const stepMatrix& step);

public:
    explicit splitSolver(stepEquations& equations) : equations_(equations) {}

    //- Prepare to solve with the present Jacobian. The speed is the error of U that
    //  counts as much as an error of 1 in alpha. The first call's multigrid is kept.
    sparseFactors::outcome prepare(scalar speed);

    krylovOutcome solve(const scalarField& source, scalarField& solution) const;
};

} // namespace twoScale
} // namespace Foam

#endif
