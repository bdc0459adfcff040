// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellSolver.H"
#include "fluidDisplacement.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(cellSolver, 0);
defineRunTimeSelectionTable(cellSolver, dictionary);

void cellOptions::declare()
{
    argList::addOption("directions", "axes", "Solve only along these, such as x or xz");
    argList::addBoolOption(
        "writeFields", "Write the fields too: an image's as .vti files");
}

cellOptions::cellOptions(const argList& args)
    : directions(args.found("directions") ? args["directions"] : ""),
      writeFields(args.found("writeFields"))
{
}

autoPtr<cellSolver> cellSolver::New(openCase& theCase, const cellOptions& options)
{
    const dictionary fvSolution(readDictionary(
        caseFile(theCase.time(), "system/fvSolution"), "the solvers' settings"));
    const word name(readChoice(
        fvSolution.subOrEmptyDict("cellStokes"), "solver",
        dictionaryConstructorTablePtr_->sortedToc(),
        theCase.hasMesh() ? "mesh" : "image"));
    return (*dictionaryConstructorTablePtr_->cfind(name))(theCase, options);
}

void stateResult::addCornerFlow(
    const fluidDisplacement& displacement, const fluids& pair)
{
    if (!displacement.hasCornerFlow(tensors.saturation))
    {
        return;
    }
    const displacementPlan& plan = displacement.plan();
    const direction axis = displacement.sample().pores->slab().caseAxis(plan.inlet / 2);
    const scalar permeability = tensors.solved[axis]
        ? tensor(tensors.permeability)(axis, axis)
        : tr(tensors.permeability) / max(tr(tensors.openAndSolved()), scalar(1));

    // The more viscous the oil, the more its meniscus is like a wall.
    const scalar viscosity = plan.firstWets ? pair.mu1 : pair.mu2;
    const scalar stiffness = pair.model == interfaceModel::noSlip
        ? 1
        : 1 - viscosity / (pair.mu1 + pair.mu2);
    cornerKr = displacement.cornerKr(stiffness, permeability);
    tensors.addOwnFlow(plan.firstWets ? 0 : 1, cornerKr, viscosity);
}

} // namespace twoScale
} // namespace Foam
