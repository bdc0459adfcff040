// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_implicitStep_H
#define twoScale_implicitStep_H

#include "splitSolver.H"

namespace Foam
{
namespace twoScale
{

//- Advances a flow by solving its stepEquations with Newton's method. Surface tension
//  then sets no limit on the step.
class implicitStep
{
    poreFlow& flow_;

    //- Why this case cannot take such steps; empty if it can
    std::string obstacle_;

    //- The share of the local mobility with which U has answered a force of fvOptions
    scalar response_ = 1;

    //- The last attempt's equations. Their Jacobian is factorised whole, unless the
    //  solver is the iterative one.
    std::unique_ptr<stepEquations> equations_;
    sparseFactors factors_;
    std::unique_ptr<splitSolver> split_;
    bool iterative_ = false;

    double bytes() const;
    void findObstacle();
    sparseFactors::outcome factorise(scalar speed);
    bool solve(const scalarField& source, scalarField& solution);
    std::string iterate(scalarField& state);
    std::string iterateWithSources(scalarField& state);
    scalar dissipation() const;

public:
    //- The last attempt's iterations of Newton and of GMRES, and its factorisations
    label iterations = 0, linearIterations = 0, factorisations = 0;

    explicit implicitStep(poreFlow& flow);

    //- Adopt a mesh whose cells have changed
    void updateMesh();

    const std::string& obstacle() const { return obstacle_; }
    bool iterative() const { return iterative_; }

    scalar reynoldsNumber() const;

    //- Solve a step, from a guess at the change of alpha's log-odds. Returns why it has
    //  failed; empty if it has not. Either keep() or undo() must follow. A restrained
    //  step holds back an interface that would jump.
    std::string attempt(scalar deltaT, const scalarField& change, bool restrained);

    //- What is left of a disturbance of alpha after the attempted step
    scalarField damped(const scalarField& disturbance);

    //- The attempt's error in U from inertia, relative to U
    scalar inertialError() const;

    void keep();
    void undo() { equations_->undo(); }
};

} // namespace twoScale
} // namespace Foam

#endif
