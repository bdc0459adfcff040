// SPDX-License-Identifier: GPL-3.0-or-later

#include "solverModes.H"
#include "input.H"
#include "fvMesh.H"
#include "timeSelector.H"

namespace Foam
{
namespace twoScale
{

void addSolverModes(const int argc, char** argv)
{
    argList::addBoolOption(
        "dry-run", "Check the case by one step, and write no fields");
    argList::addBoolOption(
        "postProcess", "Only run the function objects, on the stored times");
    if (argList::postProcess(argc, argv))
    {
        timeSelector::addOptions();
#include "addFunctionObjectOptions.H"
        functionObject::postProcess = true;
    }
}

void prepareDryRun(const argList& args, Time& runTime)
{
    if (args.found("dry-run"))
    {
        Info << "This is a dry run of one step. Function objects write to "
                "postProcessing-dry-run."
             << endl;
        runTime.stopAt(Time::saNoWriteNow);
        functionObject::outputPrefix = "postProcessing-dry-run";
    }
}

bool isWriteTime(const argList& args, const Time& runTime)
{
    return runTime.writeTime() && !args.found("dry-run");
}

void postProcess(
    const argList& args, openCase& theCase,
    const std::function<void(const std::function<void()>&)>& withFields)
{
    if (args.found("list"))
    {
        functionObjectList::list();
        return;
    }
    Time& runTime = theCase.time();
    const instantList times(timeSelector::select0(runTime, args));
    dictionary settings;
    HashSet<wordRe> fields;
    autoPtr<functionObjectList> functions(
        functionObjectList::New(args, runTime, settings, fields));
    forAll(times, i)
    {
        runTime.setTime(times[i], i);
        Info << "Time = " << runTime.timeName() << endl;
        if (theCase.hasMesh())
        {
            theCase.mesh().readUpdate();
        }
        withFields(
            [&]
            {
                functions->execute();
                if (i == times.size() - 1)
                {
                    functions->end();
                }
            });
    }
    Info << "End" << nl << endl;
}

} // namespace twoScale
} // namespace Foam
