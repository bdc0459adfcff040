// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_python_H
#define twoScale_python_H

#include "fileName.H"

namespace Foam
{
namespace twoScale
{

//- Run a module of python/twoscale on a file, with some plain words after it, and
//  return what it prints. The file is refused if that fails, below the module's own
//  message.
std::string askPython(
    const std::string& module, const fileName& file, const std::string& words = "");

} // namespace twoScale
} // namespace Foam

#endif
