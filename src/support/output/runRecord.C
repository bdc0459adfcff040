// SPDX-License-Identifier: GPL-3.0-or-later

#include "runRecord.H"

#include "input.H"

#include "OSspecific.H"
#include "SHA1.H"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>
#include <set>

namespace Foam
{
namespace twoScale
{

namespace
{

const char* const results = "/postProcessing/";

//- Add a line with a result's name to the record of its case
void record(const std::string& file, const std::string& rest)
{
    const std::size_t end = file.rfind(results);
    const fileName home(file.substr(0, end), false), list(home + "/.runRecord", false);
    const bool earlier = !isFile(list, false) && isDir(home + results);
    std::ofstream(list, std::ios::app)
        << (earlier ? "#earlier\n" : "") + file.substr(end + 1) + rest + '\n';
}

//- The results of this process. A table is written again after each state.
struct madeFiles : std::set<std::string>
{
    ~madeFiles()
    {
        std::string block(std::size_t(1) << 16U, ' ');
        for (const std::string& file : *this)
        {
            SHA1 digest;
            std::ifstream stream(file, std::ios::binary);
            while (stream.read(&block[0], std::streamsize(block.size())).gcount() > 0)
            {
                digest.append(block.data(), stream.gcount());
            }
            record(file, '\t' + digest.digest().str());
        }
    }
};

} // namespace

void noteMade(const fileName& file)
{
    static madeFiles made;
    const std::size_t end = file.rfind(results);
    if (end != std::string::npos
        && isFile(fileName(file.substr(0, end) + "/system/controlDict", false))
        && made.insert(file).second)
    {
        record(file, "");
    }
}

void lockCase(const fileName& folder)
{
    struct stat status = {};
    if (stat(folder.c_str(), &status) != 0
        || getEnv("TWOSCALE_LOCKED")
            == std::to_string(status.st_dev) + ':' + std::to_string(status.st_ino))
    {
        return;
    }

    // The ranks of a run that has just been killed take a moment to end, so the lock is
    // tried for five seconds. The file systems of some clusters have no locks.
    const int maxRetries = 50;
    const useconds_t retryMicroseconds = 100000;
    const int handle = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
    for (int attempt = 0; flock(handle, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
         ++attempt)
    {
        if (attempt == maxRetries)
        {
            refuse(
                folder,
                "is in use by another run. Wait for it, or name another folder with "
                "-case.");
        }
        usleep(retryMicroseconds);
    }
}

} // namespace twoScale
} // namespace Foam
