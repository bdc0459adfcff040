// SPDX-License-Identifier: GPL-3.0-or-later

// Solves the flow cell problems of a periodic cell, and integrates them into
// its permeability, phase mobilities and relative permeabilities.

#include "application.H"
#include "cellFluids.H"
#include "cellSolver.H"
#include "input.H"
#include "memoryNeeds.H"
#include "tensorReport.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

int run(const argList& args)
{
    openCase theCase(args, bytesToSolveCell);
    nameUnusedCellInput(theCase.time());
    autoPtr<cellSolver> solver(cellSolver::New(theCase, cellOptions(args)));
    const effectiveTensors result = solver->solveCase();
    const std::string fields = solver->writeCase();
    const int status = reportResult(result, theCase.time(), fields);
    if (!result.converged)
    {
        Info << adviceOnConvergence() << endl;
    }

    if (args.found("checkResolution"))
    {
        const autoPtr<sampleResolution> verdict(solver->resolution());
        verdict ? verdict->print() : warn("-checkResolution has no effect on a mesh.");
    }
    return status;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote(
        "Solve the flow cell problems of a periodic cell for its permeability and, if "
        "it holds two fluids, its relative permeabilities.");
    cellOptions::declare();
    argList::addBoolOption(
        "checkResolution", "Say whether an image is fine enough and large enough");
    addTimeOptions();
    return runApplication(argc, argv, run);
}
