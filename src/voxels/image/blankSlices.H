// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_blankSlices_H
#define twoScale_blankSlices_H

#include "poreImage.H"

namespace Foam
{
namespace twoScale
{

//- Warn of slices of a rock that are all open or all solid, as padding, air and a
//  container's walls are, and give the -crop that leaves them out. The image starts at
//  some voxel of its file. Beside a plug, only the slices across its axis count.
void warnOfBlankSlices(
    const poreImage& image, const labelVector& cropStart, label plugAxis);

} // namespace twoScale
} // namespace Foam

#endif
