// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_splitSolver_H
#define twoScale_splitSolver_H

#include "fieldSplit.H"
#include "flowBlocks.H"
#include "fluids.H"
#include "interfaceBlock.H"
#include "zonePressures.H"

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
    //- The derivative of each cell's transport of alpha by its own E
    scalarField relaxation_;

    std::unique_ptr<interfaceBlock> band_;
    std::unique_ptr<zonePressures> zones_;
    std::unique_ptr<flowBlocks> flow_;
    std::unique_ptr<fieldSplit> krylov_;

    std::vector<fieldSplit::block> blocks(const stepMatrix& step);

public:
    //- What the preconditioner must know beside the matrix
    struct physics
    {
        const faceGraph& faces;
        const fluids& pair;

        //- The faces whose flux the pressure drives
        const List<bool>& free;

        //- In each cell: alpha, xi grad(alpha), the viscosity and the density
        const scalarField& alpha;
        const vectorField& slope;
        const scalarField &mu, &rho;

        //- As in interfaceBlock::transport
        const scalarField &byAlpha, &byMultiplier;

        //- Each cell's multiplier, or -1, and their number
        const labelList& multiplierOf;
        label nMultipliers;

        //- s of implicitFlow.H, the step, and the error of U that counts as much as an
        //  error of 1 in alpha
        scalar tension, deltaT, speed;
    };

    //- Take over the multigrid of an earlier solver for the same step, if there is one
    explicit splitSolver(splitSolver* earlier)
        : flow_(earlier != nullptr ? std::move(earlier->flow_) : nullptr)
    {
    }

    //- Prepare to solve with this matrix
    sparseFactors::outcome prepare(stepMatrix step, const physics& given);

    krylovOutcome solve(const scalarField& source, scalarField& solution) const;
};

} // namespace twoScale
} // namespace Foam

#endif
