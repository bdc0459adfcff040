// SPDX-License-Identifier: GPL-3.0-or-later

#include "wholeTimes.H"
#include "atomicFile.H"
#include "input.H"
#include "parallel.H"
#include "text.H"
#include "OSspecific.H"

namespace Foam
{
namespace twoScale
{

namespace
{

// The first names the time that is being written. The second lists a time's files.
const char* const intentFile = ".writingTime";
const char* const contentsFile = "uniform/contents";

//- Those in which this rank answers for the time folders
fileNameList homesOf(const fileName& folder, const fileName& global)
{
    fileNameList homes(1, folder);
    const fileName shared(global / ("processors" + std::to_string(nRanks())));
    if (Pstream::parRun() && myRank() == 0 && isDir(shared))
    {
        homes.append(shared);
    }
    return homes;
}

std::string filesBelow(const fileName& folder, const std::string& prefix)
{
    std::string text;
    for (const fileName& name : readDir(folder, fileName::FILE, false))
    {
        text += "    \"" + prefix + name + "\"\n";
    }
    for (const fileName& name : readDir(folder, fileName::DIRECTORY))
    {
        text += filesBelow(folder / name, prefix + name + '/');
    }
    return text;
}

//- In rising order. Time::findTimes would wait for the other ranks.
instantList timesOf(const fileName& home)
{
    instantList times;
    for (const fileName& name : readDir(home, fileName::DIRECTORY))
    {
        scalar value = 0;
        if (readScalar(name, value))
        {
            times.append(instant(value, name));
        }
    }
    std::sort(
        times.begin(), times.end(),
        [](const instant& a, const instant& b) { return a.value() < b.value(); });
    return times;
}

bool lacksFiles(const fileName& time)
{
    const fileNameList names(
        isFile(time / contentsFile)
            ? readDictionary(time / contentsFile, "").get<fileNameList>("files")
            : fileNameList());
    return std::any_of(
        names.begin(), names.end(),
        [&](const fileName& name) { return !isFile(time / name); });
}

} // namespace

void writeInPlace(Time& runTime, const std::function<void(const fileName&)>& addFiles)
{
    if (myRank() == 0)
    {
        writeText(runTime.globalPath() / intentFile, runTime.timeName());
    }
    waitForAllRanks();
    runTime.writeNow();
    fileHandler().flush();
    addFiles(runTime.timePath());
    waitForAllRanks();
    for (const fileName& home : homesOf(runTime.path(), runTime.globalPath()))
    {
        const fileName time(home / runTime.timeName());
        if (isDir(time))
        {
            writeText(
                time / contentsFile,
                foamHeader("dictionary", "contents") + "files\n(\n"
                    + filesBelow(time, "") + ");\n");
        }
    }
    waitForAllRanks();
    if (myRank() == 0)
    {
        rm(runTime.globalPath() / intentFile);
    }
}

void setAsideUnfinishedTimes(const fileName& folder, const fileName& global)
{
    const fileNameList homes(homesOf(folder, global));
    string begun(
        myRank() == 0 && isFile(global / intentFile) ? readText(global / intentFile)
                                                     : "");
    broadcast(begun);
    const auto setAside = [](const fileName& time)
    {
        if (isDir(time))
        {
            Pout << time.c_str() << " is not whole, and is moved to .unfinished."
                 << endl;
            rmDir(time.path() / ".unfinished", true);
            publishFolder(time, time.path() / ".unfinished");
        }
    };
    while (true)
    {
        string broken(begun);
        for (const fileName& home : homes)
        {
            const instantList times(timesOf(home));
            if (broken.empty() && !times.empty()
                && lacksFiles(home / times.last().name()))
            {
                broken = times.last().name();
            }
        }
        const List<string> all(fromEachRank(broken));
        broken = *std::max_element(all.begin(), all.end());
        if (broken.empty())
        {
            break;
        }
        for (const fileName& home : homes)
        {
            setAside(home / broken);
        }
        begun.clear();
    }
    if (myRank() == 0)
    {
        rm(global / intentFile);
    }

    // A kill can fall between two ranks' own writes, too.
    const instantList times(timesOf(folder));
    const scalar latest = times.empty() ? 0 : times.last().value();
    const scalar common = -maxOverRanks(-latest);
    if (latest > common && times.size() > 1
        && times[times.size() - 2].value() == common)
    {
        setAside(folder / times.last().name());
    }
    waitForAllRanks();
}

} // namespace twoScale
} // namespace Foam
