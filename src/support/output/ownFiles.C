// SPDX-License-Identifier: GPL-3.0-or-later

#include "ownFiles.H"
#include "atomicFile.H"
#include "IFstream.H"
#include "OSspecific.H"
#include "input.H"

#include <cstdio>
#include <dirent.h>
#include <fnmatch.h>
#include <unistd.h>
#include <cerrno>
#include <cstring>

namespace Foam
{
namespace twoScale
{

namespace
{

using fileTest = bool (*)(const fileName&);

//- All entries of a folder. OpenFOAM's readDir would skip hidden files, backups and
//  unusual names.
fileNameList entriesOf(const fileName& folder)
{
    fileNameList entries;
    DIR* stream =
        type(folder, false) == fileName::DIRECTORY ? opendir(folder.c_str()) : nullptr;
    for (dirent* entry = nullptr; stream != nullptr && (entry = readdir(stream));)
    {
        const std::string name(entry->d_name);
        if (name != "." && name != "..")
        {
            entries.append(fileName(folder + '/' + name, false));
        }
    }
    if (stream != nullptr)
    {
        closedir(stream);
    }
    return entries;
}

bool isNamed(const fileName& file, const std::initializer_list<const char*>& patterns)
{
    const char* name = file.c_str() + file.rfind('/') + 1;
    return std::any_of(
        patterns.begin(), patterns.end(),
        [&](const char* pattern) { return fnmatch(pattern, name, 0) == 0; });
}

//- The class in an OpenFOAM file's header; empty for any other file
std::string foamClass(const fileName& file)
{
    // OpenFOAM neither writes nor opens a name with quotes in it.
    if (file.find_first_of("'\"") != std::string::npos
        || type(file, false) != fileName::FILE)
    {
        return "";
    }
    // OpenFOAM inflates a file if it is asked for the name without the ending.
    const fileName plain(file.substr(0, file.size() - 3), false);
    IFstream stream(isNamed(file, {"*.gz"}) && !isFile(plain, false) ? plain : file);
    std::string start(4096, ' ');
    if (stream.good())
    {
        stream.stdStream().read(&start[0], std::streamsize(start.size()));
    }
    const std::size_t header = start.find("FoamFile");
    const std::size_t keyword = start.find("class", start.find('{', header));
    const std::size_t end = start.find(';', keyword);
    return end < start.find('}', header) ? start.substr(keyword, end - keyword) : "";
}

bool isField(const fileName& file)
{
    const std::string kind = foamClass(file);
    return kind.find("Field") != std::string::npos
        || kind.find("decomposedBlockData") != std::string::npos;
}

//- A draft of atomicFile.H that a kill has left before its header reached the disk
bool isEmptyDraft(const fileName& file)
{
    return isNamed(file, {".*~"}) && type(file, false) == fileName::FILE
        && fileSize(file) == 0;
}

bool isRunState(const fileName& file)
{
    return isNamed(file, {"viewOfTimeZero", "cellState"}) || !foamClass(file).empty();
}

bool isAnything(const fileName&)
{
    return true;
}

//- The files in a folder and below it that pass the test
fileNameList filesBelow(const fileName& folder, const fileTest test)
{
    fileNameList files;
    for (const fileName& entry : entriesOf(folder))
    {
        if (type(entry, false) == fileName::DIRECTORY)
        {
            files.append(filesBelow(entry, test));
        }
        else if (test(entry))
        {
            files.append(entry);
        }
    }
    return files;
}

} // namespace

fileNameList outputOfTime(const fileName& folder)
{
    fileNameList files;
    for (const fileName& entry : entriesOf(folder))
    {
        // decomposePar links each rank's folder uniform to the serial case's.
        if (isField(entry) || isEmptyDraft(entry)
            || (isNamed(entry, {"uniform"}) && type(entry, false) == fileName::LINK))
        {
            files.append(entry);
        }
        else if (isNamed(entry, {"uniform", "polyMesh"}))
        {
            files.append(filesBelow(entry, isRunState));
        }
    }
    return files;
}

fileNameList keptStates(const fileName& folder)
{
    fileNameList files;
    for (const fileName& entry : entriesOf(folder + "/."))
    {
        const fileName path(folder + entry.substr(entry.rfind('/')), false);
        if (isNamed(path, {"[1-9]*"}) && isField(path / "trapped")
            && isFile(path / "uniform/cellState"))
        {
            files.append(outputOfTime(path));
        }
    }
    return files;
}

void removeFiles(const fileNameList& files, const fileName& root)
{
    for (const fileName& file : files)
    {
        if (::unlink(file.c_str()) != 0 && errno != ENOENT)
        {
            refuse(
                file,
                std::string("cannot be removed, and would pass for a new result: ")
                    + std::strerror(errno) + ". Check its folder's permissions.");
        }
        // rmdir only succeeds on an empty folder.
        std::string folder = file.substr(0, file.rfind('/'));
        while (folder.size() > root.size() && ::rmdir(folder.c_str()) == 0)
        {
            folder.erase(folder.rfind('/'));
        }
    }
}

void removeTimeFolder(const fileName& folder)
{
    const fileNameList files(outputOfTime(folder));
    if (!files.empty() && files.size() == filesBelow(folder, isAnything).size())
    {
        removeFolder(folder);
    }
    else
    {
        removeFiles(files, folder);
    }
}

} // namespace twoScale
} // namespace Foam
