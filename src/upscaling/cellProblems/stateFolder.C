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
    // The new files replace the old ones one by one, so a kill leaves no gap. Old files
    // that have no successor go afterwards. Collated files are written in place.
    const fileName target(alpha.time().timePath());
    if (fileHandler().type() != "uncollated")
    {
        removeTimeFolder(target);
    }
    fileNameList stale;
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
            for (const fileName& old : outputOfTime(target))
            {
                if (!exists(folder + old.substr(target.size()), false))
                {
                    stale.append(old);
                }
            }
        });
    removeFiles(stale, target);
}

} // namespace twoScale
} // namespace Foam
