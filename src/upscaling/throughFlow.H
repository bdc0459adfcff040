// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_throughFlow_H
#define twoScale_throughFlow_H

#include "pores.H"

namespace Foam
{
namespace twoScale
{

//- 1 in the cells whose streamline passes through the periodic cell, and 0 in
//  eddies and closed pores, for the link fluxes of forcing along an axis
scalarField throughFlow(const periodicCell& cell, const pores& space, direction axis, const scalarField& volumeFlux, const scalarField& density);

} // namespace twoScale
} // namespace Foam

#endif
