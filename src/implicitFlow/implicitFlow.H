// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_implicitFlow_H
#define twoScale_implicitFlow_H

#include "poreFlow.H"
#include "sparseFactors.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

class splitSolver;

/*
The pore-scale flow, with a second way to take a step: all of poreEquations.C at once,
by Newton's method. Surface tension then sets no limit on the step. With the shape
b(alpha) of the volume correction, and its integral B, the unknowns are

    U       rho (U - U_old)/dt + ... = -grad(q) + s E grad(alpha) + rho g
    q       div(U) = 0                      p = q + s L B(alpha),  s = 3 sigma/(2 xi)
    E       (alpha - alpha_old)/dt + U.grad(alpha) = -(m/xi) E
    alpha   P'(alpha) - xi^2 laplacian(alpha) = E + L b(alpha)
    L       the mean of E is 0, in each zone of the volume constraint

L is a Lagrange multiplier in proportion to a meniscus's
curvature. E, the excess, is the part of the chemical potential that is out of balance.
In a slow flow q and E are smaller than the capillary pressure by the capillary number.
As unknowns of their own they stay that small in every iteration, however far alpha
still is from its solution.
*/
class implicitFlow : public poreFlow
{
    //- The directions of U that are solved for
    labelList axes_;

    //- The places of q, E and alpha among a cell's unknowns, which start with U, and
    //  the number of those unknowns. The multipliers come after all cells, on the last
    //  rank.
    label iQ_, iE_, iAlpha_, nPerCell_;
    label nAllCells_ = 0;

    //- The global number of the cell at each node
    labelList globalCell_;

    //- Why this case cannot take such steps; empty if it can
    std::string obstacle_;

    //- The state that a step starts from
    struct
    {
        scalarField alpha, pressure, flux;
        vectorField U;
    } old_;

    scalar deltaT_ = 1;

    //- The stiffness of a penalty that holds alpha near its first guess, in the units
    //  of P'', and that guess
    scalar restraint_ = 0;
    scalarField guess_;

    //- The axes along which no boundary holds the interface. Each has a multiplier like
    //  L, which keeps the grid from pushing a free drop.
    labelList detached_;

    //- The weight on those multipliers' diagonal. It keeps the matrix regular where a
    //  translation changes nothing, as along a flat interface.
    static constexpr scalar translationRegularisation = 1e-6;

    //- For each node, which L it has; -1 if its zone has no interface
    labelList multiplierOf_;
    label nMultipliers_ = 0;

    //- The share of the local mobility with which U has answered a force of fvOptions
    scalar response_ = 1;

    //- The q that is held in one cell of each sealed region, to fix its constant
    scalarField anchorPressure_;

    //- What the last call of residual() has found. Fields of cells have their ghosts
    //  too.
    struct
    {
        scalarField alpha, middle, excess, multiplier, defect;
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
    } now_;

    //- The Jacobian is assembled here, and factorised whole unless split_ takes it
    //  over.
    sparseFactors factors_;
    std::shared_ptr<splitSolver> split_;
    bool iterative_ = false;

    label unknown(const label node, const label which) const
    {
        return nPerCell_ * globalCell_[node] + which;
    }
    label multiplierUnknown(const label node) const
    {
        return nPerCell_ * nAllCells_ + multiplierOf_[node];
    }
    label nOwnUnknowns() const
    {
        return nPerCell_ * faces_.nCells
            + (myRank() == nRanks() - 1 ? nMultipliers_ + detached_.size() : 0);
    }

    //- s in the equations above [Pa]
    scalar tension() const { return 1.5 * pair_.sigma / pair_.width; }

    // Defined in stepEquations.C
    scalarField component(const scalarField& state, label which) const;
    void
    setComponent(scalarField& state, label which, const UList<scalar>& values) const;
    void numberMultipliers();
    scalarField firstGuess(const scalarField& change);
    scalarField pressureShift() const;
    void setFields(const scalarField& state);
    vectorField momentumResidual();
    void findJumpForces();
    void findFlux(const scalarField& pressureDifferences);
    scalarField residual(const scalarField& state, bool first);

    // Defined in stepJacobian.C
    void addCells();
    void addTranslations(const List<bool>& coupled);
    void addFaces(const List<bool>& coupled);
    void addObliqueDiffusion(const List<bool>& coupled);
    void addJacobian();

    // Defined in stepSolver.C
    void chooseSolver();
    sparseFactors::outcome factorise(scalar speed);
    bool solve(const scalarField& source, scalarField& solution) const;

    // Defined in implicitFlow.C
    double bytesPerCell() const;
    void numberCells();
    void findObstacle();
    std::string iterate(scalarField& state);
    std::string iterateWithSources(scalarField& state);
    scalar dissipation() const;

public:
    //- The Newton iterations and the factorisations of the last attempt
    label iterations = 0, factorisations = 0;

    //- Its iterations of GMRES
    mutable label linearIterations = 0;

    implicitFlow(const fvMesh& mesh, const pimpleControl& pimple);

    //- Adopt a mesh whose cells have changed, with the fields mapped to it
    void adoptMesh();

    const std::string& obstacle() const { return obstacle_; }
    bool iterative() const { return iterative_; }
    const volScalarField& pressure() const { return *p_rgh_; }

    scalar reynoldsNumber() const;

    //- Whether separate drops may exchange volume
    bool ripens() const
    {
        return correction_ != volumeCorrection::cluster && mobility_ > 0;
    }

    //- Solve a step, from a guess at the change of alpha's log-odds. Returns why it has
    //  failed; empty if it has not. Either keep() or undo() must follow. A restrained
    //  step holds back an interface that would jump.
    std::string attempt(scalar deltaT, const scalarField& change, bool restrained);

    //- What is left of a disturbance of alpha after the attempted step
    scalarField damped(const scalarField& disturbance) const;

    //- The attempt's error in U from inertia, relative to U
    scalar inertialError() const;

    void keep();
    void undo();
};

} // namespace twoScale
} // namespace Foam

#endif
