// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_patchRoles_H
#define twoScale_patchRoles_H

#include "polyMesh.H"

namespace Foam
{
namespace twoScale
{

/*
What the patches of 'type patch' stand for in a cell. Mesh converters give that type to
the solid, and a mesh for simpleFoam gives it to the inlet and the outlet. The start
field U tells them apart, or else their names do.

An inlet and an outlet on opposite sides hold a uniform pressure each, and the flow
crosses them at right angles. Mirror planes do the same, so they are taken as such.
*/
struct patchRoles
{
    //- For each patch, whether it is solid, and whether it is taken as a mirror plane
    boolList solid, mirror;

    //- The inlet's side, as 2 axis + end; -1 if there is none
    label inlet = -1;

    //- Why the cell problems cannot be posed; empty if they can
    std::string fault;

    //- Only patches of 'type wall' are solid, and none is a mirror plane
    static patchRoles asTyped(const polyMesh& mesh);

    //- Collective
    static patchRoles ofCell(const polyMesh& mesh);
};

} // namespace twoScale
} // namespace Foam

#endif
