// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreModel_H
#define twoScale_poreModel_H

#include "application.H"
#include "fluidDistribution.H"
#include "mobilityCurve.H"
#include "phaseProblem.H"

namespace Foam
{
namespace twoScale
{

//- The pore cell behind a Darcy zone. Every rank has a whole copy of it, and
//  must construct and use it within a serialScope.
class poreModel
{
    const fileName folder_;
    openCase case_;
    const dictionary properties_;
    const fluids pair_;
    const cellGraph graph_;
    const periodicCell cell_;
    cellProblems flow_;
    const dictionary distribution_;
    autoPtr<volScalarField> alpha_;
    const scalarField initialAlpha_;
    fluidDistribution shapes_;
    phaseProblem phase_;

public:
    poreModel(const fileName& folder, const dictionary& phaseProblemDict);

    const fileName& folder() const { return folder_; }
    label nCells() const { return graph_.nCells(); }
    scalar porosity() const { return cell_.porosity(); }

    //- Whether a state grows out of the last, or out of the prescribed shape
    bool hasHistory() const
    {
        return phase_.mode() == phaseProblem::modeType::equilibrium || feelsGradient();
    }
    bool feelsGradient() const
    {
        return phase_.mode() == phaseProblem::modeType::coupled;
    }

    //- Evolve alpha, or the case's own distribution if alpha is empty or has
    //  no interface. The result does not depend on earlier calls.
    mobilityState solve(scalarField& alpha, scalar saturation, const vector& gradient);

    //- Write alpha and its flow fields as one time of a case of their own
    void write(const scalarField& alpha, const fileName& folder, scalar time);
};

} // namespace twoScale
} // namespace Foam

#endif
