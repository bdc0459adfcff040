// SPDX-License-Identifier: GPL-3.0-or-later

// Darcy-scale flow of two fluids, closed by a table or by the cell problems.

#include "darcyFlow.H"
#include "input.H"
#include "memoryNeeds.H"
#include "darcySettings.H"
#include "memoryLimit.H"
#include "solverModes.H"
#include "twoPressureFlow.H"
#include "IOobjectList.H"
#include "ReadFields.H"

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
void march(const argList& args, Time& runTime, Flow&& flow)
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
    }
    else if (args.found("poreState"))
    {
        darcyFlow(mesh).writePoreState(args.get<point>("poreState"));
    }
    else if (needsTwoPressures(mesh))
    {
        checkMemory(
            args.path(), "a flow with two pressures",
            bytesOfTwoPressures * mesh.nCells(),
            "Use a coarser mesh, or more machines with -parallel.");
        march(args, theCase.time(), twoPressureFlow(mesh));
    }
    else
    {
        march(args, theCase.time(), darcyFlow(mesh));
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
