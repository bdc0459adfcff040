// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_wholeTimes_H
#define twoScale_wholeTimes_H

// A time folder is whole or absent, with every file handler.

#include "Time.H"

#include <functional>

namespace Foam
{
namespace twoScale
{

//- Let OpenFOAM write a time folder in place, as only it can write collated files. The
//  folder then gets a list of its files.
void writeInPlace(Time& runTime, const std::function<void(const fileName&)>& addFiles);

//- Move the latest time folders to .unfinished until one is whole on all ranks. The
//  folders are this rank's and the whole case's. Collective.
void setAsideUnfinishedTimes(const fileName& folder, const fileName& global);

} // namespace twoScale
} // namespace Foam

#endif
