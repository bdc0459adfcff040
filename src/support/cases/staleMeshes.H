// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_staleMeshes_H
#define twoScale_staleMeshes_H

#include "polyMesh.H"

namespace Foam
{
namespace twoScale
{

//- The length of the list in a polyMesh file, read from the start of the file; 0 if no
//  length is found there
double listLength(const fileName& file);

//- Refuse a decomposed or refined mesh that has been made from another mesh than
//  constant/polyMesh now holds. Collective.
void checkIsCurrent(const polyMesh& mesh);

} // namespace twoScale
} // namespace Foam

#endif
