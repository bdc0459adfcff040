// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageOptions_H
#define twoScale_imageOptions_H

// The flags with which voxelToFoam and scanToRelPerm take an image.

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

    //- Of the voxels that have the rule's unresolved value; the permeability in m^2
    scalar unresolvedPorosity = 0, unresolvedPermeability = 0;

    //- Both take what -boundary is if it is not given
    static void declare(const std::string& boundary = "periodic");
    explicit imageOptions(
        const argList& args, const std::string& boundary = "periodic");
};

//- The image that those flags describe, without its closed pores
struct preparedImage
{
    poreImage image;
    scalar totalPorosity;
    poreImage::connectivity found;

    //- Prints the size, the porosities and the directions that percolate
    explicit preparedImage(const imageOptions& options);
};

//- A flag's numbers, none negative, with or without brackets; none if the flag is
//  absent. Whole ones may also have commas between them. Any count will do unless
//  some are listed.
List<scalar> numbersOf(
    const argList& args, const word& option, bool whole,
    const labelList& counts = labelList());

} // namespace twoScale
} // namespace Foam

#endif
