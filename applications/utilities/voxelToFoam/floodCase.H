// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_floodCase_H
#define twoScale_floodCase_H

#include "floodOptions.H"

namespace Foam
{
namespace twoScale
{

//- Write a case for allenCahnFoam, in which one fluid is pushed through the image from
//  a reservoir at one end to one at the other
void writeFloodCase(
    const fileName& folder, const preparedImage& scan, const imageOptions& options,
    const floodOptions& flood, bool overwrite);

} // namespace twoScale
} // namespace Foam

#endif
