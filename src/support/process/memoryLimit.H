// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_memoryLimit_H
#define twoScale_memoryLimit_H

#include "fileName.H"

namespace Foam
{
namespace twoScale
{

//- The bytes that this process may use: the machine's memory, or less under a
//  container's or the shell's limit
double availableMemory();

//- Refuse work for which a machine lacks the memory. Collective: each rank
//  gives its own need. The message runs "<file>: <what> would need ... <cure>".
void checkMemory(
    const fileName& file, const std::string& what, double bytes,
    const std::string& cure);

//- Refuse work in which a rank would number more things than its indices can hold, or
//  than TWOSCALE_LARGEST_COUNT if the environment gives that. Collective.
void checkCount(
    const fileName& file, const std::string& what, double count, double most);

//- Let a failed allocation throw, where OpenFOAM would abort with a stack trace
void throwIfOutOfMemory();

//- What to tell the user when an allocation has failed
std::string outOfMemoryMessage();

} // namespace twoScale
} // namespace Foam

#endif
