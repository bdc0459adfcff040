// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_percolation_H
#define twoScale_percolation_H

#include "voxelMask.H"

#include "fileName.H"

namespace Foam
{
namespace twoScale
{

//- Which pores of a whole image, on one rank, lead through it
struct percolation
{
    //- The axes along which some pore does
    Vector<bool> axes{false, false, false};

    //- The voxels of the other pores, and the number of those pores
    voxelMask closed;
    double nClosed = 0;

    //- The number of pores that do
    double nSpanning = 0;

    //- Refuses an image in which none does
    percolation(const fileName& file, const voxelMask& pores);

    //- The letters of the axes, such as "xz"
    std::string letters() const;
};

//- Refuse an image whose opposite faces differ far more than neighbouring slices do.
//  The cure is the advice with which the message ends.
void checkPeriodic(const fileName& file, voxelMask pores, const std::string& cure);

} // namespace twoScale
} // namespace Foam

#endif
