// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageOptions_H
#define twoScale_imageOptions_H

// voxelToFoam's command line.

#include "poreImage.H"
#include "argList.H"

namespace Foam
{
namespace twoScale
{

struct imageOptions
{
    imageRequest request;
    segmentation rule;

    //- Of the mesh's cells, after coarsening and refining [m]
    scalar voxelSize = 0;
    label coarsen = 1;
    label refine = 1;
    bool periodic = true;

    static void declare();

    explicit imageOptions(const argList& args);
};

} // namespace twoScale
} // namespace Foam

#endif
