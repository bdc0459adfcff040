// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_ownFiles_H
#define twoScale_ownFiles_H

// Telling the fields of a time folder from the files that users keep among them. A
// folder's name proves nothing: scans, too, lie in folders such as 001. So each file is
// judged by its header. Links to folders are never followed.

#include "fileNameList.H"

namespace Foam
{
namespace twoScale
{

//- The fields, the mesh and the state of the clock in a time folder
fileNameList outputOfTime(const fileName& folder);

//- Those of the states of a displacement that a sweep has kept in a case
fileNameList keptStates(const fileName& folder);

//- Remove the files, and the folders below the root that this leaves empty
void removeFiles(const fileNameList& files, const fileName& root);

//- Remove a time folder's output. The folder stays if it holds anything else.
void removeTimeFolder(const fileName& folder);

} // namespace twoScale
} // namespace Foam

#endif
