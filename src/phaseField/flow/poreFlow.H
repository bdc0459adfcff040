// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreFlow_H
#define twoScale_poreFlow_H

#include "allenCahn.H"
#include "bodyForces.H"
#include "projection.H"

namespace Foam
{
class pimpleControl;

namespace twoScale
{

/*
Two fluids in a pore space: the Allen-Cahn equation for alpha, and

    rho (dU/dt + U.grad(U)) = -grad(p) + div(tau) + rho g + f + fvOptions,
    div(U) = 0,  or  -(R - 1) Q  if quasi-compressible.

poreEquations.C states all three, and shortStep.C solves them by PIMPLE.
*/
class poreFlow
{
protected:
    const fvMesh& mesh_;
    const faceGraph& faces_;
    const pimpleControl& pimple_;
    const dictionary properties_;
    fluids pair_;
    const volumeCorrection correction_;
    const bool frozen_;
    const scalar mobility_;

    //- The flux comes before alpha, whose conditions may look it up.
    autoPtr<volVectorField> U_;
    surfaceScalarField phi_, rhoPhi_;
    autoPtr<volScalarField> alpha_, p_rgh_, rho_, nu_, p_;

    //- The viscosity at the nodes, and on the faces
    scalarField mu_;
    surfaceScalarField faceMu_;

    allenCahn phaseField_;
    bodyForces forces_;

    //- The capillaryForce::integral for which p_rgh was last updated
    scalarField integral_;

    projection projection_;
    fv::options& sources_;

    //- A short step's conductance for updateFlux()
    scalarField rhieChow_;

    //- The boundary faces on which the pressure is given, and the flux is not
    DynamicList<label> openFaces_;

    //- If set, it gives the viscosity of fluid 0 or 1 at the nodes, for the present U
    std::function<scalarField(label fluid)> viscosityOf_;

    //- Why the last step has failed; empty if it has not
    std::string failure_;

    //- A field's linear solver; in the last outer iteration its Final one, if given
    const dictionary& solverFor(const word& name, bool last = false) const;

    void readContinuity();
    void findOpenFaces();
    void startFlux();

    //- Find the density and the viscosity from alpha
    void updateMixture();

    //- Update the mixture and the forces, and move the jumps of p_rgh with the
    //  interface
    void updateProperties();

    //- Find p from p_rgh
    void updatePressure();

    void updateMassFlux();
    void updatePressureBoundaries();

    //- The force of the floor and the lid on each cell, over its velocity [kg/s]
    scalarField lidResistance() const;

    bool hasSources() const { return phaseField_.sources != nullptr; }

    //- The div(U) that continuity demands of each cell [1/s], and the outflow [m^3/s]
    scalarField expansionRate() const
    {
        return scalarField(-phaseField_.expansion * phaseField_.source());
    }
    scalarField wantedOutflow() const
    {
        return scalarField(expansionRate() * mesh_.cellVolumes());
    }

    //- The momentum equation with the given time derivative
    tmp<fvVectorMatrix> momentum(const tmp<fvVectorMatrix>& inertia);

    //- The difference of p_rgh across each face, less the work of the forces there
    scalarField netPressureDifferences(const scalarField& work) const;

    //- Find phi from U. Against a chequerboard pressure, the faces conduct the part of
    //  those differences that a smooth gradient in the cells does not account for.
    void updateFlux(
        const scalarField& conductance, const scalarField& netDifferences,
        const vectorField& smoothGradient);

    //- The residual of continuity, which determines the pressure [m^3/s]
    scalarField continuity() const;

    //- The faces' viscous conductance between cells [kg/s]
    scalarField friction() const;

    //- The conductance for updateFlux(), from each cell's resistance [kg/s]
    scalarField conductanceOf(const scalarField& resistance) const;

    //- Let fvOptions correct U, which answers a force with this mobility
    void correctBySources(const scalarField& mobility);

    //- Solve for momentum and correct the pressure, once. Returns an estimate of the
    //  velocity's relative error.
    scalar correct(bool first, scalar relaxation);

public:
    poreFlow(const fvMesh& mesh, const pimpleControl& pimple);

    const fluids& pair() const { return pair_; }
    scalar mobility() const { return mobility_; }
    bool frozen() const { return frozen_; }
    const volScalarField& alpha() const { return *alpha_; }
    const volVectorField& U() const { return *U_; }
    const surfaceScalarField& phi() const { return phi_; }

    void useViscosityModels(const std::function<scalarField(label)>& viscosityOf)
    {
        viscosityOf_ = viscosityOf;
        updateMixture();
    }

    //- Adopt a mesh whose cells have changed, with the fields mapped to it
    void updateMesh();

    void beginStep();

    //- Move the interface with the present flux
    void solvePhaseField();

    //- Solve for momentum and correct the pressure, until the two agree
    void solveFlow();

    void endStep();

    const std::string& failure() const { return failure_; }
};

} // namespace twoScale
} // namespace Foam

#endif
