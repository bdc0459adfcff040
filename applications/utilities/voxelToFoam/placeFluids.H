// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_placeFluids_H
#define twoScale_placeFluids_H

#include "poreImage.H"

namespace Foam
{
namespace twoScale
{

//- Write alpha for the fluids of an image, on the mesh of its case. The conditions are
//  those of the field that is there, or else neutral.
void placeFluids(const fileName& folder, const poreImage& image, bool keepsConditions);

} // namespace twoScale
} // namespace Foam

#endif
