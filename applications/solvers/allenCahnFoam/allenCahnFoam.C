// SPDX-License-Identifier: GPL-3.0-or-later

// Pore-scale flow of two fluids: the Allen-Cahn Navier-Stokes equations, which
// src/phaseField/flow/poreEquations.C states.

#include "application.H"
#include "atomicFile.H"
#include "caseChecks.H"
#include "implicitStepControl.H"
#include "pimpleControl.H"
#include "memoryNeeds.H"
#include "diffuseInterface.H"
#include "meshRefiner.H"
#include "mixtureTransport.H"
#include "solverModes.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

int run(const argList& args)
{
    openCase theCase(args, bytesOfPoreFlow);
    Time& runTime = theCase.time();
    refuseOtherPhysics(runTime);
    pimpleControl pimple(theCase.mesh());
    if (args.found("postProcess"))
    {
        postProcess(
            args, theCase,
            [&](const std::function<void()>& execute)
            {
                poreFlow flow(theCase.mesh(), pimple);
                mixtureTransport mixture(flow);
                execute();
            });
        return 0;
    }

    prepareDryRun(args, runTime);
    meshRefiner refiner(theCase.mesh());
    poreFlow flow(theCase.mesh(), pimple);
    mixtureTransport mixture(flow);
    nameUnusedInput(flow);
    shortStepControl shortSteps(runTime, flow);
    implicitStepControl implicitSteps(runTime, flow, shortSteps);
    word lastWritten = runTime.timeName();

    while (runTime.run())
    {
        if (refiner.update(flow.pair.width, implicitSteps.planned()))
        {
            flow.updateMesh();
            implicitSteps.updateMesh();
        }
        if (runTime.timeIndex() == runTime.startTimeIndex())
        {
            checkResolution(
                flow.alpha, flow.pair.width, !flow.frozen && flow.pair.sigma > 0);
        }

        shortSteps.check(
            takeStep(flow, pimple, shortSteps, implicitSteps), lastWritten);

        if (isWriteTime(args, runTime))
        {
            writeTimeFolder(
                theCase.mesh(), [&](const fileName& draft) { refiner.write(draft); });
            lastWritten = runTime.timeName();
        }
        runTime.printExecutionTime(Info);
    }
    Info << "End" << nl << endl;
    return 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Pore-scale flow of two fluids with a diffuse interface and "
                     "balanced surface tension.");
    addSolverModes(argc, argv);
    return runApplication(argc, argv, run);
}
