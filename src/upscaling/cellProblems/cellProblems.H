// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cellProblems_H
#define twoScale_cellProblems_H

#include "capillaryForce.H"
#include "effectiveTensors.H"
#include "stokesSolver.H"
#include "wallSlip.H"
#include "HashPtrTable.H"

namespace Foam
{
namespace twoScale
{

/*
The flow cell problems of one periodic cell,

    -div(tau(w_j)) + grad(q_j) = e_j,    -div(tau(w_0)) + grad(q_0) = -f,

with div(rho w) = 0, the unit vectors e_j, and the capillary force f. With a held
(pinned or noSlip) interface, e_j acts on each fluid in turn, and there is no w_0. The
solutions are registered with the mesh, and each solve starts from the last.
*/
class cellProblems
{
    const periodicCell& cell_;
    const pores pores_;
    const wallSlip slip_;
    stokesControls controls_;
    List<direction> directions_;

    //- The last solutions of solveTwoFluids(): one for each direction, and then w_0
    List<stokesProblem> twoFluids_;

    HashPtrTable<volVectorField> velocities_;
    HashPtrTable<volScalarField> scalars_;

    interfaceModel model_ = interfaceModel::permeable;

    //- The record of the mesh and fluids that the solutions belong to: see
    //  storedSolutions.H
    std::string solvedFor_;

    bool aloneSolved_ = false;
    bool aloneConverged_ = true;
    bool converged_ = true;
    label iterations_ = 0;

    static dimensionSet dimMobility() { return dimArea / dimPressure / dimTime; }
    List<stokesProblem> unitForces() const;
    stokesMedium mediumOf(const volScalarField& alpha, const fluids& pair) const;
    scalarField
    capillaryWork(const volScalarField& alpha, const capillaryForce& force) const;
    bool solve(
        const std::string& title, const stokesMedium& medium,
        const UList<scalarField>& weights, bool worksAlone,
        UList<stokesProblem>& problems);

    //- Register a solution with the mesh, as the fields w<suffix> and q<suffix>
    void keep(
        const std::string& suffix, const stokesProblem& problem,
        const dimensionSet& velocityUnits, const dimensionSet& pressureUnits,
        const stokesMedium& medium, scalar factor = 1);

    void keep(const word& name, const scalarField& values, const dimensionSet& units);
    void keep(
        const word& name, const vectorField& values, const dimensionSet& units,
        const stokesMedium& medium);
    effectiveTensors solveHeld(const volScalarField& alpha, const fluids& pair);

public:
    //- Refuses a mesh that is no periodic cell
    explicit cellProblems(const periodicCell& cell);

    const periodicCell& cell() const { return cell_; }
    const pores& space() const { return pores_; }
    const wallSlip& slip() const { return slip_; }
    stokesControls& controls() { return controls_; }

    //- The axes to solve along: those of cellStokes in fvSolution, or all. Change
    //  them only before the first solve.
    List<direction>& directions() { return directions_; }
    const List<direction>& directions() const { return directions_; }

    //- Solve for each fluid alone, unless that is done
    effectiveTensors solveOneFluid();

    //- Solve all problems of a fluid distribution
    effectiveTensors solveTwoFluids(
        const volScalarField& alpha, const fluids& pair, volumeCorrection correction,
        bool findThroughFlow = true);

    //- Keep the velocity of a driven flow beside the solutions, as the field v
    void keepVelocity(
        const vectorField& velocity, const volScalarField& alpha, const fluids& pair)
    {
        keep("v", velocity, dimVelocity, mediumOf(alpha, pair));
    }

    //- Start the next solve from zero, so that it does not depend on the last
    void forget() { twoFluids_.clear(); }

    //- Whether the last solve, and the one-fluid solve, met the tolerance
    bool converged() const { return converged_ && aloneConverged_; }

    //- The Krylov iterations of the last solve
    label iterations() const { return iterations_; }

    //- Write every solution to a time folder, with whether it has converged
    void write(const fileName& folder, bool alphaConverged = true) const;
};

} // namespace twoScale
} // namespace Foam

#endif
