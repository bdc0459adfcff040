// SPDX-License-Identifier: GPL-3.0-or-later

// The single wrong voxels that a plain threshold leaves in a noisy scan.

#ifndef twoScale_speckle_H
#define twoScale_speckle_H

#include "poreImage.H"

namespace Foam
{
namespace twoScale
{

//- Warn if so many voxels differ from all their neighbours that they must be noise
void warnOfSpeckle(const poreImage& image);

//- Turn each voxel that agrees with one of its neighbours at most, and say how many. A
//  throat that is one voxel wide stays open.
void removeSpeckle(poreImage& image);

} // namespace twoScale
} // namespace Foam

#endif
