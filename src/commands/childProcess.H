// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_childProcess_H
#define twoScale_childProcess_H

#include "fileName.H"

#include <vector>

namespace Foam
{
namespace twoScale
{

//- Run a command, with no shell, and return its exit status. Its log is shown from
//  the end of OpenFOAM's banner on. It ends if this process is killed.
int runCommand(const std::vector<std::string>& words);

//- Run a line of etc/runFunctions in a folder, and return its exit status
int runFunction(const fileName& folder, const std::string& line);

//- The text as one word of a shell's command line
std::string shellWord(const std::string& text);

//- Wait a little for any other run in this folder to end, and refuse if it does
//  not. The lock lasts as long as this process and those that it starts.
void lockFolder(const fileName& folder);

//- The cores that a scheduler has allotted, on all of its machines. Outside a job,
//  those that this process may use, with hardware threads counted once.
int availableCores();

} // namespace twoScale
} // namespace Foam

#endif
