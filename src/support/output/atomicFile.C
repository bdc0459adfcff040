// SPDX-License-Identifier: GPL-3.0-or-later

#include "atomicFile.H"
#include "input.H"
#include "ownFiles.H"
#include "parallel.H"
#include "runRecord.H"
#include "wholeTimes.H"
#include "foamVersion.H"
#include "OFstream.H"
#include "Time.H"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <fstream>
#include <limits>
#include <sys/stat.h>
#include <unistd.h>

namespace Foam
{
namespace twoScale
{

namespace
{

[[noreturn]] void cannotWrite(const fileName& file, const int reason)
{
    refuse(
        file,
        std::string("cannot be written: ") + std::strerror(reason != 0 ? reason : EIO)
            + ". Free some disk space, or copy the case to a folder that you may write "
              "to.");
}

//- Flush a file to the disk, without which a crash can leave a renamed file empty. A
//  file system that cannot flush counts as a success.
bool syncToDisk(const fileName& file)
{
    const int handle = ::open(file.c_str(), O_RDONLY);
    const bool synced =
        handle >= 0 && (::fsync(handle) == 0 || errno == EINVAL || errno == ENOTSUP);
    const int reason = errno;
    ::close(handle);
    errno = reason;
    return synced;
}

void move(const fileName& from, const fileName& to)
{
    if (std::rename(from.c_str(), to.c_str()) != 0)
    {
        cannotWrite(to, errno);
    }
}

//- Let the callback write a hidden draft, and rename it if that succeeds
void replace(const fileName& file, const std::function<bool(const fileName&)>& write)
{
    noteMade(file);
    makeFolder(file.path());
    // OpenFOAM takes a name that ends in ~ for a backup, and never reads it.
    const fileName draft(file.path() / ("." + file.name() + "~"));
    errno = 0;
    bool written = false;
    try
    {
        written = write(draft) && syncToDisk(draft);
    }
    catch (const IOerror&)
    {
        // OpenFOAM's streams throw where others only fail.
    }
    if (!written)
    {
        const int reason = errno;
        std::remove(draft.c_str());
        cannotWrite(file, reason);
    }
    move(draft, file);
}

void writeClock(const Time& runTime, const fileName& folder)
{
    const auto exact = [](const scalar value)
    { return asText(value, std::numeric_limits<scalar>::max_digits10); };
    writeText(
        folder / "uniform" / "time",
        foamHeader("dictionary", "time") + "value " + exact(runTime.value())
            + ";\nname \"" + runTime.timeName() + "\";\nindex "
            + std::to_string(runTime.timeIndex()) + ";\ndeltaT "
            + exact(runTime.deltaTValue()) + ";\ndeltaT0 "
            + exact(runTime.deltaT0Value()) + ";\n");
}

//- Honour purgeWrite, on the folders that this run has written
void purge(const Time& runTime)
{
    static DynamicList<fileName> written;
    const label keep = runTime.controlDict().getOrDefault<label>("purgeWrite", 0);
    if (!written.found(runTime.timePath()))
    {
        written.append(runTime.timePath());
    }
    if (keep > 0 && written.size() > keep)
    {
        // Once every rank has the new folder, an old one may go.
        waitForAllRanks();
        removeTimeFolder(written[written.size() - 1 - keep]);
    }
}

} // namespace

void makeFolder(const fileName& folder)
{
    if (folder.empty() || isDir(folder))
    {
        return;
    }
    makeFolder(folder.path());
    if (::mkdir(folder.c_str(), 0777) != 0 && errno != EEXIST)
    {
        cannotWrite(folder, errno);
    }
}

void removeFolder(const fileName& folder)
{
    const fileName discarded(folder.path() / ".removing");
    rmDir(discarded, true);
    if (std::rename(folder.c_str(), discarded.c_str()) != 0 && errno != ENOENT)
    {
        cannotWrite(folder, errno);
    }
    rmDir(discarded, true);
}

void publishFolder(const fileName& draft, const fileName& folder)
{
    if (!isDir(folder))
    {
        if (!syncToDisk(draft))
        {
            cannotWrite(folder, errno);
        }
        move(draft, folder);
        return;
    }
    for (const fileName& name : readDir(draft, fileName::FILE, false))
    {
        move(draft / name, folder / name);
    }
    for (const fileName& name : readDir(draft, fileName::DIRECTORY))
    {
        publishFolder(draft / name, folder / name);
    }
    rmDir(draft);
}

void checkWritable(const fileName& folder)
{
    if (::access(folder.c_str(), W_OK) != 0)
    {
        cannotWrite(folder, errno);
    }
}

void writeStream(const fileName& file, const std::function<void(std::ostream&)>& write)
{
    replace(
        file,
        [&](const fileName& draft)
        {
            std::ofstream stream(draft, std::ios::binary);
            write(stream);
            stream.close();
            return !stream.fail();
        });
}

void writeText(const fileName& file, const std::string& text)
{
    writeStream(file, [&](std::ostream& stream) { stream << text; });
}

void writeInRankOrder(
    const fileName& file, const std::vector<std::vector<std::string>>& sections)
{
    std::vector<List<labelList>> lengths;
    for (const std::vector<std::string>& pieces : sections)
    {
        labelList mine(label(pieces.size()));
        std::transform(
            pieces.begin(), pieces.end(), mine.begin(),
            [](const std::string& piece) { return label(piece.size()); });
        lengths.push_back(fromEachRank(mine));
    }

    const auto scheduled = Pstream::commsTypes::scheduled;
    const auto gather = [&](std::ostream& stream)
    {
        for (std::size_t i = 0; i < sections.size(); ++i)
        {
            for (const std::string& piece : sections[i])
            {
                stream << piece;
            }
            for (label rank = 1; rank < nRanks(); ++rank)
            {
                for (const label length : lengths[i][rank])
                {
                    std::string piece(length, ' ');
                    UIPstream::read(scheduled, rank, &piece[0], length);
                    stream << piece;
                }
            }
        }
    };
    if (myRank() == 0)
    {
        writeStream(file, gather);
        return;
    }
    for (const std::vector<std::string>& pieces : sections)
    {
        for (const std::string& piece : pieces)
        {
            UOPstream::write(scheduled, 0, piece.data(), std::streamsize(piece.size()));
        }
    }
}

void markForParaView(const fileName& folder)
{
    const fileNameList names(readDir(folder));
    if (std::none_of(
            names.begin(), names.end(),
            [](const fileName& name) { return name.hasExt("foam"); }))
    {
        writeText(folder / (folder.name() + ".foam"), "");
    }
}

std::string foamHeader(const std::string& className, const std::string& object)
{
    return "FoamFile { version 2.0; format ascii; class " + className + "; object "
        + object + "; }\n\n";
}

void writeBinary(
    const fileName& file, const std::string& className,
    const std::function<void(Ostream&)>& writeBody)
{
    replace(
        file,
        [&](const fileName& draft)
        {
            OFstream stream(draft, IOstream::BINARY);
            stream.stdStream()
                << "FoamFile\n{\n    version 2.0;\n    format binary;\n    class "
                << className << ";\n    arch \"" << foamVersion::buildArch
                << "\";\n    object " << file.name() << ";\n}\n";
            writeBody(stream);
            return stream.stdStream().flush().good();
        });
}

void copyIfPresent(const fileName& from, const fileName& to)
{
    for (const char* ending : {"", ".gz"})
    {
        std::ifstream source(from + ending, std::ios::binary);
        if (source)
        {
            writeText(
                to + ending, std::string(std::istreambuf_iterator<char>(source), {}));
        }
    }
}

void appendText(const fileName& file, const std::string& text)
{
    const int handle = ::open(file.c_str(), O_WRONLY | O_APPEND);
    if (handle < 0)
    {
        cannotWrite(file, errno);
    }
    const off_t before = ::lseek(handle, 0, SEEK_END);
    const bool whole =
        ::write(handle, text.data(), text.size()) == ssize_t(text.size());
    const int reason = whole || ::ftruncate(handle, before) == 0 ? ENOSPC : errno;
    ::close(handle);
    if (!whole)
    {
        cannotWrite(file, reason);
    }
}

void writeObject(const regIOobject& object, const fileName& file)
{
    replace(
        file,
        [&](const fileName& draft)
        {
            OFstream stream(draft, object.time().writeFormat());
            // A restart from text files loses no digits.
            stream.precision(std::numeric_limits<scalar>::max_digits10);
            if (!stream.good() || !object.writeHeader(stream)
                || !object.writeData(stream))
            {
                return false;
            }
            IOobject::writeEndDivider(stream);
            return stream.stdStream().flush().good();
        });
    std::remove((file + ".gz").c_str());
}

void writeObject(const regIOobject& object)
{
    if (fileHandler().type() == "uncollated")
    {
        writeObject(
            object,
            object.time().timePath() / object.db().dbDir() / object.local()
                / object.name());
    }
    else if (!object.write())
    {
        cannotWrite(object.objectPath(), errno);
    }
}

void writeTimeFolder(
    const objectRegistry& mesh, const std::function<void(const fileName&)>& addFiles)
{
    const Time& runTime = mesh.time();
    const auto complete = [&](const fileName& folder)
    {
        if (!keepsEarlierDefaults())
        {
            writeText(
                folder / defaultsMark,
                foamHeader("dictionary", "defaults") + "version 2;\n");
        }
        if (addFiles)
        {
            addFiles(folder);
        }
    };
    if (fileHandler().type() != "uncollated")
    {
        writeInPlace(const_cast<Time&>(runTime), complete);
        return;
    }

    const fileName draft(runTime.path() / ".writing");
    rmDir(draft, true);
    for (const word& name : mesh.sortedToc())
    {
        regIOobject& object = *mesh[name];
        if (object.writeOpt() == IOobject::AUTO_WRITE && object.local() != "polyMesh"
            && !isA<objectRegistry>(object))
        {
            object.instance() = runTime.timeName();
            writeObject(object, draft / object.local() / name);
        }
    }
    writeClock(runTime, draft);
    rm(runTime.timePath() / "uniform" / "viewOfTimeZero");
    complete(draft);
    publishFolder(draft, runTime.timePath());
    purge(runTime);
}

} // namespace twoScale
} // namespace Foam
