// SPDX-License-Identifier: GPL-3.0-or-later

// Darcy-scale flow of two fluids, closed by a table or by the cell problems.

#include "application.H"
#include "input.H"
#include "memoryLimit.H"
#include "memoryNeeds.H"
#include "openCase.H"
#include "onePressureFlow.H"
#include "solverModes.H"
#include "twoPressureFlow.H"
#include "IOobjectList.H"
#include "ReadFields.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

void march(const argList& args, Time& runTime, darcyFlow&& flow)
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
                min(flow.longestStep(),
                    readPositive(control, "maxDeltaT", dimTime, GREAT)));
        }
        ++runTime;
        flow.advance();
        flow.record();
        if (isWriteTime(args, runTime))
        {
            flow.write();
            flow.recordProfile();
        }
    }
    Info << "End" << nl << endl;
}

void withStoredFields(const fvMesh& mesh, const std::function<void()>& execute)
{
    const IOobjectList stored(mesh, mesh.time().timeName());
    PtrList<surfaceScalarField> fluxes;
    PtrList<volScalarField> scalars;
    PtrList<volVectorField> vectors;
    ReadFields(mesh, stored, fluxes);
    ReadFields(mesh, stored, scalars);
    ReadFields(mesh, stored, vectors);
    execute();
}

int run(const argList& args)
{
    openCase theCase(args, bytesOfDarcyFlow);
    const fvMesh& mesh = theCase.mesh();
    prepareDryRun(args, theCase.time());
    if (args.found("postProcess"))
    {
        postProcess(
            args, theCase,
            [&](const std::function<void()>& execute)
            { withStoredFields(mesh, execute); });
        return 0;
    }

    const darcySettings settings(mesh);
    if (args.found("poreState"))
    {
        onePressureFlow(settings).writePoreState(args.get<point>("poreState"));
    }
    else if (settings.twoPressures)
    {
        checkMemory(
            args.path(), "a flow with two pressures",
            bytesOfTwoPressures * mesh.nCells(),
            "Use a coarser mesh, or more machines with -parallel.");
        march(args, theCase.time(), twoPressureFlow(settings));
    }
    else
    {
        march(args, theCase.time(), onePressureFlow(settings));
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
    addSolverModes(argc, argv);
    return runApplication(argc, argv, run);
}
