// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_meshedCase_H
#define twoScale_meshedCase_H

#include "curveOptions.H"

namespace Foam
{
namespace twoScale
{

//- What meshToRelPerm needs to know of a case's mesh
struct meshFacts
{
    label nCells = 0;

    //- The distance between neighbouring cells, in the mean over the pores' volume [m]
    scalar spacing = 0;

    //- How many such distances the mesh spans along each axis; 1 if it is empty there
    labelVector dims;

    Vector<bool> percolates;

    //- A digest of the mesh
    string digest;

    //- Refuses a mesh that is no cell of a porous medium, or lacks a patch of the flags
    meshFacts(const fileName& folder, const curveOptions& flags);
};

//- Write those of controlDict, fvSchemes and fvSolution that a case lacks
void completeSystem(const fileName& folder);

//- The texts that the flags set: of relPermSweepDict, fvSolution and
//  transportProperties
caseDictionaries curveDictionaries(const curveSettings& curve);

//- Write them, with an Allrun and an Allclean. The fluids of a user's own case stand,
//  unless a flag gives others. A file of the user's that changes is first copied to its
//  name with .orig.
void writeCurveCase(
    const argList& args, const curveSettings& curve, const meshFacts& mesh,
    bool meshes);

//- Whether that has been done
bool isCurveCase(const fileName& folder);

} // namespace twoScale
} // namespace Foam

#endif
