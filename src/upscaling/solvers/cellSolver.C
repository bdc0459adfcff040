// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellSolver.H"
#include "application.H"
#include "cellFluids.H"
#include "fluidDisplacement.H"
#include "input.H"
#include "memoryNeeds.H"
#include "tensorReport.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(cellSolver, 0);
defineRunTimeSelectionTable(cellSolver, dictionary);

namespace
{

//- One of a result's tensors along the displacement, or its mean if that axis is not
//  solved
scalar alongInlet(
    const symmTensor& value, const effectiveTensors& result,
    const fluidDisplacement& displacement)
{
    const direction axis =
        displacement.sample().pores->slab().caseAxis(displacement.plan().inlet / 2);
    return result.solved[axis] ? tensor(value)(axis, axis)
                               : tr(value) / max(tr(result.openAndSolved()), scalar(1));
}

} // namespace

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

effectiveTensors cellSolver::diffuseCase()
{
    effectiveTensors result;
    addDiffusivity(result);
    return result;
}

void cellSolver::addDiffusivity(effectiveTensors&)
{
    refuse(
        "system/fvSolution",
        "the 'solver' " + type() + " has no diffusion problem. Choose another.");
}

void cellSolver::addCornerDiffusion(effectiveTensors& result) const
{
    const fluidDisplacement* placed = displacement();
    if (placed != nullptr && placed->hasCornerFlow(result.saturation))
    {
        // The voxels show the corners' water as the other fluid, which must give it up.
        const bool firstWets = placed->plan().firstWets;
        const scalar other = firstWets ? 1 - result.saturation : result.saturation;
        result.diffusivity[firstWets ? 2 : 1] *=
            other / (other + placed->state().cornerSaturation + VSMALL);

        // The voxels may resolve some of what the network takes for corners. But two
        // fluids never conduct more than one does that fills the pores.
        const auto& D = result.diffusivity;
        const scalar ofPores = alongInlet(D[0], result, *placed);
        const scalar left =
            1 - alongInlet(D[1] + D[2], result, *placed) / (ofPores + VSMALL);
        result.diffusivity[firstWets ? 1 : 2] +=
            min(placed->cornerDiffusivity(ofPores), max(left, scalar(0))) * D[0];
    }
}

int runCellSolver(int argc, char* argv[], effectiveTensors (cellSolver::*solve)())
{
    cellOptions::declare();
    argList::addBoolOption(
        "checkResolution", "Say whether an image is fine enough and large enough");
    addTimeOptions();
    return runApplication(
        argc, argv,
        [=](const argList& args)
        {
            openCase theCase(args, bytesToSolveCell);
            nameUnusedCellInput(theCase.time());
            autoPtr<cellSolver> solver(cellSolver::New(theCase, cellOptions(args)));
            const effectiveTensors result = ((*solver).*solve)();
            const std::string fields = solver->writeCase();
            const int status = reportResult(
                result, theCase.time(), fields,
                carriedOver(solver->replaced, result, solver->digest()));
            if (!result.converged)
            {
                Info << adviceOnConvergence() << endl;
            }

            if (args.found("checkResolution"))
            {
                const autoPtr<sampleResolution> verdict(solver->resolution());
                verdict ? verdict->print()
                        : warn("-checkResolution has no effect on a mesh.");
            }
            return status;
        });
}

void stateResult::addCornerFlow(
    const fluidDisplacement& displacement, const fluids& pair)
{
    if (!displacement.hasCornerFlow(tensors.saturation))
    {
        return;
    }
    const displacementPlan& plan = displacement.plan();
    const scalar permeability = alongInlet(tensors.permeability, tensors, displacement);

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
