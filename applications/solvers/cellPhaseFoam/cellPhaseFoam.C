// SPDX-License-Identifier: GPL-3.0-or-later

// Solves the phase-field cell problem, and then the flow cell problems for the
// fluid distribution that it gives.

#include "cellFluids.H"
#include "application.H"
#include "openCase.H"
#include "diffuseInterface.H"
#include "input.H"
#include "phaseProblem.H"
#include "storedSolutions.H"
#include "tensorReport.H"
#include "memoryNeeds.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

int run(const argList& args)
{
    openCase theCase(args, bytesToEvolveCell);
    Time& runTime = theCase.time();
    nameUnusedCellInput(runTime);
    const dictionary dict(readDictionary(
        caseFile(runTime, "system/cellPhaseDict"),
        "the mode, such as: mode equilibrium;"));
    const dictionary properties(readCellFluids(runTime));
    const fluids pair(properties);

    const cellGraph graph(theCase.mesh(), patchRoles::ofCell(theCase.mesh()));
    const periodicCell cell(graph);
    cellProblems flow(cell);
    autoPtr<volScalarField> alpha(readAlpha(theCase.mesh(), pair.width));
    checkResolution(*alpha, pair.width, true);
    phaseProblem problem(flow, *alpha, dict, properties);
    problem.verbose = true;
    nameUnusedSettings(*alpha, problem.modeName());
    if (problem.mode() == phaseProblem::modeType::coupled)
    {
        // This mode needs the keyword, so it is read here only to refuse its absence.
        readVector(dict, "pressureGradient", dimPressure / dimLength);
        flow.controls().verbose = false;
    }

    // The results go one step later, so that the initial alpha is kept.
    const fileName source(runTime.timePath());
    runTime.setTime(runTime.value() + runTime.deltaTValue(), runTime.timeIndex() + 1);
    claimStateFolder(runTime);
    const phaseProblem::outcome result =
        problem.solve(pair, problem.saturation, problem.pressureGradient);

    discardResult(runTime);
    writeStateFolder(*alpha, flow, source, result.tensors.converged);
    executeFunctions(runTime);
    Info << "The phase field took " << result.steps << " steps." << nl
         << (result.failure.empty() ? "" : "NOT CONVERGED: " + result.failure + '\n')
                .c_str()
         << endl;
    const int status = reportResult(result.tensors, runTime, fieldsFolder(runTime));
    if (!flow.converged())
    {
        Info << adviceOnConvergence() << endl;
    }
    return status;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote(
        "Relax alpha in a periodic cell, bring it to equilibrium or couple it to the "
        "flow, as system/cellPhaseDict says, and compute the effective tensors.");
    addTimeOptions();
    return runApplication(argc, argv, run);
}
