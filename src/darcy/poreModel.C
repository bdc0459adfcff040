// SPDX-License-Identifier: GPL-3.0-or-later

#include "poreModel.H"
#include "atomicFile.H"
#include "diffuseInterface.H"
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

const fvMesh& atTimeZero(openCase& theCase)
{
    theCase.time().setTime(0, 0);
    return theCase.mesh();
}

} // namespace

poreModel::poreModel(const fileName& folder, const dictionary& phaseProblemDict)
    : folder_(folder),
      case_(folder),
      properties_(readTransportProperties(case_.time())),
      pair_(properties_),
      graph_(atTimeZero(case_)),
      cell_(graph_),
      flow_(cell_),
      distribution_(readDistribution(folder / "system/setPhaseFieldDict")),
      alpha_(
          distribution_.empty() ? readAlpha(case_.mesh(), pair_.width)
                                : readOrCreateAlpha(case_.mesh(), pair_.width)),
      initialAlpha_(alpha_->primitiveField()),
      shapes_(cell_, pair_.width),
      phase_(flow_, *alpha_, phaseProblemDict, properties_)
{
    flow_.controls().verbose = false;
    phase_.findThroughFlow = false;
    // All ranks are here together, which PETSc needs in order to start.
    flow_.solveOneFluid();
}

mobilityState
poreModel::solve(scalarField& alpha, const scalar saturation, const vector& gradient)
{
    if (alpha.empty() || min(alpha) > 0.1 || max(alpha) < 0.9)
    {
        dictionary dict(distribution_);
        setExactly(dict, "saturation", saturation);
        alpha = distribution_.empty() ? initialAlpha_ : shapes_.alpha(dict);
    }
    alpha_->primitiveFieldRef() = alpha;
    flow_.forget();
    const phaseProblem::outcome result = phase_.solve(pair_, saturation, gradient);
    if (!result.failure.empty())
    {
        refuse(
            folder_,
            "the pore state at saturation " + shown(saturation)
                + " has failed: " + result.failure + '.');
    }
    alpha = alpha_->primitiveField();

    mobilityState state;
    state.saturation = saturation;
    state.K = result.tensors.whole.K;
    state.M = result.tensors.M;
    return state;
}

void poreModel::write(
    const scalarField& alpha, const fileName& folder, const scalar time)
{
    alpha_->primitiveFieldRef() = alpha;
    alpha_->correctBoundaryConditions();
    flow_.solveTwoFluids(*alpha_, pair_, readVolumeCorrection(properties_));

    const fileName timeFolder(folder / Time::timeName(time));
    writeObject(*alpha_, timeFolder / "alpha");
    flow_.write(timeFolder);
    markForParaView(folder);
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
