// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sliceSeries_H
#define twoScale_sliceSeries_H

// Scans that have a file for each slice.

#include "imageSink.H"

namespace Foam
{
namespace twoScale
{

//- The files that the sink's request stands for, if it is a folder, a pattern or
//  several files. Otherwise none.
fileNameList namedSlices(const imageSink& sink);

//- The files that the lines of a text file name. None if its first line names no file.
fileNameList listedSlices(const fileName& list);

//- Read those of the files that are the scan, in their natural order. The others are
//  named, and a gap in the numbers is refused.
void readSlices(imageSink& sink, const fileNameList& files);

} // namespace twoScale
} // namespace Foam

#endif
