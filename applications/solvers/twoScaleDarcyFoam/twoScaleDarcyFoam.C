// SPDX-License-Identifier: GPL-3.0-or-later

// Darcy-scale flow of two fluids, closed by a table or by the cell problems.

#include "application.H"
#include "darcyFlow.H"
#include "input.H"
#include "memoryNeeds.H"
#include "darcySettings.H"
#include "memoryLimit.H"
#include "twoPressureFlow.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

scalar longestStep(const Time& runTime, const darcyFlow& flow)
{
    // At this Courant number, an explicit step with limited slopes makes no new
    // extremes of the saturation in one dimension.
    const scalar defaultMaxCo = 0.5;
    return readPositive(runTime.controlDict(), "maxCo", dimless, defaultMaxCo)
        * flow.crossingTime();
}

scalar longestStep(const Time&, const twoPressureFlow& flow)
{
    return flow.nextStep();
}

//- The time loop, which serves both the model with one pressure and that with two
template<class Flow>
void march(Time& runTime, Flow&& flow)
{
    flow.record();
    flow.recordProfile();
    while (runTime.run())
    {
        const dictionary& control = runTime.controlDict();
        if (control.getOrDefault("adjustTimeStep", false))
        {
            growTimeStep(
                runTime,
                min(longestStep(runTime, flow),
                    readPositive(control, "maxDeltaT", dimTime, GREAT)));
        }
        ++runTime;
        flow.advance();
        flow.record();
        if (runTime.writeTime())
        {
            flow.write();
            flow.recordProfile();
        }
    }
    Info << "End" << nl << endl;
}

int run(const argList& args)
{
    openCase theCase(args, bytesOfDarcyFlow);
    const fvMesh& mesh = theCase.mesh();
    if (args.found("poreState"))
    {
        darcyFlow(mesh).writePoreState(args.get<point>("poreState"));
    }
    else if (needsTwoPressures(mesh))
    {
        checkMemory(
            args.path(), "a flow with two pressures",
            bytesOfTwoPressures * mesh.nCells(),
            "Use a coarser mesh, or more machines with -parallel.");
        march(theCase.time(), twoPressureFlow(mesh));
    }
    else
    {
        march(theCase.time(), darcyFlow(mesh));
    }
    return 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Darcy-scale flow of two fluids, with mobilities from a table or "
                     "from each cell's own pore-scale problem.");
    argList::addOption(
        "poreState", "(x y z)",
        "Only write the pore state of the cell at this point, for ParaView");
    addTimeOptions();
    return runApplication(argc, argv, run);
}
