// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreFlow_H
#define twoScale_poreFlow_H

#include "allenCahn.H"
#include "bodyForces.H"
#include "projection.H"
#include "fvMatricesFwd.H"

namespace Foam
{
class pimpleControl;
namespace fv
{
class options;
}
} // namespace Foam

namespace Foam
{
namespace twoScale
{

/*
Two fluids in a pore space: the Allen-Cahn equation for alpha, and

    rho (dU/dt + U.grad(U)) = -grad(p) + div(tau) + rho g + f,
    div(U) = 0,  or  -(R - 1) Q  if quasi-compressible.
*/
class poreFlow
{
protected:
    const fvMesh& mesh_;
    const faceGraph& faces_;
    const pimpleControl& pimple_;
    const dictionary properties_;
    const fluids pair_;
    const volumeCorrection correction_;
    const bool frozen_;
    const scalar mobility_;

    autoPtr<volScalarField> alpha_;
    autoPtr<volVectorField> U_;
    autoPtr<volScalarField> p_rgh_;
    autoPtr<volScalarField> rho_, p_;
    surfaceScalarField phi_, rhoPhi_;

    //- The viscosity at the nodes, and on the faces
    scalarField mu_;
    surfaceScalarField faceMu_;

    allenCahn phaseField_;
    bodyForces forces_;

    //- The capillaryForce::integral for which p_rgh was last updated
    scalarField integral_;

    projection projection_;
    fv::options& sources_;

    //- Why the last step has failed; empty if it has not
    std::string failure_;

    //- A field's linear solver; in the last outer iteration its Final one, if given
    const dictionary& solverFor(const word& name) const;

    void readContinuity();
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

    //- The net outflow that continuity demands of each cell [m^3/s]
    scalarField wantedOutflow() const;

    //- The momentum equation with the given time derivative, but without the pressure
    //  and the bodyForces
    tmp<fvVectorMatrix> momentum(const tmp<fvVectorMatrix>& inertia);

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
