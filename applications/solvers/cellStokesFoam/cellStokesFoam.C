// SPDX-License-Identifier: GPL-3.0-or-later

// Solves the flow cell problems of a periodic cell, and integrates them into
// its permeability, phase mobilities and relative permeabilities.

#include "application.H"
#include "cellProblems.H"
#include "diffuseInterface.H"
#include "fields.H"
#include "tensorReport.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

int run(const argList& args)
{
    openCase theCase(args);
    const fvMesh& mesh = theCase.mesh();
    const cellGraph graph(mesh);
    const periodicCell cell(graph);
    cellProblems problems(cell);

    effectiveTensors result;
    autoPtr<volScalarField> alpha;
    if (fieldExists("alpha", mesh))
    {
        const dictionary properties(readTransportProperties(mesh.time()));
        const fluids pair(properties);
        alpha.reset(readAlpha(mesh, pair.width));
        checkResolution(*alpha, pair.width);
        result =
            problems.solveTwoFluids(*alpha, pair, readVolumeCorrection(properties));
    }
    else
    {
        result = problems.solveOneFluid();
    }

    leaveTimeZero(theCase.time(), wordList({"alpha", "U"}));
    discardResult(mesh.time());
    problems.write(mesh.time().timePath());
    executeFunctions(theCase.time());
    return reportResult(result, problems);
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote(
        "Solve the flow cell problems of a periodic cell for its permeability and, if "
        "there is a field alpha, its relative permeabilities.");
    addTimeOptions();
    return runApplication(argc, argv, run);
}
