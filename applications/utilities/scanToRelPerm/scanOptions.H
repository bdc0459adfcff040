// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_scanOptions_H
#define twoScale_scanOptions_H

#include "curveOptions.H"
#include "preparedImage.H"

namespace Foam
{
namespace twoScale
{

//- Refuse directions, labels and saturations that the image does not have. If drainage
//  cannot reach the default saturation, that is raised with a warning.
void suitScan(
    curveOptions& flags, const preparedImage& scan, const imageOptions& options);

} // namespace twoScale
} // namespace Foam

#endif
