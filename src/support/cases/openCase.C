// SPDX-License-Identifier: GPL-3.0-or-later

#include "openCase.H"
#include "atomicFile.H"
#include "heap.H"
#include "input.H"
#include "memoryLimit.H"
#include "memoryNeeds.H"
#include "ownFiles.H"
#include "parallel.H"
#include "runRecord.H"
#include "staleMeshes.H"
#include "wholeTimes.H"
#include "fvMesh.H"

#include <unistd.h>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The file that marks a time folder as a view of time 0; see leaveTimeZero
fileName viewMark(const Time& runTime)
{
    return runTime.timePath() / "uniform" / "viewOfTimeZero";
}

void checkSystemFiles(const fileName& folder)
{
    for (const char* name : {"controlDict", "fvSchemes", "fvSolution"})
    {
        const fileName file(folder / "system" / name);
        if (!isFile(file) && !(file.name() == "fvSchemes" && isImageCase(folder)))
        {
            refuse(file, "is missing. Run in a case's folder, or name one with -case.");
        }
        checkEncoding(file);
    }
}

//- OpenFOAM adds digits to a time's name where steps are short, but may then not find
//  it.
void checkTimeName(const Time& runTime)
{
    const instant nearest(runTime.findClosestTime(runTime.value()));
    if (!isDir(runTime.timePath()) && nearest.name() != runTime.timeName()
        && nearest.name() != runTime.constant()
        && Time::timeName(nearest.value()) == runTime.timeName())
    {
        refuse(
            runTime.controlDict(), "timePrecision",
            "is too low for the time folder " + nearest.name()
                + ". Write 'timePrecision " + std::to_string(nearest.name().size())
                + ";'.");
    }
}

fvMesh* readMesh(const Time& runTime, const double bytesPerCell)
{
    const word instance =
        runTime.findInstance(polyMesh::meshSubDir, "faces", IOobject::READ_IF_PRESENT);
    const fileName folder(runTime.path() / instance / polyMesh::meshSubDir);
    if (fileHandler().filePath(folder / "faces").empty())
    {
        refuse(
            runTime.path() / "constant" / "polyMesh",
            "holds no mesh. Run blockMesh, snappyHexMesh or voxelToFoam first, and "
            "decomposePar before -parallel.");
    }

    // Memory is proportional to the faces, so cells are counted as if each had six.
    const double cells =
        (listLength(folder / "owner") + listLength(folder / "neighbour")) / 6;
    checkMemory(
        folder, "about " + asText(sumOverRanks(scalar(cells)), 3) + " cells",
        cells * bytesPerCell,
        "Use a coarser mesh, or more machines with -parallel. For a scan, use "
        "voxelToFoam -noMesh, which needs a twentieth of the memory.");
    return new fvMesh(IOobject(
        polyMesh::defaultRegion, runTime.timeName(), runTime, IOobject::MUST_READ));
}

} // namespace

void addTimeOptions()
{
    argList::addOption("time", "value", "Work on this time folder");
    argList::addBoolOption("latestTime", "Work on the latest time folder");
}

bool isImageCase(const fileName& folder)
{
    return ::access((folder + "/constant/image/imageProperties").c_str(), F_OK) == 0;
}

void openCase::openTimeOnly(const fileName& folder)
{
    time_.reset(new Time(
        Time::controlDictName, folder.path(), fileName(folder.name()), word("system"),
        word("constant"), false));
}

openCase::openCase(const argList& args) : openCase(args, bytesOfMesh) {}

openCase::openCase(const argList& args, const double bytesPerCell)
{
    if (!args.checkRootCase())
    {
        refuse(args.path(), "is not a case's folder. Name one with -case.");
    }
    checkSystemFiles(args.globalPath());
    checkWritable(args.globalPath());

    // Function objects may be run on the times of a solver that is still going.
    if (myRank() == 0 && !args.found("postProcess"))
    {
        lockCase(args.globalPath());
    }
    waitForAllRanks();
    if (isImageCase(args.globalPath()))
    {
        if (args.found("time") || args.found("latestTime"))
        {
            warn(
                "-time and -latestTime have no effect, as an image case has no times.");
        }
        const serialScope alone;
        openTimeOnly(args.globalPath());
        return;
    }
    if (!args.found("postProcess"))
    {
        setAsideUnfinishedTimes(args.path(), args.globalPath());
    }
    time_.reset(new Time(Time::controlDictName, args));

    // With -postProcess those flags may name several times.
    if ((args.found("time") || args.found("latestTime")) && !args.found("postProcess"))
    {
        const instantList times(time_->times());
        instant chosen(times.last());
        if (args.found("time"))
        {
            // This relative tolerance allows for the rounding of a folder's name.
            const scalar timeTolerance = 1e-6;
            const scalar wanted = args.get<scalar>("time");
            chosen = time_->findClosestTime(wanted);
            if (mag(chosen.value() - wanted) > timeTolerance * mag(wanted))
            {
                refuse(
                    args.path(),
                    "has no time " + asText(wanted) + " for -time. The nearest is "
                        + chosen.name() + ".");
            }
        }
        if (chosen.name() != time_->constant())
        {
            time_->setTime(chosen, 0);
        }
    }
    if (onAnyRank(isFile(viewMark(*time_))))
    {
        time_->setTime(0, 0);
    }
    checkTimeName(*time_);
    mesh_.reset(readMesh(*time_, bytesPerCell));
    checkIsCurrent(*mesh_);
    keepsEarlierDefaults() =
        time_->value() != 0
        && onAnyRank(
            !fileHandler().filePath(time_->timePath() / "uniform/time").empty())
        && !onAnyRank(
            isFile(time_->timePath() / defaultsMark)
            || !fileHandler().filePath(time_->timePath() / defaultsMark).empty());
    if (myRank() == 0)
    {
        markForParaView(args.globalPath());
    }

    // This much heap is advised to use huge pages. It covers the cell problems in
    // memoryNeeds.H, and any part that stays unused costs nothing.
    const std::size_t heapBytesPerCell = 3000;
    prepareHeap(heapBytesPerCell * mesh_->nCells());
}

openCase::openCase(const fileName& folder)
{
    checkSystemFiles(folder);
    openTimeOnly(folder);
    if (!isImageCase(folder))
    {
        mesh_.reset(readMesh(*time_, bytesOfMesh));
    }
}

openCase::~openCase() = default;

Time& openCase::time()
{
    return *time_;
}

fvMesh& openCase::mesh()
{
    if (!mesh_)
    {
        refuse(
            time_->globalPath(),
            "holds an image, and this application needs a mesh. Run voxelToFoam "
            "without "
            "-noMesh.");
    }
    return *mesh_;
}

void leaveTimeZero(
    Time& runTime, const wordList& fields,
    const std::function<bool(const word&)>& spares)
{
    if (runTime.value() != 0 || fileHandler().type() != "uncollated")
    {
        return;
    }
    const fileName zero(runTime.timePath());
    runTime.setTime(runTime.deltaTValue(), 0);
    if (onAnyRank(isDir(runTime.timePath()) && !isFile(viewMark(runTime))))
    {
        runTime.setTime(0, 0);
        return;
    }
    const fileName draft(runTime.path() / ".writing");
    rmDir(draft, true);
    for (const fileName& file : outputOfTime(runTime.timePath()))
    {
        // Without its mark, a killed run's folder would pass for another run's.
        if (file != viewMark(runTime) && !(spares && spares(file.name())))
        {
            removeFiles({file}, runTime.timePath());
        }
    }
    writeText(
        draft / "uniform" / viewMark(runTime).name(),
        "These results belong to the fields of time 0.\n");
    for (const word& name : fields)
    {
        copyIfPresent(zero / name, draft / name);
    }
    publishFolder(draft, runTime.timePath());
}

void claimTimeFolder(const Time& runTime, const word& mark)
{
    if (onAnyRank(
            isDir(runTime.timePath()) && !isFile(viewMark(runTime))
            && !isFile(runTime.timePath() / "uniform" / mark)))
    {
        refuse(
            runTime.timePath(),
            "holds another run's results, which would be overwritten. Remove or move "
            "it first.");
    }
}

bool growTimeStep(Time& runTime, const scalar limit)
{
    // Faster growth would reach the limit in fewer steps, but with larger jumps between
    // one step and the next.
    const scalar maxGrowth = 1.25;

    // To hit a write time, OpenFOAM may lengthen the step that it is given. The request
    // then shrinks by this factor until the step obeys the limit. A factor near 1 finds
    // nearly the longest such step.
    const scalar shrinkFactor = 0.98;

    const scalar grown = maxGrowth * runTime.deltaTValue();
    scalar requested = min(limit, grown);
    do
    {
        runTime.setDeltaT(requested);
        requested *= shrinkFactor;
    } while (runTime.deltaTValue() > (1 + 1e-10) * limit);
    return grown < limit;
}

void executeFunctions(Time& runTime)
{
    functionObject::postProcess = true;
    runTime.functionObjects().start();
    runTime.functionObjects().execute();
    functionObject::postProcess = false;
}

fileName caseFile(const Time& runTime, const fileName& name)
{
    return runTime.globalPath() / name;
}

} // namespace twoScale
} // namespace Foam
