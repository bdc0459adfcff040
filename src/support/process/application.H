// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_application_H
#define twoScale_application_H

#include "argList.H"

#include <functional>

namespace Foam
{
namespace twoScale
{

//- Parse the command line and run the body. An error ends the process with
//  its message and status 1, and without a stack trace.
int runApplication(
    int argc, char** argv, const std::function<int(const argList&)>& body);

} // namespace twoScale
} // namespace Foam

#endif
