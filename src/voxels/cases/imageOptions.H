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

    //- Whether the threshold is still to be found, by Otsu's method
    bool otsu = false;

    //- The axis of a round plug, or -1; and its diameter in the scan's voxels, or
    //  negative to find it
    label plugAxis = -1;
    scalar plugDiameter = -1;

    //- Whether to remove speckle
    bool clean = false;

    //- A picture's etch depth [m]; 0 if it is endless
    scalar depth = 0;

    label coarsen = 1;
    label refine = 1;
    bool periodic = true;

    //- Whether the boundary is inletOutlet
    bool flooded = false;

    //- The porosity, and the permeability in m^2, of the voxels that have the rule's
    //  unresolved value
    scalar unresolvedPorosity = 0, unresolvedPermeability = 0;

    //- The porosity that a laboratory has measured; 0 if none is given
    scalar measuredPorosity = 0;

    //- Declare the flags, and read them. Both functions take the default of -boundary.
    static void declare(const std::string& boundary = "periodic");
    explicit imageOptions(
        const argList& args, const std::string& boundary = "periodic");
};

//- The first argument, which is the scan or its first slice
fileName scanNamedIn(const argList& args);

//- What a message on a flag names: the first argument, or else the case
fileName inputNamedIn(const argList& args);

//- A flag's numbers, none negative, with or without brackets; none if the flag is
//  absent. Whole ones may also have commas between them. Any count will do unless
//  some are listed.
List<scalar> numbersOf(
    const argList& args, const word& option, bool whole,
    const labelList& counts = labelList());

} // namespace twoScale
} // namespace Foam

#endif
