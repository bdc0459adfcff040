// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_controlGroups_H
#define twoScale_controlGroups_H

#include <string>

namespace Foam
{
namespace twoScale
{

//- The bytes that a batch system or a container allows this process's control group, or
//  one above it, in version 1 or 2; 1e30 if there is no limit. The root is that of
//  /proc and /sys.
double groupMemory(const std::string& root = "");

} // namespace twoScale
} // namespace Foam

#endif
