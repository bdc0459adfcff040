// SPDX-License-Identifier: GPL-3.0-or-later

#include "decomposedSweep.H"
#include "atomicFile.H"
#include "childProcess.H"
#include "input.H"
#include "ownFiles.H"
#include "Time.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The dictionary of our decomposition. While it exists, the ranks' folders are ours.
const char* const ourDecomposition = "system/decomposeParDict.sweep";

fileName rankFolder(const fileName& folder, const label rank)
{
    return folder / ("processor" + std::to_string(rank));
}

} // namespace

void joinRanks(const fileName& folder)
{
    if (!isFile(folder / ourDecomposition))
    {
        return;
    }
    label nRanks = 0;
    while (isDir(rankFolder(folder, nRanks)))
    {
        ++nRanks;
    }
    std::string states;
    for (const instant& time : Time::findTimes(rankFolder(folder, 0)))
    {
        bool whole = time.value() > 0;
        for (label rank = 0; rank < nRanks; ++rank)
        {
            whole = whole && isDir(rankFolder(folder, rank) / time.name());
        }
        if (whole)
        {
            states += (states.empty() ? "" : ",") + time.name();
            removeTimeFolder(folder / time.name());
        }
    }
    if (!states.empty()
        && runFunction(folder, "quietly reconstructPar -time " + states) != 0)
    {
        refuse(
            folder / "log.reconstructPar",
            "says why the states cannot be joined. Mend that, and run the same command "
            "again.");
    }
    // The first goes first, so that a run that is killed here does not join them again.
    for (label rank = 0; rank < nRanks; ++rank)
    {
        removeFiles(outputOfCase(rankFolder(folder, rank)), folder);
    }
    removeFiles({folder / ourDecomposition}, folder);
}

int sweepMesh(
    const curveRun& job, const fileName& folder, const meshFacts& mesh,
    const label asked)
{
    const label ranks =
        min(curveRun::ranksFor(asked, mesh.nCells), cmptMax(mesh.dims) / 2);
    if (ranks <= 1)
    {
        return job.sweep(1);
    }
    if (exists(rankFolder(folder, 0)))
    {
        warn("the case has a decomposition of its own, which is left alone. To solve "
             "on several ranks, remove its processor folders.");
        return job.sweep(1);
    }
    writeDictionaries(folder, {{ourDecomposition, decomposition(mesh.dims, ranks)}});
    int status = runFunction(
        folder,
        std::string("quietly decomposePar -decomposeParDict ") + ourDecomposition
            + (isDir(folder / "0") ? " -time 0" : " -constant"));
    status = status != 0
        ? status
        : job.sweep(ranks, {"-decomposeParDict", folder / ourDecomposition});
    joinRanks(folder);
    return status;
}

} // namespace twoScale
} // namespace Foam
