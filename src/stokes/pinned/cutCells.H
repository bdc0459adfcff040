// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cutCells_H
#define twoScale_cutCells_H

#include "meshInterface.H"

namespace Foam
{
namespace twoScale
{

//- The faces that an interface cuts, and the links along it. Collective.
meshInterface::terms
findCuts(const sharpInterface& interface, const FixedList<scalar, 2>& viscosities);

} // namespace twoScale
} // namespace Foam

#endif
