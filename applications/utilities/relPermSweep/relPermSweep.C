// SPDX-License-Identifier: GPL-3.0-or-later

// Computes a whole relative-permeability curve on one mesh or image.

#include "application.H"
#include "openCase.H"
#include "cellFluids.H"
#include "memoryNeeds.H"
#include "sweep.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

int run(const argList& args)
{
    openCase theCase(args, bytesToEvolveCell);
    nameUnusedCellInput(theCase.time());
    if (!args.found("time") && !args.found("latestTime"))
    {
        // Later folders hold the states that an earlier run has kept.
        theCase.time().setTime(0, 0);
    }
    const label failed = sweep(theCase, cellOptions(args), args.found("restart")).run();
    if (failed > 0)
    {
        Info << failed << " states have FAILED, and have converged = 0 in the table."
             << endl;
    }
    return failed > 0 ? 2 : 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Compute the curve that system/relPermSweepDict describes. A "
                     "sweep that was interrupted resumes.");
    argList::addBoolOption(
        "restart", "Replace an earlier table, instead of resuming it");
    cellOptions::declare();
    addTimeOptions();
    return runApplication(argc, argv, run);
}
