// SPDX-License-Identifier: GPL-3.0-or-later

#include "controlGroups.H"

#include <algorithm>
#include <fstream>
#include <functional>

namespace Foam
{
namespace twoScale
{

namespace
{

const double unlimited = 1e30;

//- A file's first number. 'max' and -1 stand for no limit.
double numberIn(const std::string& file)
{
    double value = 0;
    return std::ifstream(file) >> value && value > 0 ? value : unlimited;
}

//- The least limit of a controller, given the limit of one folder in either version
double leastLimit(
    const std::string& root, const std::string& controller,
    const std::function<double(const std::string& folder, bool version2)>& limitIn)
{
    double least = unlimited;
    std::ifstream groups(root + "/proc/self/cgroup");

    // A line reads "4:cpu,cpuacct:/job/step", or in version 2 "0::/job/step".
    for (std::string line; std::getline(groups, line);)
    {
        const std::size_t first = line.find(':') + 1, second = line.find(':', first);
        const std::string names = line.substr(first, second - first);
        if (!names.empty()
            && (',' + names + ',').find(',' + controller + ',') == std::string::npos)
        {
            continue;
        }
        const std::string top =
            root + "/sys/fs/cgroup/" + (names.empty() ? "" : controller);
        for (std::string group = '/' + line.substr(second + 1) + '/'; !group.empty();)
        {
            group.erase(group.rfind('/'));
            least = std::min(least, limitIn(top + group, names.empty()));
        }
    }
    return least;
}

} // namespace

double groupMemory(const std::string& root)
{
    return leastLimit(
        root, "memory",
        [](const std::string& folder, const bool version2) {
            return numberIn(
                folder + (version2 ? "/memory.max" : "/memory.limit_in_bytes"));
        });
}

double groupCores(const std::string& root)
{
    return leastLimit(
        root, "cpu",
        [](const std::string& folder, const bool version2)
        {
            double quota = 0, period = 0;
            if (version2)
            {
                std::ifstream(folder + "/cpu.max") >> quota >> period;
            }
            else
            {
                std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
                std::ifstream(folder + "/cpu.cfs_period_us") >> period;
            }
            return quota > 0 && period > 0 ? quota / period : unlimited;
        });
}

} // namespace twoScale
} // namespace Foam
