// SPDX-License-Identifier: GPL-3.0-or-later

#include "controlGroups.H"

#include <algorithm>
#include <fstream>

double Foam::twoScale::groupMemory(const std::string& root)
{
    double least = 1e30;
    std::ifstream groups(root + "/proc/self/cgroup");

    // A line reads "4:memory:/job/step", or in version 2 "0::/job/step".
    for (std::string line; std::getline(groups, line);)
    {
        const std::size_t first = line.find(':') + 1, second = line.find(':', first);
        const std::string names = line.substr(first, second - first);
        if (!names.empty() && (',' + names + ',').find(",memory,") == std::string::npos)
        {
            continue;
        }
        const std::string top =
            root + "/sys/fs/cgroup/" + (names.empty() ? "" : "memory");
        const char* const file =
            names.empty() ? "/memory.max" : "/memory.limit_in_bytes";
        for (std::string group = '/' + line.substr(second + 1) + '/'; !group.empty();)
        {
            // 'max' and -1 stand for no limit.
            group.erase(group.rfind('/'));
            double limit = 0;
            std::ifstream(top + group + file) >> limit;
            least = limit > 0 ? std::min(least, limit) : least;
        }
    }
    return least;
}
