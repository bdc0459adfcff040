// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_darcySettings_H
#define twoScale_darcySettings_H

// What a Darcy-scale case asks for as a whole.

#include "fvMesh.H"
#include "volFieldsFwd.H"

namespace Foam
{
namespace twoScale
{

//- The gravity of constant/g [m/s^2], or zero without that file
vector readGravity(const Time& runTime);

//- Whether a case has capillarity, gravity, hysteresis or fields of rock, and so is one
//  for twoPressureFlow
bool needsTwoPressures(const fvMesh& mesh);

//- Warn of the settings that a case's solver has no use for
void nameUnusedDarcySettings(
    const volScalarField& S, const volScalarField& p, bool twoPressures);

} // namespace twoScale
} // namespace Foam

#endif
