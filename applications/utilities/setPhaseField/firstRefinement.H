// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_firstRefinement_H
#define twoScale_firstRefinement_H

#include "scalar.H"

#include <functional>

namespace Foam
{
class fvMesh;
}

namespace Foam
{
namespace twoScale
{

//- Refine the mesh at the interface, if constant/dynamicMeshDict asks for that, and
//  call place to set alpha on each new mesh. The last one goes into the time folder,
//  with the fields there that depend on the cells.
void refineFirstInterface(
    fvMesh& mesh, scalar width, const std::function<void()>& place);

} // namespace twoScale
} // namespace Foam

#endif
