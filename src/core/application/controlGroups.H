// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_controlGroups_H
#define twoScale_controlGroups_H

#include <string>

namespace Foam
{
namespace twoScale
{

// A batch system or a container sets its limits on this process's control group, or on
// one above it, in version 1 or 2. Both functions give 1e30 if there is no limit. The
// root is that of /proc and /sys.

//- The memory that the group's processes must share, in bytes
double groupMemory(const std::string& root = "");

//- The cores whose time they must share
double groupCores(const std::string& root = "");

} // namespace twoScale
} // namespace Foam

#endif
