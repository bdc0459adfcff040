// SPDX-License-Identifier: GPL-3.0-or-later

#include "memoryLimit.H"
#include "controlGroups.H"
#include "input.H"
#include "parallel.H"
#include "OSspecific.H"

#include <fstream>
#include <new>
#include <sys/resource.h>
#include <unistd.h>

namespace Foam
{
namespace twoScale
{

namespace
{

const double unlimited = 1e30;

//- The last need that checkMemory was told of
double lastEstimate = 0;

std::string gigabytes(const double bytes)
{
    return asText(bytes / 1e9, 3) + " GB";
}

//- The memory that the ranks on one machine must share
double machineMemory()
{
    return std::min(
        double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGE_SIZE)),
        groupMemory());
}

//- The shell's limits, less the address space that is mapped but not in use
double processMemory()
{
    double size = 0, resident = 0;
    std::ifstream("/proc/self/statm") >> size >> resident;
    const auto limitOn = [](const int resource)
    {
        rlimit limit{};
        return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY
            ? double(limit.rlim_cur)
            : unlimited;
    };
    return std::min(
        limitOn(RLIMIT_AS) - (size - resident) * double(sysconf(_SC_PAGE_SIZE)),
        limitOn(RLIMIT_DATA));
}

} // namespace

double availableMemory()
{
    return std::min(machineMemory(), processMemory());
}

void checkMemory(
    const fileName& file, const std::string& what, const double bytes,
    const std::string& cure)
{
    const List<string> hosts(fromEachRank(hostName()));
    const List<scalar> needs(fromEachRank(scalar(bytes)));
    double onThisMachine = 0;
    forAll(hosts, rank)
    {
        onThisMachine += hosts[rank] == hosts[myRank()] ? needs[rank] : 0;
    }
    lastEstimate = bytes;

    const auto check = [&](const double needed, const double available)
    {
        if (needed > available)
        {
            refuse(
                file,
                "is too large: " + what + " would need " + gigabytes(needed)
                    + " of memory, and there are " + gigabytes(available) + ". "
                    + cure);
        }
    };
    check(onThisMachine, machineMemory());
    check(bytes, processMemory());
}

void checkCount(
    const fileName& file, const std::string& what, const double count,
    const double most)
{
    const double given = std::strtod(getEnv("TWOSCALE_LARGEST_COUNT").c_str(), nullptr);
    const double limit = given > 0 ? std::min(given, most) : most;
    const double largest = maxOverRanks(count);
    if (largest > limit)
    {
        refuse(
            file,
            "is too large: a rank would hold " + asText(largest, 3) + ' ' + what
                + ", and can number " + asText(limit, 3) + ". Use "
                + asText(std::ceil(nRanks() * largest / limit)) + " ranks or more.");
    }
}

void throwIfOutOfMemory()
{
    std::set_new_handler(nullptr);
}

std::string outOfMemoryMessage()
{
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return "Out of memory, after " + gigabytes(1024.0 * double(usage.ru_maxrss))
        + (lastEstimate > 0 ? " of an estimated " + gigabytes(lastEstimate) : "")
        + ". Close other programs, use more machines with -parallel, or make the case "
          "smaller: a coarser mesh, or voxelToFoam's -noMesh, -crop or -coarsen.";
}

} // namespace twoScale
} // namespace Foam
