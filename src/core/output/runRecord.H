// SPDX-License-Identifier: GPL-3.0-or-later

// The record of the files that runs have made: postProcessing/.runRecord, with one
// path to a line, the newest last. Whatever overwrites, reports or cleans asks it, so
// that a user's files stay, whatever their names. It lies among the results because
// users move or delete that folder as a whole.

#ifndef twoScale_runRecord_H
#define twoScale_runRecord_H

#include "fileNameList.H"

namespace Foam
{
namespace twoScale
{

//- Record a file that is about to be written. Only results are recorded.
void noteMade(const fileName& file);

//- Strike the files that are gone from a case's record
void forgetRemoved(const fileName& caseFolder);

//- The results that runs have made in a case, and that are still there. A part of
//  postProcessing may be named.
fileNameList resultsOf(const fileName& caseFolder, const std::string& part = "");

} // namespace twoScale
} // namespace Foam

#endif
