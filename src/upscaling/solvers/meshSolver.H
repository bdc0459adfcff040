// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_meshSolver_H
#define twoScale_meshSolver_H

#include "diffusionProblems.H"
#include "fluidDistribution.H"
#include "innerPart.H"
#include "phaseProblem.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

/*
The cell problems on a mesh, for fluids that the phase field alpha describes:

    -div(tau(w_j)) + grad(q_j) = e_j,    div(rho w_j) = 0,

with w in m^2/(Pa s) and q in m. cellProblems.H has the other problems, phaseProblem.H
the evolution of alpha, and fluids.H the fluids' keywords. This solver is the default
for a case with a mesh; in system/fvSolution:

    cellStokes { solver mesh; tolerance 1e-4; }
*/
class meshSolver : public cellSolver
{
    Time& time_;
    const cellGraph graph_;
    const periodicCell cell_;
    cellProblems flow_;
    diffusionProblems diffusion_;

    //- The time folder that the case was opened at
    const fileName source_;

    dictionary properties_;
    bool ownFluids_ = false;

    //- The digest of the scan that places the fluids, if one does
    std::string imageDigest_;
    autoPtr<volScalarField> alpha_;
    scalarField initialAlpha_;
    std::unique_ptr<fluidDistribution> distribution_;
    std::unique_ptr<phaseProblem> phase_;

    //- Null unless a thin sample is fed from one face
    std::unique_ptr<innerPart> inner_;

    //- Read the case's alpha, if it has one
    void readFluids();

    const fvMesh& mesh() const { return cell_.mesh(); }

    const fluidDisplacement* displacement() const override
    {
        return distribution_ ? distribution_->displacement() : nullptr;
    }

public:
    TypeName("mesh");

    meshSolver(openCase& theCase, const cellOptions& options);

    effectiveTensors solveCase() override;
    effectiveTensors diffuseCase() override;
    std::string writeCase() override;
    std::string digest() const override;
    autoPtr<sampleResolution> resolution() const override;

    dictionary properties() override;
    void beginStates(
        const dictionary& phaseProblem, const dictionary& distribution,
        bool throughFlow) override;
    bool hasHistory() const override;
    bool feelsGradient() const override;
    void place(const dictionary& distribution, const sweepContext* sweep) override;
    void checkPlaced() const override;
    stateResult
    solve(const fluids& pair, scalar saturation, const vector* gradient) override;
    void addDiffusivity(effectiveTensors& result) override;
    effectiveTensors solveOneFluid() override { return flow_.solveOneFluid(); }
    scalar mobilisingShare(
        const fluids& pair, const label fluid, const vector& gradient,
        const scalar held) override
    {
        return phase_->mobilisingShare(pair, fluid, gradient, held);
    }
    void forget() override { flow_.forget(); }

    scalarField history() const override { return alpha_->primitiveField(); }
    void restore(const scalarField& alpha) override
    {
        alpha_->primitiveFieldRef() = alpha;
    }
    void saveHistory(const word& folder, const word& name) const override;
    void loadHistory(const word& folder, const word& name) override;

    void record(settingsRecord& settings) const override;
    void discardStates() override;
    bool hasKept(label number) const override;
    void claimState(label number) override;
    void keepState(label number, bool converged) override;
    void exportState(const fluids& pair, const fileName& folder, scalar time) override;
};

} // namespace twoScale
} // namespace Foam

#endif
