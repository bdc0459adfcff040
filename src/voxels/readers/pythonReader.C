// SPDX-License-Identifier: GPL-3.0-or-later

#include "pythonReader.H"
#include "lengths.H"
#include "OSspecific.H"

#include <spawn.h>
#include <sstream>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace Foam
{
namespace twoScale
{

pythonReader::pythonReader(imageSink& sink) : sink_(sink)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    {
        failLost();
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    const char* const words[] = {"twoScalePython", "-m", "twoscale.arrays", nullptr};

    // OpenBLAS would reserve memory for each core, and nothing here needs it.
    setEnv("OPENBLAS_NUM_THREADS", "1", false);
    const int status = posix_spawnp(
        &process_, words[0], &actions, nullptr, const_cast<char* const*>(words),
        environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (status != 0)
    {
        close(ends[0]);
        sink.fail("has a format that twoScalePython reads, which cannot be started. "
                  "Source etc/bashrc.");
    }
    socket_ = ends[0];
    answers_ = fdopen(socket_, "r");
}

pythonReader::~pythonReader()
{
    std::fclose(answers_);
    waitpid(process_, nullptr, 0);
}

void pythonReader::failLost() const
{
    sink_.fail("has stopped the library that reads its format. It may be damaged, or "
               "too large for the memory. Export it again.");
}

void pythonReader::send(const std::vector<std::string>& fields) const
{
    for (const std::string& field : fields)
    {
        if (::send(socket_, field.c_str(), field.size() + 1, MSG_NOSIGNAL) < 0)
        {
            failLost();
        }
    }
}

std::string pythonReader::expect(const std::string& keyword) const
{
    std::string line;
    for (int letter = 0; (letter = std::fgetc(answers_)) != '\n'; line += char(letter))
    {
        if (letter == EOF)
        {
            failLost();
        }
    }
    std::string rest = line.substr(line.find(' ') + 1);
    if (line.rfind(keyword, 0) != 0)
    {
        sink_.fail(rest);
    }
    return rest;
}

void pythonReader::receive(std::vector<unsigned char>& bytes) const
{
    if (!bytes.empty()
        && std::fread(bytes.data(), 1, bytes.size(), answers_) != bytes.size())
    {
        failLost();
    }
}

fileName pythonReader::unpack()
{
    send({"archive", sink_.request().file, sink_.request().dataset});
    return {expect("folder"), false};
}

void pythonReader::read(const std::string& format, const std::string& files)
{
    send(
        {format, files.empty() ? sink_.request().file : files,
         sink_.request().dataset});
    std::istringstream header(expect("image"));
    imageLayout layout;
    std::array<vector, 3> directions;
    for (direction i = 0; i < 3; ++i)
    {
        header >> layout.stored[i] >> layout.spacing[i] >> directions[i].x()
            >> directions[i].y() >> directions[i].z();
    }
    label nChannels = 1, nFrames = 1;
    int orientation = 1;
    std::string unit;
    header >> nChannels >> nFrames >> layout.picture >> orientation >> unit;
    layout.unit = metresIn(unit);
    if (!layout.orient(directions))
    {
        sink_.note("has oblique axes. Those of the stored array are taken.");
    }
    if (orientation > 1)
    {
        layout.orient(orientation);
    }

    // Either channels or frames are further copies of the volume, or else its slices.
    const label copy =
        nChannels > 1 ? sink_.chosenChannel(nChannels) : sink_.chosenFrame(nFrames);
    if (copy < 0 && layout.stored.z() > 1)
    {
        sink_.fail("has slices of its own. Give -channel a number, and not 'all'.");
    }
    layout.stored.z() = copy < 0 ? nChannels * nFrames : layout.stored.z();
    layout.picture = layout.picture && copy >= 0;
    layout.size = layout.stored;
    sink_.begin(layout);
    checkCapacity(
        sink_.nameOf(sink_.request().file), "one of its slices", 0,
        8.0 * layout.stored.x() * layout.stored.y());

    const std::pair<label, label> pages = sink_.wantedPages();
    send(
        {std::to_string(copy), std::to_string(pages.first),
         std::to_string(pages.second)});
    for (label z = pages.first; z < pages.second; ++z)
    {
        sampleFormat samples;
        std::size_t paletteSize = 0;
        std::istringstream(expect("page")) >> samples.kind >> samples.bits
            >> samples.samples >> samples.colours >> paletteSize;
        std::vector<unsigned char> palette(paletteSize),
            row(samples.bytes(layout.stored.x()));
        receive(palette);
        sink_.setPalette(palette);
        for (label y = 0; y < layout.stored.y(); ++y)
        {
            receive(row);
            sink_.put(y, z, row.data(), samples);
        }
    }
}

} // namespace twoScale
} // namespace Foam
