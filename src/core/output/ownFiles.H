// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_ownFiles_H
#define twoScale_ownFiles_H

// Telling a run's output from the files that users keep among it. A folder's
// name proves nothing: scans, too, lie in folders such as 001. So each file is
// judged by its content, or by runRecord.H. Links to folders are
// never followed.

#include "fileNameList.H"

namespace Foam
{
namespace twoScale
{

//- The fields, the mesh and the state of the clock in a time folder
fileNameList outputOfTime(const fileName& folder);

//- A sweep's table and report, and the states of a displacement that it has kept
fileNameList outputOfSweep(const fileName& folder);

//- Those states alone
fileNameList keptStates(const fileName& folder);

//- The meshes or the image, the fields and the results of a case, decomposed or not
fileNameList outputOfCase(const fileName& folder);

//- Remove the files, and the folders below the root that this leaves empty
void removeFiles(const fileNameList& files, const fileName& root);

//- Remove a time folder's output. The folder stays if it holds anything else.
void removeTimeFolder(const fileName& folder);

} // namespace twoScale
} // namespace Foam

#endif
