// SPDX-License-Identifier: GPL-3.0-or-later

#include "stateFolder.H"
#include "application.H"
#include "atomicFile.H"
#include "ownFiles.H"

namespace Foam
{
namespace twoScale
{

void claimStateFolder(const Time& runTime)
{
    claimTimeFolder(runTime, "cellState");
}

void writeStateFolder(
    const volScalarField& alpha, const cellProblems& problems, const fileName& source,
    const bool converged)
{
    removeTimeFolder(alpha.time().timePath());
    writeTimeFolder(
        alpha.mesh(),
        [&](const fileName& folder)
        {
            if (!isFile(folder / "alpha"))
            {
                writeObject(alpha, folder / "alpha");
            }
            copyIfPresent(source / "U", folder / "U");
            problems.write(folder, converged);
            writeText(
                folder / "uniform" / "cellState",
                "Written by cellPhaseFoam or relPermSweep, which may replace it.\n");
        });
}

} // namespace twoScale
} // namespace Foam
