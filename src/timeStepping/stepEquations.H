// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stepEquations_H
#define twoScale_stepEquations_H

#include "parallel.H"
#include "poreFlow.H"
#include "sparseRows.H"
#include "stepMatrix.H"

namespace Foam
{
namespace twoScale
{

/*
All of poreEquations.C as one system, for one backward Euler step: its unknowns, its
residuals and their Jacobian. With the shape b(alpha) of the volume correction, and its
integral B, the unknowns are

    U       rho (U - U_old)/dt + ... = -grad(q) + s E grad(alpha) + rho g
    q       div(U) = 0                      p = q + s L B(alpha),  s = 3 sigma/(2 xi)
    E       (alpha - alpha_old)/dt + U.grad(alpha) = -(m/xi) E
    alpha   P'(alpha) - xi^2 laplacian(alpha) = E + L b(alpha)
    L       the mean of E is 0, in each zone of the volume constraint

L is in proportion to a meniscus's curvature. In a slow flow q and E are smaller than
the capillary pressure by the capillary number. As unknowns of their own they stay that
small in every iteration, however far alpha still is from its solution.

A state holds alpha's log-odds, but the Jacobian's columns are derivatives by alpha.
*/
class stepEquations : public stepLayout
{
public:
    poreFlow& flow;
    const faceGraph& faces;
    const scalar deltaT;

    //- s in the equations above [Pa]
    const scalar tension;

    //- The state that the step starts from, with alpha at the nodes
    const struct
    {
        scalarField alpha, pressure, flux;
        vectorField U;
    } old;

    //- For each node, which L it has; -1 if its zone has no interface
    labelList multiplierOf;
    label nMultipliers = 0;

    //- What the last call of residual() has found. Fields of cells have their ghosts
    //  too.
    struct
    {
        scalarField alpha, meanAlpha, excess, multiplier, defect;
        scalarField faceAlpha, stabilisation, rowSum;
        scalarField multipliers;

        //- xi grad(alpha)
        vectorField translation;

        //- For each L, this rank's part of the net force of its pressure jump, over s
        //  L. It is 0 for a closed surface.
        vectorField jumpForces;

        //- The derivatives of a cell's row of E by its own alpha and L, without the
        //  flow's
        scalarField byAlpha, byMultiplier;

        //- The momentum matrix, as in a faceMatrix
        vectorField diagonal, upper, lower;
    } now;

private:
    //- The global number of the cell at each node
    const labelList globalCell_;

    //- The zone of the volume constraint that each L belongs to
    DynamicList<label> zones_;

    //- The stiffness of a penalty that holds alpha near its first guess, in the units
    //  of P'', and that guess
    const scalar restraint_;
    scalarField guess_;

    //- The axes along which no boundary holds the interface. Each has a multiplier like
    //  L, which keeps the grid from pushing a free drop.
    labelList detached_;

    //- The weight on those multipliers' diagonal. It keeps the matrix regular where a
    //  translation changes nothing, as along a flat interface.
    const scalar regularisation_ = 1e-6;

    //- The q that is held in one cell of each sealed region, to fix its constant
    scalarField anchorPressure_;

    label unknown(const label node, const label which) const
    {
        return nPerCell() * globalCell_[node] + which;
    }
    label multiplierUnknown(const label number) const
    {
        return nPerCell() * nAllCells + number;
    }

    void numberMultipliers();
    void setMultipliers(const scalarField& values);
    scalarField pressureJumps() const;
    void setFields(const scalarField& state);
    scalarField pressureResidual(const scalarField& netDifferences);
    vectorField momentumResidual(const scalarField& netDifferences);
    void findJumpForces();

    void addCells(sparseRows& matrix);
    void addTranslations(sparseRows& matrix, const List<bool>& coupled) const;
    void addFaces(sparseRows& matrix, const List<bool>& coupled) const;
    void addObliqueDiffusion(sparseRows& matrix, const List<bool>& coupled) const;

public:
    //- Begin a step from the flow's present state
    stepEquations(poreFlow& fluid, scalar step, scalar restraint);

    label nOwnUnknowns() const
    {
        return nPerCell() * nCells
            + (myRank() == nRanks() - 1 ? nMultipliers + detached_.size() : 0);
    }

    //- The unknowns that Newton's method starts from: those of the old state, with the
    //  given change of alpha's log-odds
    scalarField firstGuess(const scalarField& change);

    //- Set the flow's fields from the unknowns, and return the residuals in the same
    //  order. If asked, the old flux advects the momentum.
    scalarField residual(const scalarField& state, bool oldFlux);

    //- Add the derivatives of the last residual to an empty matrix. stepJacobian.C says
    //  which it leaves out.
    void addJacobian(sparseRows& matrix);

    //- Return the flow to the state that the step has started from
    void undo();
};

} // namespace twoScale
} // namespace Foam

#endif
