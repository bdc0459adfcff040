// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_refinementSettings_H
#define twoScale_refinementSettings_H

#include "dictionary.H"
#include "Time.H"

namespace Foam
{
namespace twoScale
{

/*
constant/dynamicMeshDict, with the keywords of OpenFOAM's dynamicRefineFvMesh:

    dynamicFvMesh       dynamicRefineFvMesh;
    field               alpha;
    lowerRefineLevel    0.001;      // cells between these two values are refined
    upperRefineLevel    0.999;
    maxRefinement       2;          // each level halves the cells
    nBufferLayers       1;          // optional, as are the rest
    refineInterval      1;          // 0 keeps the mesh as it is
    unrefineLevel       10;         // only cells below this value are merged
    maxCells            200000;
    dumpLevel           false;
*/
struct refinementSettings
{
    dictionary dict;

    //- Whether the case asks for refinement. The rest is read only if it does.
    bool wanted = false;

    word field;
    scalar lower = 0, upper = 1, unrefineLevel = GREAT;
    label maxRefinement = 0, nBufferLayers = 1, interval = 1, maxCells = labelMax;
    bool dumpLevel = false;

    explicit refinementSettings(const Time& runTime);
};

} // namespace twoScale
} // namespace Foam

#endif
