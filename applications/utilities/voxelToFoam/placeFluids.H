// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_placeFluids_H
#define twoScale_placeFluids_H

#include "poreImage.H"

namespace Foam
{
namespace twoScale
{

//- Write alpha for the fluids of an image, on the mesh of its case. With
//  keepsConditions, the boundary conditions are those of the alpha that is already
//  there. Otherwise they are zeroGradient.
void placeFluids(const fileName& folder, const poreImage& image, bool keepsConditions);

} // namespace twoScale
} // namespace Foam

#endif
