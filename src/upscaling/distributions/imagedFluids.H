// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imagedFluids_H
#define twoScale_imagedFluids_H

#include "periodicCell.H"

namespace Foam
{
namespace twoScale
{

/*
The cells that hold fluid 1 in a scan:

    image
    {
        file         "scan.tif";
        fluid1Value  2;
        dims         (100 100 100);     // for a raw file
        voxelSize    5e-6;              // optional, with the next
        origin       (0 0 0);           // the scan's first corner
    }

Without the last two the scan is laid over the cell or over the mesh's bounds, whichever
makes its pores fit the mesh. Collective.
*/
List<bool> cellsOfFluid1(const periodicCell& cell, const dictionary& dict);

//- A digest of the values of that scan
std::string digestOfImage(const periodicCell& cell, const dictionary& dict);

} // namespace twoScale
} // namespace Foam

#endif
