// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellSolver.H"
#include "input.H"
#include "imageDistribution.H"
#include "fluids.H"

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

void stateResult::describe(const imageDistribution& displacement, const fluids& pair)
{
    const displacementResult state(displacement.result());
    branch = state.branch;
    trappedSaturation = state.trappedSaturation;
    slice = state.slice;
    middle = state.middle;
    tellsJumps = state.tellsJumps;
    inJump = state.inJump;
    cornerSaturation = state.cornerSaturation;
    cornerKr = displacement.addCornerFlow(tensors, pair);
    tensors.capillaryPressure = pair.sigma * state.curvature;
}

} // namespace twoScale
} // namespace Foam
