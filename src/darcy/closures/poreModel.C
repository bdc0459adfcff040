// SPDX-License-Identifier: GPL-3.0-or-later

#include "poreModel.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

namespace
{

dictionary readDistribution(const fileName& file)
{
    dictionary dict(
        isFile(file) ? readDictionary(file, "the fluids' distribution") : dictionary());
    checkKeywords(dict, distributionKeywords());
    return dict;
}

openCase& atTimeZero(openCase& theCase)
{
    theCase.time().setTime(0, 0);
    return theCase;
}

} // namespace

poreModel::poreModel(const fileName& folder, const dictionary& phaseProblemDict)
    : folder_(folder),
      case_(folder),
      solver_(cellSolver::New(atTimeZero(case_), cellOptions())),
      pair_(solver_->properties()),
      distribution_(readDistribution(folder / "system/setPhaseFieldDict"))
{
    solver_->beginStates(phaseProblemDict, distribution_, false);
    historySize_ = solver_->history().size();
    // All ranks are here together, which PETSc needs in order to start.
    porosity_ = solver_->solveOneFluid().porosity;
}

mobilityState
poreModel::solve(scalarField& alpha, const scalar saturation, const vector& gradient)
{
    // alpha has an interface to evolve only if it comes this close to both pure fluids.
    const scalar leastPeak = 0.9;
    const scalar highestTrough = 0.1;
    solver_->forget();

    if (alpha.empty() || min(alpha) > highestTrough || max(alpha) < leastPeak)
    {
        dictionary dict(distribution_);
        if (!dict.empty())
        {
            setExactly(dict, "saturation", saturation);
        }
        solver_->place(dict);
    }
    else
    {
        solver_->restore(alpha);
    }
    const stateResult result = solver_->solve(pair_, saturation, &gradient);
    if (!result.failure.empty())
    {
        refuse(
            folder_,
            "the pore state at saturation " + asText(saturation)
                + " has failed: " + result.failure + '.');
    }
    alpha = solver_->history();

    mobilityState state;
    state.saturation = saturation;
    state.K = result.tensors.whole.K;
    state.M = result.tensors.M;
    return state;
}

void poreModel::write(
    const scalarField& alpha, const fileName& folder, const scalar time)
{
    solver_->restore(alpha);
    solver_->exportState(pair_, folder, time);
    for (const char* part : {"constant", "system"})
    {
        if (!exists(folder / part))
        {
            cp(folder_ / part, folder);
        }
    }
}

} // namespace twoScale
} // namespace Foam
