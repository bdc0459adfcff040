// SPDX-License-Identifier: GPL-3.0-or-later

// Darcy-scale flow of two fluids, closed by a table or by the cell problems.

#include "application.H"
#include "darcyFlow.H"
#include "input.H"
#include "memoryNeeds.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

void adjustStep(Time& runTime, const darcyFlow& flow)
{
    const dictionary& control = runTime.controlDict();
    if (control.getOrDefault("adjustTimeStep", false))
    {
        const scalar limit =
            min(readPositive(control, "maxCo", dimless, 0.5) * flow.crossingTime(),
                readPositive(control, "maxDeltaT", dimTime, GREAT));
        growTimeStep(runTime, limit);
    }
}

int run(const argList& args)
{
    openCase theCase(args, bytesOfDarcyFlow);
    Time& runTime = theCase.time();
    darcyFlow flow(theCase.mesh());
    if (args.found("poreState"))
    {
        flow.writePoreState(args.get<point>("poreState"));
        return 0;
    }

    flow.record();
    while (runTime.run())
    {
        adjustStep(runTime, flow);
        ++runTime;
        flow.advance();
        flow.record();
        if (runTime.writeTime())
        {
            flow.write();
        }
    }
    Info << "End" << nl << endl;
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
