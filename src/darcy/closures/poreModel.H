// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreModel_H
#define twoScale_poreModel_H

#include "cellSolver.H"
#include "fluidDistribution.H"
#include "phaseProblem.H"
#include "saturationTable.H"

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
    autoPtr<cellSolver> solver_;
    const fluids pair_;
    const dictionary distribution_;
    scalar porosity_;
    label historySize_;

public:
    poreModel(const fileName& folder, const dictionary& phaseProblemDict);

    const fileName& folder() const { return folder_; }
    label nCells() const { return historySize_; }
    scalar porosity() const { return porosity_; }

    //- Whether a state grows out of the last, or out of the prescribed shape
    bool hasHistory() const { return solver_->hasHistory(); }
    bool feelsGradient() const { return solver_->feelsGradient(); }

    //- Whether a displacement places the fluids
    bool drains() const { return distribution_.found("drainage"); }

    //- Evolve alpha, or the case's own distribution if alpha is empty or has
    //  no interface. The result does not depend on earlier calls.
    mobilityState solve(scalarField& alpha, scalar saturation, const vector& gradient);

    //- Write alpha and its flow fields as one time of a case of their own
    void write(const scalarField& alpha, const fileName& folder, scalar time);
};

} // namespace twoScale
} // namespace Foam

#endif
